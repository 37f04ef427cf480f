namespace Portfolio.Functional;

/// <summary>
/// The search for any family, distribution and goal. Several portfolios improve side by side, each by <see cref="LocalSearch"/>.
/// Every round takes a fresh and larger sample, drops the worse portfolios on it, and gives their work to the rest, as in
/// successive halving. A small table is used whole. A slow oracle is consulted only between rounds, and the local search
/// and <see cref="PoolChoice"/> then choose among its earlier answers.
/// </summary>
/// <param name="tuning">The shape of the rounds.</param>
/// <param name="stream">The child of the search's seed to use, if not that seed itself.</param>
internal sealed class GeneralSearch(RoundTuning tuning, int? stream = null) : RoundStage
{
    // Children of the search's seed. Rounds have those from 0 up.
    private const int StartersStream = -2;
    private const int ScaleStream = -3;

    // Children of a round's seed. Its portfolios have those from 0 up.
    private const int SampleStream = -1;
    private const int GoalStream = -2;
    private const int ConsultingStream = -3;
    private const int ShakingStream = -4;

    public override string Name => "best responses";

    public override string Description =>
        "Replace each solution by its best response to the others, with restarts, on ever larger fresh samples.";

    public override IEnumerable<Round> Rounds(SolutionList start, SearchContext context)
    {
        var (instance, workers) = (context.Instance, context.Workers);
        var seed = context.Seed.Split(Streams.Search);
        if (stream is { } child)
            seed = seed.Split(child);
        var pool = context.Budget.Calls.IsLimited ? new SolutionPool(instance, context.Admission, start) : null;
        var family = pool?.AsFamily() ?? instance.Oracle;

        // A slow oracle may not have given k solutions yet. Repeats hold the other places until it does.
        if (context.Admission.IsFree)
            start = [.. start, .. Enumerable.Repeat(start[^1], context.K - start.Length)];

        var table = RoundSchedule.WholeTable(instance);
        var wholeTable = new Lazy<Sample>(() => table!.Whole(workers));
        var schedule = new RoundSchedule(instance, table, start, context.Budget.Search, tuning);
        var calls = pool is null ? [] : context.Calls.TakeInParts(schedule.Rounds);
        var scale = instance.Scale(start, seed.Split(ScaleStream));
        var portfolios = Starters(start, schedule.Starters, family, seed.Split(StartersStream), context);
        var unchangedRounds = 0;
        for (var round = 0; round < schedule.Rounds; round++)
        {
            var roundSeed = seed.Split(round);
            var leader = portfolios[0];
            var sample = schedule.Draws(round) is { } count
                ? instance.Model.Draw(count, roundSeed.Split(SampleStream), workers)
                : wholeTable.Value;
            var draws = new SearchDraws(
                instance.Model,
                sample,
                scale,
                schedule.Sharpness(round),
                roundSeed.Split(GoalStream)
            )
            {
                Noise = schedule.Noise(scale, start.Length, sample.Count),
            };
            var open = instance.Goal.Open(draws, workers);
            if (workers.Cancelled)
                yield break;

            if (schedule.Portfolios(round) < portfolios.Length)
            {
                var values = workers.Map(portfolios.Length, i => open(portfolios[i], workers.Meter()).Value());
                portfolios = BestFirst(portfolios, values)[..schedule.Portfolios(round)];
            }
            if (pool is not null)
            {
                // Once the leader has stopped changing, the calls go to a shaken copy of it, which takes the last place.
                var isAtRest = unchangedRounds > 0;
                var asking = open(
                    isAtRest ? pool.Shaken(portfolios[0], new(roundSeed.Split(ShakingStream))) : portfolios[0],
                    workers.Meter()
                );
                pool.Consult(asking, calls[round], new(roundSeed.Split(ConsultingStream)), workers);
                portfolios[isAtRest ? ^1 : 0] = asking.Solutions();
                family = pool.AsFamily();
                portfolios[^1] = PoolChoice.Improve(
                    pool.Answers,
                    portfolios[^1],
                    draws,
                    schedule.WorkEach(RoundSchedule.Finalists),
                    context
                ) ?? portfolios[^1];
            }
            var improved = workers.Map(portfolios.Length, i =>
            {
                var state = open(portfolios[i], workers.Meter(schedule.WorkEach(portfolios.Length)));
                new LocalSearch(instance, family, context.Admission, state, new(roundSeed.Split(i))).Run(
                    schedule.Heat(round)
                );
                return (Solutions: state.Solutions(), Value: state.Value());
            });
            portfolios = BestFirst(
                [.. improved.Select(each => each.Solutions)],
                [.. improved.Select(each => each.Value)]
            );
            unchangedRounds = AreSame(portfolios[0], leader) ? unchangedRounds + 1 : 0;

            // While a slow oracle has calls left, it may still have a better solution to give.
            var isSettled =
                pool is null && schedule.IsSettled(round, unchangedRounds, AreSame(portfolios[0], portfolios[1]));
            yield return new(isSettled ? 1 : schedule.DoneAfter(round), portfolios[..RoundSchedule.Finalists], family);
            if (isSettled || workers.Cancelled)
                yield break;
        }
    }

    // The start, and fresh portfolios beside it. Under rules a fresh one is hard to find, so all begin at the start.
    private SolutionList[] Starters(SolutionList start, int count, Oracle family, Seed seed, SearchContext context)
    {
        if (tuning.StaysClose || !context.Admission.IsFree)
            return [.. Enumerable.Repeat(start, count)];
        var instance = context.Instance;
        var fresh = context.Workers.Map(count - 1, i =>
            instance.Entries.Fill(
                Perturbation.Solutions(instance, family, context.ToChoose, seed.Split(i), Workers.One)
            )
        );
        return [start, .. fresh];
    }

    private static bool AreSame(SolutionList first, SolutionList second) =>
        first.ToHashSet(Sets.Comparer).SetEquals(second);

    private static SolutionList[] BestFirst(SolutionList[] portfolios, double[] values) =>
        [.. Sets.Descending(values).Select(i => portfolios[i])];
}
