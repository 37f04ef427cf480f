namespace Portfolio.Functional;

/// <summary>Everything that a caller has added to a problem, by position.</summary>
internal sealed record Steering
{
    public Demands Each { get; init; } = Demands.None;

    public PortfolioRules Together { get; init; } = PortfolioRules.None;

    public PrizeByPlace? Contest { get; init; }

    public Entries Entries { get; init; } = Entries.None;

    /// <summary>
    /// The family's solutions that are allowed. One that another always beats may be all that fits a rule, or may take a
    /// lower prize.
    /// </summary>
    public Oracle Narrow(Oracle family)
    {
        var onlyTheBestMatter = Together.AreNone && Entries.Partial == 0 && Contest?.CountsAll != true;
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
}
