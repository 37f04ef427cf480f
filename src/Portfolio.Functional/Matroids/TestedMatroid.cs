namespace Portfolio.Functional;

/// <summary>A matroid known only by a test of whole sets: a user's function, a list of bases, or a dual.</summary>
/// <param name="count">The number of elements.</param>
/// <param name="test">Whether a sorted set is independent.</param>
/// <param name="identity">What the test was made from, which decides equality.</param>
/// <param name="isClaimed">Whether the test rests on a user's function.</param>
internal sealed class TestedMatroid(int count, Func<int[], bool> test, object identity, bool isClaimed = false)
    : Independence(count)
{
    public override bool IsClaimed => isClaimed;

    protected override object?[] Parts => [Count, identity];

    public static TestedMatroid FromBases(int count, int[][] bases) =>
        new(count, set => bases.Any(basis => set.All(basis.Has)), bases);

    /// <summary>A set is independent in the dual when the rest still holds a base.</summary>
    public static TestedMatroid Dual(Independence primal) =>
        new(
            primal.Count,
            set => primal.Greedy(Sets.All(primal.Count).Minus(set)).Length == primal.Rank,
            primal,
            primal.IsClaimed
        );

    public override Grower Start() => new Listed(test);

    private sealed class Listed(Func<int[], bool> test) : Grower
    {
        private readonly List<int> _held = [];

        public override bool CanAdd(int e) => test(Sets.Sorted(_held.Append(e)));

        public override void Add(int e) => _held.Add(e);

        public override void Clear() => _held.Clear();
    }
}
