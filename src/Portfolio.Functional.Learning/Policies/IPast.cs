using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>A table of past rows, as a policy sees it.</summary>
/// <typeparam name="TPlan">What is chosen for a task: a portfolio or a schedule.</typeparam>
internal interface IPast<TPlan>
{
    IReadOnlyList<double> Weights { get; }

    IReadOnlyList<int> Groups { get; }

    Objective Objective { get; }

    /// <summary>The most members that a plan may have.</summary>
    int K { get; }

    /// <summary>Whether a plan takes about a millisecond, so that many held-out rows can each have one.</summary>
    bool IsQuick { get; }

    /// <summary>Whether the time that a task's features took counts against it.</summary>
    bool IsTimed { get; }

    /// <summary>Columns of what happened in these rows. Rows that are alike in them call for the same plan.</summary>
    Either<Failure, double[][]> Targets(Weighing rows, Seed seed, Crew crew);

    /// <summary>The plan for a task of which nothing is known.</summary>
    Either<Failure, TPlan> Usual(Weighing rows, Seed seed, CancellationToken cancellation);

    /// <summary>The usual plan after any further search that <see cref="ForTask"/> would start from it.</summary>
    Either<Failure, TPlan> SearchAgain(Weighing rows, TPlan usual, Seed seed, CancellationToken cancellation);

    /// <summary>The best plan of one member.</summary>
    Either<Failure, TPlan> Single(Weighing rows, Seed seed, CancellationToken cancellation);

    /// <summary>The plan for rows that were weighed for one task, whose features took so many seconds.</summary>
    Either<Failure, TPlan> ForTask(
        Weighing rows,
        double seconds,
        TPlan usual,
        Seed seed,
        CancellationToken cancellation
    );

    /// <summary>What a plan is worth in some rows, after so many seconds. Higher is better.</summary>
    Either<Failure, IReadOnlyList<double>> Worths(TPlan plan, IEnumerable<int> rows, double seconds = 0);
}
