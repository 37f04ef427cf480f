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
internal sealed record Parts(
    Family<string> Family,
    Distribution<string> Distribution,
    Wording Wording,
    bool Minimize = false
)
{
    /// <summary>The user's rules on a solution.</summary>
    public Rule<string>[] Rules { get; init; } = [];

    /// <summary>What is added to every score.</summary>
    public double Constant { get; init; }

    /// <summary>The rows that are the elements, where there are such.</summary>
    public Elements? Elements { get; init; }

    /// <summary>Reads a table of how opponents pick, if the kind has a layout of its own for that.</summary>
    public Func<Table, Func<string, double>?>? Popularity { get; init; }

    /// <summary>The parts of a kind whose rows are its elements, with any rules on them.</summary>
    public static Parts? Of(
        Family<string>? family,
        Elements elements,
        Wording wording,
        ProblemOptions options,
        Reading reading
    ) =>
        Of(family, Values.Read(elements, options, reading), wording) is { } parts
            ? parts with
            {
                Rules = RuleOptions.Read(elements, options, reading),
                Elements = elements,
            }
            : null;

    public static Parts? Of(
        Family<string>? family,
        Distribution<string>? distribution,
        Wording wording,
        bool minimize = false
    ) => family is null || distribution is null ? null : new(family, distribution, wording, minimize);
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

    /// <summary>The elements that a typed name stands for: one, or the roles of one person. Otherwise the reason that it stands for none.</summary>
    public Func<string, Naming?> Name { get; init; } = _ => null;

    /// <summary>A solution's cells under fixed headings, if it has such.</summary>
    public Tabulation? Table { get; init; }

    /// <summary>For a bracket: the teams, and then each round's winners.</summary>
    public Func<Solution<string>, string[][]>? Rounds { get; init; }

    /// <summary>Whether the output shows each solution's cost, mean and range.</summary>
    public bool ShowsRanges { get; init; }

    public Func<string, double>? Cost { get; init; }

    /// <summary>Notices about a finished portfolio.</summary>
    public Func<SolutionPortfolio<string>, IEnumerable<string>> Review { get; init; } = _ => [];

    /// <summary>How a site takes the solutions, or the reason that it cannot.</summary>
    public IUpload? Upload { get; init; }

    /// <summary>The failure, with each of these ids that it quotes followed by its name.</summary>
    public Failure Labelled(Failure failure, IEnumerable<string> ids) =>
        new(
            failure.Kind,
            failure.Faults.Select(fault =>
                fault with
                {
                    Message = ids.Where(id => Label(id) != id && fault.Message.Contains(id, StringComparison.Ordinal))
                        .Aggregate(fault.Message, (text, id) => text.Replace($"'{id}'", $"'{id}' ({Label(id)})")),
                }
            )
        );

    public static string Plain(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);
}

/// <summary>What a typed name stands for.</summary>
/// <param name="Ids">The elements.</param>
/// <param name="Trouble">Why there are none.</param>
/// <param name="IsLeftOut">Whether it is in the file, and was left out.</param>
internal sealed record Naming(string[] Ids, string? Trouble = null, bool IsLeftOut = false);

/// <summary>A solution as a row of a table.</summary>
internal sealed record Tabulation(string[] Headings, Func<Solution<string>, string[]> Cells);

/// <summary>A site's file of entries.</summary>
internal interface IUpload
{
    /// <summary>Why the site could not take so many solutions; null if it can.</summary>
    string? Refusal(int count);

    string Text(SolutionPortfolio<string> portfolio);
}
