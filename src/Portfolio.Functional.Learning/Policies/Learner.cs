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

    // The part of a task's weights that stays with all the rows, where features are trusted much and where little.
    private double[] OwnParts => past.IsQuick ? [0.1, 0.5] : [0.1];

    public static Either<Failure, Learner<TPlan>> Of(IPast<TPlan> past, FeatureTable features, Crew crew)
    {
        if (crew.Threads < 1)
            return Outcomes.Invalid($"There are {crew.Threads} threads: there must be at least 1.", "threads");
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
        Fit(Own(Enumerable.Range(0, features.Count)), usual, seed);

    /// <summary>Fits without each fold in turn, with the check of the features, and values the result on that fold.</summary>
    public Either<Failure, PolicyValue> CrossValidate(int? folds, Seed seed) =>
        RowFolds
            .Create(past.Weights, past.Groups, past.Objective, seed, folds ?? Scheduler.UsualFolds)
            .Bind(split =>
                HeldOut(split, MostValued, seed.Split(Folds), (seen, held, own) =>
                        from usual in past.Usual(seen, own.Split(Choices), crew.Cancellation)
                        from single in past.Single(seen, own.Split(Choices), crew.Cancellation)
                        from policy in Fit(seen, usual, own)
                        from guided in Worths(policy, held)
                        from plain in past.Worths(usual, held)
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
        return OwnPart(seen, seed.Split(Checks))
            .Bind(part =>
                part == 1
                    ? Policy(usual, seen, seed, weigh: null)
                    : Grow(seen, Trees, seed).Map(forest => Policy(usual, seen, seed, forest, part))
            );
    }

    // Useless features make plans that fit noise. So inner folds choose how far to trust them, where 1 is not at all.
    private Either<Failure, double> OwnPart(Weighing seen, Seed seed)
    {
        var folds = RowFolds.Create(
            seen.Spread(features.Count),
            past.Groups,
            past.Objective,
            seed,
            FoldsForCheck,
            isForChoosing: true
        );
        if (folds.IsLeft)
            return 1.0;
        return HeldOut((RowFolds)folds, MostChecked, seed, (inner, held, own) =>
                from usual in past.Usual(inner, own.Split(Choices), crew.Cancellation)
                from plain in past.Worths(usual, held)
                from forest in Grow(inner, TreesForCheck, own)
                from guided in Outcomes.Each(OwnParts.Length, crew with { Threads = 1 }, i =>
                    Worths(Policy(usual, inner, own, forest, OwnParts[i]), held)
                )
                select guided.Append(plain).ToArray()
            )
            .Map(compare =>
            {
                var (best, gain) = OwnParts
                    .Select((part, i) => (part, compare(i, OwnParts.Length).Gain))
                    .MaxBy(each => each.Gain.Mean);
                return gain.Mean > LeastEvidence * (gain.High - gain.Mean) ? best : 1;
            });
    }

    /// <summary>Values several procedures on each fold's held-out rows, and gives the comparison of any two of them.</summary>
    private Either<Failure, Func<int, int, (Estimate Value, Estimate Gain)>> HeldOut(
        RowFolds folds,
        int mostRows,
        Seed seed,
        Func<Weighing, int[], Seed, Either<Failure, IReadOnlyList<double>[]>> worthsOn
    )
    {
        var sampled = Enumerable
            .Range(0, folds.Count)
            .SelectMany(folds.HeldOut)
            .OrderBy(row => seed.Split(Samples).Bits(row))
            .Take(mostRows)
            .ToHashSet();
        Dictionary<int, double[]> worths = [];
        for (var fold = 0; fold < folds.Count; fold++)
        {
            int[] held = [.. folds.HeldOut(fold).Where(sampled.Contains)];
            if (held.Length == 0)
                continue;
            var valued = worthsOn(Own(folds.Seen(fold)), held, seed.Split(Folds).Split(fold));
            if (valued.IsLeft)
                return (Failure)valued;
            foreach (var (i, row) in held.Index())
                worths[row] = Array.ConvertAll((IReadOnlyList<double>[])valued, procedure => procedure[i]);
        }
        return Either<Failure, Func<int, int, (Estimate, Estimate)>>.Right(
            (own, other) =>
                folds.Compare(row => worths.TryGetValue(row, out var each) ? (each[own], each[other]) : null)
        );
    }

    private Either<Failure, IReadOnlyList<double>> Worths(Policy<TPlan> policy, int[] rows) =>
        !policy.UsesFeatures
            ? past.Worths(policy.Usual, rows)
            : from plans in policy.ForEach([.. rows.Select(features.Task)], crew)
            from worths in Outcomes.Each(rows.Length, crew, i =>
                past.Worths(plans[i], [rows[i]], features.Seconds[rows[i]]).Map(own => own[0])
            )
            select (IReadOnlyList<double>)worths;

    private Either<Failure, Forest> Grow(Weighing seen, int trees, Seed seed) =>
        past.Targets(seen, seed.Split(Candidates), crew)
            .Bind(targets => Forest.Grow(features, seen, targets, trees, seed.Split(Splits), crew));

    private Policy<TPlan> Policy(TPlan usual, Weighing seen, Seed seed, Forest forest, double ownPart)
    {
        // Blanks throughout say something only if some past task had them too.
        static bool IsBlank(FeatureValue[] task) => Array.TrueForAll(task, value => value.IsBlank);
        var knowsBlanks = seen.Rows.Any(row => IsBlank(features.Rows[row]));
        return Policy(usual, seen, seed, task =>
            !knowsBlanks && IsBlank(task)
                ? seen
                : seen.Blended(forest.Shares(task), ownPart).Thinned(RowsForTask, seed.Split(Samples))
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

    private Weighing Own(IEnumerable<int> rows) => Weighing.Of(rows, row => past.Weights[row]);
}
