using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

internal static class PickCommand
{
    public static Either<Failure, Unit> Run(Arguments arguments, Files files, Host host)
    {
        var path = arguments.Required("--portfolio");
        var valuesPath = arguments.Required("--values");
        var absent = arguments.Number("--absent");
        var options = OptionTable.Parse(arguments);
        var reading = new Reading(options.Mappings, options.DecimalMark);
        if (options.Minimize && options.Maximize)
            arguments.Reject("--minimize and --maximize contradict each other. Use one.");
        if (arguments.Fault() is { } fault)
            return fault;

        Unit Rank(SavedPortfolio saved, Dictionary<string, double> values)
        {
            host.Announce(reading.Sheets.Select(sheet => sheet.Summary), reading.Notices);
            if (arguments.Has("--explain"))
                host.Explain("Nothing is searched: each saved solution is scored under the given values.");
            var sense = options.AskedSense ?? saved.Sense ?? Sense.Maximize;
            var ranking = Estimator.Pick(saved.Portfolio, id => values[id], sense);
            if (arguments.Has("--json"))
                host.Output.Write(ToJson(ranking));
            else
                Terminal.Show(ranking, saved.Portfolio, host);
            return Unit.Default;
        }

        return from saved in files.ReadSaved(path).Map(file => file.Saved)
            from table in files.ReadTable(valuesPath, arguments.Text("--sheet"))
            let ids = saved.Portfolio.SelectMany(solution => solution).Distinct().ToArray()
            from values in ValuesSheet.Read(table, ids, absent, reading)
            select Rank(saved, values);
    }

    private static string ToJson(IReadOnlyList<RankedSolution> ranking) =>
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
        });
}
