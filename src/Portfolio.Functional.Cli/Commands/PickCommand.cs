using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class PickCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var (path, values, absent) = (
            arguments.Required("--portfolio"),
            arguments.Required("--values"),
            arguments.Number("--absent")
        );
        var options = OptionTable.Parse(arguments);
        var reading = new Reading(options.Mappings, options.DecimalMark);
        if (arguments.Fault() is { } fault)
            return fault;
        return from saved in files.Read(path, PortfolioFile.Read)
            from table in files.Read(values, Table.Read)
            from known in ValuesSheet.Read(
                table,
                [.. saved.Portfolio.SelectMany(solution => solution).Distinct()],
                absent,
                reading
            )
            let noticed = Noticed(reading, host)
            let sense = options.Minimize ? Sense.Minimize : saved.Sense ?? Sense.Maximize
            select Show(
                Estimator.Pick(saved.Portfolio, id => known[id], sense),
                saved.Portfolio,
                arguments.Has("--json"),
                host
            );
    }

    private static Unit Noticed(Reading reading, Host host)
    {
        foreach (var sheet in reading.Sheets)
            host.Error.WriteLine($"read: {Phrases.Printable(sheet.Summary)}");
        foreach (var notice in reading.Notices)
            host.Notice(Phrases.Printable(notice));
        return Unit.Default;
    }

    private static Unit Show(
        IReadOnlyList<RankedSolution> ranking,
        SolutionPortfolio<string> portfolio,
        bool asJson,
        Host host
    )
    {
        if (!asJson)
            Terminal.Show(ranking, portfolio, host);
        else
            host.Output.Write(
                ResultDocument.Json(json =>
                {
                    json.WriteStartArray("ranking");
                    foreach (var ranked in ranking)
                    {
                        json.WriteStartObject();
                        json.WriteNumber("solution", ranked.Index + 1);
                        json.WriteNumber("score", ranked.Score);
                        json.WriteEndObject();
                    }
                    json.WriteEndArray();
                })
            );
        return Unit.Default;
    }
}
