using System.Collections.Concurrent;

namespace Portfolio.Functional;

/// <summary>
/// The search for the paper's own case, in which a score counts active elements of a matroid. In a sweep, each entry in turn
/// drops each of its elements, and takes whichever gains most against the best of the other entries. Every sweep has fresh
/// draws, so nothing is fitted to one sample. Their number grows from round to round, so early noise acts as annealing. Two
/// independent chains run side by side.
/// </summary>
internal sealed class SwapSearch(MatroidOracle matroid, IndicatorModel model) : SearchStage<Point>
{
    private readonly ConcurrentDictionary<int, int[]> _useful = [];

    public override string Name => "swaps";

    public override string Description =>
        "Exchange single elements of each solution, against the best of the others, on ever larger fresh samples.";

    // Its laps differ only in their draws.
    protected override StoppingRule Stopping => StoppingRule.Usual;

    protected override double LeastLap(Point[] start) =>
        SwapSchedule.Least(start.Length, start.Max(solution => solution.Elements.Length), model);

    protected override (ISearch<Point> Search, Point[][] Chains) Prepare(
        Incumbent<Point> start,
        SearchContext<Point> context,
        Seed seed
    )
    {
        var (sets, work) = (start.Portfolio.AsSets(), context.Budget.Search);
        var movable = context.Entries.Movable(sets.Length);
        var useful = _useful.GetOrAdd(sets.Length, UsefulElements);

        var trial = context.Workers.Meter(SwapSchedule.TrialWork(work));
        var swept = new SwapSweep(matroid, model, useful, sets, SwapSchedule.TrialDraws, trial).Run(movable, seed);
        var schedule = SwapSchedule.For(
            context.Budget,
            trial,
            swept,
            sets.Length,
            Math.Max(1, sets.Max(set => set.Length)),
            useful.Length,
            model
        );

        var buffers = Array.ConvertAll(Sets.All(Schedule.Finalists), _ => (State: new Buffers(), Rows: new Buffers()));
        Improver<Point> Sweeps(int round) =>
            (chain, portfolio, roundWork, rng) =>
            {
                var meter = context.Workers.Meter(
                    SwapSchedule.Limit(roundWork),
                    buffers: buffers[chain].State.Reclaim()
                );
                var sweeps = new SwapSweep(
                    matroid,
                    model,
                    useful,
                    portfolio.AsSets(),
                    schedule.DrawsIn(round),
                    meter,
                    schedule.DrawsIn(schedule.Rounds - 1),
                    buffers[chain].Rows
                );
                var isWhole = schedule.DrawsIn(round) == model.MostDraws;
                for (var isAtRest = false; !isAtRest && SwapSchedule.AllowsSweep(meter); )
                {
                    var before = sweeps.Solutions;
                    sweeps.Run(movable, rng.Split());
                    isAtRest = isWhole && before.SequenceEqual(sweeps.Solutions, Sets.Comparer);
                }

                // The chains share no draws, so they are first compared in the last race.
                return new(sweeps.Solutions.AsPoints(), Value: 0);
            };
        return (new Search(schedule, Sweeps), [start.Portfolio, start.Portfolio]);
    }

    // Likeliest first. Among independent elements, one outside the first k + 1 disjoint bases has likelier stand-ins to spare.
    private int[] UsefulElements(int k)
    {
        var p = model.Probabilities;
        var useful = model.IsIndependent
            ? Sets.Union(Filtering.Peel(matroid.Free, p).Take(k + 1))
            : Array.FindAll(Sets.All(model.Count), matroid.Free.Start().CanAdd);
        return [.. Sets.Descending(p.Pick(useful)).Select(i => useful[i])];
    }

    private sealed record Search(Schedule Schedule, Func<int, Improver<Point>> Sweeps) : ISearch<Point>
    {
        public Round<Point> Open(RoundStart<Point> start) => new(Sweeps(start.Index));
    }
}
