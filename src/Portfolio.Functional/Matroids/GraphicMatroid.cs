using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The forests of a graph, by union-find.</summary>
internal sealed class GraphicMatroid(int[] tails, int[] heads, int vertices) : Independence(tails.Length)
{
    protected override object?[] Parts => [tails, heads];

    public override Grower Start() => new Forest(tails, heads, vertices);

    public override string Obstacle(int[] independent, int e, Func<int, string> name) =>
        $"it holds the cycle {Sets.Names(Circuit(independent, e), name)}";

    private sealed class Forest(int[] tails, int[] heads, int vertices) : Grower
    {
        // A vertex's parent plus one, or for a root one less than its tree's size, negated: all zeros is the empty forest.
        private readonly int[] _links = new int[vertices];

        [MethodImpl(Lanes.Hot)]
        public override bool CanAdd(int e) => Root(tails[e]) != Root(heads[e]);

        [MethodImpl(Lanes.Hot)]
        public override void Add(int e)
        {
            var (large, small) = (Root(tails[e]), Root(heads[e]));
            if (_links[large] > _links[small])
                (large, small) = (small, large);
            _links[large] += _links[small] - 1;
            _links[small] = large + 1;
        }

        public override void Clear() => Array.Clear(_links);

        // Cutting off leaves until there are none leaves only the cycle. A leaf's edge is the exclusive or of its edges.
        [MethodImpl(Lanes.Hot)]
        public override int[] Replaceable(int[] held, int e)
        {
            var ends = new (int Degree, int Edges)[vertices];
            void Count(int edge, int change)
            {
                ends[tails[edge]] = (ends[tails[edge]].Degree + change, ends[tails[edge]].Edges ^ edge);
                ends[heads[edge]] = (ends[heads[edge]].Degree + change, ends[heads[edge]].Edges ^ edge);
            }

            Count(e, 1);
            foreach (var edge in held)
                Count(edge, 1);
            for (var vertex = 0; vertex < vertices; vertex++)
            {
                for (var leaf = vertex; ends[leaf].Degree == 1; )
                {
                    var edge = ends[leaf].Edges;
                    Count(edge, -1);
                    leaf ^= tails[edge] ^ heads[edge];
                }
            }
            List<int> path = [];
            for (var (at, edge) = (heads[e], e); at != tails[e]; at ^= tails[edge] ^ heads[edge])
                path.Add(edge ^= ends[at].Edges);
            return [.. path];
        }

        [MethodImpl(Lanes.Inline)]
        private int Root(int vertex)
        {
            var (links, root) = (_links, vertex);
            while (links[root] > 0)
                root = links[root] - 1;
            if (root != vertex)
                links[vertex] = root + 1;
            return root;
        }
    }
}
