namespace Portfolio.Functional;

/// <summary>
/// Every solution that a dear oracle has returned. Searching among them is free, so the oracle's own calls go only on what
/// the pool cannot answer: each entry's best response, and once that is known, responses from elsewhere.
/// </summary>
internal sealed class SolutionPool(Instance instance, Admission admission, IEnumerable<int[]> known)
{
    // Calls made side by side. It is fixed, so that the number of threads never shows.
    private const int Batch = 4;

    private readonly List<int[]> _solutions = [.. known.Distinct(Sets.Comparer)];

    private HashSet<int[]> Seen => field ??= new(_solutions, Sets.Comparer);

    public Oracle Oracle() => new ListOracle(instance.Model.Count, [.. _solutions]);

    /// <summary>The portfolio with about half its entries replaced by known solutions at random, where the rules admit them.</summary>
    public int[][] Shaken(int[][] portfolio, Rng rng)
    {
        int[][] shaken = [.. portfolio];
        foreach (
            var place in rng.Choose(Sets.All(shaken.Length)[instance.Entries.Kept.Length..], 1 + shaken.Length / 2)
        )
        {
            var other = _solutions[rng.Below(_solutions.Count)];
            if (
                admission.IsFree
                || admission.Limits([.. shaken[..place], .. shaken[(place + 1)..]], instance.Model.Count).Allows(other)
            )
                shaken[place] = other;
        }
        return shaken;
    }

    /// <summary>Makes so many calls on this portfolio's behalf, and improves it by their answers.</summary>
    public void Consult(SearchState portfolio, int calls, Rng rng, Workers workers)
    {
        var response = new BestResponse(instance, instance.Oracle, admission, portfolio, rng);
        var (free, settled) = (Sets.All(portfolio.Count)[instance.Entries.Kept.Length..], new bool[portfolio.Count]);
        var turns = rng.Choose(free, free.Length);
        for (var made = 0; made < calls && !workers.Cancelled; made += Batch)
        {
            int[] places =
            [
                .. Enumerable.Range(made, Math.Min(Batch, calls - made)).Select(turn => turns[turn % turns.Length]),
            ];
            var queries = Array.ConvertAll(places, place =>
            {
                response.Take(place);
                var query = settled[place]
                    ? Exploring(portfolio, response, rng)
                    : Asking(portfolio, response, response.Slopes.Weights());
                settled[place] = true;
                return query;
            });
            var answers = workers.Map(places.Length, i =>
                instance.Oracle.Solve(queries[i], workers.Meter(calls: 1)).Solution
            );
            foreach (var (place, answer) in Enumerable.Zip(places, answers))
            {
                if (answer is null)
                    continue;
                if (Seen.Add(answer))
                    _solutions.Add(answer);
                response.Take(place);
                if (response.Limits.Allows(answer) && response.TakeBest([answer], response.Noise))
                    settled[place] = false;
                portfolio.Commit();
            }
        }
    }

    private static Query Asking(SearchState portfolio, BestResponse response, double[] weights) =>
        response.Limits with
        {
            Weights = weights,
            Hint = portfolio.Draft,
        };

    private Query Exploring(SearchState portfolio, BestResponse response, Rng rng)
    {
        var way = rng.Below(4);
        if (way == 0)
            return Asking(portfolio, response, Seeding.Weights(instance.Model, [], rng, portfolio.Meter));
        if (way == 1)
            portfolio.Redraft(_solutions[rng.Below(_solutions.Count)]);
        var query = Asking(portfolio, response, response.Slopes.ExploringWeights());
        return way == 2 ? query.Fixing([], rng.Choose(portfolio.Draft, 1)) : query;
    }
}
