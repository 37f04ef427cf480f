using static Portfolio.Functional.Cli.SolutionsHtml;

namespace Portfolio.Functional.Cli;

/// <summary>One HTML page with no scripts and nothing to fetch.</summary>
internal static class ReportPage
{
    private const string PageStyle = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2530; background: #fff; max-width: 1120px; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.6rem; } h2 { font-size: 1.1rem; margin: 1.5rem 0 0; }
        p { color: #566170; margin: .2rem 0 .5rem; }
        table { border-collapse: collapse; } th, td { text-align: left; vertical-align: top; padding: .25rem 1rem .25rem 0; }
        td { overflow-wrap: anywhere; } th, .number { white-space: nowrap; } .number { text-align: right; font-variant-numeric: tabular-nums; }
        .charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 0 2rem; }
        svg { width: 100%; height: auto; image-rendering: pixelated; }
        """;

    public static string Html(View view)
    {
        var (count, noun) = (view.Portfolio.Count, view.Noun);
        var exposure = view.Exposure.ToArray();
        var everywhere = exposure.Count(element => element.Uses == count);
        var abridged = exposure.Length > Charts.MostExposed && everywhere > 0 && everywhere < exposure.Length;
        var used = abridged
            ? $"The most used elements, after the {everywhere} in every {noun}."
            : $"The most used of the {Phrases.Count(exposure.Length, "element")}.";
        var compared = count > Charts.MostCompared ? $"the first {Charts.MostCompared} {noun}s" : $"{noun}s";
        return Page(
            view.Title,
            view.Facts(),
            $"""
            <h2>The {noun}s</h2>
            {Of(view)}{Tasks(view.Tasks())}
            <div class="charts">
            {(view.Leads() is { } leads ? Section("Where we differ from the field", "The picks that we hold most above the opponents' share, and most below.", Charts.Leads(leads)) : "")}
            {AgainstK(view)}
            {Section("The best score", view.ScoresNote, Charts.Scores(view))}
            {Section("Exposure", used, Charts.Exposure(view))}
            {Section("Overlap", $"How much each pair of {compared} has in common.", Charts.Overlap(view))}
            </div>
            <details><summary>Every element's exposure</summary><table>
            {string.Join(
                '\n',
                exposure.Select(element =>
                    $"<tr><td>{Text(element.Label)}</td><td class=\"number\">{element.Uses} of {count}</td></tr>"
                )
            )}
            </table></details>
            """
        );
    }

    public static string Html(ScheduleView view) =>
        Page(
            view.Title,
            view.Facts(),
            $"""
            <h2>The schedule</h2>
            {Numbers(view.Turns())}{Tasks(view.Tasks())}
            <div class="charts">
            {Section(
                "Tasks solved",
                "The schedule in blue, the best single solver in orange, and each task's best solver in red.",
                Charts.Solved(view)
            )}
            </div>
            """
        );

    private static string Page(string title, IEnumerable<(string Label, string Text)> facts, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>
            {PageStyle}
            {Style}
            </style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            <table>
            {string.Join('\n', facts.Select(fact => $"<tr><th>{Text(fact.Label)}</th><td>{Text(fact.Text)}</td></tr>"))}
            </table>
            {body}
            </body>
            </html>

            """;

    private static string Tasks((string Task, string Plan)[] tasks) =>
        tasks.Length == 0
            ? ""
            : $"\n<h2>For each new task</h2>\n<table>\n{string.Join('\n', tasks.Select(row => $"<tr><th>{Text(row.Task)}</th><td>{Text(row.Plan)}</td></tr>"))}\n</table>";

    // A row of headings, and then the others.
    private static string Numbers(string[][] rows)
    {
        static string Row(string[] cells, int row) =>
            $"<tr>{string.Concat(cells.Select(cell => row == 0 ? $"<th class=\"number\">{Text(cell)}</th>" : $"<td class=\"number\">{Text(cell)}</td>"))}</tr>";
        return $"<table>\n{string.Join('\n', rows.Select(Row))}\n</table>";
    }

    private static string AgainstK(View view)
    {
        const string Title = "Is one more worth it?";
        if (view.Curve is { } curve)
        {
            var colours = curve.Any(point => point.NewData is not null)
                ? " In-sample in blue, and on new data in orange."
                : "";
            return Section(
                Title,
                $"A portfolio was chosen for each number.{colours}",
                $"{Charts.Curve(view, curve)}\n{Numbers(view.CurveTable())}"
            );
        }
        if (view.SoFar is not { } values)
            return "";
        var gain = values.Count > 1 ? Math.Abs(values[^1] - values[^2]) : 0;
        var last = values.Count > 1 ? $" The last is worth about {Phrases.Number(gain, gain)}." : "";
        return Section(Title, $"Taken in the order above.{last}", Charts.SoFar(view, values));
    }

    private static string Section(string title, string note, string chart) =>
        $"<section><h2>{title}</h2><p>{Text(note)}</p>\n{chart}\n</section>";
}
