namespace Portfolio.Functional;

/// <summary>A caller's solution as the engine holds it.</summary>
internal sealed class Candidate<TSolution>(TSolution solution, Space<TSolution> space)
    : ISolution,
        IEquatable<Candidate<TSolution>>
{
    private readonly int _hash = UserCall.Guard("comparer", (space.Comparer, solution), static given =>
        given.Comparer.GetHashCode(given.solution!)
    );

    public TSolution Solution => solution;

    public int[] Elements => field ??= space.Source.ElementsOf(solution);

    public bool Equals(Candidate<TSolution>? other) =>
        other is not null && _hash == other._hash && AreSame(space.Comparer, solution, other.Solution);

    public static bool AreSame(IEqualityComparer<TSolution> comparer, TSolution first, TSolution second) =>
        UserCall.Guard("comparer", (comparer, first, second), static given =>
            given.comparer.Equals(given.first, given.second)
        );

    public override bool Equals(object? obj) => Equals(obj as Candidate<TSolution>);

    public override int GetHashCode() => _hash;
}
