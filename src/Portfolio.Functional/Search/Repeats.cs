namespace Portfolio.Functional;

/// <summary>A search may hold the same solution twice, which is harmless to it. A result may not.</summary>
internal static class Repeats
{
    // Neighbours asked for at a time. A long portfolio's first few thousand are choice enough.
    private const int Neighbours = 32;
    private const int MostWaiting = 4096;

    /// <summary>
    /// Replaces repeats with other solutions, until there are so many, no more exist, or the meter gives up. The neighbours of
    /// best mean come first. Under rules or entries' own locks a search avoids repeats itself, and nothing is changed.
    /// </summary>
    public static SolutionList Replace(
        SearchContext context,
        Oracle family,
        SolutionList portfolio,
        int count,
        Meter meter
    )
    {
        if (!context.Admission.IsFree)
            return portfolio;
        var means = context.Instance.Model.Means;
        var rng = new Rng(context.Seed.Split(Streams.Candidates).Split(CandidateStreams.ReplacingRepeats));
        List<int[]> chosen = [.. portfolio.Distinct(Sets.Comparer)];
        var seen = chosen.ToHashSet(Sets.Comparer);
        var waiting = new PriorityQueue<int[], double>();
        for (var i = 0; i < chosen.Count && chosen.Count < count; i++)
        {
            foreach (var neighbour in family.Neighbours(chosen[i], new(means), Neighbours, rng, meter))
                waiting.Enqueue(neighbour, -neighbour.Total(means));

            // Choosing waits until every chosen solution has offered its neighbours, or the queue is long.
            while (waiting.Count > 0 && chosen.Count < count && (i == chosen.Count - 1 || waiting.Count > MostWaiting))
            {
                var best = waiting.Dequeue();
                if (seen.Add(best))
                    chosen.Add(best);
            }
        }
        chosen.AddRange(family.Enumerate(meter).Where(seen.Add).Take(count - chosen.Count));
        return [.. chosen];
    }
}
