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
}

/// <summary>Values portfolios exactly where that is affordable, and otherwise on common draws.</summary>
internal static class Valuation
{
    private const int MostOutcomes = 1 << 22;

    // Past this many blocks, the interval is narrower than anyone needs.
    private const int MostBlocks = 2048;

    /// <param name="whole">The values.</param>
    /// <param name="worth">What a best score is worth.</param>
    /// <param name="portfolios">What to value; none is empty.</param>
    /// <param name="trial">The work, the draws and the threads.</param>
    public static Estimate[] Of(ValueModel whole, IScoreWorth worth, SolutionList[] portfolios, Trial trial)
    {
        var (work, seed, workers, draws) = trial;
        Estimate[] Each(SolutionList[] sets, Func<int[][], double> value) =>
            Array.ConvertAll(sets, portfolio => Estimate.Exactly(value(portfolio)));

        if (whole.Scenarios is { } given)
            return Each(portfolios, portfolio =>
                ExactValue.OnTable(given, portfolio, (_, best) => worth.Of(best), workers)
            );
        var (model, compact) = Narrow(whole, portfolios);
        var size = compact.Sum(portfolio => portfolio.Length + 10.0);
        if (
            model.Factors is { Outcomes: <= MostOutcomes } factors
            && factors.Outcomes * size <= Math.Max(2 * work, 100 * size)
        )
            return Each(compact, portfolio => ExactValue.OnFactors(factors, portfolio, worth.Of, workers));
        if (
            model.Factors is null
            && model.Outcomes((int)Math.Clamp(work / (10 * size + 2000), 128, MostOutcomes)) is { } table
        )
            return Each(compact, portfolio =>
                ExactValue.OnTable(table, portfolio, (_, best) => worth.Of(best), workers)
            );
        var simulation = new MonteCarlo(model, worth, compact);
        return simulation.Run(
            draws ?? (long)Math.Clamp(work / simulation.DrawCost / MonteCarlo.Block, 1, MostBlocks) * MonteCarlo.Block,
            seed,
            workers
        );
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
