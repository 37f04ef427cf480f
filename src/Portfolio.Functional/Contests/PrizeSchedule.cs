namespace Portfolio.Functional;

/// <summary>The presets of <see cref="Schedule"/> for the search on real prizes.</summary>
internal static class PrizeSchedule
{
    /// <summary>With fewer opponents than this tied with the winner on average, counting a tie as half a win is near enough.</summary>
    public const double FewTies = 1;

    private const int RoundsOnAllOutcomes = 8;
    private const int RoundsOnDraws = 4;

    // Even a tiny problem gets this much work. Exact sums over a pool get this multiple of a search's.
    private const double LeastWork = 4e7;
    private const double TicketMultiple = 0.9;

    // A ticket counts up to this many more misses than a paid place usually allows, since upsets lower every score.
    private const int SpareMisses = 3;

    // A walk is one pass over the outcomes near a ticket, which gives the gain of changing any pick. A pool is searched by
    // exact sums only if its work affords each ticket this many walks. While it affords four times as many, it counts one
    // more miss.
    private const double LeastWalksEach = 8;

    // Annealing needs this many walks for each ticket in each round.
    private const double WalksToAnneal = 20;

    // The steps that a round on draws should afford each entry, and their cost for each draw.
    private const double StepCostPerDraw = 60;
    private const int MostDraws = 1 << 16;

    public static Schedule OnAllOutcomes(double search) =>
        new(RoundsOnAllOutcomes, Math.Max(LeastWork, search)) { Anneals = true, RegroupsFrom = 0 };

    /// <summary>A round's ladders are made on both threads, and may take as long as the chains do.</summary>
    public static Schedule OnDraws(double search, PrizeByPlace contest, ValueModel model, int k, Workers workers)
    {
        var schedule = OnAllOutcomes(search) with { Rounds = RoundsOnDraws };
        var forLadders =
            Schedule.Finalists
            * schedule.WorkPerRound
            / (contest.Ladders.DrawCost(model, workers) + model.Count * model.Layout.Draw);
        var draws = Math.Clamp(Math.Min(forLadders, schedule.WorkPerRound / k / StepCostPerDraw), 1, MostDraws);
        return schedule with { Draws = (draws, draws) };
    }

    /// <summary>For exact sums over a pool, up to so many misses.</summary>
    public static Schedule ForTickets(double search, TicketPool pool, int mostMisses, int k)
    {
        var schedule = OnAllOutcomes(search) with { Work = TicketMultiple * Math.Max(LeastWork, search) };
        return schedule with
        {
            Anneals = schedule.WorkPerRound / k / TicketState.WalkCost(pool, mostMisses, k) >= WalksToAnneal,
        };
    }

    /// <summary>The misses up to which a <see cref="TicketState"/> should count, or null if that would be too few or too dear.</summary>
    public static int? MostMisses(Instance instance, int k)
    {
        if (instance.Goal is not PrizeByPlace { CountsAll: false } contest || instance.Oracle is not MatroidOracle)
            return null;
        if (TicketPool.For(contest.Picker, instance.Model) is not { } pool)
            return null;

        // An opponent's misses on a typical outcome.
        var matches = pool.Matches.Length;
        var misses = Array.ConvertAll(Sets.All(matches + 1), count => count == 0 ? 1.0 : 0);
        foreach (var match in pool.Matches)
            TicketPool.Extend([.. misses], match.Sum(e => pool.Chances[e] * pool.Shares[e]), misses);
        var usual = Enumerable
            .Range(0, matches)
            .TakeWhile(most => misses.Take(most + 1).Sum() * contest.Opponents < contest.Prizes.Paid)
            .Count();

        var work = TicketMultiple * Math.Max(LeastWork, SumWork.Search(instance, k));
        double WalksEach(int most) => work / k / TicketState.WalkCost(pool, most, k);
        var counted = Math.Min(matches, usual + SpareMisses);
        if (WalksEach(counted) < LeastWalksEach)
            return null;
        while (counted < matches && WalksEach(counted + 1) >= 4 * LeastWalksEach)
            counted++;
        return counted;
    }
}
