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

        public override bool CanAdd(int e) => Root(tails[e]) != Root(heads[e]);

        public override void Add(int e)
        {
            var (large, small) = (Root(tails[e]), Root(heads[e]));
            if (_links[large] > _links[small])
                (large, small) = (small, large);
            _links[large] += _links[small] - 1;
            _links[small] = large + 1;
        }

        public override void Clear() => Array.Clear(_links);

        private int Root(int vertex)
        {
            while (_links[vertex] > 0)
                vertex = _links[vertex] - 1;
            return vertex;
        }
    }
}
