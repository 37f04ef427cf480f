namespace Portfolio.Functional;

/// <summary>
/// The one loop of every search. Several chains, each a portfolio, improve side by side. A round makes its draws, drops the
/// chains that do worst on them, improves the rest, and combines what they found. The loop ends with its schedule,
/// or by its <see cref="StoppingRule"/>.
/// </summary>
internal static class Rounds
{
    // Values this close, relative to their size, are a tie.
    private const double Rounding = 1e-13;

    /// <summary>The end of each round. Work is done only as they are read.</summary>
    /// <param name="search">What to run.</param>
    /// <param name="chains">Where each chain begins. The first is the portfolio to beat.</param>
    /// <param name="seed">The draws.</param>
    /// <param name="workers">The threads.</param>
    public static IEnumerable<RoundEnd<TSolution>> Run<TSolution>(
        ISearch<TSolution> search,
        TSolution[][] chains,
        Seed seed,
        Workers workers
    )
    {
        var (schedule, start) = (search.Schedule, chains[0]);
        var everChosen = start.ToHashSet();
        var (lastProgress, lastValue) = (-1, double.NaN);
        for (var index = 0; index < schedule.Rounds; index++)
        {
            // A smoothed goal may have lured every chain to solutions that the real one has no use for.
            if (schedule.Sharpens(index))
                chains = [.. chains, start];

            var seeds = seed.Split(index);
            var round = search.Open(new(index, chains, lastProgress < index - 1, seeds.Split(-1)));
            if (workers.Cancelled)
                yield break;

            var running = BestOf(chains, schedule.ChainsIn(index), round, workers);
            var work = schedule.WorkPerRound * Schedule.Finalists / running.Length;
            var ends = workers.Map(running.Length, i => round.Improve(i, running[i], work, new(seeds.Split(i))));
            ends = [.. ends.OrderByDescending(end => end.Value)];
            var best = round.Combine(ends);

            // Fresh draws favour one portfolio and then another, and a table has ties. Neither is progress.
            var isNew = !everChosen.IsSupersetOf(best.Portfolio);
            everChosen.UnionWith(best.Portfolio);
            if (isNew && !(Math.Abs(best.Value - lastValue) <= Rounding * Math.Abs(lastValue)))
                lastProgress = index;
            lastValue = best.Value;

            var foundTwice = !schedule.Regroups(index) && ends[0].Portfolio.ToHashSet().SetEquals(ends[1].Portfolio);
            var done = (index + 1.0) / schedule.Rounds;
            var isSettled = schedule.Stopping.Stops(
                Math.Max(0.5, lastProgress + 1) / schedule.Rounds,
                done,
                foundTwice,
                search.Gap(best.Value)
            );
            chains = Array.ConvertAll(ends, end => end.Portfolio);
            yield return new(best, chains[..Schedule.Finalists], isSettled ? 1 : done);
            if (isSettled || workers.Cancelled)
                yield break;
            if (schedule.Regroups(index + 1))
                chains = Array.ConvertAll(chains, _ => best.Portfolio);
        }
    }

    private static TSolution[][] BestOf<TSolution>(
        TSolution[][] chains,
        int count,
        Round<TSolution> round,
        Workers workers
    ) =>
        chains.Length <= count
            ? chains
            :
            [
                .. Sets.Descending(workers.Map(chains.Length, i => round.Value(chains[i])))
                    .Take(count)
                    .Select(i => chains[i]),
            ];
}
