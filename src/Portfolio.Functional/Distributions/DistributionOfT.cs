using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What is uncertain: a joint distribution of the elements' values. Those built from equal data are equal.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record Distribution<T>
    where T : notnull
{
    internal Distribution(Ground<T> ground, ValueModel model) => (Ground, Model) = (ground, model);

    /// <summary>The elements that have values, in the order given.</summary>
    public IReadOnlyList<T> Elements => Ground.Items;

    /// <summary>Whether some element can take a value below 0. For a user's sampler, whether its pilot draws showed one.</summary>
    public bool CanBeNegative => !Model.FullyPiloted.NonNegative;

    internal Ground<T> Ground { get; }

    internal ValueModel Model { get; }

    /// <summary>
    /// An element's expected value: exact, except that a user's sampler gives a pilot estimate. An unknown element throws.
    /// </summary>
    public double Mean(T element) => Model.FullyPiloted.Means[Ground.Positions([element])[0]];

    /// <summary>One draw, in the order of <see cref="Elements"/>.</summary>
    public IReadOnlyList<double> Draw(Seed seed) => new Frozen<double>(Model.DrawOne(seed));

    /// <summary>The same matches or knockout, with these outcomes certain. A win in a knockout implies that team's earlier wins.</summary>
    public Either<Failure, Distribution<T>> Assuming(IEnumerable<T> happened)
    {
        var checks = new Checks();
        return Model.Assuming(checks.Known(Ground, happened, "happened"), checks, Ground.Name) is { } model
            ? checks.Then(() => new Distribution<T>(Ground, model))
            : Failure.NotApplicable("Only matches and knockouts have outcomes that can have happened.");
    }

    /// <summary>
    /// The same normal values, each with its mean and deviation and with this skewness, from −100 to 100. Each becomes a
    /// shifted log-normal, and
    /// 0 leaves it normal. Correlations join the values through a Gaussian copula, so the skewed values' own are a little weaker.
    /// </summary>
    public Either<Failure, Distribution<T>> WithSkew(Func<T, double> skewness)
    {
        const double MostSkew = 100;
        var normal = (Model as SkewedModel)?.Normal ?? Model;
        if (normal is not (NormalModel or CorrelatedModel))
            return Failure.NotApplicable("Only normal values can be given a skewness.");
        var checks = new Checks();
        var skews = Ground.Read(skewness);
        foreach (var e in Sets.All(skews.Length).Where(e => !(Math.Abs(skews[e]) <= MostSkew)))
            checks.Add(
                $"The skewness of {Ground.Name(e)} is {Checks.Format(skews[e])}: it must lie between -100 and 100.",
                "skew",
                e
            );
        return checks.Then(() =>
            new Distribution<T>(
                Ground,
                skews.All(skew => skew == 0)
                    ? normal
                    : new SkewedModel(normal, Array.ConvertAll(skews, SkewedModel.Shape))
            )
        );
    }

    /// <summary>The same values, each moved by a constant so that it has this mean. Deviations and correlations stay.</summary>
    public Either<Failure, Distribution<T>> WithMeans(Func<T, double> mean)
    {
        if (!Model.MeansExact)
            return Failure.NotApplicable(
                "A sampler's means are only estimated. Move its values in the sampler itself."
            );
        var checks = new Checks();
        var means = checks.Numbers(Ground, mean, "mean");
        return checks.Then(() =>
            new Distribution<T>(
                Ground,
                Model.Scenarios?.Shifted([.. means.Select((own, e) => own - Model.Means[e])])
                    ?? (ValueModel)new ShiftedModel(Model, means)
            )
        );
    }

    /// <summary>Adds elements that share another's draw: each is always worth that multiple of it.</summary>
    public Either<Failure, Distribution<T>> WithMultiples(IEnumerable<(T Element, T Of, double Multiple)> added)
    {
        var (checks, copies) = (new Checks(), added.ToArray());
        var ground = checks.Ground(Elements.Concat(copies.Select(copy => copy.Element)));
        int[] source =
        [
            .. Sets.All(Ground.Count),
            .. copies.SelectMany((copy, i) => checks.Known(Ground, [copy.Of], "multiple", i)),
        ];
        return checks
            .Require(
                copies.All(copy => Checks.IsOrdinary(copy.Multiple)),
                "A multiple must be a number no larger than 1e15 in size.",
                "multiple"
            )
            .Then(() =>
                copies.Length == 0
                    ? this
                    : new(
                        ground,
                        Model.Multiples(
                            source,
                            [.. Sets.Filled(Ground.Count, 1), .. copies.Select(copy => copy.Multiple)]
                        )
                    )
            );
    }

    /// <summary>
    /// Splits a scenario table at random, holding out a share of its rows. A portfolio flatters the rows that it was
    /// fitted to, so solve on the first part and evaluate on the second.
    /// </summary>
    public Either<Failure, (Distribution<T> Fitted, Distribution<T> HeldOut)> Holdout(double share, Seed seed)
    {
        if (Model is not ScenarioModel table)
            return Failure.NotApplicable("Only a table of scenarios has rows to hold out.");
        if (share is not (> 0 and < 1))
            return Failure.Invalid(
                $"The share to hold out is {Checks.Format(share)}: it must lie strictly between 0 and 1.",
                "holdout"
            );
        var groups = table.RowGroups();
        if (groups.Length < 2)
            return Failure.Invalid(
                "Holding out needs at least two scenarios, in different groups if they are grouped.",
                "holdout"
            );

        // A solve with the same seed uses the streams from 0 up.
        const int HoldoutStream = -1;
        var heldCount = Math.Clamp((int)Math.Round(share * groups.Length), 1, groups.Length - 1);
        var held = Sets.Union(new Rng(seed.Split(HoldoutStream)).Choose(groups, heldCount));
        Distribution<T> Part(int[] rows) => new(Ground, table.Select(rows));
        return (Part(Sets.Union(groups).Minus(held)), Part(held));
    }

    /// <summary>
    /// The same table, with related scenarios marked, such as the instances of one family. <see cref="Holdout"/> and
    /// cross-validation then keep each group together, so that a portfolio is never valued on near copies of rows that it has seen.
    /// </summary>
    /// <param name="groups">A key for each row, in order. Rows with equal keys are one group.</param>
    public Either<Failure, Distribution<T>> GroupedBy<TKey>(IEnumerable<TKey> groups)
        where TKey : notnull
    {
        if (Model is not ScenarioModel table)
            return Failure.NotApplicable("Only a table of scenarios has rows to group.");
        TKey[] keys = [.. groups.Take(table.Rows + 1)];
        if (keys.Length != table.Rows)
            return Failure.Invalid($"There must be one group for each of the {table.Rows} scenarios.", "group");
        return new Distribution<T>(Ground, table.Grouped(Sets.Numbered(keys)));
    }

    /// <summary>One line with the number of elements.</summary>
    public override string ToString() => $"A distribution on {Checks.Format(Elements.Count)} elements";

    /// <summary>Whether it is a table of scenarios, whose rows can be held out or cross-validated.</summary>
    public bool IsTable => Model.Scenarios is not null;
}
