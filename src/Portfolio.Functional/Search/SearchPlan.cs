namespace Portfolio.Functional;

/// <summary>How <see cref="GeneralSearch"/> divides its work: the rounds, and the draws and the portfolios in each.</summary>
internal sealed class SearchPlan
{
    /// <summary>The portfolios that last to the end, one for each of two threads.</summary>
    public const int Finalists = 2;

    /// <summary>A distribution with no more outcomes than this is searched on all of them.</summary>
    public const int FewOutcomes = 4096;

    private const int FewestRounds = 4;
    private const int RefiningRounds = 8;
    private const int MostRounds = 24;
    private const int MostDraws = 1 << 20;
    private const double MostBytes = 5e8;

    // The last sample over the first. Early noise acts as annealing.
    private const double Growth = 32;

    // Fewer draws for each entry are mostly noise.
    private const int LeastDrawsEach = 32;

    // Starting portfolios. On a whole table, annealing one does more than starting another.
    private const int MostOnDraws = 32;
    private const int MostOnTable = 4;

    // By this share of the rounds, the field is down to the finalists and annealing has cooled.
    private const double Settling = 0.8;

    // From this share of the rounds on, a leader that lasts so many ends the search. Half as many do if a rival has found it too.
    private const double EarliestEnd = 1.0 / 3;
    private const int LastingRounds = 4;

    // Columns added in valuing one entry's moves, and passes made beside them. Slopes from moments need fewer tries.
    private const int ColumnsEach = 80;
    private const int ColumnsByMoments = 25;
    private const double PassesEach = 5;

    private readonly ScenarioModel? _table;
    private readonly double _leastDraws;
    private readonly double _mostDraws;

    public SearchPlan(Instance instance, ScenarioModel? table, int[][] start, double work, bool refines = false)
    {
        var (model, layout, k) = (
            instance.Model,
            table is { IsSparse: true } ? table.Layout : instance.Model.Layout,
            start.Length
        );

        // Elements that can be drawn when needed get a column only then.
        var lazy = model.Variances is not null && instance.Goal.OpponentElements.Length == 0;
        var columns = lazy ? Math.Min(model.Count, 64 + 2.0 * Sets.Union(start).Length) : model.Count;
        var slopes = lazy ? 1 : model.Count * layout.Slope;
        var perDraw =
            columns * model.Layout.Draw / Finalists
            + k * (PassesEach + slopes + ((lazy ? ColumnsByMoments : ColumnsEach) + 1.5 * instance.Size) * layout.Add);
        var bytesPerDraw = Finalists * sizeof(float) * (k + 9.0) + columns * layout.Bytes;

        // A round must afford a step or two for every entry, even on the smallest sample.
        var perSweep =
            k
            * (
                2 * (instance.Oracle.CallBudget(k) is null ? instance.Oracle.CallCost : 0)
                + 10 * Cost.Step * model.Count
            );
        var affordableRounds = work / (perSweep + 4 * Sample.Grain * perDraw);
        Rounds = (int)Math.Clamp(affordableRounds, FewestRounds, refines ? RefiningRounds : MostRounds);
        (_table, Share) = (table, work / Rounds);
        _mostDraws = Math.Min(Math.Min(Share / perDraw, MostBytes / bytesPerDraw), MostDraws);

        // The samples together are about this many times the last, and their objective may take half as long as the search.
        _mostDraws = Math.Min(_mostDraws, work / 2 / (Rounds / Math.Log(Growth)) / instance.Goal.DrawCost);
        _leastDraws =
            table?.Rows <= _mostDraws / 4
                ? table.Rows
                : Math.Min(_mostDraws, Math.Max(_mostDraws / Growth, LeastDrawsEach * k));
        _leastDraws = refines ? _mostDraws : _leastDraws;
        var affordable = Share / (perSweep + Math.Min(_leastDraws, table?.Rows ?? _leastDraws) * perDraw);
        Starters = refines
            ? Finalists
            : (int)Math.Clamp(affordable, Finalists, table?.Rows <= _leastDraws ? MostOnTable : MostOnDraws);
    }

    public int Rounds { get; }

    /// <summary>Each thread's work in a round.</summary>
    public double Share { get; }

    public int Starters { get; }

    /// <summary>About half the standard error of a swap's gain, which comes from the one draw in k that its entry leads.</summary>
    public static double MinimumGain(ScoreScale scale, int k, int draws) =>
        0.15 * scale.Spread / Math.Sqrt((double)k * draws);

    public double Progress(int round) => round / (Rounds - 1.0);

    public double Heat(int round) => 1 - Progress(round) / Settling;

    /// <summary>Whether more rounds are unlikely to pay, once so many have left the best portfolio as it was.</summary>
    public bool IsSettled(int round, int unchanged, bool confirmed) =>
        Progress(round) >= EarliestEnd && unchanged >= (confirmed ? LastingRounds / 2 : LastingRounds);

    public int Portfolios(int round) =>
        Math.Max(
            Finalists,
            (int)Math.Round(Starters * Math.Pow((double)Finalists / Starters, Progress(round) / Settling))
                / Finalists
                * Finalists
        );

    /// <summary>The round's draws, or null for the whole table. The last round takes a table whole if that costs only a few times more.</summary>
    public int? Draws(int round)
    {
        var draws = _leastDraws * Math.Pow(_mostDraws / _leastDraws, Progress(round));
        return _table?.Rows <= Math.Max(FewOutcomes, draws * (round == Rounds - 1 ? 4 : 1.5))
            ? null
            : Sample.Grain * (int)Math.Ceiling(draws / Sample.Grain);
    }
}
