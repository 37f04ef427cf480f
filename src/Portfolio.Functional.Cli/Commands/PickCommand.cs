using System.Text.Json;
using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class PickCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var path = arguments.Required("--portfolio");
        var scenariosPath = arguments.Text("--scenarios");
        var tablePath = scenariosPath ?? arguments.Required("--values");
        var absent = arguments.Number("--absent");
        var options = OptionTable.Parse(arguments);
        var reading = new Reading(options.Mappings, options.DecimalMark)
        {
            Ignored = ProblemFile.Items(options.Ignore),
            Solved = ProblemFile.Items(options.Solved),
        };
        if (options.Minimize && options.Maximize)
            arguments.Reject("--minimize and --maximize contradict each other. Use one.");
        if (scenariosPath is not null && arguments.Has("--values"))
            arguments.Reject("--values and --scenarios both give the values. Use one.");
        if (arguments.Fault() is { } fault)
            return fault;

        Unit Deliver(Action show, string list, IEnumerable<(string? Scenario, RankedSolution Ranked)> rows)
        {
            host.Announce(reading.Sheets.Select(sheet => sheet.Summary), reading.Notices);
            if (arguments.Has("--explain"))
                host.Explain("Nothing is searched: each saved solution is scored under the given values.");
            if (arguments.Has("--json"))
                host.Output.Write(
                    ResultDocument.Json(json =>
                    {
                        Write(json, list, rows);
                        ResultDocument.WriteNotices(json, host.Notices);
                    })
                );
            else
                show();
            return Unit.Default;
        }

        Either<Failure, Unit> Rank(SolutionPortfolio<string> portfolio, string[] ids, Table table) =>
            from values in ValuesSheet.Read(table, ids, absent, reading)
            let ranking = Estimator.Pick(portfolio, id => values[id])
            select Deliver(
                () => Terminal.Show(ranking, portfolio, host),
                "ranking",
                ranking.Select(ranked => ((string?)null, ranked))
            );

        Either<Failure, Unit> PickInEach(SolutionPortfolio<string> portfolio, string[] ids, Table table)
        {
            reading.Sense = portfolio.Sense;
            var places = ids.Index().ToDictionary(id => id.Item, id => id.Index);
            var ranker = Ranker.Create(portfolio, id => places[id]);
            return from rows in ValueRows.Read(table, ids, absent, reading)
                let picks = Array.ConvertAll(rows, row =>
                    (Scenario: (string?)row.Label, Ranked: ranker.Best(row.Values))
                )
                select Deliver(
                    () =>
                        Terminal.Show(
                            [
                                ["scenario", "solution", "score"],
                                .. picks.Select(pick => Cells(pick.Scenario!, pick.Ranked)),
                            ],
                            host
                        ),
                    "picks",
                    picks
                );
        }

        return from saved in files.ReadSaved(path).Map(file => file.Saved.Portfolio)
            from table in files.ReadTable(tablePath, arguments.Text("--sheet"))
            let portfolio = saved with
            {
                Sense = options.AskedSense ?? saved.Sense,
            }
            let ids = portfolio.SelectMany(solution => solution).Distinct().ToArray()
            from done in scenariosPath is null ? Rank(portfolio, ids, table) : PickInEach(portfolio, ids, table)
            select done;
    }

    private static string[] Cells(string scenario, RankedSolution best) =>
        [Phrases.Printable(scenario), NumberText.Write(best.Index + 1), Phrases.Number(best.Score)];

    private static void Write(
        Utf8JsonWriter json,
        string list,
        IEnumerable<(string? Scenario, RankedSolution Ranked)> rows
    )
    {
        json.WriteStartArray(list);
        foreach (var (scenario, ranked) in rows)
        {
            json.WriteStartObject();
            if (scenario is not null)
                json.WriteString("scenario", scenario);
            json.WriteNumber("solution", ranked.Index + 1);
            json.WriteNumber("score", ranked.Score);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
