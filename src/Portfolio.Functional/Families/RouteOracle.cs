using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The simple paths between two vertices. Weights are costs negated, and a positive one counts as 0.</summary>
internal sealed class RouteOracle(Network network, int source, int sink, int[] locked, int[] banned)
    : Oracle(network.Arcs)
{
    // The work of a search through locked arcs, which is never less than a few shortest paths for each of them.
    private const double Thorough = 1e10;
    private const double Brief = 2e6;
    private const int LeastSearchesEach = 24;

    public Network Network => network;

    public int Source => source;

    public int Sink => sink;

    public int[] Locked => locked;

    public int[] Banned => banned;

    public override double CallCost => Cost.ShortestPath(Count, locked.Length);

    public override bool TakesOnlyCosts => true;

    protected override object?[] Parts => [network, source, sink, locked, banned];

    protected override Answer Optimize(Query query, Meter meter)
    {
        var via = locked.With(query.Locked);
        var (path, floor) = Shortest(Costs(query), source, via, query.Thorough ? Thorough : Brief, meter);
        return new(path is null ? null : Sets.Sorted(path), query.LooseCeiling() - floor);
    }

    // Minimising, the values' signs are as the user gave them.
    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative) =>
        sense == Sense.Maximize
            ? Failure.NotApplicable("Routes are minimised: the longest path has no efficient oracle.")
        : nonNegative ? this
        : Failure.Invalid(
            "A route's travel times cannot be negative, and this distribution allows it. A log-normal one does not."
        );

    public override Oracle Pin(int[] locked, int[] banned) => new RouteOracle(network, source, sink, locked, banned);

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
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        var path = Arrange(solution);
        foreach (var start in rng.Choose(Enumerable.Range(0, path.Length), wanted / 4))
        {
            var costs = Costs(query);
            foreach (var arc in path.Skip(start).Take(1 + rng.Below(1 + path.Length / 4)).Except(locked))
                costs[arc] = double.PositiveInfinity;
            if (Shortest(costs, source, locked, Brief, meter).Path is { } detour)
                yield return Sets.Sorted(detour);
        }
    }

    /// <summary>Every path once, as in Yen's method: each differs from an earlier one first at some arc.</summary>
    public override IEnumerable<int[]> Enumerate(Meter meter)
    {
        int[]? Onward(double[] costs, int start, int[] via)
        {
            var (path, floor) = Shortest(costs, start, via, Brief, meter);
            if (path is null && double.IsFinite(floor))
                meter.GiveUp();
            return path;
        }

        var hops = new Query(Sets.Filled(Count, -1));
        if (Onward(Costs(hops), source, locked) is not { } first)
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
                if (i >= parent.Fixed && Onward(costs, vertex, [.. locked.Except(parent.Path[..i])]) is { } rest)
                {
                    int[] path = [.. parent.Path[..i], .. rest];
                    yield return Sets.Sorted(path);
                    found.Enqueue((path, i, [.. i == parent.Fixed ? parent.Tried : [], parent.Path[i]]));
                }
                network.Close(vertex, costs);
            }
        }
    }

    /// <summary>Each arc's cost, which is infinite if it is banned.</summary>
    public double[] Costs(Query query)
    {
        var weights = query.Weights;
        var costs = GC.AllocateUninitializedArray<double>(weights.Length);
        for (var arc = 0; arc < costs.Length; arc++)
            costs[arc] = double.MaxNative(0, -weights[arc]);
        foreach (var arc in banned.Concat(query.Banned))
            costs[arc] = double.PositiveInfinity;
        return costs;
    }

    private (int[]? Path, double Floor) Shortest(double[] costs, int start, int[] via, double work, Meter meter) =>
        via.Length == 0
            ? network.Shortest(costs, start, sink, meter)
            : new ViaSearch(network, costs, sink, via, meter).From(
                start,
                (int)
                    Math.Clamp(
                        work / Cost.ShortestPath(Count, 0),
                        LeastSearchesEach * via.Length,
                        Math.Max(200_000, LeastSearchesEach * via.Length)
                    )
            );

    private IEnumerable<(int Arc, int Vertex)> Follow(int[] set)
    {
        System.Collections.Generic.HashSet<int> visited = [source];
        for (var vertex = source; vertex != sink; )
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
