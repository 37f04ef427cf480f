using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// A problem on a table of scenarios, opened for many quick choices of k solutions under other weights of its rows. Locks, bans, rules
/// and kept solutions hold in each. Several threads may use it at once.
/// </summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
public abstract class History<TSolution>
{
    private protected History() { }

    /// <summary>The rows' own weights, in the table's order.</summary>
    public abstract IReadOnlyList<double> Weights { get; }

    /// <summary>A number for each row, which the rows of one group share.</summary>
    public abstract IReadOnlyList<int> Groups { get; }

    /// <summary>What a portfolio is worth.</summary>
    public abstract Objective Objective { get; }

    /// <summary>Every solution, if they are few enough to list. Choices among a list are far quicker.</summary>
    public abstract IReadOnlyList<TSolution>? Solutions { get; }

    /// <summary>A portfolio for these rows, from a brief search on the calling thread, with no bound and no estimate.</summary>
    /// <param name="rows">Rows numbered from 0, each with a weight in place of its own. A row whose own weight is 0 cannot be given.</param>
    /// <param name="seed">The search's draws.</param>
    /// <param name="start">A warm start, in place of any that the problem has.</param>
    /// <param name="cancellation">A cancelled choice is a failure.</param>
    public abstract Either<Failure, IReadOnlyList<TSolution>> Choose(
        IEnumerable<(int Row, double Weight)> rows,
        Seed seed,
        IEnumerable<TSolution>? start = null,
        CancellationToken cancellation = default
    );

    /// <summary>The same for one solution, whatever is kept.</summary>
    public abstract Either<Failure, TSolution> ChooseSingle(
        IEnumerable<(int Row, double Weight)> rows,
        Seed seed,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// What the best of some solutions is worth in each of these rows. Higher is always better, so a cost or a regret is negated. A target
    /// is worth 1 or 0. The objective's constant is left out of a score.
    /// </summary>
    public abstract Either<Failure, IReadOnlyList<double>> Worths(
        IEnumerable<TSolution> portfolio,
        IEnumerable<int> rows
    );

    /// <summary>The value, in the objective's own terms, of having this worth in each row that has weight.</summary>
    public double Value(Func<int, double> worth)
    {
        var rows = Array.FindAll(Sets.All(Weights.Count), row => Weights[row] > 0);
        var value = Tails.Mean([.. rows.Select(worth)], [.. rows.Select(row => Weights[row])], Objective.Tail ?? 1);
        return Objective.ToCaller(Estimate.Exactly(value)).Mean;
    }
}

/// <summary>Opens a problem's table of scenarios.</summary>
public static class History
{
    // A choice gets one part in so many of a solve's effort, since there is one for every row and every new task.
    private const int Briefness = 300;

    private static Failure NoTable => Failure.NotApplicable("Only a table of scenarios has rows to weigh.");

    /// <summary>For choices of k. Any limit on calls in the options is for each choice.</summary>
    public static Either<Failure, History<Solution<T>>> Of<T>(Problem<T> problem, int k, SolveOptions? options = null)
        where T : notnull
    {
        options ??= SolveOptions.Default;
        if (problem.Instance.Model.Scenarios is not { } table)
            return NoTable;
        if (problem.Instance.Goal.DrawsMore)
            return Failure.NotApplicable(
                "Against opponents, a row of the table has no worth of its own to learn from."
            );

        Either<Failure, IProblem<Point>> Under(int[] rows, double[] weights, IEnumerable<Solution<T>> start) =>
            problem
                .StartFrom(start)
                .Map<IProblem<Point>>(started =>
                    started.AsSums() with
                    {
                        Instance = problem.Instance.Under(table.Select(rows, weights)),
                    }
                );
        Either<Failure, Point[]> Admit(IEnumerable<Solution<T>> solutions) =>
            problem.Instance.NearBest is null
                ? problem.Admit(solutions)
                : Problem
                    .Create(problem.Family, problem.Distribution, problem.Objective)
                    .Bind(whole => whole.Admit(solutions));

        return UserFunctionException.Catch(() =>
            Faces
                .Check(problem, k, options)
                .Then<History<Solution<T>>>(() =>
                    new TableHistory<Point, Solution<T>>(
                        problem.AsSums(),
                        table.Weights,
                        Sets.All(table.Rows),
                        k,
                        options
                    )
                    {
                        Share = 1.0 / Briefness,
                        IsFloored = problem.Instance.NearBest is not null,
                        Under = Under,
                        Admit = Admit,
                        ToCaller = problem.Family.Arrange,
                        InPlaces = problem.ToCallerInPlaces,
                    }
                )
        );
    }

    /// <summary>The same for a problem with any score.</summary>
    public static Either<Failure, History<TSolution>> Of<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        SolveOptions? options = null
    )
    {
        options ??= SolveOptions.Default;
        if (problem.Simulator is not null)
            return NoTable;

        // Each choice has a book of scores to itself, so that none depends on those before it.
        Either<Failure, IProblem<Candidate<TSolution>>> Under(
            int[] rows,
            double[] weights,
            IEnumerable<TSolution> start
        ) =>
            (problem with { Scenarios = new(rows.Select(row => problem.Scenarios[row])), Weights = new(weights) })
                .StartFrom(start)
                .Bind(weighed =>
                    ScoreProblem<TSolution, TScenario>.For(
                        weighed,
                        k,
                        options,
                        seed: default,
                        Workers.One,
                        solves: options.ScoreCalls is null ? Briefness : 0
                    )
                )
                .Map<IProblem<Candidate<TSolution>>>(scores => scores);

        var weighted = 0;
        int[] places = [.. problem.Weights.Select(weight => weight > 0 ? weighted++ : -1)];
        return UserFunctionException.Catch(() =>
            Faces
                .Check(problem, k, options)
                .Bind(() => ScoreProblem<TSolution, TScenario>.For(problem, k, options, default, new(options.Threads)))
                .Map<History<TSolution>>(whole => new TableHistory<Candidate<TSolution>, TSolution>(
                    whole,
                    [.. problem.Weights],
                    places,
                    k,
                    options
                )
                {
                    Share = 1.0 / Briefness,
                    IsFloored = problem.Steering.Within is not null,
                    Under = Under,
                    Admit = solutions =>
                        problem.Admit(solutions, "Solution").Map(given => Array.ConvertAll(given, problem.Space.Hold)),
                    ToCaller = candidate => candidate.Solution,
                    InPlaces = portfolio => portfolio.Select(candidate => candidate.Solution),
                })
        );
    }
}
