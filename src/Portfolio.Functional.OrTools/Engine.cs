namespace Portfolio.Functional.OrTools;

/// <summary>A solver's answer, and the work that it took by the solver's own deterministic count.</summary>
internal readonly record struct Solved(Answer Answer, double Work);

/// <summary>A solver with a program in it. Its elements are the binary variables. Several threads may call it at once.</summary>
internal abstract class Engine(int[] binaries, LinearProgram? program)
{
    public int[] Binaries => binaries;

    /// <summary>The rows that answers are checked against. CP-SAT checks a model of its own by itself.</summary>
    public LinearProgram? Program => program;

    /// <summary>Maximises the weights within the program and these further rows on the elements. It prints nothing.</summary>
    public abstract Solved Solve(Query query, Inequality[] rows, double work, CancellationToken cancellation);

    /// <summary>The binaries at 1, unless the point breaks the program.</summary>
    protected int[]? Checked(double[] point) =>
        program?.Violation(point) is null
            ? Array.FindAll(Sets.All(binaries.Length), e => point[binaries[e]] > 0.5)
            : null;
}
