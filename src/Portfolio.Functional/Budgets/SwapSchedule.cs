namespace Portfolio.Functional;

/// <summary>How a swap search divides its work: the rounds, and the draws in each. A trial sweep measures the price of a draw.</summary>
internal sealed class SwapSchedule
{
    /// <summary>Above this rank scores are near normal, and re-solving by derivatives does more than single swaps.</summary>
    public const int MostRank = 512;

    public const int TrialDraws = 8 * Sample.Grain;

    private const int FewestRounds = 2;
    private const int MostRounds = 12;
    private const double BytesPerChain = 2.4e8;
    private const int MostDraws = 1 << 22;

    // Swaps chosen on fewer draws than this for each entry are mostly noise, so a large problem gets fewer rounds.
    private const int DrawsEach = 256;

    // The first round has at least this many for each entry.
    private const int FirstDrawsEach = 16;

    // The last round's draws over the first's.
    private const double SampleGrowth = 32;

    // In multiples of a round's work: no sweep starts after the first of these, and one under way stops at the second.
    private const double LastStart = 0.7;
    private const double Cutoff = 3;

    private readonly double _leastDraws;
    private readonly double _mostDraws;

    /// <param name="work">The work for each of two chains.</param>
    /// <param name="trial">The trial sweep's meter.</param>
    /// <param name="swept">The share of the entries that it reached.</param>
    /// <param name="k">The number of entries.</param>
    /// <param name="size">The elements in a solution.</param>
    /// <param name="useful">The number of elements worth trying.</param>
    public SwapSchedule(double work, Meter trial, double swept, int k, int size, int useful)
    {
        // The last round is one sweep, at twice an ordinary round's work.
        var perDraw = trial.Spent / swept / TrialDraws;
        Rounds = (int)Math.Clamp(2 * work / (perDraw * DrawsEach * k), FewestRounds, MostRounds);
        RoundLimit = Cutoff * work / Rounds;
        var bitsPerDraw = k * (2.0 * Counters.PlanesFor(size) + 1) + Math.Min(useful, (double)k * size);
        _mostDraws = Math.Min(Math.Min(2 * work / Rounds / perDraw, BytesPerChain / (bitsPerDraw / 8)), MostDraws);
        _leastDraws =
            Rounds < MostRounds
                ? _mostDraws / 2
                : Math.Min(_mostDraws, Math.Max(FirstDrawsEach * k, _mostDraws / SampleGrowth));
    }

    public int Rounds { get; }

    /// <summary>The work at which a chain stops in the middle of a sweep.</summary>
    public double RoundLimit { get; }

    /// <summary>Whether scores are counts on a matroid, and small enough that single swaps matter.</summary>
    public static bool Applies(Instance instance) =>
        instance.Goal.IsScore
        && instance.AdmitsFreely
        && instance.Oracle is MatroidOracle { Fullness: not Fullness.Any, Free.Rank: <= MostRank }
        && instance.Model is IndicatorModel { Unit: not null };

    public static double TrialWork(double work) => work / 10;

    /// <summary>Whether a chain with this meter, whose limit is <see cref="RoundLimit"/>, should begin another sweep.</summary>
    public static bool AllowsSweep(Meter meter) => meter.HasWork && meter.Progress < LastStart / Cutoff;

    public double DoneAfter(int round) => (round + 1.0) / Rounds;

    public int Draws(int round) =>
        Sample.WholeGrains(_leastDraws * Math.Pow(_mostDraws / _leastDraws, round / (Rounds - 1.0)));
}
