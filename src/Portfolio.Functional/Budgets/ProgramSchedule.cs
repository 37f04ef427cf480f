namespace Portfolio.Functional;

/// <summary>How the search of a program divides its work: the rounds, the draws in each, and the solutions that it remembers.</summary>
internal sealed class ProgramSchedule
{
    /// <summary>The searches that run side by side. The number is fixed, so that the threads never show in a result.</summary>
    public const int Chains = 2;

    // For four entries, each chain gets the work of so many whole calls, within limits. Amounts can be refined for far longer than sets.
    private const double CallsForSets = 70;
    private const double CallsForAmounts = 200;
    private const double LeastForFour = 2e9;
    private const double MostForSets = 7.5e9;
    private const double MostForAmounts = 2.1e10;

    // The work grows as the square root of the entries, up to a limit. A hard program gets a fixed amount.
    private const double MostGrowth = 3;
    private const double HardForFour = 4e10;

    // Chains wait for each other at the end of a round, so a round must be long beside one call.
    private const double CallsPerRound = 3;
    private const double LeastRoundWork = 4e8;
    private const int FewestRounds = 2;
    private const int MostRounds = 20;

    // A round's sample holds about this many values, within these numbers of draws.
    private const double SampleValues = 1.2e7;
    private const int MostDraws = 8192;

    // After this share of the rounds the gains left are small, and a sample may have this multiple of those draws to tell them from noise.
    private const double EarlyShare = 0.5;
    private const int LateMultiple = 4;

    // The pool's table has about this many cells, and at least so many columns for each entry.
    private const double TableCells = 1.2e6;
    private const int LeastColumnsEach = 4;
    private const int MostColumns = 2000;

    // The last choice is among so many solutions for each entry, on up to so many samples.
    private const int FinalistsEach = 8;
    private const double FinalCells = 4e6;
    private const int MostFinalSamples = 16;

    // Once this share of the rounds has passed without a gain, more are unlikely to pay.
    private const double QuietShare = 0.35;

    private readonly double _work;
    private readonly int _entries;
    private readonly int _lateDraws;

    /// <param name="instance">The problem.</param>
    /// <param name="entries">The number of solutions to choose.</param>
    /// <param name="work">The work for each chain.</param>
    public ProgramSchedule(Instance instance, int entries, double work)
    {
        _work = work;
        _entries = entries;
        var roundWork = Math.Max(LeastRoundWork, CallsPerRound * instance.Oracle.CallCost);
        Rounds = (int)Math.Clamp(work / roundWork, FewestRounds, MostRounds);
        Draws = Sample.WholeGrains(Math.Min(MostDraws, SampleValues / instance.Model.Count));
        _lateDraws = Sample.WholeGrains(Math.Min(LateMultiple * MostDraws, SampleValues / instance.Model.Count));
        Table = instance.Goal.HasOpponents ? null : instance.Model.Outcomes(Draws);

        // Regret takes a call for every draw, which only a table can remember.
        if (instance.Goal is RiskGoal { Regret: not null })
            Table = instance.Model.Table(Draws);
    }

    public int Rounds { get; }

    public int Draws { get; }

    /// <summary>All the outcomes, if they are used in place of draws.</summary>
    public ScenarioModel? Table { get; }

    /// <summary>The solutions that are remembered from one round to the next.</summary>
    public int PoolSize =>
        Math.Max(LeastColumnsEach * _entries, (int)Math.Min(MostColumns, TableCells / (Table?.Rows ?? Draws)));

    public int Finalists => FinalistsEach * _entries;

    /// <summary>The samples of <see cref="Draws"/> draws on which the finalists are compared.</summary>
    public int FinalSamples => (int)Math.Clamp(FinalCells / Finalists / Draws, 1, MostFinalSamples);

    public static double NormalWork(Oracle program, double entries)
    {
        var (calls, most) = program.HasAmounts ? (CallsForAmounts, MostForAmounts) : (CallsForSets, MostForSets);
        var forFour = program.Program!.IsHard ? HardForFour : Math.Clamp(calls * program.CallCost, LeastForFour, most);
        return forFour * Math.Min(MostGrowth, Math.Sqrt(entries / 4));
    }

    /// <summary>The work of one long call for the best single solution.</summary>
    public static double LongCall(double effort) => 3e10 * effort;

    public int DrawsIn(int round) => round < EarlyShare * Rounds ? Draws : _lateDraws;

    /// <summary>The work that a chain may have spent by the end of a round.</summary>
    public double WorkBy(int round) => _work * (round + 1) / Rounds;

    /// <summary>Whether to stop before a round. The search always has one of the late rounds.</summary>
    public bool IsSettled(int round, int quietRounds) =>
        round > EarlyShare * Rounds + 1 && quietRounds > Math.Max(FewestRounds, QuietShare * Rounds);
}
