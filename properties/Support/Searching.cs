namespace Portfolio.Functional.Properties;

/// <summary>Runs the automatic method's search without its proofs and its table search, which would settle any problem small enough to check.</summary>
internal static class Searching
{
    public static SearchContext Context(Instance instance, int k, double work, Seed seed) =>
        new(instance, k, seed, SolveBudget.For(instance, k, new()) with { Search = work }, Workers.One);

    public static SearchPlan WithoutProofs(Instance instance, int k)
    {
        var plan = Planner.For(instance, k);
        return plan.Starts.Count == 0
            ? plan
            : plan with
            {
                Proofs = [],
                Starts = [.. plan.Starts.Where(start => start is not ListedStart)],
                Stages = [.. plan.Stages.Where(stage => stage is not TableStage)],
            };
    }

    public static int[][] Searched(Instance instance, int k, double work, Seed seed) =>
        AutoMethod.Run(WithoutProofs(instance, k), Context(instance, k, work, seed)).Ok().Last().Portfolio;
}
