namespace Portfolio.Functional;

/// <summary>The best portfolio so far, and what is known about it.</summary>
/// <param name="Portfolio">Distinct solutions, with the given entries in their places.</param>
/// <param name="Value">A rough value, on draws that every step of the solve shares.</param>
internal sealed record Incumbent(SolutionList Portfolio, double Value)
{
    /// <summary>The share of the work that is done: of its stage as a stage yields it, and of the solve afterwards.</summary>
    public double Done { get; init; }

    /// <summary>Whether no later stage should run.</summary>
    public bool IsFinal { get; init; }

    /// <summary>Whether no portfolio is better.</summary>
    public bool IsOptimal { get; init; }

    /// <summary>Whether no portfolio has more solutions.</summary>
    public bool IsLargest { get; init; }

    /// <summary>The start that won the race of the starts, if there was one.</summary>
    public IStart? Origin { get; init; }

    /// <summary>The portfolio that a search for points gave, if a search for the prize went on from it.</summary>
    public SolutionList? ForPoints { get; init; }

    /// <summary>The relaxation, if one was built, so that the bounds need not build it again.</summary>
    public TableRelaxation? Relaxation { get; init; }

    /// <summary>The solutions that were listed, if any were, so that a slow oracle need not be asked for them again.</summary>
    public SolutionList Listed { get; init; } = [];

    /// <summary>What a search of a program knows besides, or null for any other family.</summary>
    public ProgramFindings? Program { get; init; }

    /// <summary>The portfolio with its amounts.</summary>
    public Point[] Points => Program?.Portfolio ?? Point.Plain(Portfolio);

    /// <summary>What each step of the plan has done so far.</summary>
    public StepRecord[] Log { get; init; } = [];

    public bool Equals(Incumbent? other) =>
        other is not null && Points.SequenceEqual(other.Points) && (Value, Done) == (other.Value, other.Done);

    public override int GetHashCode() => HashCode.Combine(Portfolio.Length, Value, Done);
}

/// <summary>The solutions that a program's solver has given.</summary>
/// <param name="Portfolio">The best portfolio of them.</param>
/// <param name="Pool">Others that are worth keeping.</param>
/// <param name="Ceiling">A limit on any solution's expected score.</param>
internal sealed record ProgramFindings(Point[] Portfolio, Point[] Pool, double Ceiling);

/// <summary>What one step of a plan did.</summary>
/// <param name="Step">The step.</param>
/// <param name="Value">The rough value that it reached, or null if it gave no portfolio.</param>
/// <param name="Work">The work that it took.</param>
internal sealed record StepRecord(IPlanStep Step, double? Value, long Work);
