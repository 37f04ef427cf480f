namespace Portfolio.Functional.IO;

/// <summary>One kind of problem: how its table is read, and how its solutions are put into words.</summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="Summary">What a solution is, and the columns of its file.</param>
/// <param name="Example">Arguments that solve one.</param>
/// <param name="Needs">The options that it cannot do without.</param>
/// <param name="Takes">The other options of its own.</param>
/// <param name="Load">Reads it; null after a fault.</param>
internal sealed record Kind(
    string Name,
    string Summary,
    string Example,
    ProblemOption[] Needs,
    ProblemOption[] Takes,
    Func<Table, ProblemOptions, Reading, Parts?> Load
)
{
    /// <summary>The flags that it turns down, although they are among those of every kind or of a topic that it takes.</summary>
    public string[] Refuses { get; init; } = [];
}
