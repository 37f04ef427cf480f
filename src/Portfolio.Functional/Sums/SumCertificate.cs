namespace Portfolio.Functional;

/// <summary>The bounds on a sum within a solve's budget, and the check of the caller's function that they may rest on.</summary>
internal static class SumCertificate
{
    // Even a quick or a stopped solve gives the bounds this share of their usual work.
    private const double LeastEffort = 0.2;

    // The least work for an audit of a user's test of independence, whose calls are charged as work.
    private const double LeastAuditWork = 5e6;

    /// <summary>The bounds, found without the calls that an audit will need.</summary>
    public static Bound[] Bounds(Instance instance, SearchContext<Point> context, bool isAudited)
    {
        var calls = context.Budget.Calls;
        var forAudit = isAudited && calls.IsLimited && instance.Oracle.Trust == Trust.Claimed ? calls.Audit : 0;
        return BoundsOf(instance, isAudited ? calls.Bounds - forAudit : CallBudget.UsualForBounds, context);
    }

    /// <inheritdoc cref="IProblem{TSolution}.Audit"/>
    public static Certificate Audited(
        Instance instance,
        Bound bound,
        Estimate value,
        Point[] portfolio,
        Point[] inHand,
        SearchContext<Point> context
    )
    {
        var (family, budget, workers) = (instance.Oracle, context.Budget, context.Workers);
        foreach (
            var solution in instance
                .Entries.Chosen(portfolio)
                .Take(budget.Calls.Checks)
                .TakeWhile(_ => !workers.Cancelled)
        )
            family.Confirm(solution.Elements, context.Problem.Name);
        if (family.Trust == Trust.Proved)
            return new(bound);
        if (family.Trust == Trust.Heuristic)
            return new(bound, "The family's function is a heuristic, so there is no certificate.");

        var meter = budget.Calls.IsLimited
            ? workers.Meter(calls: budget.Calls.Audit)
            : workers.Meter(Math.Max(LeastAuditWork, budget.StartRace));
        var evidence = OracleAudit.Evidence(
            instance,
            inHand.AsSets(),
            budget.Calls.Audit,
            meter,
            context.Seed.Split(Streams.Audit),
            context.Problem.Name
        );
        if (bound.IsBeatenBy(value))
            evidence ??= "the portfolio beats a bound that rests on it";
        if (evidence is null)
            return new(bound);

        // Of the user's functions, only an oracle has its calls counted.
        var what = family.IsSlow
            ? "The oracle is not exact"
            : "The test of independence is not a matroid's, so greedy is not exact";
        return new(OverAllSets(instance, context), $"{what}: {evidence}. There is no certificate.");
    }

    // Every family is part of the family of all sets, so this holds whatever the function does.
    private static Bound OverAllSets(Instance instance, SearchContext<Point> context)
    {
        var (model, goal) = (instance.Model, instance.Goal);
        if (goal is RiskGoal { Regret: not null })
            return new(goal.Most, "hindsight");
        var anySet = Matroid.Uniform(Sets.All(model.Count), model.Count).OrThrow().Oracle;
        return BoundsOf(
            new(anySet, model, goal, Entries.None, PortfolioRules.None),
            CallBudget.UsualForBounds,
            context
        )[0];
    }

    private static Bound[] BoundsOf(Instance instance, int calls, SearchContext<Point> context) =>
        SumBounds.Of(
            instance,
            context.K,
            calls,
            context.Seed,
            context.Workers,
            context.Workers.Cancelled ? LeastEffort : Math.Max(LeastEffort, context.Budget.Effort)
        );
}
