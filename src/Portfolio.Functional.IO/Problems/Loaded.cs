using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A problem read from a table, with the words for its solutions.</summary>
internal sealed record Loaded(Kind Kind, Problem<string> Problem, Wording Wording, string[] Summaries, string[] Notices)
{
    /// <summary>The contest, if there is one.</summary>
    public ContestTerms? Terms { get; init; }

    /// <summary>The run times, if the kind is a schedule.</summary>
    public RunTimes<string>? Runs { get; init; }

    public TableFeatures? Features { get; init; }

    /// <inheritdoc cref="Reading.Scenarios"/>
    public string[]? Labels { get; init; }

    /// <summary>The user's entries, if the table lists them. They are not yet part of <see cref="Problem"/>.</summary>
    public EntriesUnderWay? UnderWay { get; init; }

    /// <inheritdoc cref="Reading.LateQuestion"/>
    public Func<IEnumerable<string>, Failure?> LateQuestion { get; init; } = _ => null;

    /// <summary>The portfolio, unless its value rests on something that the table does not say.</summary>
    public LanguageExt.Either<Failure, SolutionPortfolio<string>> Confirm(SolutionPortfolio<string> portfolio) =>
        LateQuestion(portfolio.SelectMany(solution => solution)) is { } question ? question : portfolio;

    /// <summary>Why these solutions cannot be uploaded for entries that are under way; null if they can.</summary>
    public Failure? LockRefusal(SolutionPortfolio<string> portfolio)
    {
        var broken = Enumerable
            .Range(0, portfolio.Count)
            .Where(place => UnderWay?.Allows(portfolio[place], place) == false)
            .ToArray();
        return broken.Length == 0
            ? null
            : Faults.Invalid(
                $"--upload: line-up {broken[0] + 1} changes a locked slot of its entry, or adds a player whose game has begun."
            );
    }

    /// <summary>The failure, with each id that it quotes followed by its name.</summary>
    public Failure Labelled(Failure failure) => Wording.Labelled(failure, Problem.Family.Elements);

    /// <summary>Why so many solutions cannot be saved as a site's upload; null if they can.</summary>
    public Failure? UploadRefusal(int count)
    {
        var reason = Wording.Upload is null
            ? "--upload needs line-ups from a site's export."
            : Wording.Upload.Refusal(count);
        return reason is null ? null : Faults.Invalid(reason);
    }
}
