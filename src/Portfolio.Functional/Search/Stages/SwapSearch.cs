namespace Portfolio.Functional;

/// <summary>
/// The search for the paper's own case, in which a score counts active elements of a matroid. In a sweep, each entry in turn
/// drops each of its elements, and takes whichever gains most against the best of the other entries. Every sweep has fresh
/// draws, so nothing is fitted to one sample. Their number grows from round to round, so early noise acts as annealing. Two
/// independent chains run side by side.
/// </summary>
internal sealed class SwapSearch(MatroidOracle matroid, IndicatorModel model) : RoundStage
{
    // Rounds have the streams from 0 up.
    private const int TrialStream = -1;

    public override string Name => "swaps";

    public override string Description =>
        "Exchange single elements of each solution, against the best of the others, on ever larger fresh samples.";

    public override IEnumerable<Round> Rounds(SolutionList start, SearchContext context)
    {
        var (workers, work) = (context.Workers, context.Budget.Search);
        var seed = context.Seed.Split(Streams.Search);
        var movable = context.Instance.Entries.Movable(start.Length);
        var useful = UsefulElements(start.Length);

        var trial = workers.Meter(SwapSchedule.TrialWork(work));
        var swept = new SwapSweep(matroid, model, useful, start, SwapSchedule.TrialDraws, trial).Run(
            movable,
            seed.Split(TrialStream)
        );
        var schedule = new SwapSchedule(work, trial, swept, start.Length, context.Instance.Size, useful.Length);

        SolutionList[] chains = [start, start];
        for (var round = 0; round < schedule.Rounds; round++)
        {
            chains = workers.Map(chains.Length, chain =>
            {
                var meter = workers.Meter(schedule.RoundLimit);
                var sweeps = new SwapSweep(matroid, model, useful, chains[chain], schedule.Draws(round), meter);
                for (var sweep = 0; SwapSchedule.AllowsSweep(meter); sweep++)
                    sweeps.Run(movable, seed.Split(round).Split(chain).Split(sweep));
                return sweeps.Solutions;
            });
            yield return new(schedule.DoneAfter(round), chains, matroid);
        }
    }

    // Likeliest first. Among independent elements, one outside the first k + 1 disjoint bases has likelier stand-ins to spare.
    private int[] UsefulElements(int k)
    {
        var p = model.Probabilities;
        var useful = Sets.Union(Filtering.Peel(matroid.Free, p).Take(model.IsIndependent ? k + 1 : int.MaxValue));
        return [.. Sets.Descending(p.Pick(useful)).Select(i => useful[i])];
    }
}
