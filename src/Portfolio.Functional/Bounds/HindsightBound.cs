namespace Portfolio.Functional;

/// <summary>No portfolio beats choosing the best solution after the values are known.</summary>
internal static class HindsightBound
{
    // Even the smallest problem can spare a few milliseconds for a narrow margin.
    private const double LeastWork = 4e6;

    private const int FewestDraws = 32;
    private const int MostDraws = 20_000;

    // So few outcomes are always listed.
    private const int FewOutcomes = 1024;

    // An oracle call for each row of a sparse table is made only within this work.
    private const double MostExactWork = 1e9;

    public static Bound? Of(Instance instance, double work, int calls, Seed seed, Workers workers)
    {
        if (instance.Goal.OfScore is not { } worth)
            return null;
        var (family, model) = (instance.Oracle, instance.Model);
        var allowed = family.CallBudget(1) is null ? int.MaxValue : calls;

        // Two calls may go on limits that hold for every draw. Without a call, a ceiling is loose and still true.
        var spare = workers.Meter(calls: Math.Min(2, allowed));
        var left = Math.Max(0, allowed - 2);
        double Ceiling(double[] weights) => family.Solve(new(weights), spare).Ceiling;
        double Hindsight(double[] values) =>
            worth.Of(family.Solve(new(values), workers.Meter(calls: left < 2 ? 0 : 1)).Ceiling);

        var draws = (int)
            Math.Clamp(
                Math.Max(work, LeastWork) / (family.CallCost + Cost.Lookup * model.Count),
                FewestDraws,
                MostDraws
            );
        if (model.Table(Math.Max(draws, FewOutcomes)) is not { } table || table.Rows > left)
        {
            var most = Math.Min(
                instance.Goal.Most,
                model.Highest is { } highest ? worth.Of(Ceiling(highest)) : double.PositiveInfinity
            );
            return SampledHindsight.Of(
                instance,
                new(Hindsight, Ceiling, most),
                left < 2 ? draws : Math.Min(draws, left),
                seed,
                workers
            );
        }
        var exact =
            !table.IsSparse || table.Rows * family.CallCost < MostExactWork
                ? ExactValue.OverRows(table, workers, () => row => Hindsight(table.Row(row)))
                : BySize(table, worth, (int)(Ceiling(Sets.Filled(table.Count, 1)) + 1e-6), workers);
        return new(exact, "hindsight");
    }

    // Keeps nothing of the family but its solutions' greatest size.
    private static double BySize(ScenarioModel table, IScoreWorth worth, int size, Workers workers) =>
        ExactValue.OverRows(table, workers, () => row =>
            {
                var values = table.Values(row).ToArray();
                Array.Sort(values);
                var total = 0.0;
                foreach (var value in values.AsSpan(Math.Max(0, values.Length - size)))
                    total += Math.Max(0, value);
                return worth.Of(total);
            });
}
