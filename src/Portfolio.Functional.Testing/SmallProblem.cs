namespace Portfolio.Functional.Testing;

/// <summary>A generated problem that is small enough for <see cref="BruteForce"/>: the greatest expected best score on a matroid.</summary>
public sealed class SmallProblem
{
    internal SmallProblem(SmallMatroid matroid, SmallDistribution values, int k) =>
        (Matroid, Values, K) = (matroid, values, k);

    /// <summary>The number of solutions to choose.</summary>
    public int K { get; }

    /// <summary>The problem itself.</summary>
    public Problem<int> Problem => Functional.Problem.Create(Matroid.Matroid, Values.Distribution).OrThrow();

    internal SmallMatroid Matroid { get; }

    internal SmallDistribution Values { get; }

    /// <summary>A portfolio's expected best score, by enumeration.</summary>
    public double Value(IEnumerable<IEnumerable<int>> portfolio) => BruteForce.Value(portfolio, Values.Outcomes);

    /// <summary>The greatest value of any <see cref="K"/> independent sets, by enumeration.</summary>
    public double Optimum() =>
        BruteForce.Optimum(
            BruteForce.Subsets(Matroid.Matroid.Elements).Where(Matroid.Matroid.IsIndependent),
            K,
            Values.Outcomes
        );

    /// <summary>The problem, in words.</summary>
    public override string ToString() => $"k = {K}, on {Matroid}, with {Values}";
}
