namespace Portfolio.Functional;

/// <summary>A solution and each of these must each hold so many elements that the other lacks. With 0, they need only differ.</summary>
internal sealed record Separation(IEnumerable<int[]> Others, int Least)
{
    /// <summary>Whether a solution is one of the others. A caller who keeps them hashed saves hashing them again.</summary>
    public Func<int[], bool> IsTaken
    {
        get => field ??= Others.ToHashSet(Sets.Comparer).Contains;
        init;
    }

    /// <summary>The first of the others that the solution is too like.</summary>
    public int[]? TooNear(int[] solution)
    {
        if (Least == 0)
            return IsTaken(solution) ? solution : null;
        foreach (var other in Others)
        {
            var shared = solution.Shared(other);
            var leastUnshared = Math.Min(solution.Length, other.Length) - shared;
            if (leastUnshared < Least)
                return other;
        }
        return null;
    }

    /// <summary>The inequality that a point breaks by being too like another solution, or null if it is far enough.</summary>
    /// <param name="other">That solution.</param>
    /// <param name="shared">How much of it the point holds.</param>
    /// <param name="size">How much the point holds in all.</param>
    /// <param name="count">The number of elements.</param>
    public Inequality? Broken(int[] other, double shared, double size, int count)
    {
        const double Rounding = 1e-4;
        if (other.Length - shared < Least - Rounding)
            return Inequality.AtMost(other, other.Length - Least);
        if (size - shared < Least - Rounding)
            return Inequality.AtLeast(Sets.All(count).Minus(other), Least);
        var distance = other.Length + size - 2 * shared;
        return distance < 1 - Rounding ? Inequality.Excluding(other, count) : null;
    }

    /// <summary>Rows that keep a set of so many possible elements far enough from all the others.</summary>
    public IEnumerable<Inequality> Inequalities(int count) =>
        Others.SelectMany<int[], Inequality>(other =>
            Least == 0
                ? [Inequality.Excluding(other, count)]
                :
                [
                    Inequality.AtMost(other, other.Length - Least),
                    Inequality.AtLeast(Sets.All(count).Minus(other), Least),
                ]
        );
}
