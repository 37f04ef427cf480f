namespace Portfolio.Functional;

/// <summary>A limit on the optimum, in the core's terms.</summary>
/// <param name="Bound">The tightest that can be believed.</param>
/// <param name="Warning">Why it certifies nothing, if the family rests on a function that is not exact.</param>
internal sealed record Certificate(Bound Bound, string? Warning = null)
{
    // A sampled value beats a bound only by so many half-widths of its interval, which is about six standard errors.
    private const double HalfWidths = 3;
    private const double Rounding = 1e-9;

    /// <summary>The tightest bound, found without the calls that the audit will need.</summary>
    public static Bound Tightest(SearchContext context, TableRelaxation? relaxation, Workers workers)
    {
        var calls = context.Budget.Calls;
        var isAudited = calls.IsLimited && context.Instance.Oracle.Trust == Trust.Claimed;
        return BestOf(context.Instance, relaxation, calls.Bounds - (isAudited ? calls.Audit : 0), context, workers);
    }

    /// <summary>This bound, unless the family's function is known or seen not to be exact.</summary>
    public static Certificate Audited(
        Bound bound,
        Estimate value,
        SolutionList inHand,
        SearchContext context,
        Workers workers
    )
    {
        var instance = context.Instance;
        if (instance.Oracle.Trust == Trust.Proved)
            return new(bound);
        if (instance.Oracle.Trust == Trust.Heuristic)
            return new(bound, "The family's function is a heuristic, so there is no certificate.");

        var budget = context.Budget;
        var meter = budget.Calls.IsLimited ? workers.Meter(calls: budget.Calls.Audit) : workers.Meter(budget.AuditWork);
        var evidence = OracleAudit.Evidence(
            instance,
            inHand,
            budget.Calls.Audit,
            meter,
            context.Seed.Split(Streams.Audit),
            context.Name
        );
        var least = value.Mean - HalfWidths * (value.Mean - value.Low);
        if (!bound.Estimated && least > bound.Value + Rounding * (1 + Math.Abs(bound.Value)))
            evidence ??= "the portfolio beats a bound that rests on it";
        if (evidence is null)
            return new(bound);

        // Of the user's functions, only an oracle has its calls counted.
        var what = instance.Oracle.IsSlow
            ? "The oracle is not exact"
            : "The test of independence is not a matroid's, so greedy is not exact";
        return new(OverAllSets(context, workers), $"{what}: {evidence}. There is no certificate.");
    }

    // Every family is part of the family of all sets, so this holds whatever the function does.
    private static Bound OverAllSets(SearchContext context, Workers workers)
    {
        var (model, goal) = (context.Instance.Model, context.Instance.Goal);
        if (goal is RiskGoal { Regret: not null })
            return new(goal.Most, "hindsight");
        var anySet = Matroid.Uniform(Sets.All(model.Count), model.Count).OrThrow().Oracle;
        var relaxed = new Instance(anySet, model, goal, Entries.None, PortfolioRules.None);
        return BestOf(relaxed, relaxation: null, Bounds.UsualCalls, context, workers);
    }

    private static Bound BestOf(
        Instance instance,
        TableRelaxation? relaxation,
        int calls,
        SearchContext context,
        Workers workers
    ) =>
        Bounds.Of(
            instance,
            context.K,
            relaxation,
            calls,
            context.Seed,
            workers,
            context.Budget.BoundsEffort(workers.Cancelled)
        )[0];
}
