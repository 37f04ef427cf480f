namespace Portfolio.Functional;

/// <summary>
/// The shortest simple path through given arcs. That is NP-hard, so it is branch and bound. The stretches between those
/// arcs are shortest paths; where two meet at a vertex, one of them must avoid it, as in conflict-based search (Sharon and
/// others, 2015). The shortest walk through the arcs that are left bounds the rest.
/// </summary>
internal sealed class ViaSearch(Network network, double[] costs, int sink, int[] via, Meter meter)
{
    // Only the first so many required arcs guide the bound, since a walk is worked out for every subset of them.
    private const int Guiding = 6;

    private readonly Dictionary<int, double[]> _walks = [];
    private readonly int[] _stops = Sets.Sorted(via.SelectMany(network.Ends).Append(sink).Distinct());
    private int _searches;

    /// <summary>The best path found, in order, and a cost that no path is under, which is infinite if there is none.</summary>
    /// <param name="source">Where it starts.</param>
    /// <param name="searches">How many shortest paths may be computed.</param>
    public (int[]? Path, double Floor) From(int source, int searches)
    {
        // Plans come out by least bound, and among equals the newest first. While diving, the fewest stretches to go come first.
        var open = new PriorityQueue<Plan, (int StretchesToGo, double Bound, int Age)>();
        var offered = 0;
        var floor = 0.0;
        var diving = false;
        void Offer(Plan? plan)
        {
            if (plan is null)
                return;
            var bound = LowerBound(plan);
            if (!double.IsFinite(bound))
                return;
            var stretchesToGo = plan.Left.Length + (plan.IsWhole ? 0 : 1);
            open.Enqueue(plan, (diving ? stretchesToGo : 0, bound, -offered));
            offered++;
        }

        Offer(new([], source, via, false));
        while (_searches < searches && open.TryDequeue(out var plan, out var key))
        {
            if (!diving)
                floor = key.Bound;
            Plan?[] branches;
            if (Conflict(plan) is { } conflict)
                branches =
                [
                    Avoiding(plan, conflict.Earlier, conflict.Vertex),
                    Avoiding(plan, conflict.Later, conflict.Vertex),
                ];
            else if (plan.IsWhole)
                return (ArcsOf(plan), floor);
            else
                branches = Extended(plan, source);

            // With half the work gone, any path is worth more than a proof: plans nearest to whole come first.
            if (!diving && 2 * _searches > searches)
            {
                var waiting = open.UnorderedItems.Select(item => item.Element).ToArray();
                diving = true;
                open.Clear();
                branches = [.. branches, .. waiting];
            }
            foreach (var branch in branches)
                Offer(branch);
        }
        return (null, open.Count == 0 ? double.PositiveInfinity : floor);
    }

    private static int[] ArcsOf(Plan plan) =>
        [.. plan.Stretches.SelectMany(stretch => stretch.Then < 0 ? stretch.Arcs : stretch.Arcs.Append(stretch.Then))];

    // A simple path meets a vertex once, so a required arc that touches its end comes next, and none is joined in its middle.
    private Plan?[] Extended(Plan plan, int source)
    {
        if (plan.Left.Length == 0)
            return
            [
                Shortest(plan.End, sink, [source], -1) is { } last
                    ? new([.. plan.Stretches, last], sink, [], true)
                    : null,
            ];
        bool Touches(int arc, int vertex) => network.Ends(arc).Contains(vertex);
        var forced = Array.FindAll(plan.Left, arc => Touches(arc, plan.End));
        return
        [
            .. from arc in forced.Length switch
            {
                0 => plan.Left,
                1 => forced,
                _ => [],
            }
            from start in network.Starts(arc)
            let end = network.Across(arc, start)
            where start != sink && end != start && end != plan.End && (end != sink || plan.Left.Length == 1)
            where forced.Length == 1 ? start == plan.End : plan.Left.Count(other => Touches(other, start)) == 1
            select Shortest(plan.End, start, [source], arc) is { } next
                ? new Plan([.. plan.Stretches, next], end, plan.Left.Minus([arc]), false)
                : null,
        ];
    }

    // The first vertex of a stretch that an earlier one passes too. It lies near a required arc, where the bottlenecks are.
    private (int Earlier, int Later, int Vertex)? Conflict(Plan plan)
    {
        var passedBy = new Dictionary<int, int>();
        foreach (var (i, stretch) in plan.Stretches.Index())
        {
            var vertex = stretch.From;
            foreach (var arc in stretch.Arcs)
            {
                vertex = network.Across(arc, vertex);
                if (!passedBy.TryAdd(vertex, i))
                    return (passedBy[vertex], i, vertex);
            }
        }
        return null;
    }

    private Plan? Avoiding(Plan plan, int i, int vertex)
    {
        var old = plan.Stretches[i];
        if (Shortest(old.From, old.To, [.. old.Avoided, vertex], old.Then) is not { } detour)
            return null;
        return plan with { Stretches = [.. plan.Stretches[..i], detour, .. plan.Stretches[(i + 1)..]] };
    }

    private Stretch? Shortest(int from, int to, int[] avoided, int then)
    {
        var toll = then < 0 ? 0 : costs[then];
        if (from == to)
            return new(from, to, avoided, then, [], toll);
        _searches++;
        double[] open = [.. costs];
        foreach (var vertex in avoided.Concat(_stops).Where(vertex => vertex != from && vertex != to))
            network.Close(vertex, open);
        return network.Shortest(open, from, to, meter) is ({ } arcs, var cost)
            ? new(from, to, avoided, then, arcs, cost + toll)
            : null;
    }

    // The cost so far, plus that of the shortest walk on to the destination through the guiding arcs that are left.
    private double LowerBound(Plan plan)
    {
        var ahead = Enumerable.Range(0, Math.Min(Guiding, via.Length)).Sum(i => plan.Left.Has(via[i]) ? 1 << i : 0);
        return plan.Stretches.Sum(stretch => stretch.Cost) + Walk(ahead)[plan.End];
    }

    // From each vertex, the cost of the shortest walk to the destination through the required arcs whose bits are set.
    private double[] Walk(int ahead)
    {
        if (_walks.TryGetValue(ahead, out var known))
            return known;
        var distance = network.Unreached();
        if (ahead == 0)
            distance[sink] = 0;
        for (var i = 0; i < Guiding; i++)
            foreach (var start in (ahead >> i & 1) == 0 ? [] : network.Starts(via[i]))
                distance[start] = Math.Min(
                    distance[start],
                    costs[via[i]] + Walk(ahead ^ (1 << i))[network.Across(via[i], start)]
                );
        network.Settle(distance, costs, meter);
        return _walks[ahead] = distance;
    }

    /// <summary>A shortest path that avoids some vertices, and then a required arc, or -1 at the destination.</summary>
    private sealed record Stretch(int From, int To, int[] Avoided, int Then, int[] Arcs, double Cost);

    private sealed record Plan(Stretch[] Stretches, int End, int[] Left, bool IsWhole);
}
