namespace Portfolio.Functional;

/// <summary>
/// The search for a space that is too large to list. It alternates between proposing and choosing. In each round, two chains move
/// their entries in turn with a <see cref="Climber{TSolution, TScenario}"/>. The solutions that they pass join a table, and
/// <see cref="TableSearch"/> chooses the best k of all. In the early rounds each chain anneals a portfolio of its own, since entries
/// that have adapted to one another cannot be improved one at a time. The late rounds polish the best portfolio so far, and one
/// chain first starts an entry again elsewhere.
/// </summary>
/// <param name="rows">The scenarios.</param>
/// <param name="candidates">The table, which holds at least one solution.</param>
/// <param name="budget">The solve's budget.</param>
/// <param name="workers">The threads.</param>
internal sealed class ProposalSearch<TSolution, TScenario>(
    ScoredRows<TSolution, TScenario> rows,
    CandidateTable<TSolution, TScenario> candidates,
    ScoreBudget budget,
    Workers workers
)
{
    // This share of the rounds anneal, from the first of these heats to the second.
    private const double AnnealingShare = 0.7;
    private const double FirstHeat = 0.1;
    private const double LastHeat = 0.04;

    // A polishing climb's heat is drawn between these, evenly on a logarithmic scale, since no one value suits every score.
    private const double LeastHeat = 0.01;
    private const double MostHeat = 0.12;

    // A target is climbed on a ramp whose width is drawn between these, in deviations of a score.
    private const double NarrowestRamp = 0.03;
    private const double WidestRamp = 2;

    // A tail is climbed under a cap at the edge of up to this many times its share, and of at least so many rows.
    private const double WidestTail = 3;
    private const double FewestInTail = 3;

    // The best single solution gets this share of the calls. It is reported, and it starts the portfolio.
    private const double SingleShare = 0.08;

    // Tries for each solution that the first portfolio lacks.
    private const int FillingTries = 50;

    private const int SingleStream = -1;
    private const int FillingStream = -2;

    /// <summary>The columns of the best portfolio found. They are fewer than wanted only if no more solutions turned up.</summary>
    /// <param name="count">How many solutions to choose.</param>
    /// <param name="limit">The most calls that the book may have made by the end.</param>
    /// <param name="seed">The draws.</param>
    public int[] Run(int count, long limit, Seed seed)
    {
        Fill(
            count + ScoreBudget.SpareStarts(limit - rows.Book.Calls, rows.Count),
            limit,
            new(seed.Split(FillingStream))
        );
        var everything = Aim.Alone(Sets.All(rows.Count), rows.Count);
        Propose((long)(SingleShare * (limit - rows.Book.Calls)), seed.Split(SingleStream), (climber, allowed, rng, _) =>
            Single(climber, everything, allowed, rng)
        );
        var chosen = Choose(candidates.Table.Greedy(count), seed);
        var rounds = chosen.Length == 0 ? 0 : ScoreBudget.Rounds(limit - rows.Book.Calls, rows.Count, chosen.Length);
        var firstShare = (limit - rows.Book.Calls) / Math.Max(1, rounds);
        var annealingRounds = (int)(AnnealingShare * rounds);
        Candidate<TSolution>[][]? ends = null;
        for (var round = 0; round < rounds && !workers.Cancelled; round++)
        {
            // Remembered scores cost nothing, which leaves later rounds more. That is limited, or a small space would never end.
            var calls = Math.Min(firstShare + firstShare / 2, (limit - rows.Book.Calls) / (rounds - round));
            var best = Array.ConvertAll(chosen, column => candidates[column]);
            var heat = double.Lerp(FirstHeat, LastHeat, (double)round / Math.Max(1, annealingRounds));
            ends = Propose(calls, seed.Split(round), (climber, allowed, rng, chain) =>
                round < annealingRounds
                    ? Anneal(ends?[chain] ?? best, heat, climber, allowed, rng)
                    : Polish(best, restarts: chain > 0, climber, allowed, rng)
            );
            chosen = Choose(BestOf(chosen, ends, count), seed.Split(round));
            rows.Book.Trim(candidates.All.Select(candidate => candidate.Solution));
        }
        return workers.Cancelled
            ? chosen
            : TableSearch
                .Solve(candidates.Table, count, chosen, ScoreBudget.FinalChoice * budget.Effort, seed, workers)
                .Chosen;
    }

    // Runs the chains side by side, each with its part of the calls, and adds what they found to the table in their order.
    private Candidate<TSolution>[][] Propose(
        long calls,
        Seed seed,
        Func<Climber<TSolution, TScenario>, long, Rng, int, Candidate<TSolution>[]> chain
    )
    {
        var chains = workers.Map(ScoreBudget.Chains, i =>
        {
            var rng = new Rng(seed.Split(i));
            var climber = new Climber<TSolution, TScenario>(rows, budget.Moves(workers), rng);
            return (End: chain(climber, calls / ScoreBudget.Chains, rng, i), climber.Passed);
        });
        foreach (var (end, passed) in chains)
        {
            foreach (var candidate in end)
                candidates.Add(candidate);

            foreach (var solution in passed.Where(solution => !candidates.Has(solution)))
                candidates.Add(rows.TryScore(solution, default)!);
        }
        return Array.ConvertAll(chains, each => each.End);
    }

    // A whole portfolio comes first, so that a search which is stopped early still has one. A few more give the table variety.
    private void Fill(int count, long limit, Rng rng)
    {
        var proposer = rows.Problem.Space.Proposer;
        var meter = budget.Moves(workers);
        for (var tries = 0; candidates.Table.Columns < count && tries < FillingTries * count && meter.HasWork; tries++)
        {
            var known = candidates.All.ElementAt(rng.Below(candidates.Kept.Length + candidates.Table.Columns));
            var proposals =
                tries % 2 == 0 ? [proposer.Start(rng, meter)] : proposer.Neighbours(known.Solution, rng, meter);
            foreach (var solution in proposals.Where(solution => !candidates.Has(solution)).Take(1))
                if (
                    rows.Book.Calls + rows.Count <= limit
                    && rows.TryScore(solution, workers.Cancellation) is { } candidate
                )
                    candidates.Add(candidate);
        }
    }

    // It climbs the mean first, since a target or a tail gives a poor solution little to climb.
    private Candidate<TSolution>[] Single(Climber<TSolution, TScenario> climber, Aim everything, long allowed, Rng rng)
    {
        if (workers.Cancelled)
            return [];
        var hasSteps = rows.Target is not null || rows.Tail < 1;
        var solution = climber.Climb(
            climber.Start(everything.Rows),
            everything,
            (hasSteps ? allowed / 2 : allowed) - rows.Count,
            FirstHeat
        );
        if (climber.Complete(solution, allowed) is not { } forMean)
            return [];
        return hasSteps ? [forMean, Visit(forMean, [], climber, allowed, rng)] : [forMean];
    }

    private Candidate<TSolution>[] Anneal(
        Candidate<TSolution>[] start,
        double heat,
        Climber<TSolution, TScenario> climber,
        long allowed,
        Rng rng
    )
    {
        Candidate<TSolution>[] portfolio = [.. start];
        int[] turns =
        [
            .. rng.Choose(Sets.All(start.Length), start.Length),
            .. rng.Choose(Sets.All(start.Length), start.Length),
        ];
        turns = turns[..ScoreBudget.Visits(allowed, rows.Count, turns.Length)];
        foreach (var (i, place) in turns.Index())
        {
            var limit = allowed * (i + 1) / turns.Length;
            var aim = AimOf(portfolio[place], Others(portfolio, place), rng);

            // An entry that wins nowhere has nothing to guide it.
            if (!aim.Rows.Any(row => rows.Height(row, portfolio[place].Scores[row]) > aim.Levels[row]))
                portfolio[place] = Restart(portfolio, place, climber, limit, rng);
            else if (
                climber.Complete(climber.Wander(portfolio[place].Solution, aim, limit - rows.Count, heat), limit) is
                { } moved
            )
                portfolio[place] = moved;
        }
        return portfolio;
    }

    private Candidate<TSolution>[] Polish(
        Candidate<TSolution>[] start,
        bool restarts,
        Climber<TSolution, TScenario> climber,
        long allowed,
        Rng rng
    )
    {
        Candidate<TSolution>[] portfolio = [.. start];
        var places = rng.Choose(Sets.All(portfolio.Length), ScoreBudget.Visits(allowed, rows.Count, portfolio.Length));
        var restartTurns = restarts ? 1 : 0;
        var turns = places.Length + restartTurns;
        if (restarts)
            portfolio[places[0]] = Restart(portfolio, places[0], climber, allowed / turns, rng);
        foreach (var (i, place) in places.Index())
            portfolio[place] = Visit(
                portfolio[place],
                Others(portfolio, place),
                climber,
                allowed * (restartTurns + i + 1) / turns,
                rng
            );
        return portfolio;
    }

    private Candidate<TSolution>[] Others(Candidate<TSolution>[] portfolio, int place) =>
        [.. candidates.Kept, .. portfolio[..place], .. portfolio[(place + 1)..]];

    private Candidate<TSolution> Visit(
        Candidate<TSolution> entry,
        Candidate<TSolution>[] others,
        Climber<TSolution, TScenario> climber,
        long limit,
        Rng rng
    )
    {
        var solution = climber.Climb(entry.Solution, AimOf(entry, others, rng), limit - rows.Count, Heat(rng));
        return climber.Complete(solution, limit) ?? entry;
    }

    // A solution for a few rows at random, or for those in which the others do worst, is a start in another part of the space.
    private Candidate<TSolution> Restart(
        Candidate<TSolution>[] portfolio,
        int place,
        Climber<TSolution, TScenario> climber,
        long limit,
        Rng rng
    )
    {
        if (workers.Cancelled)
            return portfolio[place];
        var size = (int)Math.Ceiling(Between(1, Math.Max(1.0, (double)rows.Count / portfolio.Length), rng));
        var held = Heights([.. candidates.Kept, .. portfolio]);
        var worstFirst = Sets.Descending(Array.ConvertAll(held, height => -height));
        var wanted = rng.Choose(rng.Chance(0.5) ? Sets.All(rows.Count) : worstFirst.Take(2 * size), size);
        var from = rng.Chance(0.5) ? climber.Start(wanted) : portfolio[rng.Below(portfolio.Length)].Solution;
        var solution = climber.Climb(from, Aim.Alone(wanted, rows.Count), limit - rows.Count, Heat(rng));
        return climber.Complete(solution, limit) ?? portfolio[place];
    }

    private Aim AimOf(Candidate<TSolution> entry, Candidate<TSolution>[] others, Rng rng)
    {
        var levels = others.Length == 0 ? Sets.Filled(rows.Count, double.NegativeInfinity) : Heights(others);
        if (rows.Target is { } target)
        {
            // A near miss by another entry is worth nothing, so only the ramp's foot is a level.
            var spread = Math.Sqrt(
                entry.Scores.Aggregate(default(Tally), (tally, score) => tally + Tally.Of(score - target)).Variance
            );
            var foot = target - Math.Max(spread, target - entry.Scores.Max()) * Between(NarrowestRamp, WidestRamp, rng);
            return Aim.Above(
                Array.ConvertAll(levels, level => level >= target ? level : Math.BitDecrement(foot)),
                target
            );
        }
        if (rows.Tail == 1)
            return Aim.Above(levels, double.PositiveInfinity);
        var share = Math.Max(rows.Tail, FewestInTail / rows.Count) * Between(1, WidestTail, rng);
        return Aim.Above(levels, Tails.Quantile(Heights([.. others, entry]), rows.Weights, share));
    }

    private double[] Heights(Candidate<TSolution>[] portfolio) =>
        [.. ScoredRows<TSolution, TScenario>.BestScores(portfolio).Select((score, row) => rows.Height(row, score))];

    // A chain's portfolio can start the table search if its solutions are distinct and none is kept.
    private int[] BestOf(int[] chosen, Candidate<TSolution>[][] ends, int count)
    {
        var columns = ends.Select(end => Array.ConvertAll(end, candidate => candidates.ColumnOf(candidate.Solution)));
        var whole = columns.Where(end => !end.Contains(-1) && end.Distinct().Count() == end.Length).Prepend(chosen);
        return chosen.Length < Math.Min(count, candidates.Table.Columns)
            ? candidates.Table.Greedy(count)
            : whole.MaxBy(candidates.Table.Value)!;
    }

    private int[] Choose(int[] start, Seed seed)
    {
        if (start.Length == 0)
            return start;
        var schedule = TableSchedule.Brief(TableSchedule.BetweenProposals(candidates.Table), start.Length);
        return new TableSearch(candidates.Table, workers).Rounds(start, schedule, seed).Last().Chosen;
    }

    private static double Heat(Rng rng) => Between(LeastHeat, MostHeat, rng);

    private static double Between(double least, double most, Rng rng) => least * Math.Pow(most / least, rng.Uniform());
}
