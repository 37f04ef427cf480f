namespace Portfolio.Functional;

/// <summary>How the search on real prizes divides its work: its rounds, and what each is searched on.</summary>
/// <param name="Rounds">The number of rounds.</param>
/// <param name="WorkEach">The work of one chain in one round.</param>
internal sealed record PrizeSchedule(int Rounds, double WorkEach)
{
    /// <summary>The portfolios that improve side by side.</summary>
    public const int Chains = 2;

    /// <summary>With fewer opponents than this tied with the winner on average, counting a tie as half a win is near enough.</summary>
    public const double FewTies = 1;

    private const int RoundsOnAllOutcomes = 8;
    private const int RoundsOnDraws = 4;
    private const double AnnealingShare = 0.8;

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

    /// <summary>Whether a chain can afford to wander into worse portfolios.</summary>
    public bool Anneals { get; private init; } = true;

    public static PrizeSchedule For(double search, bool hasAllOutcomes)
    {
        var rounds = hasAllOutcomes ? RoundsOnAllOutcomes : RoundsOnDraws;
        return new(rounds, Math.Max(LeastWork, search) / rounds);
    }

    /// <summary>The same for exact sums over a pool, up to so many misses.</summary>
    public static PrizeSchedule ForTickets(double search, TicketPool pool, int mostMisses, int k)
    {
        var workEach = TicketMultiple * Math.Max(LeastWork, search) / RoundsOnAllOutcomes;
        return new(RoundsOnAllOutcomes, workEach)
        {
            Anneals = workEach / k / TicketState.WalkCost(pool, mostMisses, k) >= WalksToAnneal,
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

        var work = TicketMultiple * Math.Max(LeastWork, SolveBudget.For(instance, k, SolveOptions.Default).Search);
        double WalksEach(int most) => work / k / TicketState.WalkCost(pool, most, k);
        var counted = Math.Min(matches, usual + SpareMisses);
        if (WalksEach(counted) < LeastWalksEach)
            return null;
        while (counted < matches && WalksEach(counted + 1) >= 4 * LeastWalksEach)
            counted++;
        return counted;
    }

    /// <summary>The draws of a round. Their ladders are made on both threads, and may take as long as the chains do.</summary>
    public int Draws(PrizeByPlace contest, ValueModel model, int k, Workers workers)
    {
        var forLadders =
            Chains * WorkEach / (contest.Ladders.DrawCost(model, workers) + model.Count * model.Layout.Draw);
        return Sample.WholeGrains(Math.Clamp(Math.Min(forLadders, WorkEach / k / StepCostPerDraw), 1, MostDraws));
    }

    /// <summary>The annealing temperature. It falls to 0 before the last rounds, which only descend.</summary>
    public double Heat(int round) => Anneals ? 1 - round / (AnnealingShare * Rounds) : 0;
}
