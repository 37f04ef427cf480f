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

        Unit Deliver(Action show, string list, IEnumerable<Picked> rows)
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
                ranking.Select(ranked => new Picked(Scenario: null, ranked, Solver: null))
            );

        // A task that has a plan of its own is picked for among that plan's solutions.
        Either<Failure, Unit> PickInEach(SavedFile file, Sense sense, Table table)
        {
            reading.Sense = sense;
            string[] ids =
            [
                .. file
                    .For.Values.Prepend(file.Usual)
                    .SelectMany(plan => plan.Portfolio)
                    .SelectMany(solution => solution)
                    .Distinct(),
            ];
            var places = ids.Index().ToDictionary(id => id.Item, id => id.Index);
            Func<double[], RankedSolution?> Picker(Plan plan)
            {
                if (plan.Schedule is { } schedule)
                    return times =>
                        schedule.Play(solver => times[places[solver]]) is var (turn, seconds)
                            ? new(turn, plan.Start + seconds)
                            : null;
                var ranker = Ranker.Create(plan.Portfolio, id => places[id], sense);
                return values => plan.Portfolio.Count == 0 ? null : ranker.Best(values);
            }
            var usual = Picker(file.Usual);
            Picked Pick(string label, double[] values)
            {
                var own = file.For.GetValueOrDefault(label);
                var ranked = (own is null ? usual : Picker(own))(values);
                return new(label, ranked, ranked is { } best ? (own ?? file.Usual).Schedule?[best.Index].Solver : null);
            }
            string[] headings = file.Usual.Schedule is null
                ? ["scenario", "solution", "score"]
                : ["scenario", "turn", "seconds", "solver"];
            var failed = absent ?? (file.Usual.Schedule is null ? null : double.PositiveInfinity);
            return from rows in ValueRows.Read(table, ids, failed, reading)
                let picks = Array.ConvertAll(rows, row => Pick(row.Label, row.Values))
                select Deliver(
                    () => Terminal.Show([headings, .. picks.Select(pick => Cells(pick)[..headings.Length])], host),
                    "picks",
                    picks
                );
        }

        return from file in files.ReadSaved(path)
            from table in files.ReadTable(tablePath, arguments.Text("--sheet"))
            let portfolio = file.Saved.Portfolio with
            {
                Sense = options.AskedSense ?? file.Saved.Portfolio.Sense,
            }
            from done in scenariosPath is null
                ? Rank(portfolio, [.. portfolio.SelectMany(solution => solution).Distinct()], table)
                : PickInEach(file, portfolio.Sense, table)
            select done;
    }

    private static string[] Cells(Picked pick) =>
        pick.Ranked is { } best
            ?
            [
                Phrases.Printable(pick.Scenario!),
                NumberText.Write(best.Index + 1),
                Phrases.Number(best.Score),
                Phrases.Printable(pick.Solver ?? ""),
            ]
            : [Phrases.Printable(pick.Scenario!), "none", "", ""];

    private static void Write(Utf8JsonWriter json, string list, IEnumerable<Picked> rows)
    {
        json.WriteStartArray(list);
        foreach (var (scenario, ranked, solver) in rows)
        {
            json.WriteStartObject();
            if (scenario is not null)
                json.WriteString("scenario", scenario);
            if (ranked is var (index, score))
            {
                json.WriteNumber("solution", index + 1);
                json.WriteNumber("score", score);
                if (solver is not null)
                    json.WriteString("solver", solver);
            }
            else
            {
                json.WriteNull("solution");
                json.WriteNull("score");
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>A solution and its score, in a scenario if there are several. A schedule's turn also has its solver.</summary>
    private sealed record Picked(string? Scenario, RankedSolution? Ranked, string? Solver);
}
