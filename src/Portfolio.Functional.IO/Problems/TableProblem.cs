using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A problem read from tables, and an account of the reading.</summary>
public sealed class TableProblem
{
    // The check draws a field, so it waits until the notices are asked for.
    private readonly Lazy<string?> _fieldNotice;

    internal TableProblem(Loaded loaded, Problem<string> problem)
    {
        Problem = problem;
        Loaded = loaded;
        _fieldNotice = new(() => FieldCheck.Run(loaded));
    }

    /// <summary>What the tables describe. If they list entries whose games have begun, it has those entries with their locks.</summary>
    public Problem<string> Problem { get; }

    /// <summary>Null unless the options have features.</summary>
    public TableFeatures? Features => Loaded.Features;

    /// <summary>How many entries a site's entries file lists, or null for any other table.</summary>
    public int? EntryCount => Loaded.UnderWay is { Count: > 0 } entries ? entries.Count : null;

    /// <summary>A line for each table on what was read and ignored, and then one for each guess or assumption.</summary>
    public IReadOnlyList<string> Notices =>
        _fieldNotice.Value is { } fieldNotice
            ? [.. Loaded.Summaries, .. Loaded.Notices, fieldNotice]
            : [.. Loaded.Summaries, .. Loaded.Notices];

    /// <summary>
    /// The same contest with the means that prices and popularity imply, to value a portfolio on. Null unless the elements have both. See
    /// <see cref="Crowd"/>.
    /// </summary>
    public Problem<string>? IfCrowdIsRight =>
        Loaded.Terms?.Crowd is { } values ? Problem.WithDistribution(values).Value() : null;

    internal Loaded Loaded { get; }

    /// <summary>
    /// The portfolio, or a request for <see cref="ProblemOptions.Failed"/> if its value rests on a failed or missing run
    /// whose price the table does not show.
    /// </summary>
    public Either<Failure, SolutionPortfolio<string>> Confirm(SolutionPortfolio<string> portfolio) =>
        Loaded.Confirm(portfolio);

    /// <summary>What all of a portfolio's entries win in the contest, with the entry fee of the options.</summary>
    public Either<Failure, Payout> Payout(IEnumerable<IEnumerable<string>> portfolio, Seed seed) =>
        Payouts.Of(Problem, portfolio, seed, Loaded.Terms?.EntryFee);

    /// <summary>Line-ups as their site takes them. Other problems, and more line-ups than the site allows, are refused.</summary>
    public Either<Failure, string> ToUpload(IEnumerable<IEnumerable<string>> portfolio)
    {
        var lineups = portfolio.Select(Problem.Family.Check).ToArray();
        var refusal = Loaded.UploadRefusal(lineups.Length)
            ?? lineups.Select(lineup => lineup.Error()).OfType<Failure>().FirstOrDefault();
        if (refusal is not null)
            return refusal;
        var seated = new SolutionPortfolio<string>(
            lineups.Select((lineup, place) => Loaded.Wording.Arrange((Solution<string>)lineup, place))
        );
        if (Loaded.LockRefusal(seated) is { } broken)
            return broken;
        return Loaded.Wording.Upload!.Text(seated);
    }

    internal static Either<Failure, TableProblem> Of(Loaded loaded)
    {
        if (loaded.UnderWay is not { } entries)
            return new TableProblem(loaded, loaded.Problem);
        return loaded
            .Problem.Ban(entries.Barred)
            .Bind(problem =>
                entries.HaveBegun ? problem.WithEntries(Enumerable.Range(0, entries.Count).Select(entries.At)) : problem
            )
            .MapLeft(loaded.Labelled)
            .Map(problem => new TableProblem(loaded, problem));
    }
}
