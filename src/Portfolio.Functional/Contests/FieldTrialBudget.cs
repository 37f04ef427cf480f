namespace Portfolio.Functional;

/// <summary>What the parts of a <see cref="FieldTrial"/> cost, and so how many fields and draws its work affords.</summary>
/// <param name="WorkPerDraw">Making one draw, and scoring the portfolio and the opponents on it until it is dropped.</param>
/// <param name="WorkPerField">Picking one field. It is 0 if the opponents are known.</param>
/// <param name="MostDrawsPerField">The draws that memory allows for one field.</param>
internal sealed record FieldTrialBudget(double WorkPerDraw, double WorkPerField, double MostDrawsPerField)
{
    /// <summary>The opponents held in memory at once.</summary>
    public const int Batch = 8192;

    /// <summary>The interval comes from the spread of the fields' means, which needs a few of them.</summary>
    public const int FewestFields = 4;

    private const int MostFields = 1 << 15;

    // Dropping draws is not worth trying after fewer opponents than this.
    private const int LeastBeforeDropping = 64;

    // The element values held for the draws that survive the first batch.
    private const double MostValuesHeld = 2e7;

    // A good entry stays ahead of about this many times as many opponents as a typical one.
    private const double GoodEntryAdvantage = 3;

    // Twice as much work on a field's draws as on picking it keeps both kinds of error small.
    private const double DrawingToPicking = 2;

    // The steps of bookkeeping for each draw.
    private const int StepsPerDraw = 10;

    /// <summary>The opponents to meet before first dropping draws. Meeting so many costs as much as dropping does.</summary>
    public static int OpponentsBeforeDropping(Tiling tiling, SolutionList portfolio) =>
        (int)Math.Clamp(tiling.Rows / (TermsPerSolution(portfolio) * Cost.TileAdd), LeastBeforeDropping, Batch);

    /// <param name="model">The elements' values.</param>
    /// <param name="contest">The opponents and the prizes.</param>
    /// <param name="portfolio">What is valued.</param>
    /// <param name="entries">How many of its best entries count.</param>
    /// <param name="tiling">The elements that a draw must hold.</param>
    /// <param name="survivalRate">The share of draws on which a prize is still open after one batch.</param>
    public static FieldTrialBudget For(
        ValueModel model,
        PrizeByPlace contest,
        SolutionList portfolio,
        int entries,
        Tiling tiling,
        double survivalRate
    )
    {
        var opponents = contest.Opponents;

        // Each further entry that counts has two bars for an opponent to be compared with.
        var terms = TermsPerSolution(portfolio) + 4 * (entries - 1);

        // After n opponents, a draw is still open with a chance of about min(1, outlasted / n). Summing that over n gives a
        // logarithm. A portfolio far better than that survives for longer, and the pilot's rate adds a power of the batches.
        var outlasted = GoodEntryAdvantage * portfolio.Length * contest.Prizes.Paid;
        var metUsually = outlasted * (1 + Math.Log(1 + opponents / outlasted));
        var batch = Math.Min(opponents, Batch);
        var metBySurvivors = batch * (survivalRate + Math.Pow((double)opponents / batch, survivalRate) - 1);
        var met = Math.Min(opponents, OpponentsBeforeDropping(tiling, portfolio) + metUsually + metBySurvivors);

        var drawing = tiling.Rows * (model.Layout.Draw + Tiling.CopyCost);
        var scoring = (portfolio.Length + met) * terms * Cost.TileAdd;
        var perDraw = drawing + scoring + StepsPerDraw * Cost.Step * entries;

        var perOpponent = contest.Picker.PickCost + terms * Cost.TileAdd * TileKernel.Draws;
        var perField = contest.Picker.Known is null ? Math.Max(opponents, Sample.Grain) * perOpponent : 0;

        // The pilot can miss a few survivors in its one block, so they are allowed for.
        var heldShare = Math.Min(1, survivalRate + GoodEntryAdvantage / Sample.Grain);
        var mostDraws = opponents > Batch ? MostValuesHeld / (tiling.Rows + 4 * entries) / heldShare : double.MaxValue;
        return new(perDraw, perField, mostDraws);
    }

    /// <summary>The fields to play, and the blocks of <see cref="Sample.Grain"/> draws for each.</summary>
    public (int Fields, int BlocksEach) Divide(Trial trial, Picker picker)
    {
        var balancedDraws = Math.Min(DrawingToPicking * WorkPerField / WorkPerDraw, MostDrawsPerField);
        var drawsPerField = Math.Max(balancedDraws, Sample.Grain);
        var totalDraws = trial.Draws ?? trial.Work / (WorkPerDraw + WorkPerField / drawsPerField);
        var mostFields = Math.Min(MostFields, picker.IndependentFields);
        var fields = (int)Math.Clamp(Math.Ceiling(totalDraws / drawsPerField), FewestFields, mostFields);

        // Unless the caller has fixed the draws, a field gets at least as much work in draws as it took to pick, or the
        // trial's share of that.
        var leastDrawsEach = trial.Draws is null
            ? Math.Min(balancedDraws, trial.ShareOfWork * WorkPerField / WorkPerDraw)
            : 1;
        var drawsEach = Math.Max(totalDraws / fields, leastDrawsEach);
        return (fields, (int)Math.Ceiling(drawsEach / Sample.Grain));
    }

    private static double TermsPerSolution(SolutionList portfolio) =>
        1 + portfolio.Average(solution => (double)solution.Length);
}
