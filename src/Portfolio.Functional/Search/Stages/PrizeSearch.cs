namespace Portfolio.Functional;

/// <summary>
/// <see cref="LocalSearch"/> on what entries really win. The other searches of a contest climb towards a score to beat,
/// which cannot tell that a prize will be shared with hundreds who hold the same entry, nor count more than one prize. This
/// one is slower, so it runs only where ties are common or every prize counts. It works on exact sums for a pool, on all
/// the outcomes if they are few, and otherwise on draws.
/// </summary>
/// <param name="contest">The goal.</param>
/// <param name="mostMisses">For exact sums over a pool, the misses that they count.</param>
internal sealed class PrizeSearch(PrizeByPlace contest, int? mostMisses) : IStage
{
    // Children of the stage's seed. Rounds have those from 0 up.
    private const int PilotStream = -1;
    private const int JudgingStream = -2;
    private const int ConfirmingStream = -3;

    // Children of a round's seed. Its chains have those from 0 up.
    private const int SampleStream = -1;
    private const int RestartStream = -2;

    public string Name => "real prizes";

    public string Description =>
        "Where ties are common or every prize counts, improve each entry on what it really wins.";

    public double Weight => 1;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var (instance, workers) = (context.Instance, context.Workers);
        var seed = context.Seed.Split(Streams.Search).Split(SearchStreams.Prizes);
        var spread = instance.Scale(incumbent.Portfolio, seed).Spread;
        var onAllOutcomes = mostMisses is { } misses
            ? contest.OpenTickets(instance.Model, misses)
            : contest.OpenOnAllOutcomes(instance.Model, spread, workers);
        if (
            onAllOutcomes is null
            && !contest.CountsAll
            && contest.TiesForFirst(instance.Model, seed.Split(PilotStream), workers) < PrizeSchedule.FewTies
        )
            yield break;
        var schedule = mostMisses is null
            ? PrizeSchedule.For(context.Budget.Search, hasAllOutcomes: onAllOutcomes is not null)
            : PrizeSchedule.ForTickets(
                context.Budget.Search,
                TicketPool.For(contest.Picker, instance.Model)!,
                mostMisses.Value,
                context.K
            );
        StateOpener Opener(Seed drawn) =>
            onAllOutcomes
            ?? contest.OpenOnDraws(
                instance.Model,
                schedule.Draws(contest, instance.Model, context.K, workers),
                spread,
                drawn,
                workers
            );

        var best = incumbent.Portfolio;
        List<SolutionList> finalists = [best];
        for (var round = 0; round < schedule.Rounds; round++)
        {
            var roundSeed = seed.Split(round);
            var open = Opener(roundSeed.Split(SampleStream));

            // Two entries may each be best beside the other and still be a poor pair, so where it is cheap, some rounds try another start.
            var startsAfresh =
                round % 2 == 1
                && onAllOutcomes is not null
                && schedule.Anneals
                && Distinct(context).IsFree
                && instance.Entries.Count == 0;

            // One chain only descends, so that no round ends worse than it began.
            var ends = workers.Map(PrizeSchedule.Chains, chain =>
            {
                var start =
                    chain > 0 && startsAfresh
                        ? Perturbation.Solutions(
                            instance,
                            instance.Oracle,
                            context.K,
                            roundSeed.Split(RestartStream),
                            workers.Alone
                        )
                        : best;
                var state = open(start, workers.Meter(schedule.WorkEach));
                var search = new LocalSearch(
                    instance,
                    instance.Oracle,
                    Distinct(context),
                    state,
                    new(roundSeed.Split(chain))
                );
                search.Run(chain == 0 ? 0 : schedule.Heat(round));
                return (Solutions: state.Solutions(), Value: state.Value());
            });
            best = ends.MaxBy(end => end.Value).Solutions;
            finalists.AddRange(ends.Select(end => end.Solutions));

            // Each round's draws flatter its own result, so the last word goes to draws that no chain has seen.
            if (round == schedule.Rounds - 1 && onAllOutcomes is null && !workers.Cancelled)
            {
                // The best of several may be only the luckiest, so it must also beat the start on a second sample.
                best = Judged([.. finalists], Opener(seed.Split(JudgingStream)), workers);
                best = Judged([incumbent.Portfolio, best], Opener(seed.Split(ConfirmingStream)), workers);
            }
            var portfolio = Repeats.Replace(context, instance.Oracle, best, context.K, Meter.Unlimited);
            yield return incumbent with
            {
                Portfolio = portfolio,
                Value = onAllOutcomes is null ? context.RoughValue(portfolio) : ends.Max(end => end.Value),
                Done = (round + 1.0) / schedule.Rounds,
            };
        }
    }

    private static SolutionList Judged(SolutionList[] finalists, StateOpener judge, Workers workers)
    {
        var values = workers.Map(finalists.Length, i => judge(finalists[i], workers.Meter()).Value());
        return finalists[Sets.Descending(values).First()];
    }

    // A repeated entry adds nothing to the best prize, so a search may hold one for a while. It does add to the total, and
    // must be kept out.
    private Admission Distinct(SearchContext context) =>
        contest.CountsAll
            ? new(context.Instance.Rules, context.K, context.Instance.Entries, forbidsRepeats: true)
            : context.Admission;
}
