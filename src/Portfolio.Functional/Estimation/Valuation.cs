namespace Portfolio.Functional;

/// <summary>Values portfolios exactly where that is affordable, and otherwise on common draws.</summary>
internal static class Valuation
{
    private const int MostOutcomes = 1 << 22;

    /// <param name="instance">The problem.</param>
    /// <param name="portfolios">What to value; none is empty.</param>
    /// <param name="work">About how many nanoseconds to spend.</param>
    /// <param name="seed">The draws.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="draws">The number of draws, if the work should not decide it.</param>
    public static Estimate[] Of(
        Instance instance,
        int[][][] portfolios,
        double work,
        Seed seed,
        Workers workers,
        long? draws = null
    )
    {
        Estimate[] Each(int[][][] sets, Func<int[][], double> value) =>
            Array.ConvertAll(sets, portfolio => Estimate.Exactly(value(portfolio)));
        if (instance.Model is ScenarioModel given)
            return Each(portfolios, portfolio => ExactValue.OnTable(given, portfolio, instance.Worth, workers));
        if (instance.Target is null && instance.Model.MeansExact && portfolios.All(portfolio => portfolio.Length == 1))
            return Each(portfolios, portfolio => portfolio[0].Total(instance.Model.Means));

        var (model, compact) = Narrow(instance.Model, portfolios);
        var size = compact.Sum(portfolio => portfolio.Length + 10.0);
        if (model.Factors is { Outcomes: <= MostOutcomes } factors && factors.Outcomes * size <= Math.Max(2 * work, 100 * size))
            return Each(compact, portfolio => ExactValue.OnFactors(factors, portfolio, instance.Worth, workers));
        if (model.Factors is null && model.Outcomes((int)Math.Clamp(work / (10 * size + 2000), 128, MostOutcomes)) is { } table)
            return Each(compact, portfolio => ExactValue.OnTable(table, portfolio, instance.Worth, workers));
        var simulation = new MonteCarlo(model, instance.Target, compact);
        return simulation.Run(draws ?? (long)Math.Clamp(work / simulation.DrawCost / 4096, 1, 2048) * 4096, seed, workers);
    }

    /// <summary>The best candidate, by successive halving: each round values those left on fresh common draws.</summary>
    public static int Race(Instance instance, int[][][] candidates, double work, Seed seed, Workers workers)
    {
        var left = Sets.All(candidates.Length);
        var rounds = Math.Ceiling(Math.Log2(left.Length));
        for (var round = 0; left.Length > 1; round++)
        {
            var values = Of(instance, Array.ConvertAll(left, i => candidates[i]), work / rounds, seed.Split(round), workers);
            var means = Array.ConvertAll(values, value => value.Mean);
            var bar = values.Max(value => value.Low);
            // Clear losers go at once, so the rest get their draws.
            left = Sets.Sorted(
                Sets.Descending(means)
                    .Take(values[0].Exact ? 1 : (left.Length + 1) / 2)
                    .Where(i => values[i].High >= bar)
                    .Select(i => left[i])
            );
        }
        return left[0];
    }

    /// <summary>The model of only the elements that the portfolios use, and the portfolios in its positions.</summary>
    public static (ValueModel Model, int[][][] Portfolios) Narrow(ValueModel model, int[][][] portfolios)
    {
        var position = new int[model.Count];
        foreach (var solution in portfolios.SelectMany(portfolio => portfolio))
            foreach (var e in solution)
                position[e] = 1;
        var used = Array.FindAll(Sets.All(model.Count), e => position[e] == 1);
        for (var i = 0; i < used.Length; i++)
            position[used[i]] = i;
        return (model.Project(used, 1), Array.ConvertAll(portfolios, portfolio => Array.ConvertAll(portfolio, position.Pick)));
    }
}
