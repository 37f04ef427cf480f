namespace Portfolio.Functional;

/// <summary>A solution and each of these must each hold so many elements that the other lacks. With 0, they need only differ.</summary>
internal sealed record Separation(int[][] Others, int Least)
{
    /// <summary>The first of the others that the solution is too like.</summary>
    public int[]? TooNear(int[] solution)
    {
        foreach (var other in Others)
        {
            var shared = solution.Shared(other);
            if (Math.Min(solution.Length, other.Length) - shared < Least || 2 * shared == solution.Length + other.Length)
                return other;
        }
        return null;
    }
}
