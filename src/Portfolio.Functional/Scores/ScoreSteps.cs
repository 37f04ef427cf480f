namespace Portfolio.Functional;

/// <summary>The start for any score: the problem's first solution, and then random ones and neighbours in turn.</summary>
internal sealed class RandomStart<TSolution, TScenario>(ScoreProblem<TSolution, TScenario> problem)
    : IStart<Candidate<TSolution>>
{
    // Tries for each solution that the portfolio lacks.
    private const int TriesEach = 50;

    public string Name => "random solutions";

    public string Description =>
        "Take the best response to all the scenarios if there is one, and fill the other places at random.";

    public Candidate<TSolution>[][] Build(SearchContext<Candidate<TSolution>> context)
    {
        var (rows, space) = (problem.Rows, problem.Rows.Problem.Space);
        var (rng, meter) = (
            new Rng(context.Seed.Split(Streams.Candidates).Split(0)),
            context.Calls.Half(context.Workers)
        );
        List<Candidate<TSolution>> held =
        [
            .. context.Entries.Kept<Candidate<TSolution>>().Union([problem.First.Value]),
        ];
        var seen = held.ToHashSet();
        for (var tries = 0; held.Count < context.K && tries < TriesEach * context.K && meter.HasWork; tries++)
        {
            var proposals =
                tries % 2 == 0
                    ? [space.Source.Start(new([]), rng, meter)]
                    : space.Source.Neighbours(held[rng.Below(held.Count)], new([]), rng, meter);
            if (
                proposals.Select(space.Hold).FirstOrDefault(seen.Add) is { } found
                && rows.TryScore(found, meter.Cancellation) is not null
                && rows.Allows(found)
            )
                held.Add(found);
        }
        return
        [
            [.. held],
        ];
    }
}

/// <summary>
/// <see cref="ResponseSearch{TSolution}"/> for any score. In the early rounds each chain anneals a portfolio of its own, since entries that have
/// adapted to one another cannot be improved one at a time. The late rounds polish the best portfolio so far.
/// </summary>
internal sealed class ClimbingStage<TSolution, TScenario>(ScoreProblem<TSolution, TScenario> problem)
    : SearchStage<Candidate<TSolution>>
{
    // A visit to an entry gets the calls of at least so many whole columns, and a round makes up to so many to each.
    private const double ColumnsPerVisit = 20;
    private const double VisitsEach = 3;
    private const int MostRounds = 24;
    private const int MostRoundsInEarlyLap = 8;

    // As a share of the solutions that were known before a lap.
    private const double FewNew = 0.25;

    public override string Name => "climbs";

    public override string Description =>
        "Anneal each solution over its neighbours, in the scenarios where it could win, and choose the best of all that are met.";

    private double LeastVisit => ColumnsPerVisit * problem.Rows.Count * Climber<TSolution, TScenario>.WorkPerCall;

    protected override double LeastLap(Candidate<TSolution>[] start) =>
        problem.Family?.IsSlow == true ? double.PositiveInfinity : MostRoundsInEarlyLap * LeastVisit * start.Length;

    // Few new solutions mean something only if the lap could have scored all the known ones many times over.
    protected override bool HasSeenAll(int known, SearchContext<Candidate<TSolution>> lap) =>
        lap.Pool!.Known.Length <= (1 + FewNew) * known && lap.Budget.Search >= known * LeastVisit / 2;

    protected override (ISearch<Candidate<TSolution>> Search, Candidate<TSolution>[][] Chains) Prepare(
        Incumbent<Candidate<TSolution>> start,
        SearchContext<Candidate<TSolution>> context,
        Seed seed
    )
    {
        var (rows, work) = (problem.Rows, context.Budget.Search);
        var mostRounds = context.Budget.IsEarlyLap ? MostRoundsInEarlyLap : MostRounds;
        var schedule = new Schedule((int)Math.Clamp(work / (LeastVisit * context.ToChoose), 1, mostRounds), work)
        {
            Draws = (rows.Count, rows.Count),
            Anneals = true,
            RegroupsFrom = Schedule.Cold,
        };
        var visit = Math.Max(LeastVisit, schedule.WorkPerRound / (VisitsEach * context.ToChoose));

        ChainOpener<Candidate<TSolution>> Open(RoundStart<Candidate<TSolution>> round)
        {
            rows.Book.Trim();
            var known = context.Pool!.Promising;
            return (_, portfolio, meter, rng) =>
                new ClimbingProposer<TSolution, TScenario>(
                    rows,
                    new(portfolio, solution => rows.TryScore(solution, default)!, rows.Value, meter),
                    visit,
                    problem.MovesRate,
                    known,
                    rng
                );
        }
        return (
            new ResponseSearch<Candidate<TSolution>>(context, schedule, Open) { TableCells = double.PositiveInfinity },
            Copies(start.Portfolio, context)
        );
    }
}
