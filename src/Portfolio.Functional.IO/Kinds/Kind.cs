using System.Globalization;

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
    string[] Needs,
    string[] Takes,
    Func<Table, ProblemOptions, Reading, Parts?> Load
);

/// <summary>What a kind reads from its table.</summary>
internal sealed record Parts(Family<string> Family, Distribution<string> Distribution, Wording Wording, bool Minimize = false)
{
    public static Parts? Of(Family<string>? family, Distribution<string>? distribution, Wording wording, bool minimize = false) =>
        family is null || distribution is null ? null : new(family, distribution, wording, minimize);
}

/// <summary>A kind's solutions in the user's terms.</summary>
/// <param name="Noun">What one solution is called.</param>
internal sealed record Wording(string Noun)
{
    /// <summary>An element's readable name.</summary>
    public Func<string, string> Label { get; init; } = id => id;

    /// <summary>A solution as a phrase; null if it is just its elements' labels.</summary>
    public Func<Solution<string>, string>? Describe { get; init; }

    /// <summary>The readable columns of a saved CSV.</summary>
    public string[] Columns { get; init; } = [];

    /// <summary>Those columns for an element at a position in its solution.</summary>
    public Func<string, int, string[]> Details { get; init; } = (_, _) => [];

    public static string Plain(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);
}
