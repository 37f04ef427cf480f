using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The simple paths between two vertices. Weights are costs negated, and a positive one counts as 0.</summary>
internal sealed class RouteStructure(Network network, int source, int sink, int[] locked, int[] banned) : Structure(network.Arcs)
{
    private const int Thorough = 2_000_000;
    private const int Brief = 5_000;

    public override double OracleCost => (500 + 25.0 * Count) * (locked.Length == 0 ? 1 : 8 << Math.Min(6, locked.Length));

    protected override object?[] Parts => [network, source, sink, locked, banned];

    public override Optimum? Best(double[] weights) =>
        Shortest(Costs(weights), source, locked, Thorough) is ({ } path, var floor) ? new(Sets.Sorted(path), -floor) : null;

    public override int[]? Good(double[] weights) =>
        Shortest(Costs(weights), source, locked, Brief).Path is { } path ? Sets.Sorted(path) : null;

    public override double Ceiling(double[] weights) => -Shortest(Costs(weights), source, locked, Brief).Floor;

    // Minimising, the values' signs are as the user gave them.
    public override Either<Failure, Structure> For(Sense sense, bool nonNegative) =>
        sense == Sense.Maximize ? Failure.NotApplicable("Routes are minimised: the longest path has no efficient oracle.")
        : nonNegative ? this
        : Failure.Invalid(
            "A route's travel times cannot be negative, and this distribution allows it. A log-normal one does not."
        );

    public override Structure Pin(int[] locked, int[] banned) => new RouteStructure(network, source, sink, locked, banned);

    public override int[] Arrange(int[] solution) => [.. Follow(solution).Select(leg => leg.Arc)];

    public override string? Violation(int[] set, Func<int, string> name)
    {
        var legs = Follow(set).ToArray();
        if (legs.Length == 0)
            return "none of its arcs leaves the origin";
        if (legs[^1].Vertex != sink)
            return $"it stops short of the destination, after {name(legs[^1].Arc)}";
        return legs.Length < set.Length
            ? $"it strays from a simple path at {Sets.Names(set.Minus(Sets.Sorted(Arrange(set))), name)}"
            : null;
    }

    /// <summary>Detours: the shortest route that avoids a stretch of this one.</summary>
    public override IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng)
    {
        var path = Arrange(solution);
        foreach (var start in rng.Choose(Enumerable.Range(0, path.Length), wanted / 4))
        {
            var costs = Costs(weights);
            foreach (var arc in path.Skip(start).Take(1 + rng.Below(1 + path.Length / 4)).Except(locked))
                costs[arc] = double.PositiveInfinity;
            if (Shortest(costs, source, locked, Brief).Path is { } detour)
                yield return Sets.Sorted(detour);
        }
    }

    public override double NeighbourCost(int wanted) => OracleCost * (1 + wanted / 4);

    /// <summary>Every path once, as in Yen's method: each differs from an earlier one first at some arc.</summary>
    public override IEnumerable<int[]> Enumerate()
    {
        double[] hops = [.. Enumerable.Repeat(-1.0, Count)];
        if (Shortest(Costs(hops), source, locked, Thorough).Path is not { } first)
            yield break;
        yield return Sets.Sorted(first);
        var found = new Queue<(int[] Path, int Fixed, int[] Tried)>([(first, 0, [])]);
        while (found.TryDequeue(out var parent))
        {
            var costs = Costs(hops);
            foreach (var arc in parent.Tried)
                costs[arc] = double.PositiveInfinity;
            for (int i = 0, vertex = source; i < parent.Path.Length; vertex = network.Across(parent.Path[i++], vertex))
            {
                costs[parent.Path[i]] = double.PositiveInfinity;
                if (i >= parent.Fixed && Shortest(costs, vertex, [.. locked.Except(parent.Path[..i])], Thorough).Path is { } rest)
                {
                    int[] path = [.. parent.Path[..i], .. rest];
                    yield return Sets.Sorted(path);
                    found.Enqueue((path, i, [.. i == parent.Fixed ? parent.Tried : [], parent.Path[i]]));
                }
                network.Close(vertex, costs);
            }
        }
    }

    private double[] Costs(double[] weights)
    {
        var costs = Array.ConvertAll(weights, weight => weight < 0 ? -weight : 0);
        foreach (var arc in banned)
            costs[arc] = double.PositiveInfinity;
        return costs;
    }

    private (int[]? Path, double Floor) Shortest(double[] costs, int start, int[] via, int nodes)
    {
        if (via.Length > 0)
            return new ViaSearch(network, costs, sink, via).From(start, nodes);
        var distance = network.Unreached();
        distance[sink] = 0;
        var next = network.Settle(distance, costs, start);
        if (double.IsInfinity(distance[start]))
            return (null, distance[start]);
        var path = new List<int>();
        for (var vertex = start; vertex != sink; vertex = network.Across(next[vertex], vertex))
            path.Add(next[vertex]);
        return ([.. path], distance[start]);
    }

    private IEnumerable<(int Arc, int Vertex)> Follow(int[] set)
    {
        System.Collections.Generic.HashSet<int> visited = [source];
        for (var vertex = source; vertex != sink;)
        {
            var onward = Array.FindAll(network.Leaving[vertex], arc =>
                set.Has(arc) && !visited.Contains(network.Across(arc, vertex))
            );
            if (onward.Length == 0)
                yield break;
            visited.Add(vertex = network.Across(onward[0], vertex));
            yield return (onward[0], vertex);
        }
    }
}
