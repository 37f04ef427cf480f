namespace Portfolio.Functional;

/// <summary>
/// Best responses on what entries really win. The other stages of a contest climb towards a score to beat, which cannot tell that a
/// prize will be shared with hundreds who hold the same entry, nor count more than one prize. This one is slower, so it runs only
/// where ties are common or every prize counts. It works on exact sums for a pool, on all the outcomes if they are few, and
/// otherwise on draws.
/// </summary>
/// <param name="instance">The problem.</param>
/// <param name="contest">Its goal.</param>
/// <param name="mostMisses">For exact sums over a pool, the misses that they count.</param>
internal sealed class PrizeStage(Instance instance, PrizeByPlace contest, int? mostMisses) : ResponseStage(instance)
{
    private StateOpener? _onAllOutcomes;

    public override string Name => "real prizes";

    public override string Description =>
        "Ties are common or every prize counts, so improve each entry on what it really wins.";

    protected override int Stream => -11;

    protected override (ISearch<Point> Search, Point[][] Chains) Prepare(
        Incumbent<Point> start,
        SearchContext<Point> context,
        Seed seed
    )
    {
        var (schedule, open) = Drawing(start.Portfolio, context);

        // A repeated entry adds nothing to the best prize, so a search may hold one for a while. It does add to the total, and
        // must be kept out.
        if (contest.CountsAll)
            context = context with
            {
                Admission = new(Instance.Rules, context.K, Instance.Entries, forbidsRepeats: true),
            };
        return (Responding(context, schedule, round => open(round.Seed)), Copies(start.Portfolio, context));
    }

    /// <summary>Each round's draws flatter its own result, so the last word goes to others. The best of several may be only the luckiest, so it must then beat the start again.</summary>
    protected override Point[] Judge(Point[][] finalists, SearchContext<Point> context, Seed seed)
    {
        var (_, open) = Drawing(finalists[^1], context);
        Point[] Best(Point[][] portfolios, StateOpener judge) =>
            portfolios[
                Sets.Descending(
                        context.Workers.Map(portfolios.Length, i =>
                            judge(portfolios[i], context.Workers.Meter()).Value()
                        )
                    )
                    .First()
            ];
        return Best([finalists[^1], Best(finalists, open(seed.Split(0)))], open(seed.Split(1)));
    }

    private (Schedule Schedule, Func<Seed, StateOpener> Open) Drawing(Point[] start, SearchContext<Point> context)
    {
        var (model, workers, work) = (Instance.Model, context.Workers, context.Budget.Search);
        if (mostMisses is { } misses)
            return (PrizeSchedule.ForTickets(work, TicketPool.For(contest.Picker, model)!, misses, context.K), _ =>
                contest.OpenTickets(model, misses)
            );

        var spread = Instance.Scale(start, context.Seed.Split(Streams.Search).Split(Stream)).Spread;
        if ((_onAllOutcomes ??= contest.OpenOnAllOutcomes(model, spread, workers)) is { } whole)
            return (PrizeSchedule.OnAllOutcomes(work), _ => whole);
        var schedule = PrizeSchedule.OnDraws(work, contest, model, context.K, workers);
        return (schedule, seed => contest.OpenOnDraws(model, schedule.DrawsIn(0), spread, seed, workers));
    }
}
