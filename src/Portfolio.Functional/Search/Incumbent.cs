namespace Portfolio.Functional;

/// <summary>What a step has shown about its portfolio.</summary>
[Flags]
internal enum Verdict
{
    Open = 0,

    /// <summary>No later stage should run.</summary>
    Final = 1,

    /// <summary>No portfolio has more solutions.</summary>
    Largest = 2,

    /// <summary>No portfolio is better.</summary>
    Optimal = 4,

    Proved = Final | Largest | Optimal,
}

/// <summary>What a step gives: the best portfolio so far.</summary>
/// <param name="Portfolio">Distinct solutions, with the given entries in their places.</param>
/// <param name="Value">A rough value, on draws that every step of the solve shares.</param>
/// <param name="Done">The share of the step that is done.</param>
/// <param name="Verdict">What the step has shown.</param>
internal sealed record Incumbent<TSolution>(
    TSolution[] Portfolio,
    double Value,
    double Done = 1,
    Verdict Verdict = Verdict.Open
)
{
    public bool IsFinal => Verdict.HasFlag(Verdict.Final);
}
