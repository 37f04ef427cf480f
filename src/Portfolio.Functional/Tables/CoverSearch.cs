namespace Portfolio.Functional;

/// <summary>
/// Lifts a table's worst row. It looks for columns that beat the present worst value in every row, which is a set cover, and then
/// starts again from the new worst value. Each step takes an uncovered row at random, and makes the best swap that covers it, even
/// at a loss. Rows that stay uncovered weigh more and more (Zhang, Lü, Su, Li, Fang and Ma's weighting search, 2020).
/// </summary>
internal sealed class CoverSearch(WorthTable table, TableRules? rules, Meter meter, Rng rng)
{
    // Of the columns that cover a row, at most so many are tried at a step.
    private const int MostTried = 48;

    /// <summary>The best columns found within so many steps, which are the start if none are better.</summary>
    public int[] Improve(int[] start, long steps)
    {
        var best = start;
        while (Cover(best, table.Value(best), ref steps) is { } better)
            best = better;
        return best;
    }

    private int[]? Cover(int[] start, double level, ref long steps)
    {
        var state = new CoverState(table, start, level, meter);

        // The last swap may not be undone at once.
        var (lastPlace, lastDropped) = (-1, -1);
        for (; state.Uncovered.Count > 0 && steps > 0 && meter.HasWork; steps--)
        {
            var covering = table.Covering(state.Uncovered[rng.Below(state.Uncovered.Count)], level);
            if (covering.Count == 0)
                return null;
            var chosen = state.Chosen();
            var candidates = rng.Choose(covering, MostTried).Where(column => column != lastDropped);
            if (BestSwap(state, chosen, candidates, chosen.Length > 1 ? lastPlace : -1) is { } swap)
            {
                state.Swap(swap.Place, swap.Column);
                (lastPlace, lastDropped) = (swap.Place, chosen[swap.Place]);
            }
            else
            {
                (lastPlace, lastDropped) = (-1, -1);
            }
            state.RaisePenalties();
        }
        return state.Uncovered.Count == 0 ? state.Chosen() : null;
    }

    // Places are tried from a random one on, so that ties do not always fall to the same.
    private (int Place, int Column)? BestSwap(
        CoverState state,
        int[] chosen,
        IEnumerable<int> candidates,
        int barredPlace
    )
    {
        (int, int)? best = null;
        var bestGain = long.MinValue;
        var first = rng.Below(chosen.Length);
        foreach (var column in candidates)
        {
            var gains = state.Gains(column);
            for (var i = 0; i < gains.Length; i++)
            {
                var place = (first + i) % gains.Length;
                if (
                    gains[place] > bestGain
                    && place != barredPlace
                    && rules?.Invoke(place, chosen, meter)(column) != false
                )
                    (best, bestGain) = ((place, column), gains[place]);
            }
        }
        return best;
    }
}
