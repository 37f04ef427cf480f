namespace Portfolio.Functional;

/// <summary>Solutions of good mean for the empty places of a portfolio, perhaps with repeats. Each is found only when it is read.</summary>
internal static class NextBest
{
    // Neighbours asked for at a time. A long portfolio's first few thousand are choice enough.
    private const int Neighbours = 32;
    private const int MostWaiting = 4096;

    // For each of two floors, about a tenth of a second.
    private const double WorkAfterStop = 1e8;
    private const int MostAfterStop = 1000;

    /// <summary>The neighbours of best mean, and then all the rest.</summary>
    public static IEnumerable<Point> ByMoves(Instance instance, Point[] portfolio, Rng rng, Meter meter)
    {
        var (family, means) = (instance.Oracle, instance.Model.Means);
        List<Point> chosen = [.. portfolio];
        var seen = chosen.ToHashSet();
        var waiting = new PriorityQueue<Point, double>();
        for (var i = 0; i < chosen.Count; i++)
        {
            foreach (var neighbour in family.Near(chosen[i], new(means), Neighbours, rng, meter))
                waiting.Enqueue(neighbour, -neighbour.Total(means));

            // Choosing waits until every chosen solution has offered its neighbours, or the queue is long.
            while (waiting.Count > 0 && (i == chosen.Count - 1 || waiting.Count > MostWaiting))
            {
                var best = waiting.Dequeue();
                if (!seen.Add(best))
                    continue;
                chosen.Add(best);
                yield return best;
            }
        }
        foreach (var other in family.Points(meter))
            yield return other;
    }

    /// <summary>One call for each, which rules out all before it.</summary>
    public static IEnumerable<Point> BySolver(Instance instance, Point[] portfolio, Rng rng, Meter meter)
    {
        var family = instance.Oracle;
        List<Point> held = [.. portfolio];
        while (true)
        {
            var answer = family.Solve(new(instance.Model.Means) { Apart = new(held.AsSets(), 0) }, meter);
            if (answer.IsNone && !family.HasAmounts)
                yield break;

            // Solutions with amounts can differ while they hold the same elements, so having no other set proves nothing.
            if (answer.Point is null && family.HasAmounts && meter.HasCalls)
                answer = family.Solve(new(instance.Model.DrawOne(rng.Split(), meter)), meter);
            if (answer.Point is null || held.Contains(answer.Point))
                break;
            held.Add(answer.Point);
            yield return answer.Point;
        }
        meter.GiveUp();
        if (meter.Cancellation.IsCancellationRequested && family is SolverOracle { HasRows: true } program)
            foreach (var other in AfterStop(instance, program, rng))
                yield return other;
    }

    // A stopped solver answers no more calls, but a moment in a tree of our own usually finds enough. It looks near the best first.
    private static IEnumerable<Point> AfterStop(Instance instance, SolverOracle program, Rng rng)
    {
        var (means, scale) = (instance.Model.Means, instance.Scale([], rng.Split()));
        var tree = new HeaviestSets(means, program.Rows(), MostAfterStop);

        foreach (var floor in new[] { scale.Mean - scale.Spread, means.Sum(mean => Math.Min(0, mean)) - scale.Spread })
        {
            tree.ListAbove(floor, new(WorkAfterStop));
            foreach (var solution in program.Solutions(tree.Found))
                yield return solution;
        }
    }
}
