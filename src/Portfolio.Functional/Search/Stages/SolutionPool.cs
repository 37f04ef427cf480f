namespace Portfolio.Functional;

/// <summary>
/// Every solution that a slow oracle has returned. Searching among them costs no calls, so the calls go only on what the pool
/// cannot answer: each entry's best response, and once that is known, solutions from elsewhere.
/// </summary>
internal sealed class SolutionPool(Instance instance, Admission admission, IEnumerable<int[]> known)
{
    // Calls made side by side. The number is fixed, so that the number of threads never shows in a result.
    private const int Batch = 4;

    private readonly List<int[]> _solutions = [.. known.Distinct(Sets.Comparer)];

    // The ways to ask for something new on behalf of an entry whose best response is known.
    private enum Exploration
    {
        PerturbedValues,
        FromAnotherSolution,
        WithoutOneElement,
        NearlyWonDraws,
    }

    private HashSet<int[]> Seen => field ??= new(_solutions, Sets.Comparer);

    public SolutionList Answers => [.. _solutions];

    /// <summary>The solutions so far, as a family that can be searched freely.</summary>
    public Oracle AsFamily() => new ListOracle(instance.Model.Count, Answers);

    /// <summary>The portfolio with about half its entries replaced by known solutions at random, where the rules admit them.</summary>
    public SolutionList Shaken(SolutionList portfolio, Rng rng)
    {
        SolutionList shaken = [.. portfolio];
        foreach (var place in rng.Choose(instance.Entries.Movable(shaken.Length), 1 + shaken.Length / 2))
        {
            var other = AnySolution(rng);
            SolutionList others = [.. shaken[..place], .. shaken[(place + 1)..]];
            if (admission.LimitsAt(place, others, instance, Meter.Unlimited).Allows(other))
                shaken[place] = other;
        }
        return shaken;
    }

    /// <summary>Makes so many calls on a portfolio's behalf, entry by entry, and improves it by their answers.</summary>
    public void Consult(SearchState state, int calls, Rng rng, Workers workers)
    {
        var response = new BestResponse(instance, instance.Oracle, admission, state, rng);
        var movable = instance.Entries.Movable(state.Count);
        var turns = rng.Choose(movable, movable.Length);
        var hasBestResponse = new bool[state.Count];
        for (var made = 0; made < calls && !workers.Cancelled; made += Batch)
        {
            int[] places =
            [
                .. Enumerable.Range(made, Math.Min(Batch, calls - made)).Select(turn => turns[turn % turns.Length]),
            ];
            var queries = Array.ConvertAll(places, place =>
            {
                response.Focus(place);
                var query = hasBestResponse[place]
                    ? Explore(state, response, rng)
                    : Ask(state, response, response.Guide.Weights());
                hasBestResponse[place] = true;
                return query;
            });
            var answers = workers.Map(places.Length, i =>
                instance.Oracle.Solve(queries[i], workers.Meter(calls: 1)).Solution
            );
            foreach (var (i, place) in places.Index())
            {
                if (answers[i] is not { } answer)
                    continue;
                if (Seen.Add(answer))
                    _solutions.Add(answer);
                response.Focus(place);
                if (response.Limits.Allows(answer) && response.TakeBest([answer], state.MinimumGain))
                    hasBestResponse[place] = false;
                state.Commit();
            }
        }
    }

    private static Query Ask(SearchState state, BestResponse response, double[] weights) =>
        response.Limits with
        {
            Weights = weights,
            Hint = state.Draft,
        };

    private Query Explore(SearchState state, BestResponse response, Rng rng)
    {
        var way = (Exploration)rng.Below(Enum.GetValues<Exploration>().Length);
        if (way == Exploration.PerturbedValues)
            return Ask(state, response, Perturbation.Weights(instance.Model, [], rng, state.Meter));
        if (way == Exploration.FromAnotherSolution)
            state.Redraft(AnySolution(rng));
        var query = Ask(state, response, response.Guide.ExploringWeights());
        return way == Exploration.WithoutOneElement ? query.Fixing([], rng.Choose(state.Draft, 1)) : query;
    }

    private int[] AnySolution(Rng rng) => _solutions[rng.Below(_solutions.Count)];
}
