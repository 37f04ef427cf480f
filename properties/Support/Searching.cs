namespace Portfolio.Functional.Properties;

/// <summary>Runs the automatic method's search without its proofs and its table search, which would settle any problem small enough to check.</summary>
internal static class Searching
{
    public static SearchContext<Point> Context(
        Instance instance,
        int k,
        double work,
        Seed seed,
        Objective? objective = null
    )
    {
        objective ??= Objective.Maximize.WithTail(instance.Goal.Tail);
        var context = new SearchContext<Point>(
            new SumProblem(instance, objective, e => $"{e}"),
            k,
            seed,
            new(),
            Workers.One,
            share: work / SumWork.Search(instance, k)
        );
        return context with { Budget = context.Budget with { Search = work } };
    }

    public static SearchPlan<TSolution> WithoutProofs<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        var own = context.Problem.Plan(context.K, context.Workers);
        return context.ToChoose == 0 || own.Starts.Count == 0
            ? Planner.For(context)
            : Planner.Unlisted(own with { Proofs = [] }, context);
    }

    public static Step<TSolution> Searched<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution => Engine.Run(context, () => WithoutProofs(context)).Ok().Last();

    /// <summary>What one stage makes of one start.</summary>
    public static Incumbent<Point> Run(SearchContext<Point> context, IStart<Point> start, IStage<Point> stage) =>
        Engine.Run(context, () => new([], [start], [stage])).Ok().Last().Best;

    public static int[][] Searched(Instance instance, int k, double work, Seed seed) =>
        Searched(Context(instance, k, work, seed)).Best.Portfolio.AsSets();
}
