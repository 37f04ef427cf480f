namespace Portfolio.Functional;

/// <summary>Everything that a caller has added to a problem, by position.</summary>
internal sealed record Steering
{
    public Demands Each { get; init; } = Demands.None;

    public PortfolioRules Together { get; init; } = PortfolioRules.None;

    public PrizeByPlace? Contest { get; init; }

    public Entries Entries { get; init; } = Entries.None;

    /// <summary>The family's solutions that are allowed. One that another always beats may be all that fits a rule, or may take a lower prize.</summary>
    public Oracle Narrow(Oracle family)
    {
        var onlyTheBestMatter = Together.AreNone && Entries.Partial == 0 && Contest?.CountsAll != true;
        return Each.On(onlyTheBestMatter ? family : family.WithDominated());
    }

    /// <summary>Why some partly filled entries have no solution, or null if all may have one.</summary>
    public Failure? EntryFailure(Oracle family, Func<int, string> name)
    {
        var faults = new List<Fault>();
        foreach (var place in Entries.Movable(Entries.Count))
        {
            var entry = Entries[place];
            var demands = Each with
            {
                Locked = Each.Locked.With(entry.Locked),
                Banned = Each.Banned.With(entry.Banned),
            };
            var both = Array.FindAll(demands.Locked, demands.Banned.Has);
            if (both.Length > 0)
                faults.Add(
                    new(
                        $"Entry {place + 1}: {Sets.Names(both, name)} cannot be both locked and banned.",
                        "entry",
                        place
                    )
                );
            else if (demands.On(family.WithDominated()).Best(new double[family.Count]).IsNone)
                faults.Add(
                    new($"Entry {place + 1}: {demands.Failure(family, Answer.None, name).Message}", "entry", place)
                );
        }
        return faults.Count > 0 ? new(FailureKind.Infeasible, faults) : null;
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
}
