namespace Portfolio.Functional;

/// <summary>Decides what the automatic method will try on a problem. It draws nothing and searches nothing.</summary>
internal static class Planner
{
    public static SearchPlan For(Instance instance, int k)
    {
        if (instance.Oracle.Program is not null)
            return new([], [], [new ProgramSearch()]) { Opening = new ProgramStart() };
        if (instance.Entries.ToChoose(k) == 0)
            return new([new NothingToChoose()], [], []);
        if (instance.Goal is PrizeByPlace { CountsAll: true } contest)
        {
            IStart[] starts = instance.AdmitsFreely ? [.. Starts(instance, k)] : [new RuledStart()];
            return new([new ProofOfWinnings(contest)], starts, [.. Searches(instance, k)]);
        }
        if (!instance.AdmitsFreely)
            return new([new ProofUnderRules()], [new RuledStart()], [new TableStage(), .. Searches(instance, k)]);
        if (instance.BestMeanIsOptimal(k))
            return new([new BestMean()], [], []);

        // With certain values one solution is as good as any k, unless there are opponents to beat.
        if (instance.Model.IsCertain)
            return new([], [.. Starts(instance, k)], instance.Goal.HasOpponents ? [.. Searches(instance, k)] : []);
        return new(
            [new ProofByEnumeration()],
            [new ListedStart(), .. Starts(instance, k)],
            [.. BoundChecks(instance), .. OverlapChecks(instance, k), new TableStage(), .. Searches(instance, k)]
        );
    }

    private static IEnumerable<IStart> Starts(Instance instance, int k)
    {
        if (NormalStart.Applies(instance, k))
            yield return new NormalStart(instance.Model.Variances!);
        else if (instance.PaperSetting is ({ Free.Rank: <= SwapSchedule.MostRank } matroid, { } model))
            yield return new PaperStart(matroid, model);
        else
            yield return new PerturbedStart();
        if (NormalStart.Competes(instance, k) && !NormalStart.Applies(instance, k))
            yield return new NormalStart(instance.Model.Variances!);
        if (LinearCodeStart.For(instance, k) is { } code)
            yield return code;
    }

    // The bounds that cost nothing are for scores that count active elements.
    private static IEnumerable<IStage> BoundChecks(Instance instance) =>
        instance is { Goal.IsScore: true, Oracle: MatroidOracle, Model.Unit: not null } ? [new BoundCheck()] : [];

    private static IEnumerable<IStage> OverlapChecks(Instance instance, int k) =>
        NormalStart.Competes(instance, k) ? [new OverlapCheck()] : [];

    private static IEnumerable<IStage> Searches(Instance instance, int k)
    {
        if (instance.Goal is not PrizeByPlace contest || instance.Oracle.IsSlow)
            return SmoothSearches(instance, k);
        if (PrizeSchedule.MostMisses(instance, k) is { } misses)
            return [new PrizeSearch(contest, misses)];
        if (!contest.CountsAll)
            return [.. SmoothSearches(instance, k), new PrizeSearch(contest, null)];

        var forBest = instance.For(contest.Counting(all: false));
        return [new PointsSearch(forBest, Search(forBest), "the best prize"), new PrizeSearch(contest, null)];
    }

    // A prize or a tail depends on few of the draws, so a search for the expected best score comes first. A slow oracle has no
    // calls to spare for that, and a single entry gains nothing from it.
    private static IEnumerable<IStage> SmoothSearches(Instance instance, int k)
    {
        if (instance.Goal is ScoreGoal || k == 1 || instance.Oracle.IsSlow)
            return [Search(instance)];
        var forScore = instance.ForScore();
        var forPoints = new PointsSearch(forScore, Search(forScore));

        // The mean of the absolute regret is a constant less the expected best score.
        if (instance.Goal is RiskGoal { Regret: Regret.Absolute, Tail: 1 })
            return [forPoints];
        return instance.Goal.HasOpponents
            ? [forPoints, new Exploration(Search(instance)), new Refinement()]
            : [forPoints, Search(instance)];
    }

    // Swaps work on packed draws, so a problem whose outcomes can all be listed does better without them.
    private static IStage Search(Instance instance) =>
        SwapSchedule.Applies(instance) && RoundSchedule.WholeTable(instance) is null
            ? new SwapSearch((MatroidOracle)instance.Oracle, (IndicatorModel)instance.Model)
            : new GeneralSearch(RoundTuning.Exploring);
}
