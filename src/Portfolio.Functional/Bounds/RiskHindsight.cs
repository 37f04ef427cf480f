namespace Portfolio.Functional;

/// <summary>The hindsight bound for a tail or a regret: no portfolio beats having the best solution in every scenario.</summary>
internal static class RiskHindsight
{
    // An oracle call for each row of a table is made only within this work.
    private const double MostWork = 1e9;

    public static double? Of(Instance instance, RiskGoal goal, Workers workers)
    {
        if (goal.Regret is not null)
            return 0;
        var family = instance.Oracle;
        if (instance.Model.Scenarios is not { } table || family.IsSlow || table.Rows * family.CallCost > MostWork)
            return null;
        var best = workers.Map(table.Rows, row => family.Solve(new(table.Row(row)), workers.Meter()).Ceiling);
        return Tails.Mean(best, table.Weights, goal.Tail);
    }
}
