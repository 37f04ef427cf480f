namespace Portfolio.Functional;

/// <summary>Everything that a caller has added to a problem, by position.</summary>
internal sealed record Steering
{
    public Demands Each { get; init; } = Demands.None;

    public PortfolioRules Together { get; init; } = PortfolioRules.None;

    /// <summary>A goal that takes the place of the objective's. Its values are the caller's as they stand.</summary>
    public Goal? Goal { get; init; }

    public Entries Entries { get; init; } = Entries.None;

    /// <summary>The share of the best mean that every solution must be within, if any.</summary>
    public double? Within { get; init; }

    /// <summary>
    /// The family's solutions that are allowed. One that another always beats may be all that fits a rule, or may take a
    /// lower prize.
    /// </summary>
    public Oracle Narrow(Oracle family)
    {
        var onlyTheBestMatter = Together.AreNone && Entries.Partial == 0 && Goal?.CountsAll != true;
        return Each.On(onlyTheBestMatter ? family : family.WithDominated());
    }

    /// <summary>The rules on the portfolio. A locked element is in every solution, so the general limit spares it.</summary>
    public PortfolioRules Rules() =>
        Together.MostShare == 1
            ? Together
            : Together with
            {
                Exposures = new([
                    .. Each.Locked.Select(e => new Exposure(e, 0, 1)),
                    .. Together.Exposures.Where(own => own.Most is not null || !Each.Locked.Has(own.Element)),
                ]),
            };

    public Steering Locking(int[] elements) => this with { Each = Each with { Locked = Each.Locked.With(elements) } };

    public Steering Banning(int[] elements) => this with { Each = Each with { Banned = Each.Banned.With(elements) } };

    public Steering Requiring(Constraint[] rules) =>
        this with
        {
            Each = Each with { Rules = [.. Each.Rules, .. rules] },
        };

    public Steering LimitingExposure(double most, Checks checks)
    {
        checks.Require(
            most is >= 0 and <= 1,
            $"The most exposure is {Checks.Format(most)}: it must lie between 0 and 1.",
            "exposure"
        );
        return this with { Together = Together with { MostShare = most } };
    }

    public Steering LimitingExposures<T>(
        Ground<T> ground,
        IEnumerable<(T Element, double Least, double? Most)> limits,
        Checks checks
    )
        where T : notnull
    {
        List<Exposure> all = [.. Together.Exposures];
        foreach (var (i, (element, least, most)) in limits.Index())
        {
            var upper = most ?? 1;
            var inOrder = 0 <= least && least <= upper && upper <= 1;
            if (!inOrder)
                checks.Add(
                    $"The exposure of {Checks.Name(element)} is from {Checks.Format(least)} to {Checks.Format(upper)}: both must lie between 0 and 1, the lesser first.",
                    "exposure",
                    i
                );
            all.AddRange(checks.Known(ground, [element], "exposure", i).Select(e => new Exposure(e, least, most)));
        }
        return this with { Together = Together with { Exposures = new(all) } };
    }

    public Steering RequiringDifference(int elements, Checks checks)
    {
        checks.Require(elements >= 0, $"The least difference is {elements}: it cannot be negative.", "difference");
        return this with { Together = Together with { LeastDifferent = elements } };
    }
}
