using LanguageExt;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>Run times read from tables, and an account of the reading.</summary>
public sealed class TableRuns
{
    internal TableRuns(Loaded loaded) =>
        (Runs, Features, Notices) = (loaded.Runs!, loaded.Features, [.. loaded.Summaries, .. loaded.Notices]);

    /// <summary>What the table describes.</summary>
    public RunTimes<string> Runs { get; }

    /// <summary>Null unless the options have features.</summary>
    public TableFeatures? Features { get; }

    /// <summary>A line for each table on what was read and ignored, and then one for each guess or assumption.</summary>
    public IReadOnlyList<string> Notices { get; }
}

/// <summary>Reads run times as the command line's kind <c>schedule</c> does, and saves schedules and opens them again.</summary>
public static class ScheduleFile
{
    /// <summary>Any table of run times that <c>list</c> reads. The options need a <see cref="ProblemOptions.Cutoff"/>.</summary>
    public static Either<Failure, TableRuns> Open(Table table, ProblemOptions options) =>
        ProblemFile.Load(ScheduleKind.Kind, table, options).Map(loaded => new TableRuns(loaded));

    /// <summary>Opens a schedule that was saved as JSON of format 1, or as a table with columns <c>solution</c>, <c>id</c> and <c>seconds</c>.</summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    public static Either<Failure, Schedule<string>> Read(Stream stream, string name) =>
        PortfolioFile.Open(stream, name).Bind(file => Of(file.Usual, name));

    /// <summary>A schedule alone as JSON of format 1.</summary>
    public static string ToJson(Schedule<string> schedule) =>
        ResultDocument.Json(json =>
        {
            json.WriteNumber(ResultField.Format.Name(), ResultDocument.Format);
            json.WriteString(ResultField.Sense.Name(), ResultDocument.Word(Sense.Minimize));
            Plan.Of(schedule).Write(json);
        });

    /// <summary>A schedule as CSV, with a row for each turn.</summary>
    public static string ToCsv(Schedule<string> schedule) =>
        PortfolioCsv.Write(Plan.Of(schedule), null, Sense.Minimize, new(""));

    internal static Either<Failure, Schedule<string>> Of(Plan plan, string name) =>
        plan.Schedule is { } schedule
            ? schedule
            : Faults.Invalid(
                $"{name} is not a schedule, which has one solver in each solution, and a number of \"seconds\" for each."
            );
}
