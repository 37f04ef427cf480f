namespace Portfolio.Functional;

/// <summary>A distribution or a goal that brings steps of its own.</summary>
internal interface IOwnSteps
{
    /// <summary>The plan to use in place of the usual one.</summary>
    SearchPlan<Point> Revise(SearchPlan<Point> usual, Instance instance, int k, Workers workers);
}

/// <summary>Chooses the starts and stages for scores that are sums.</summary>
internal static class SumPlans
{
    public static SearchPlan<Point> For(Instance instance, int k, Workers workers)
    {
        if (instance.AdmitsFreely && instance.BestMeanIsOptimal(k))
            return new([new BestMean(instance)], [], []);

        // With certain values one solution is as good as any k.
        if (instance is { AdmitsFreely: true, Model.IsCertain: true, Goal.DrawsMore: false, Oracle.IsHard: false })
            return new([], [new PerturbedStart(instance)], []);

        if (NearBestStart.For(instance) is { } listing)
            return new([], [listing], [new ResponsesAfterList(instance, listing)]);

        var plan = instance.AdmitsFreely
            ? new SearchPlan<Point>([], [.. Starts(instance, k)], [.. Checks(instance, k), .. Searches(instance, k)])
            : new(
                [],
                [new RuledStart<Point>(() => Perturbation.Tastes(instance), point => point)],
                [.. Searches(instance, k)]
            );
        return new object[] { instance.Model, instance.Goal }
            .OfType<IOwnSteps>()
            .Aggregate(plan, (usual, own) => own.Revise(usual, instance, k, workers));
    }

    /// <summary>Swaps work on packed draws, so a problem whose outcomes can all be listed does better without them.</summary>
    public static IStage<Point> Search(Instance instance) =>
        SwapSchedule.Applies(instance)
        && (instance.Model.Scenarios is not null || SumSchedules.WholeTable(instance) is null)
            ? new SwapSearch((MatroidOracle)instance.Oracle, instance.Model.AsBits()!)
            : new ResponseStage(instance);

    private static IEnumerable<IStart<Point>> Starts(Instance instance, int k)
    {
        if (instance.PaperSetting is null && LongShotStart.For(instance) is { } longShots)
            yield return longShots;
        if (NormalStart.Applies(instance, k) || NormalStart.Competes(instance, k))
            yield return new NormalStart(instance, instance.Model.Variances!);
        if (NormalStart.Applies(instance, k))
            yield break;
        yield return instance.PaperSetting is ({ Free.Rank: <= SwapSchedule.MostRank } matroid, { } model)
            ? new PaperStart(matroid, model)
            : new PerturbedStart(instance);
        if (Attitude.Applies(instance))
            yield return new Attitude(instance);
    }

    private static IEnumerable<IStage<Point>> Checks(Instance instance, int k)
    {
        if (instance is { Goal.IsScore: true, PaperSetting: not null })
            yield return new BoundCheck(instance, () => CountingBounds.IndependentCopies(instance, k));
        if (NormalStart.Competes(instance, k))
            yield return new OverlapCheck(instance);
    }

    // A slow oracle has no calls to spare for a detour, and a single entry gains nothing from one.
    private static IEnumerable<IStage<Point>> Searches(Instance instance, int k)
    {
        if (instance.Goal is BestScore or TargetStep || k == 1 || instance.Oracle.IsSlow)
            return [Search(instance)];

        // The mean of the absolute regret is a constant less the expected best score.
        var forPoints = new Detour(instance.ForScore());
        return instance.Goal is RiskGoal { Regret: Regret.Absolute, Tail: 1 }
            ? [forPoints]
            : [forPoints, Search(instance)];
    }
}
