namespace Portfolio.Functional;

/// <summary>The choices that shape the rounds of a general search.</summary>
/// <param name="MostRounds">The rounds, if the work affords them.</param>
/// <param name="SampleGrowth">The last round's draws over the first's. Early noise acts as annealing.</param>
/// <param name="MostStartersOnDraws">The portfolios in the first round.</param>
/// <param name="MostStartersOnTable">The same on a whole table, where annealing one does more than starting another.</param>
internal sealed record RoundTuning(
    int MostRounds,
    double SampleGrowth,
    int MostStartersOnDraws,
    int MostStartersOnTable
)
{
    /// <summary>For a search that may end far from its start.</summary>
    public static RoundTuning Exploring { get; } = new(24, 32, 32, 4);

    /// <summary>For one that should stay near a good start: a few rounds, all on large samples and a wide ramp.</summary>
    public static RoundTuning Refining { get; } =
        new(8, 1, RoundSchedule.Finalists, RoundSchedule.Finalists) { StaysClose = true };

    /// <summary>Whether every portfolio begins at the start, and refuses gains that sampling noise could explain.</summary>
    public bool StaysClose { get; init; }
}

/// <summary>How a general search divides its work: the rounds, and the draws and the portfolios in each.</summary>
internal sealed class RoundSchedule
{
    /// <summary>The portfolios that last to the end, one for each of two threads.</summary>
    public const int Finalists = 2;

    // A distribution with no more outcomes than this is searched on all of them.
    private const int FewOutcomes = 4096;

    private const int FewestRounds = 4;
    private const int MostDraws = 1 << 20;
    private const double MostBytes = 5e8;

    // A round must afford a step or two for every entry on a sample of this size.
    private const int SmallestSample = 4 * Sample.Grain;

    // Fewer draws than this for each entry are mostly noise.
    private const int LeastDrawsEach = 32;

    // By this share of the rounds, only the finalists are left and annealing has cooled.
    private const double Settling = 0.8;

    // From this share of the rounds on, a leader that lasts so many rounds ends the search.
    private const double EarliestEnd = 1.0 / 3;
    private const int RoundsToSettle = 4;

    // A table is used whole once it is at most this many times a round's sample. The last round allows more, to be exact.
    private const double WholeTableFactor = 1.5;
    private const double LastWholeTableFactor = 4;

    // The columns added in valuing one entry's proposals, and the passes made beside them. Derivatives need fewer tries.
    private const int ColumnsEach = 80;
    private const int ColumnsWithDerivatives = 25;
    private const double PassesEach = 5;

    // A state's arrays, besides one for each entry.
    private const double ArraysPerState = 9;

    // The standard error of a swap's gain is about 0.3 deviations, over the root of the entries times the draws.
    private const double HalfStandardError = 0.15;

    private readonly RoundTuning _tuning;
    private readonly ScenarioModel? _table;
    private readonly double _workPerRound;
    private readonly double _leastDraws;
    private readonly double _mostDraws;

    /// <param name="instance">The problem.</param>
    /// <param name="table">All of its outcomes, if they may be used in place of draws.</param>
    /// <param name="start">The portfolio to improve.</param>
    /// <param name="work">The work for each of two threads.</param>
    /// <param name="tuning">The shape of the search.</param>
    public RoundSchedule(Instance instance, ScenarioModel? table, SolutionList start, double work, RoundTuning tuning)
    {
        _tuning = tuning;
        _table = table;
        var k = start.Length;
        var (perDraw, bytesPerDraw) = PriceOfDraw(instance, table, start);
        var oracleCall = !instance.Oracle.IsSlow ? instance.Oracle.CallCost : 0;
        var perSweep = k * (2 * oracleCall + 10 * Cost.Step * instance.Model.Count);
        Rounds = (int)Math.Clamp(work / (perSweep + SmallestSample * perDraw), FewestRounds, tuning.MostRounds);
        _workPerRound = work / Rounds;

        // Preparing the goal may take half as long as an exploring search, whose samples add up to about so many times
        // the last. A refining search has the same limit on a sample, and so spends longer on its goal.
        var lastSamples = Rounds / Math.Log(RoundTuning.Exploring.SampleGrowth);
        _mostDraws = Math.Min(Math.Min(_workPerRound / perDraw, MostBytes / bytesPerDraw), MostDraws);
        _mostDraws = Math.Min(_mostDraws, work / 2 / lastSamples / instance.Goal.DrawCost);
        _leastDraws = Math.Min(_mostDraws, Math.Max(_mostDraws / tuning.SampleGrowth, LeastDrawsEach * k));
        if (!tuning.StaysClose && table?.Rows <= _mostDraws / LastWholeTableFactor)
            _leastDraws = table.Rows;

        var firstDraws = Math.Min(_leastDraws, table?.Rows ?? _leastDraws);
        var mostStarters = table?.Rows <= _leastDraws ? tuning.MostStartersOnTable : tuning.MostStartersOnDraws;
        Starters = (int)Math.Clamp(_workPerRound / (perSweep + firstDraws * perDraw), Finalists, mostStarters);
    }

    public int Rounds { get; }

    /// <summary>The portfolios in the first round.</summary>
    public int Starters { get; }

    /// <summary>The user's table or a short list of all outcomes, if the goal can be searched on it in place of draws.</summary>
    public static ScenarioModel? WholeTable(Instance instance) =>
        instance.Goal.HasOpponents ? null : instance.Model.Table(FewOutcomes);

    /// <summary>The work of each of so many portfolios in a round.</summary>
    public double WorkEach(int portfolios) => _workPerRound * Finalists / portfolios;

    /// <summary>The share of the rounds that is done after this one.</summary>
    public double DoneAfter(int round) => (round + 1.0) / Rounds;

    /// <summary>How far a round's goal is sharpened, from 0 to 1.</summary>
    public double Sharpness(int round) => _tuning.StaysClose ? 0 : Progress(round);

    /// <summary>The gain in score that a search on so many draws puts down to noise.</summary>
    public double Noise(ScoreScale scale, int k, int draws) =>
        _tuning.StaysClose ? HalfStandardError * scale.Spread / Math.Sqrt((double)k * draws) : 0;

    /// <summary>The annealing temperature, which falls from 1 to 0 and then below.</summary>
    public double Heat(int round) => 1 - Progress(round) / Settling;

    /// <summary>Whether more rounds are unlikely to pay.</summary>
    /// <param name="round">The round that has just ended.</param>
    /// <param name="unchanged">The rounds in a row that have left the best portfolio as it was.</param>
    /// <param name="foundTwice">Whether the runner-up is the same portfolio, which halves the wait.</param>
    public bool IsSettled(int round, int unchanged, bool foundTwice) =>
        Progress(round) >= EarliestEnd && unchanged >= (foundTwice ? RoundsToSettle / 2 : RoundsToSettle);

    /// <summary>The portfolios that take part in a round. Their number falls geometrically, and stays even.</summary>
    public int Portfolios(int round)
    {
        var left = (int)Math.Round(Starters * Math.Pow((double)Finalists / Starters, Progress(round) / Settling));
        return Math.Max(Finalists, left / Finalists * Finalists);
    }

    /// <summary>A round's draws, or null if it uses the whole table.</summary>
    public int? Draws(int round)
    {
        var draws = _leastDraws * Math.Pow(_mostDraws / _leastDraws, Progress(round));
        var factor = round == Rounds - 1 ? LastWholeTableFactor : WholeTableFactor;
        return _table?.Rows <= Math.Max(FewOutcomes, draws * factor) ? null : Sample.WholeGrains(draws);
    }

    private double Progress(int round) => round / (Rounds - 1.0);

    // What one more draw adds to a round: making it, and giving every entry a step or two on it.
    private static (double Work, double Bytes) PriceOfDraw(Instance instance, ScenarioModel? table, SolutionList start)
    {
        var model = instance.Model;
        var layout = table is { IsSparse: true } ? table.Layout : model.Layout;

        // Independent elements are drawn only when a proposal needs them: about twice those in use, and a few more.
        var drawnOnDemand = model.Variances is not null && instance.Goal.ExtraElements.Length == 0;
        var columns = drawnOnDemand ? Math.Min(model.Count, 64 + 2.0 * Sets.Union(start).Length) : model.Count;
        var guiding = drawnOnDemand ? 1 : model.Count * layout.Slope;
        var additions = (drawnOnDemand ? ColumnsWithDerivatives : ColumnsEach) + 1.5 * instance.Size;
        var work =
            columns * model.Layout.Draw / Finalists + start.Length * (PassesEach + guiding + additions * layout.Add);
        var bytes = Finalists * sizeof(float) * (start.Length + ArraysPerState) + columns * layout.Bytes;
        return (work, bytes);
    }
}
