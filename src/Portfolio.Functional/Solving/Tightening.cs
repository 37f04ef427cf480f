namespace Portfolio.Functional;

/// <summary>Goes on with the bounds after a solve, with ever more work, until enough of the gain is certified.</summary>
internal static class Tightening
{
    // Most bounds start afresh in each round, and with this growth the earlier ones waste half as much as the last takes.
    private const double Growth = 3;

    // The work that a listed problem's bound gets at an effort of 1.
    private const double TableWork = 3e8;

    /// <summary>The figures as they stand, and again each time that the bound tightens.</summary>
    public static IEnumerable<Figures> Of<TSolution>(
        Figures figures,
        TSolution[] inHand,
        SearchContext<TSolution> context
    )
        where TSolution : class, ISolution
    {
        yield return figures;
        context = context with { Workers = context.Workers with { Ledger = new() } };
        var (problem, workers, lastWork) = (context.Problem, context.Workers, 0L);
        var tighten = problem.Tighter(context, inHand);
        bool IsEnough() =>
            context.Options.Certify is not { } share
            || figures.Warning is not null
            || problem.RestsOnDraws
            || figures.CertifiedGain >= share;
        for (var effort = Growth; !IsEnough() && !workers.Cancelled; effort *= Growth)
        {
            var found = Bound.InOrder([.. tighten(effort), OfList(context, effort * TableWork)])[0];
            if (problem.Family is { Trust: Trust.Claimed } && figures.Beats(problem.ToCaller(found)))
            {
                yield return figures with
                {
                    Bound = problem.ToCaller(Bound.None),
                    Warning =
                        "The family's function is not exact: the portfolio beats a bound that rests on it. There is no certificate.",
                };
                yield break;
            }
            var tighter = figures.Tightest(problem.ToCaller(found));
            var (hasGained, work) = (tighter.Bound != figures.Bound, workers.CollectWork());
            if (hasGained)
                yield return figures = tighter;

            // Bounds that gain nothing, and leave the extra work unused, have no more to give.
            if (!hasGained && work <= Math.Sqrt(Growth) * lastWork)
                yield break;
            lastWork = work;
        }
    }

    private static Bound? OfList<TSolution>(SearchContext<TSolution> context, double work)
        where TSolution : class, ISolution
    {
        if (context.Listing.ListIfMade is not { IsExact: true, Table: var table })
            return null;
        var (relaxation, workers) = (context.Listing.Relaxation!, context.Workers);
        relaxation.Tighten(workers.Meter(work));
        return relaxation.IsProvable(work) && relaxation.Optimum(workers.Cancellation) is var best && !workers.Cancelled
            ? new(table.Value(best) + table.Offset, "enumeration")
            : context.Listing.Bound;
    }
}
