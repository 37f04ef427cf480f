namespace Portfolio.Functional;

/// <summary>The preset of <see cref="Schedule"/> for swaps. A trial sweep measures the price of a draw.</summary>
internal static class SwapSchedule
{
    /// <summary>Above this rank scores are near normal, and re-solving by derivatives does more than single swaps.</summary>
    public const int MostRank = 512;

    public const int TrialDraws = 8 * Sample.Grain;

    // Draws from a shorter table have too little noise to anneal with, so it does better by restarts.
    private const int LongTable = 20_000;

    private const int FewestRounds = 2;

    // The size of the last sample counts for more than the number of rounds, above all in an early lap.
    private const int MostRounds = 8;
    private const int MostRoundsInEarlyLap = 4;
    private const double BytesPerChain = 2.4e8;
    private const int MostDraws = 1 << 22;
    private const double MostDrawsEach = 80_000;

    // Swaps chosen on fewer draws than this for each entry are mostly noise, so a large problem gets fewer rounds.
    private const int DrawsEach = 256;

    // The first round has at least this many for each entry.
    private const int FirstDrawsEach = 16;

    // The last round's draws over the first's.
    private const double SampleGrowth = 16;

    // In multiples of a round's work: no sweep starts after the first of these, and one under way stops at the second.
    private const double LastStart = 0.7;
    private const double Cutoff = 3;

    /// <param name="budget">The work for each of two chains.</param>
    /// <param name="trial">The trial sweep's meter.</param>
    /// <param name="swept">The share of the entries that it reached.</param>
    /// <param name="k">The number of entries.</param>
    /// <param name="size">The elements in a solution.</param>
    /// <param name="useful">The number of elements worth trying.</param>
    /// <param name="model">The values.</param>
    public static Schedule For(
        SolveBudget budget,
        Meter trial,
        double swept,
        int k,
        int size,
        int useful,
        IndicatorModel model
    )
    {
        var (work, mostRounds) = (budget.Search, budget.IsEarlyLap ? MostRoundsInEarlyLap : MostRounds);

        // The last round is one sweep, at twice an ordinary round's work.
        var perDraw = trial.Spent / swept / TrialDraws;
        var rounds = (int)Math.Clamp(2 * work / (perDraw * DrawsEach * k), FewestRounds, mostRounds);
        var bitsPerDraw =
            k * (2.0 * Counters.PlanesFor(size) + 1)
            + (model.IsIndependent ? Math.Min(useful, (double)k * size) : model.Count);
        var most = Math.Min(
            Math.Min(2 * work / rounds / perDraw, BytesPerChain / (bitsPerDraw / 8)),
            Math.Min(Math.Min(MostDraws, MostDrawsEach * k), model.MostDraws)
        );
        var least = rounds < mostRounds ? most / 2 : Math.Min(most, Math.Max(FirstDrawsEach * k, most / SampleGrowth));
        return new(rounds, work) { Draws = (least, most) };
    }

    /// <summary>Whether scores are counts on a matroid, and small enough that single swaps matter.</summary>
    public static bool Applies(Instance instance) =>
        instance.Goal.IsScore
        && instance.AdmitsFreely
        && instance.Oracle is MatroidOracle { Fullness: not Fullness.Any, Free.Rank: <= MostRank }
        && instance.Model.Scenarios?.Rows is not < LongTable
        && instance.Model.AsBits() is not null;

    /// <summary>About the least work that affords an early lap's rounds, for k solutions of a size.</summary>
    public static double Least(int k, int size, IndicatorModel model)
    {
        var sweep = k * Cost.MaskPasses(20 * size + 4 * k, words: Math.Max(TrialDraws, DrawsEach * k) / 64);

        // A lap on a table ends with exact values, which a shorter one would not be worth.
        var valuing = model is BasketModel baskets ? Cost.Step * baskets.Cells : 0;
        return Math.Max(valuing, MostRoundsInEarlyLap * (sweep + 10 * Cost.Lookup * k * size));
    }

    public static double TrialWork(double work) => work / 10;

    /// <summary>Whether a chain with this meter should begin another sweep.</summary>
    public static bool AllowsSweep(Meter meter) => meter.HasWork && meter.Progress < LastStart / Cutoff;

    /// <summary>The work at which a chain stops in the middle of a sweep, given a round's.</summary>
    public static double Limit(double roundWork) => Cutoff * roundWork;
}
