namespace Portfolio.Functional;

/// <summary>
/// The shortest simple path through given arcs. That is NP-hard, so it is branch and bound, guided by the shortest walk
/// through the first few of them, which may revisit a vertex.
/// </summary>
internal sealed class ViaSearch(Network network, double[] costs, int sink, int[] via)
{
    private const int Guiding = 6;
    private readonly Dictionary<int, double[]> _walks = [];

    /// <summary>The best path found, in order, and a cost that no path is under.</summary>
    public (int[]? Path, double Floor) From(int source, int nodes)
    {
        var all = (1 << Math.Min(Guiding, via.Length)) - 1;
        var (best, bestCost) = ((int[]?)null, double.PositiveInfinity);
        var (path, stops, visited) = (new List<int>(), new List<int>(), new bool[network.Vertices]);
        var open = new Stack<Leg>([new(-1, source, 0, 0, all, via.Length)]);
        for (; nodes > 0 && open.TryPop(out var leg); nodes--)
        {
            if (Promise(leg) >= bestCost)
                continue;
            foreach (var stop in stops.Skip(leg.Depth))
                visited[stop] = false;
            stops.RemoveRange(leg.Depth, stops.Count - leg.Depth);
            path.RemoveRange(leg.Depth, path.Count - leg.Depth);
            stops.Add(leg.Vertex);
            path.Add(leg.Arc);
            visited[leg.Vertex] = true;
            if (leg.Vertex != sink)
            {
                foreach (var next in Onward(leg).Where(next => !visited[next.Vertex]).OrderByDescending(Promise))
                    open.Push(next);
            }
            else if (leg.Left == 0)
            {
                (best, bestCost) = ([.. path.Skip(1)], leg.Cost);
            }
        }
        return (best, open.Count == 0 ? bestCost : Walk(all)[source]);
    }

    // A simple path meets a vertex once, so it must take a required arc that starts there at once.
    private IEnumerable<Leg> Onward(Leg leg)
    {
        var required = Array.FindAll(network.Leaving[leg.Vertex], arc => arc != leg.Arc && via.Has(arc));
        foreach (
            var arc in required.Length == 0 ? network.Leaving[leg.Vertex]
            : required.Length == 1 ? required
            : []
        )
        {
            var index = Array.BinarySearch(via, arc);
            yield return new(
                arc,
                network.Across(arc, leg.Vertex),
                leg.Depth + 1,
                leg.Cost + costs[arc],
                index is >= 0 and < Guiding ? leg.Ahead & ~(1 << index) : leg.Ahead,
                leg.Left - required.Length
            );
        }
    }

    private double Promise(Leg leg) => leg.Cost + Walk(leg.Ahead)[leg.Vertex];

    private double[] Walk(int ahead)
    {
        if (_walks.TryGetValue(ahead, out var known))
            return known;
        var distance = network.Unreached();
        if (ahead == 0)
            distance[sink] = 0;
        for (var i = 0; i < Guiding; i++)
        {
            if ((ahead >> i & 1) == 0)
                continue;
            foreach (var start in network.Starts(via[i]))
                distance[start] = Math.Min(
                    distance[start],
                    costs[via[i]] + Walk(ahead ^ (1 << i))[network.Across(via[i], start)]
                );
        }
        network.Settle(distance, costs);
        return _walks[ahead] = distance;
    }

    private readonly record struct Leg(int Arc, int Vertex, int Depth, double Cost, int Ahead, int Left);
}
