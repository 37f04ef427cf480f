using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>Fits policies to some of a table's rows, and values them on the others.</summary>
internal sealed class Learner<TPlan>(IPast<TPlan> past, FeatureTable features, Crew crew)
{
    private const int Trees = 100;
    private const int TreesForCheck = 30;
    private const int FoldsForCheck = 4;

    // A task's plan is chosen on about this many rows.
    private const int RowsForTask = 256;

    // Features must gain this share of their interval's half-width. Useless ones often gain a little by chance.
    private const double LeastEvidence = 0.15;

    // The children of a seed.
    private const int Splits = 0;
    private const int Candidates = 1;
    private const int Choices = 2;
    private const int Checks = 3;
    private const int Samples = 4;
    private const int Folds = 5;

    // Each held-out row needs a plan of its own, so a large table is judged on a sample of them.
    private int MostChecked => past.IsQuick ? 1000 : 200;

    private int MostValued => 5 * MostChecked;

    // The share of a task's weights that stays with all the rows, where features are trusted much and where little.
    private double[] SpreadShares => past.IsQuick ? [0.1, 0.5] : [0.1];

    public static Either<Failure, Learner<TPlan>> Of(IPast<TPlan> past, FeatureTable features, Crew crew)
    {
        if (crew.Fault is { } fault)
            return fault;
        if (features.Count != past.Weights.Count)
            return Outcomes.Invalid(
                $"There are {features.Count} rows of features for {past.Weights.Count} scenarios.",
                "features"
            );
        if (!past.IsTimed && features.Seconds.Any(seconds => seconds > 0))
            return new Failure(
                FailureKind.NotApplicable,
                [new("Only a schedule has a cut-off for the features' time to come off.")]
            );
        return new Learner<TPlan>(past, features, crew);
    }

    /// <summary>The policy from all the rows, given the plan for a task of which nothing is known.</summary>
    public Either<Failure, Policy<TPlan>> Fit(TPlan usual, Seed seed) =>
        Fit(Weighing.Of(Enumerable.Range(0, features.Count), row => past.Weights[row]), usual, seed);

    /// <summary>Fits without each fold in turn, with the check of the features, and values the result on that fold.</summary>
    public Either<Failure, PolicyValue> CrossValidate(int? folds, Seed seed) =>
        RowFolds
            .Create(past.Weights, past.Groups, past.Objective, seed, folds ?? Scheduler.UsualFolds)
            .Bind(split =>
                HeldOut
                    .Value(split, past.Weights, MostValued, seed.Split(Folds), (seen, held, own) =>
                        from usual in past.Usual(seen, own.Split(Choices), crew.Cancellation)
                        from single in past.Single(seen, own.Split(Choices), crew.Cancellation)
                        from policy in Fit(seen, usual, own)
                        from plain in WithoutFeatures(seen, usual, held, own)
                        from guided in policy.UsesFeatures
                            ? Worths(policy, held)
                            : Either<Failure, IReadOnlyList<double>>.Right(plain)
                        from alone in past.Worths(single, held)
                        select new[] { guided, plain, alone }
                    )
                    .Map(compare =>
                    {
                        var (value, gain) = compare(0, 2);
                        return new PolicyValue(
                            new(past.K, value, gain, split.Count),
                            compare(1, 2).Value,
                            compare(0, 1).Gain
                        );
                    })
            );

    private Either<Failure, Policy<TPlan>> Fit(Weighing seen, TPlan usual, Seed seed)
    {
        if (features.Weigh is { } weigh)
            return Policy(usual, seen, seed, task => ByCaller(weigh, task, seen));
        var checks = seed.Split(Checks);
        var folds = RowFolds.Create(
            seen.Spread(features.Count),
            past.Groups,
            past.Objective,
            checks,
            FoldsForCheck,
            isForChoosing: true
        );
        if (folds.IsLeft)
            return new Policy<TPlan>(past, features, usual, seen, weigh: null, seed)
            {
                WhyUntested =
                    past.Objective.Tail == 0
                        ? "a tail of 0 cannot be estimated on held-out rows"
                        : "the scenarios are all one group, so none can be held out",
            };
        return SpreadShare((RowFolds)folds, checks)
            .Bind(share =>
                share == 1
                    ? Policy(usual, seen, seed, weigh: null)
                    : Grow(seen, Trees, seed).Map(forest => Policy(usual, seen, seed, forest, share))
            );
    }

    // Useless features make plans that fit noise. So inner folds choose how far to trust them, where 1 is not at all.
    private Either<Failure, double> SpreadShare(RowFolds folds, Seed seed)
    {
        return HeldOut
            .Value(folds, past.Weights, MostChecked, seed, (inner, held, own) =>
                from usual in past.Usual(inner, own.Split(Choices), crew.Cancellation)
                from plain in WithoutFeatures(inner, usual, held, own)
                from forest in Grow(inner, TreesForCheck, own)
                from guided in Outcomes.Each(SpreadShares.Length, crew with { Threads = 1 }, i =>
                    Worths(Policy(usual, inner, own, forest, SpreadShares[i]), held)
                )
                select guided.Append(plain).ToArray()
            )
            .Map(compare =>
            {
                var (best, gain) = SpreadShares
                    .Select((share, i) => (share, compare(i, SpreadShares.Length).Gain))
                    .MaxBy(each => each.Gain.Mean);
                return gain.Mean > LeastEvidence * (gain.High - gain.Mean) ? best : 1;
            });
    }

    // A task's plan comes from a second search, so the plan that it is compared with gets one too.
    private Either<Failure, IReadOnlyList<double>> WithoutFeatures(Weighing seen, TPlan usual, int[] held, Seed seed) =>
        past.SearchAgain(seen, usual, seed.Split(Choices), crew.Cancellation).Bind(plan => past.Worths(plan, held));

    private Either<Failure, IReadOnlyList<double>> Worths(Policy<TPlan> policy, int[] rows) =>
        from plans in policy.ForEach([.. rows.Select(features.Task)], crew)
        from worths in Outcomes.Each(rows.Length, crew, i =>
            past.Worths(plans[i], [rows[i]], features.Seconds[rows[i]]).Map(own => own[0])
        )
        select (IReadOnlyList<double>)worths;

    private Either<Failure, Forest> Grow(Weighing seen, int trees, Seed seed) =>
        past.Targets(seen, seed.Split(Candidates), crew)
            .Bind(targets => Forest.Grow(features, seen, targets, trees, seed.Split(Splits), crew));

    private Policy<TPlan> Policy(TPlan usual, Weighing seen, Seed seed, Forest forest, double spreadShare)
    {
        // Blanks throughout say something only if some past task had them too.
        static bool IsBlank(FeatureValue[] task) => Array.TrueForAll(task, value => value.IsBlank);
        var knowsBlanks = seen.Rows.Any(row => IsBlank(features.Rows[row]));
        return Policy(usual, seen, seed, task =>
            !knowsBlanks && IsBlank(task)
                ? seen
                : seen.Blended(forest.Shares(task), spreadShare).Thinned(RowsForTask, seed.Split(Samples))
        );
    }

    private Policy<TPlan> Policy(
        TPlan usual,
        Weighing seen,
        Seed seed,
        Func<FeatureValue[], Either<Failure, Weighing>>? weigh
    ) => new(past, features, usual, seen, weigh, seed.Split(Choices));

    private Either<Failure, Weighing> ByCaller(
        Func<IReadOnlyList<FeatureValue>, IEnumerable<double>> weigh,
        FeatureValue[] task,
        Weighing seen
    )
    {
        const string Field = "weights";
        double[] factors;
        try
        {
            factors = [.. weigh(task.AsReadOnly()).Take(features.Count + 1)];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Outcomes.Invalid($"The weights function threw {error.GetType().Name}: {error.Message}", Field);
        }
        if (factors.Length != features.Count)
            return Outcomes.Invalid(
                $"The weights function must give one number for each of the {features.Count} scenarios.",
                Field
            );
        if (Array.FindIndex(factors, factor => !(factor >= 0 && double.IsFinite(factor))) is >= 0 and var bad)
            return Outcomes.Invalid(
                $"The weights function must give scenario {bad + 1} a number of 0 or more.",
                Field,
                bad
            );
        var greatest = seen.Rows.Max(row => factors[row]);
        return greatest == 0 ? seen : Weighing.Of(seen.Rows, row => past.Weights[row] * (factors[row] / greatest));
    }
}
