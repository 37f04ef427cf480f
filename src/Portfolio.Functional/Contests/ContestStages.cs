namespace Portfolio.Functional;

/// <summary>
/// A search for a contest's prize that may end far from the portfolio for points. It is left out if that one already wins often. The scores
/// to beat then lie among its own usual best scores, so the two goals nearly agree, and <see cref="Refinement"/> does the rest.
/// </summary>
internal sealed class Exploration(Instance instance, PrizeByPlace contest, Detour forPoints) : ResponseStage(instance)
{
    // A portfolio wins often if its worth is this share of the way from the last prize to the first. Both numbers are from experience.
    private const double Often = 1.0 / 3;

    // A few entries can gain much by going against the crowd, however often they win, and they need every restart.
    private const int FewEntries = 9;

    // For more entries, further rounds on samples of the same sizes only trade one sample's noise for another's.
    private const int MostRounds = 16;

    public override IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        var winsOften =
            context.Improved.ContainsKey(forPoints)
            && incumbent.Value >= double.Lerp(contest.LastPrize, contest.Most, Often);
        return winsOften && context.ToChoose > FewEntries ? [] : base.Improve(incumbent, context);
    }

    protected override Schedule ScheduleFor(Point[] start, SolveBudget budget, double leaningCost)
    {
        var usual = base.ScheduleFor(start, budget, leaningCost);
        return start.Length > FewEntries && usual.Rounds > MostRounds
            ? usual with
            {
                Rounds = MostRounds,
                Work = MostRounds * usual.WorkPerRound,
            }
            : usual;
    }
}

/// <summary>
/// A second search for a contest's prize. The first rounds of a search use few draws, so their noise can walk away from a
/// good start. If the result is not clearly better than the portfolio for points, this searches again from that one, with
/// large samples and a wide ramp only, and refuses gains that sampling noise could explain.
/// </summary>
internal sealed class Refinement(Instance instance, Detour forPoints) : ResponseStage(instance)
{
    // A wide ramp is close to the goal for points, so these rounds also finish the brief search for points.
    private const int MostRounds = 8;
    private const double WorkShare = 3.0 / 4;

    // The standard error of a swap's gain is about 0.3 deviations, over the root of the entries times the draws.
    private const double HalfStandardError = 0.15;

    public override string Name => "refining";

    public override string Description =>
        "Unless the portfolio for points has been clearly beaten, improve it in small steps on large samples.";

    protected override int Stream => -9;

    protected override bool StartsAfresh => false;

    public override IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        if (!context.Improved.TryGetValue(forPoints, out var start))
            return [];
        var trial = new Trial(
            context.Budget.StartRace,
            context.Seed.Split(Streams.Search).Split(Stream).Split(Stream),
            context.Workers
        );
        var values = Instance.Value([incumbent.Portfolio, start], trial);
        return values[0].Low > values[1].High ? [] : base.Improve(incumbent, context);
    }

    protected override (ISearch<Point> Search, Point[][] Chains) Prepare(
        Incumbent<Point> start,
        SearchContext<Point> context,
        Seed seed
    ) => base.Prepare(start with { Portfolio = context.Improved[forPoints] }, context, seed);

    protected override Schedule ScheduleFor(Point[] start, SolveBudget budget, double leaningCost)
    {
        var schedule = SumSchedules.Affordable(Instance, start, WorkShare * budget.Search, MostRounds);
        return schedule with
        {
            Draws = (schedule.Draws.Last, schedule.Draws.Last),
            Stopping = StoppingRule.Usual with { EarliestEnd = 1.0 / 3 },
        };
    }

    protected override SearchDraws Adjust(SearchDraws draws, int entries) =>
        draws with
        {
            Progress = 0,
            Noise = HalfStandardError * draws.Scale.Spread / Math.Sqrt((double)entries * draws.Sample.Count),
        };
}
