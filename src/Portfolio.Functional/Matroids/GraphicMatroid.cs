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
