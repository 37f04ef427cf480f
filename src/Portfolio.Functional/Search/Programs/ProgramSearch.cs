namespace Portfolio.Functional;

/// <summary>
/// The search for any linear or integer program, with any goal. It alternates between proposing and choosing. In each round, on a fresh
/// sample, two <see cref="ProgramChain"/>s ask the solver for solutions, and <see cref="TableSearch"/> then chooses the best portfolio
/// among all that are remembered. The last choice is made on far more draws, since by then the differences are small.
/// </summary>
internal sealed class ProgramSearch : IStage
{
    // Children of the search's seed. Rounds have those from 0 up.
    private const int ChainStream = -1;
    private const int FinalStream = -2;

    // Children of a sample's seed. The elements have those from 0 up.
    private const int GoalStream = -1;
    private const int ChoiceStream = -2;

    public string Name => "solver responses";

    public string Description =>
        "Solve the program again for the draws that each solution wins, mostly near known solutions, and choose the best of all the answers.";

    public double Weight => 1;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var (instance, workers) = (context.Instance, context.Workers);
        var findings = incumbent.Program!;
        var seed = context.Seed.Split(Streams.Search);
        var schedule = new ProgramSchedule(instance, context.ToChoose, context.Budget.Search);
        var whole = schedule.Table is { } table ? new PointDraws(instance, table.Whole(workers), seed) : null;
        PointDraws Draws(int count, Seed drawn) =>
            whole ?? new(instance, instance.Model.Draw(count, drawn, workers), drawn.Split(GoalStream));

        var portfolio = findings.Portfolio;
        Point[] pool = [.. instance.Entries.Chosen(portfolio).Union(instance.Oracle.Program!.All ?? findings.Pool)];
        var chains = Array.ConvertAll(Sets.All(ProgramSchedule.Chains), i => new ProgramChain(
            context,
            portfolio,
            new(seed.Split(ChainStream).Split(i))
        ));
        var calls = context.Calls.TakeInParts(schedule.Rounds * chains.Length);
        var everChosen = new List<Point>(pool.Take(context.ToChoose));
        var isListed = instance.Oracle.Program.All is not null;
        var quietRounds = 0;
        for (
            var round = 0;
            round < schedule.Rounds && !isListed && pool.Length > 0 && !schedule.IsSettled(round, quietRounds);
            round++
        )
        {
            var draws = Draws(schedule.DrawsIn(round), seed.Split(round));
            var scored = Scored(draws, pool.Union(portfolio), workers);
            var start = Choose(draws, scored, portfolio, seed.Split(round), context);
            var ends = workers.Map(chains.Length, i =>
                chains[i]
                    .Run(
                        draws,
                        start,
                        pool,
                        schedule.WorkBy(round),
                        calls[round * chains.Length + i],
                        isStuck: quietRounds > 0
                    )
            );
            var best = ends.Select(end => end.Best).MaxBy(end => end.Value)!;
            portfolio = best.Points;

            // Fresh draws favour one portfolio and then another, so only a solution that has never been chosen is progress.
            var newlyChosen = instance.Entries.Chosen(portfolio).Except(everChosen).ToArray();
            quietRounds = newlyChosen.Length == 0 ? quietRounds + 1 : 0;
            everChosen = [.. instance.Entries.Chosen(portfolio).Union(everChosen)];
            var found = Scored(draws, ends.SelectMany(end => end.Found).Except(pool), workers);
            var promising = scored.Concat(found).OrderByDescending(candidate => best.Gains(candidate).Max());
            pool =
            [
                .. everChosen
                    .Take(schedule.Finalists / 2)
                    .Union(promising.Select(candidate => candidate.Point))
                    .Take(schedule.PoolSize),
            ];
            yield return ProgramStart.Hold(context, findings with { Portfolio = portfolio, Pool = pool }) with
            {
                Done = (round + 1.0) / (schedule.Rounds + 1),
            };
        }

        var finalSeed = seed.Split(FinalStream);
        var finalists = whole is not null || isListed ? pool : [.. pool.Take(schedule.Finalists)];
        var samples = Enumerable.Range(
            0,
            whole is null && finalists.Length <= schedule.Finalists ? schedule.FinalSamples : 1
        );
        var last =
            isListed && schedule.Table is { } outcomes
                ? PointChoice.Exactly(outcomes, finalists, context)
                : PointChoice.On(samples.Select(i => Draws(schedule.Draws, finalSeed.Split(i))), finalists, context);
        var (chosen, isProved) = last.Best(portfolio, finalSeed);
        yield return ProgramStart.Hold(
            context,
            findings with
            {
                Portfolio = chosen,
                Pool = [.. pool.Take(schedule.PoolSize)],
            }
        ) with
        {
            Done = 1,
            IsOptimal = isProved && isListed && whole is not null,
        };
    }

    private static ScoredPoint[] Scored(PointDraws draws, IEnumerable<Point> points, Workers workers)
    {
        Point[] all = [.. points];
        return workers.Map(all.Length, j => draws.Score(all[j], workers.Meter()));
    }

    private static PointPortfolio Choose(
        PointDraws draws,
        ScoredPoint[] scored,
        Point[] start,
        Seed seed,
        SearchContext context
    )
    {
        var byPoint = scored.ToDictionary(candidate => candidate.Point);
        var choice = new PointChoice(
            draws.Weights,
            [.. scored.Select(candidate => (candidate.Point, candidate.Worths))],
            context
        );
        var chosen = choice.Improve(start, seed.Split(ChoiceStream));
        return new(draws, Array.ConvertAll(chosen, point => byPoint[point]));
    }
}
