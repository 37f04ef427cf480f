namespace Portfolio.Functional;

/// <summary>Opens one chain's portfolio on a round's draws, with a source of proposals for it. Several threads call it at once.</summary>
internal delegate IProposer<TSolution> ChainOpener<TSolution>(int chain, TSolution[] portfolio, Meter meter, Rng rng)
    where TSolution : class, ISolution;

/// <summary>
/// The search for any problem and goal. In each round every chain runs a <see cref="LocalSearch{TSolution}"/>. If proposals are dear, the
/// <see cref="Pool{TSolution}"/> then remembers them, and chooses the best k of all.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="schedule">The rounds.</param>
/// <param name="draw">Makes a round's draws.</param>
internal sealed class ResponseSearch<TSolution>(
    SearchContext<TSolution> context,
    Schedule schedule,
    Func<RoundStart<TSolution>, ChainOpener<TSolution>> draw
) : ISearch<TSolution>
    where TSolution : class, ISolution
{
    private const int CellsPerColumn = 16;

    // One dear call can overrun a round. The chain then has that much less in the next.
    private readonly double[] _overrun = new double[schedule.Starters + 1];

    // Its states' arrays are kept apart from those of the solve's valuations, which have other lengths.
    private readonly Workers _lender = Workers.One;
    private int _callsLeft = context.Calls.TakeShare(context.CallShare);

    /// <summary>The most cells of a table that the pool may choose on in a round. With 0, the goal does not suit a table.</summary>
    public double TableCells { get; init; }

    /// <summary>Where the solutions that chains meet are kept, if they are. By default that is the solve's pool of dear ones.</summary>
    public Pool<TSolution>? Pool { get; init; } = context.Pool;

    public Schedule Schedule => schedule;

    public Round<TSolution> Open(RoundStart<TSolution> start)
    {
        var open = draw(start);
        var proposers = new IProposer<TSolution>?[_overrun.Length];
        var calls = context.Pool is null
            ? int.MaxValue
            : _callsLeft / Schedule.Finalists / (schedule.Rounds - start.Index);
        double Value(TSolution[] portfolio) =>
            _lender.WithBuffers(buffers =>
                open(0, portfolio, context.Workers.Meter(buffers: buffers.Reclaim()), new(default)).State.Value()
            );

        Chain<TSolution> Improve(int chain, TSolution[] portfolio, double work, Rng rng) =>
            _lender.WithBuffers(buffers =>
            {
                var meter = context.Workers.Meter(work - _overrun[chain], calls, buffers.Reclaim());
                var proposer = proposers[chain] = open(chain, portfolio, meter, rng);

                // Where all begin at the best portfolio, one only descends, so that no round ends worse than it began.
                new LocalSearch<TSolution>(context, proposer, rng).Run(
                    chain == 0 && schedule.Regroups(start.Index) ? 0 : schedule.Heat(start.Index)
                );
                _overrun[chain] = context.Pool is null ? 0 : -meter.Left;
                return new Chain<TSolution>(proposer.State.Solutions(), proposer.State.Value());
            });

        Chain<TSolution> Combine(Chain<TSolution>[] ends)
        {
            if (Pool is not { } pool)
                return ends[0];
            foreach (var proposer in proposers.OfType<IProposer<TSolution>>())
            {
                pool.Remember(proposer.Met);
                _callsLeft -= proposer.State.Meter.CallsMade;
            }
            var draws = schedule.DrawsIn(start.Index);

            // On a short table, a column costs more to keep than its cells do.
            var cellsEach = Math.Min(draws, schedule.Draws.Last + CellsPerColumn);
            if (context.Pool is null)
                pool.Cut((int)(TableCells / cellsEach));
            if (pool.Promising.Length * cellsEach > TableCells || context.Workers.Cancelled)
                return ends[0];
            var chosen = pool.Choose(ends[0].Portfolio, draws, start.Seed.Split(-1), context);
            return chosen == ends[0].Portfolio ? ends[0] : new(chosen, Value(chosen));
        }

        return new(Improve) { Value = Value, Combine = Combine };
    }

    /// <summary>The pool's choice once the rounds are over, if it makes one.</summary>
    public TSolution[]? LastChoice(TSolution[] portfolio, Seed seed) =>
        TableCells > 0 ? Pool?.ChooseLast(portfolio, seed, context) : null;
}
