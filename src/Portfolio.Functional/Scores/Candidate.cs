namespace Portfolio.Functional;

/// <summary>A caller's solution as the engine holds it.</summary>
internal sealed class Candidate<TSolution>(TSolution solution, Space<TSolution> space)
    : ISolution,
        IEquatable<Candidate<TSolution>>
{
    private readonly int _hash = UserCall.Guard("comparer", () => space.Comparer.GetHashCode(solution!));

    public TSolution Solution => solution;

    public int[] Elements => field ??= space.Source.ElementsOf(solution);

    public bool Equals(Candidate<TSolution>? other) =>
        other is not null
        && _hash == other._hash
        && UserCall.Guard("comparer", () => space.Comparer.Equals(solution, other.Solution));

    public override bool Equals(object? obj) => Equals(obj as Candidate<TSolution>);

    public override int GetHashCode() => _hash;
}
