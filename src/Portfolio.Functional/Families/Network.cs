using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A graph for routing, with shortest paths computed backwards from where they end.</summary>
internal sealed class Network(int[] tails, int[] heads, int vertices, bool undirected) : ComparedByValue
{
    private readonly Entering _entering = new(Incident(undirected ? [heads, tails] : [heads], vertices), tails, heads);

    public int Arcs => tails.Length;

    public int Vertices => vertices;

    public int[][] Leaving { get; } = Incident(undirected ? [tails, heads] : [tails], vertices);

    protected override object?[] Parts => [tails, heads, undirected];

    public int Across(int arc, int vertex) => tails[arc] == vertex ? heads[arc] : tails[arc];

    public int[] Ends(int arc) => [tails[arc], heads[arc]];

    /// <summary>The cheapest path in travel order, and its cost; null and infinity if there is none.</summary>
    public (int[]? Path, double Cost) Shortest(double[] costs, int from, int to, Meter meter)
    {
        var distance = Unreached();
        distance[to] = 0;
        var next = Settle(distance, costs, meter, from);
        if (double.IsInfinity(distance[from]))
            return (null, distance[from]);
        var path = new List<int>();
        for (var vertex = from; vertex != to; vertex = Across(next[vertex], vertex))
            path.Add(next[vertex]);
        return ([.. path], distance[from]);
    }

    /// <summary>The vertices from which an arc can be taken.</summary>
    public int[] Starts(int arc) => undirected ? [tails[arc], heads[arc]] : [tails[arc]];

    /// <summary>
    /// Dijkstra's algorithm, in place: lowers each distance to the least cost of reaching a vertex plus that vertex's own.
    /// Returns each vertex's next arc. An infinite cost closes an arc.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Settle(double[] distance, double[] costs, Meter meter, int stopAt = -1)
    {
        meter.Charge(Cost.ShortestPath(Arcs, 0));
        var next = new int[vertices];
        var queue = new PriorityQueue<int, double>();
        for (var vertex = 0; vertex < vertices; vertex++)
            if (double.IsFinite(distance[vertex]))
                queue.Enqueue(vertex, distance[vertex]);
        while (queue.TryDequeue(out var vertex, out var reached) && vertex != stopAt)
        {
            if (reached > distance[vertex])
                continue;
            foreach (var (arc, before) in _entering.At(vertex))
            {
                if (reached + costs[arc] >= distance[before])
                    continue;
                (distance[before], next[before]) = (reached + costs[arc], arc);
                queue.Enqueue(before, distance[before]);
            }
        }
        return next;
    }

    public double[] Unreached()
    {
        var distance = new double[vertices];
        Array.Fill(distance, double.PositiveInfinity);
        return distance;
    }

    /// <summary>Closes every arc at a vertex.</summary>
    public void Close(int vertex, double[] costs)
    {
        foreach (var arc in Leaving[vertex])
            costs[arc] = double.PositiveInfinity;
        foreach (var (arc, _) in _entering.At(vertex))
            costs[arc] = double.PositiveInfinity;
    }

    private static int[][] Incident(int[][] ends, int vertices) =>
        Sets.Owners(
            Array.ConvertAll(Sets.All(ends[0].Length), arc => Array.ConvertAll(ends, end => end[arc])),
            vertices
        );

    /// <summary>The arcs into each vertex and where they come from, in one array, so that a search reads memory in order.</summary>
    private sealed class Entering
    {
        private readonly int[] _starts;
        private readonly (int Arc, int From)[] _arcs;

        public Entering(int[][] byVertex, int[] tails, int[] heads)
        {
            _starts = new int[byVertex.Length + 1];
            _arcs = new (int, int)[byVertex.Sum(arcs => arcs.Length)];
            var filled = 0;
            for (var vertex = 0; vertex < byVertex.Length; vertex++)
            {
                foreach (var arc in byVertex[vertex])
                    _arcs[filled++] = (arc, tails[arc] == vertex ? heads[arc] : tails[arc]);
                _starts[vertex + 1] = filled;
            }
        }

        public ReadOnlySpan<(int Arc, int From)> At(int vertex) => _arcs.AsSpan(_starts[vertex].._starts[vertex + 1]);
    }
}
