using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Turns a caller's objective into the core's goal. Inside the core, scores leave out the constant and costs are negated.</summary>
internal static class GoalChoice
{
    // Regret by range lists the family, within this work and these numbers of solutions and of calls to a slow oracle.
    private const double RangeListingWork = 3e8;
    private const int MostRangeSolutions = 100_000;
    private const int MostRangeCalls = 2000;

    public static Either<Failure, Goal> For(Objective objective, Oracle family, ValueModel model)
    {
        if (objective.Target is { } target)
            return new TargetStep(objective.Sign * (target - objective.Constant));
        if (objective.Utility is not null)
            return new Utility(objective);
        if (!objective.IsRisk)
            return new BestScore();
        var tail = objective.Tail ?? 1;
        if (objective.Regret is not { } regret)
            return new RiskGoal(tail, hindsight: null);
        if (family.Trust == Trust.Heuristic)
            return Failure.NotApplicable(
                "Regret needs the best solution on every draw, which a heuristic may not find."
            );
        if (regret == Regret.Range)
            return Listed(family).Map<Goal>(list => new RiskGoal(tail, new(regret, list, 0)));
        if (family.IsSlow && model.Scenarios is null && !model.IsCertain)
        {
            return Failure.NotApplicable(
                "Regret needs the best solution on every draw, and this oracle is too slow for that. Give a table of scenarios."
            );
        }
        return new RiskGoal(tail, new(regret, family, objective.Sign * objective.Constant));
    }

    // The worst solution counts too, so none may be left out for being dominated.
    private static Either<Failure, Oracle> Listed(Oracle family)
    {
        if (family is ListOracle)
            return family;
        var whole = family.WithDominated();
        var meter = new Meter(RangeListingWork, MostRangeCalls);
        Point[] solutions = [.. whole.Points(meter).TakeWhile(_ => meter.HasWork).Take(MostRangeSolutions + 1)];
        if (whole.OmitsDominated || meter.GaveUp || !meter.HasWork || solutions.Length > MostRangeSolutions)
            return Failure.TooLarge(
                "Regret by range needs a list of all the solutions, and these cannot be listed. Use absolute or relative regret."
            );
        return new ListOracle(family.Count, solutions);
    }
}
