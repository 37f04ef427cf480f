namespace Portfolio.Functional;

/// <summary>
/// <see cref="ResponseSearch{TSolution}"/> for scores that are sums, with any family, distribution and goal. Every round takes a fresh and
/// larger sample, and a small table is used whole.
/// </summary>
internal class ResponseStage(Instance instance) : SearchStage<Point>
{
    private const int FewEntries = 4;

    // A pool matters less to a mean whose solutions come cheaply, so its table is smaller.
    private const double PoolShareForMean = 1.0 / 6;

    public override string Name => "best responses";

    public override string Description =>
        instance.Oracle.IsSlow
            ? "Ask the oracle again for the draws that each solution wins, with restarts, and choose the best of all its answers."
            : "Replace each solution by its best response to the others, with restarts, on ever larger fresh samples.";

    protected Instance Instance => instance;

    /// <summary>The search whose chains hold these states, with the proposals that suit the family.</summary>
    protected ResponseSearch<Point> Responding(
        SearchContext<Point> context,
        Schedule schedule,
        Func<RoundStart<Point>, StateOpener> draw,
        double tableCells = 0
    )
    {
        var family = instance.Oracle;
        var habits = family.IsSlow
            ? Array.ConvertAll(Sets.All(schedule.Starters), _ => new DearProposer.Habits(family))
            : null;
        ChainOpener<Point> Open(RoundStart<Point> round)
        {
            var open = draw(round);
            if (habits is null)
                return (_, portfolio, meter, rng) => new OracleProposer(instance, open(portfolio, meter), rng);

            // A solver builds on every solution that it is shown, which takes time.
            var known = family is SolverOracle ? context.Pool!.Promising : context.Pool!.Known;
            return (chain, portfolio, meter, rng) =>
                new DearProposer(instance, open(portfolio, meter), known, habits[chain], round.IsStuck, rng);
        }

        // On a whole table, a search of all that the chains have met settles which entry serves which rows better than moves do.
        var hasPool = tableCells > 0 && SumSchedules.UsesWhole(SumSchedules.WholeTable(instance), schedule, round: 0);
        return new(
            context,
            schedule,
            context.Problem is SumProblem { Own: { Own.Move: not null } own } ? round => Moving(Open(round), own) : Open
        )
        {
            TableCells = tableCells,
            Pool = context.Pool ?? (hasPool ? new() : null),
        };
    }

    private ChainOpener<Point> Moving(ChainOpener<Point> open, SumExtensions own) =>
        (chain, portfolio, meter, rng) => new MovingProposer(open(chain, portfolio, meter, rng), own, instance, rng);

    // Laps need values that show an idle lap for what it is, and a longer lap must have something more to see.
    protected override double LeastLap(Point[] start)
    {
        var isHardToValue = instance.Goal is { DrawsMore: true } or { Threshold: not null };
        var seesTheSame = instance.Oracle.IsSlow || SumSchedules.WholeTable(instance) is not null;

        // A few entries on lumpy values, such as brackets, need every restart.
        var isRugged = start.Length <= FewEntries && instance.Model.Variances is null;
        return isHardToValue || seesTheSame || isRugged ? double.PositiveInfinity : SumSchedules.Least(instance, start);
    }

    /// <summary>The rounds for so much work.</summary>
    protected virtual Schedule ScheduleFor(Point[] start, SolveBudget budget, double leaningCost) =>
        SumSchedules.Exploring(instance, start, budget, leaningCost);

    /// <summary>A round's draws, as the goal should see them.</summary>
    protected virtual SearchDraws Adjust(SearchDraws draws, int entries) => draws;

    protected override (ISearch<Point> Search, Point[][] Chains) Prepare(
        Incumbent<Point> start,
        SearchContext<Point> context,
        Seed seed
    )
    {
        var (model, workers) = (instance.Model, context.Workers);
        var first = Copies(start.Portfolio, context)[0];
        var table = SumSchedules.WholeTable(instance);
        var whole = new Lazy<Sample>(() => table!.Whole(workers));
        var scale = instance.Scale(first, seed.Split(-1));
        var rare = table is null ? RareTarget.For(instance, start, scale, context) : null;
        var schedule = ScheduleFor(first, context.Budget, rare?.DrawCost(first) ?? 0);

        var buffers = new Buffers();

        StateOpener Draw(RoundStart<Point> round)
        {
            var drawing = workers with { Buffers = buffers.Reclaim() };
            var (count, drawn) = (schedule.DrawsIn(round.Index), round.Seed.Split(0));
            var sample = SumSchedules.UsesWhole(table, schedule, round.Index)
                ? whole.Value
                : rare?.Draw(round.Portfolios, count, drawn, workers) ?? model.DrawForSearch(count, drawn, drawing);
            var draws = new SearchDraws(model, sample, scale, schedule.Progress(round.Index), round.Seed.Split(1));
            return instance.Goal.Open(Adjust(draws, first.Length), workers);
        }

        // Under rules a fresh portfolio is hard to find, and a dear one costs calls, so then all chains begin at the start.
        Point[] Starter(int chain) =>
            chain == 0 || !context.Admission.IsFree || schedule.Regroups(0) || rare is not null || !StartsAfresh
                ? first
                : context.Entries.Fill(
                    Perturbation.Solutions(instance, context.ToChoose, seed.Split(chain), Workers.One)
                );

        // A table of plain draws would show a rare target too seldom to choose by.
        var poolShare = instance.Goal.IsScore && !instance.Oracle.IsSlow ? PoolShareForMean : 1;
        var tableCells = rare is null ? poolShare * schedule.WorkPerRound / Cost.Lookup : 0;
        return (Responding(context, schedule, Draw, tableCells), workers.Map(schedule.Starters, Starter));
    }

    /// <summary>Whether all chains but the first begin at fresh portfolios.</summary>
    protected virtual bool StartsAfresh => true;
}
