namespace Portfolio.Functional;

/// <summary>What a valuation may spend.</summary>
/// <param name="Work">The work.</param>
/// <param name="Seed">The draws.</param>
/// <param name="Workers">The threads.</param>
/// <param name="Draws">The number of draws, if the work should not decide it.</param>
internal sealed record Trial(double Work, Seed Seed, Workers Workers, long? Draws = null)
{
    /// <summary>Whether a caller will see the value, which must then have no bias. Choosing among portfolios can live with some.</summary>
    public bool IsReported { get; init; }

    /// <summary>
    /// The share of its usual work that a contest's trial takes, after that has been raised to the least that a contest
    /// needs.
    /// </summary>
    public double ShareOfWork { get; init; } = 1;

    /// <summary>The draws that it affords at this price. A million give an interval of a five-hundredth of a deviation, so more get only a third of the work.</summary>
    public double DrawsAt(double price) => Math.Max(Math.Min(Work / price, 1 << 20), Work / price / 3);
}

/// <summary>Values portfolios exactly where that is affordable, and otherwise on common draws.</summary>
internal static class Valuation
{
    // No more joint outcomes than this are listed, however much work there is.
    private const int MostOutcomes = 1 << 22;

    // On one outcome, a portfolio costs a unit of work for each solution, and this much besides.
    private const double WorkPerPortfolio = 10;

    // An exact value is worth this multiple of the work, and so few outcomes are always affordable.
    private const double ExactAllowance = 2;
    private const int FewFactorOutcomes = 100;
    private const int FewTableRows = 128;

    // A table's row must be built, and is so many times dearer to score than an outcome of independent factors.
    private const double WorkToBuildRow = 2000;
    private const double RowScoringMultiple = 10;

    // Past this many blocks, the interval is narrower than anyone needs.
    private const int MostBlocks = 2048;

    /// <param name="whole">The values.</param>
    /// <param name="worth">What a best score is worth.</param>
    /// <param name="portfolios">What to value; none is empty.</param>
    /// <param name="trial">The work, the draws and the threads.</param>
    public static Estimate[] Of(ValueModel whole, IScoreWorth worth, SolutionList[] portfolios, Trial trial)
    {
        Estimate[] Exactly(SolutionList[] all, Func<SolutionList, double> value) =>
            Array.ConvertAll(all, portfolio => Estimate.Exactly(value(portfolio)));
        Estimate[] OnTable(ScenarioModel table, SolutionList[] all) =>
            Exactly(all, portfolio => ExactValue.OnTable(table, portfolio, (_, best) => worth.Of(best), trial.Workers));

        if (whole.Scenarios is { } scenarios)
            return OnTable(scenarios, portfolios);

        // The elements in use may have few joint outcomes, even if the whole model has many.
        var (model, narrowed) = Narrow(whole, portfolios);
        var workPerOutcome = narrowed.Sum(portfolio => portfolio.Length + WorkPerPortfolio);
        if (model.Factors is { } factors)
        {
            var allowedWork = Math.Max(ExactAllowance * trial.Work, FewFactorOutcomes * workPerOutcome);
            if (factors.Outcomes <= MostOutcomes && factors.Outcomes * workPerOutcome <= allowedWork)
                return Exactly(narrowed, portfolio =>
                    ExactValue.OnFactors(factors, portfolio, worth.Of, trial.Workers)
                );
        }
        else
        {
            var workPerRow = RowScoringMultiple * workPerOutcome + WorkToBuildRow;
            var mostRows = (int)Math.Clamp(trial.Work / workPerRow, FewTableRows, MostOutcomes);
            if (model.Outcomes(mostRows) is { } outcomes)
                return OnTable(outcomes, narrowed);
        }

        var simulation = new MonteCarlo(model, worth, narrowed);
        var blocks = (long)Math.Min(trial.DrawsAt(simulation.DrawCost) / MonteCarlo.Block, MostBlocks);
        var fewest = trial.Workers.Cancelled ? Sample.Grain : MonteCarlo.Block;
        return simulation.Run(trial.Draws ?? Math.Max(fewest, blocks * MonteCarlo.Block), trial.Seed, trial.Workers);
    }

    /// <summary>The model of only the elements that the portfolios use, and the portfolios in its positions.</summary>
    public static (ValueModel Model, SolutionList[] Portfolios) Narrow(ValueModel model, SolutionList[] portfolios)
    {
        var position = new int[model.Count];
        foreach (var solution in portfolios.SelectMany(portfolio => portfolio))
        foreach (var e in solution)
            position[e] = 1;
        var used = Array.FindAll(Sets.All(model.Count), e => position[e] == 1);
        for (var i = 0; i < used.Length; i++)
            position[used[i]] = i;
        return (
            model.Project(used, 1),
            Array.ConvertAll(portfolios, portfolio => Array.ConvertAll(portfolio, position.Pick))
        );
    }
}
