using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Runs any <see cref="Method"/> on a problem over element positions.</summary>
internal static class Methods
{
    public static IEnumerable<IPlanStep> Plan(Instance instance, int k, Method method) =>
        method == Method.Auto ? Planner.For(instance, k).Steps : [FixedMethods.For(method)];

    public static SearchContext Context(
        Instance instance,
        int k,
        Seed seed,
        SolveOptions options,
        double share,
        CancellationToken cancellation
    )
    {
        var budget = SolveBudget.For(instance, k, options, share);
        if (options.Method == Method.Exact)
            budget = budget with { ProofUnderRules = FixedMethodBudget.ProofUnderRules };
        return new(instance, k, seed, budget, new(options.Threads, cancellation));
    }

    public static Either<Failure, IEnumerable<Incumbent>> Run(SearchContext context, Method method)
    {
        if (method == Method.Auto)
            return AutoMethod.Run(Planner.For(context.Instance, context.K), context);
        var recipe = FixedMethods.For(method);
        return recipe.Run(context).Map(steps => steps.Select(step => step with { Log = [new(recipe, step.Value, 1)] }));
    }

    /// <summary>The best portfolio of one solution, whatever is kept, to compare a result with.</summary>
    public static SolutionList BestSingle(SearchContext solved, SolutionList inHand)
    {
        var instance = solved.Instance;
        if (instance.Goal.IsScore)
            return [instance.Single.Elements];

        // A slow oracle has used its calls, so the choice is among the solutions in hand.
        var family = solved.Budget.Calls.IsLimited
            ? new ListOracle(instance.Model.Count, [.. inHand.Append(instance.Single.Elements).Distinct(Sets.Comparer)])
            : instance.Oracle;
        var options = new SolveOptions { Effort = Effort.Quick, Threads = solved.Workers.Threads };
        var alone = Context(instance.Alone(family), 1, solved.Seed, options, share: 1, solved.Workers.Cancellation);
        return (SolutionList)Run(alone, Method.Auto).Map(steps => steps.Last().Portfolio);
    }
}
