namespace Portfolio.Functional;

/// <summary>The outcome of a race.</summary>
/// <param name="Winner">The position of the best candidate.</param>
/// <param name="Values">Each candidate's value in the last round that it ran. A lone candidate is not valued, and has 0.</param>
internal sealed record RaceResult(int Winner, double[] Values);

/// <summary>The paper's last step: choosing among candidate portfolios.</summary>
internal static class Selection
{
    /// <summary>Successive halving: each round values the candidates that are left on common draws, and keeps the better half.</summary>
    public static RaceResult Race<TSolution>(
        IProblem<TSolution> problem,
        TSolution[][] candidates,
        double work,
        Seed seed,
        Workers workers
    )
        where TSolution : class, ISolution
    {
        var left = Sets.All(candidates.Length);
        var latest = new double[candidates.Length];
        var workEach = work / Math.Ceiling(Math.Log2(left.Length));
        for (var round = 0; left.Length > 1; round++)
        {
            var running = Array.ConvertAll(left, i => candidates[i]);
            var values = problem.Value(running, new(workEach, seed.Split(round), workers));
            var means = Array.ConvertAll(values, value => value.Mean);
            foreach (var (i, candidate) in left.Index())
                latest[candidate] = means[i];
            if (!values[0].Exact)
                workers.Meter().Charge(workEach);

            // Clear losers go at once, so that the rest get their draws. Exact values need no second round, and a stop allows none.
            var bestLow = values.Max(value => value.Low);
            var kept = Sets.Descending(means).Take(values[0].Exact || workers.Cancelled ? 1 : (left.Length + 1) / 2);
            left = Sets.Sorted(kept.Where(i => values[i].High >= bestLow).Select(i => left[i]));
        }
        return new(left[0], latest);
    }
}
