using LanguageExt;

namespace Portfolio.Functional.IO;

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

    /// <summary>
    /// The elements that a typed name stands for: one, or the roles of one person. Otherwise the reason that it stands for
    /// none.
    /// </summary>
    public Func<string, Naming?> Name { get; init; } = _ => null;

    /// <summary>A solution's cells under fixed headings, if it has such.</summary>
    public Tabulation? Table { get; init; }

    /// <summary>For a bracket: the teams, and then each round's winners.</summary>
    public Func<Solution<string>, string[][]>? Rounds { get; init; }

    /// <summary>Whether the output shows each solution's cost, mean and range.</summary>
    public bool ShowsRanges { get; init; }

    public Func<string, double>? Cost { get; init; }

    /// <summary>Whether some elements come in amounts, so that a saved CSV has a column for them.</summary>
    public bool HasAmounts { get; init; }

    /// <summary>For a program: the value of every variable that is neither binary nor 0.</summary>
    public Func<Solution<string>, Either<Failure, IReadOnlyDictionary<string, double>>>? Amounts { get; init; }

    /// <summary>The order in which to show the solution in a place of the portfolio.</summary>
    public Func<Solution<string>, int, Solution<string>> Arrange { get; init; } = (solution, _) => solution;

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
}

/// <summary>What a typed name stands for.</summary>
/// <param name="Ids">The elements.</param>
/// <param name="Reason">Why there are none.</param>
/// <param name="IsLeftOut">Whether it is in the file, and was left out.</param>
internal sealed record Naming(string[] Ids, string? Reason = null, bool IsLeftOut = false);

/// <summary>A solution as a row of a table.</summary>
internal sealed record Tabulation(string[] Headings, Func<Solution<string>, string[]> Cells);

/// <summary>A site's file of entries.</summary>
internal interface IUpload
{
    /// <summary>Why the site could not take so many solutions; null if it can.</summary>
    string? Refusal(int count);

    string Text(SolutionPortfolio<string> portfolio);
}
