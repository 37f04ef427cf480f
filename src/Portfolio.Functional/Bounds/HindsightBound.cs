namespace Portfolio.Functional;

/// <summary>No portfolio beats choosing the best solution after the values are known.</summary>
internal static class HindsightBound
{
    // Even the smallest problem can spare a few milliseconds for a narrow margin.
    private const double LeastWork = 4e6;

    public static double Of(Instance instance, double work, Seed seed, Workers workers)
    {
        var (family, model) = (instance.Structure, instance.Model);
        var draws = (int)Math.Clamp(Math.Max(work, LeastWork) / (family.OracleCost + 30.0 * model.Count), 32, 20_000);
        var sure = model is IndicatorModel paying ? instance.Worth(family.Ceiling(Highest(paying))) : double.PositiveInfinity;
        return Math.Min(
            sure,
            model.Table(Math.Max(draws, 1024)) is { } table
                ? Exact(instance, table, workers)
                : SampledHindsight.Of(instance, draws, seed, workers)
        );
    }

    private static double Exact(Instance instance, ScenarioModel table, Workers workers)
    {
        var family = instance.Structure;
        if (!table.IsSparse || table.Rows * family.OracleCost < 1e9)
            return ExactValue.OverRows(table, workers, () => row => instance.Worth(family.Ceiling(table.Row(row))));
        // An oracle call for each of very many sparse rows would dwarf the solve, so only the solutions' size is kept.
        var size = (int)(family.Ceiling([.. Enumerable.Repeat(1.0, table.Count)]) + 1e-6);
        return ExactValue.OverRows(table, workers, () => row =>
            {
                var values = table.Values(row).ToArray();
                Array.Sort(values);
                var total = 0.0;
                foreach (var value in values.AsSpan(Math.Max(0, values.Length - size)))
                    total += Math.Max(0, value);
                return instance.Worth(total);
            });
    }

    private static double[] Highest(IndicatorModel model) =>
        Array.ConvertAll(Sets.All(model.Count), e =>
            model.Probabilities[e] is 0 or 1 ? model.Means[e] : Math.Max(0, model.Payoffs[e])
        );
}
