namespace Portfolio.Functional;

/// <summary>Greedy for a submodular value (Minoux, 1978): a gain can only fall, so one that is still the greatest when refreshed wins.</summary>
internal static class LazyGreedy
{
    public static List<int> Choose(int[] candidates, int count, Func<int, double> gain, Action<int> take)
    {
        var queue = new PriorityQueue<(int Candidate, int Round), (double, int)>();
        foreach (var candidate in candidates)
            queue.Enqueue((candidate, 0), (-gain(candidate), candidate));
        var chosen = new List<int>();
        while (chosen.Count < count && queue.TryDequeue(out var top, out _))
        {
            if (top.Round < chosen.Count)
            {
                queue.Enqueue((top.Candidate, chosen.Count), (-gain(top.Candidate), top.Candidate));
                continue;
            }
            chosen.Add(top.Candidate);
            take(top.Candidate);
        }
        return chosen;
    }
}
