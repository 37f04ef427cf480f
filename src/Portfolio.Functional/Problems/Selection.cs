namespace Portfolio.Functional;

/// <summary>The paper's last step: choosing among candidate portfolios.</summary>
internal static class Selection
{
    /// <summary>The best candidate, by successive halving: each round values those left on fresh common draws.</summary>
    public static int Race(Instance instance, SolutionList[] candidates, double work, Seed seed, Workers workers)
    {
        var left = Sets.All(candidates.Length);
        var rounds = Math.Ceiling(Math.Log2(left.Length));
        for (var round = 0; left.Length > 1; round++)
        {
            var values = instance.Goal.Value(
                instance.Model,
                Array.ConvertAll(left, i => candidates[i]),
                new(work / rounds, seed.Split(round), workers)
            );
            var means = Array.ConvertAll(values, value => value.Mean);
            var bar = values.Max(value => value.Low);
            // Clear losers go at once, so the rest get their draws.
            left = Sets.Sorted(
                Sets.Descending(means)
                    .Take(values[0].Exact ? 1 : (left.Length + 1) / 2)
                    .Where(i => values[i].High >= bar)
                    .Select(i => left[i])
            );
        }
        return left[0];
    }
}
