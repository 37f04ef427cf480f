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
    public bool CanBeNegative => !Model.NonNegative;

    internal Ground<T> Ground { get; }

    internal ValueModel Model { get; }

    /// <summary>An element's expected value: exact, except that a user's sampler gives a pilot estimate. An unknown element throws.</summary>
    public double Mean(T element) => Model.Means[Ground.Positions([element])[0]];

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
        var rows = Array.FindAll(Sets.All(table.Rows), row => table.Weights[row] > 0);
        if (rows.Length < 2)
            return Failure.Invalid("Holding out needs at least two scenarios.", "holdout");

        // A solve with the same seed uses the streams from 0 up.
        const int HoldoutStream = -1;
        var heldCount = Math.Clamp((int)Math.Round(share * rows.Length), 1, rows.Length - 1);
        var held = Sets.Sorted(new Rng(seed.Split(HoldoutStream)).Choose(rows, heldCount));
        Distribution<T> Part(int[] part) => new(Ground, table.Select(part, Sets.All(table.Count), 1));
        return (Part(rows.Minus(held)), Part(held));
    }

    /// <summary>Whether it is a table of scenarios, whose rows can be held out or cross-validated.</summary>
    public bool IsTable => Model.Scenarios is not null;
}
