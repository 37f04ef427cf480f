using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>
/// A function from what is known of a task to a portfolio or a schedule for it. The task's features give weights to the past scenarios,
/// and a brief solve runs on those. Several threads may use it at once.
/// </summary>
/// <typeparam name="TPlan">The portfolio or the schedule.</typeparam>
public sealed class Policy<TPlan>
{
    private readonly IPast<TPlan> _past;
    private readonly FeatureTable _features;
    private readonly Weighing _seen;
    private readonly Func<FeatureValue[], Either<Failure, Weighing>>? _weigh;
    private readonly Seed _seed;

    internal Policy(
        IPast<TPlan> past,
        FeatureTable features,
        TPlan usual,
        Weighing seen,
        Func<FeatureValue[], Either<Failure, Weighing>>? weigh,
        Seed seed
    ) => (_past, _features, Usual, _seen, _weigh, _seed) = (past, features, usual, seen, weigh, seed);

    /// <summary>The plan for a task of which nothing is known.</summary>
    public TPlan Usual { get; }

    /// <summary>False if the features did not help on held-out rows, or could not be tested. Every task can then take <see cref="Usual"/>, with no features computed.</summary>
    public bool UsesFeatures => _weigh is not null;

    /// <summary>Why the features are not used, if no rows could be held out to test them. Otherwise null.</summary>
    public string? WhyUntested { get; internal init; }

    /// <summary>The plan for a task.</summary>
    /// <param name="features">The same columns as the past's. A category that the past lacks is unlike all of its own.</param>
    /// <param name="seconds">For a schedule, the time that the features took. It comes off the cut-off even if they are not used, and if none is left the schedule is empty.</param>
    /// <param name="cancellation">A cancelled choice is a failure.</param>
    public Either<Failure, TPlan> For(
        IEnumerable<FeatureValue> features,
        double seconds = 0,
        CancellationToken cancellation = default
    )
    {
        if (!(seconds >= 0))
            return Outcomes.Invalid("The time that the features took must be 0 or more.", "seconds");
        return Weigh(features)
            .Bind(rows =>
                ReferenceEquals(rows, _seen) && (seconds == 0 || !_past.IsTimed)
                    ? Usual
                    : _past.ForTask(rows, seconds, Usual, _seed, cancellation)
            );
    }

    /// <summary>The plans for many tasks, in order, on all cores or on so many threads.</summary>
    public Either<Failure, IReadOnlyList<TPlan>> ForEach(
        FeatureTable tasks,
        int? threads = null,
        CancellationToken cancellation = default
    ) =>
        ForEach([.. Enumerable.Range(0, tasks.Count).Select(tasks.Task)], new Crew(threads, cancellation))
            .Map<IReadOnlyList<TPlan>>(plans => plans.AsReadOnly());

    /// <summary>The share that each past scenario has in a task's plan. They sum to 1.</summary>
    public Either<Failure, IReadOnlyList<double>> Weights(IEnumerable<FeatureValue> features) =>
        Weigh(features)
            .Map<IReadOnlyList<double>>(rows =>
            {
                var total = rows.Weights.Sum();
                return Array.ConvertAll(rows.Spread(_features.Count), weight => weight / total).AsReadOnly();
            });

    // Where the features are a few categories, most tasks repeat another.
    internal Either<Failure, TPlan[]> ForEach(KnownTask[] tasks, Crew crew)
    {
        if (crew.Fault is { } fault)
            return fault;
        KnownTask[] distinct = [.. tasks.Distinct()];
        var places = distinct.Index().ToDictionary(task => task.Item, task => task.Index);
        return Outcomes
            .Each(distinct.Length, crew, i => For(distinct[i].Features, distinct[i].Seconds, crew.Cancellation))
            .Map(plans => Array.ConvertAll(tasks, task => plans[places[task]]));
    }

    private Either<Failure, Weighing> Weigh(IEnumerable<FeatureValue> features)
    {
        FeatureValue[] task = [.. features.Take(Limits.Cells)];
        if (FeatureTable.Misfit(task, _features.AreCategories) is { } misfit)
            return Outcomes.Invalid($"The task {misfit}.", "features");
        return _weigh is null ? _seen : _weigh(task);
    }
}

/// <summary>What learning from features is worth on scenarios that played no part in it.</summary>
/// <param name="NewData">The value of the whole procedure, with its check of the features, and its gain over a single solution or solver.</param>
/// <param name="WithoutFeatures">The value on the same scenarios if the features are ignored.</param>
/// <param name="Added">How much better the features make it. Above 0 is better in either sense.</param>
public sealed record PolicyValue(NewData NewData, Estimate WithoutFeatures, Estimate Added);
