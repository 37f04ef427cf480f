using Spectre.Console;

namespace Portfolio.Functional.Cli;

/// <summary>Writes results to fit one screen. The text is the same with colour and without.</summary>
internal static class Terminal
{
    private const int MostLines = 16;
    private const int MostLinesEach = 4;
    private const int WidestCell = 18;

    private const int NarrowestText = 10;

    // Stands for the row of headings where a solution's index is expected.
    private const int Headings = -1;

    private enum Tone
    {
        Plain,
        Strong,
        Faint,
    }

    public static void Show(ScheduleView view, Host host)
    {
        Show(view.Title, [.. view.Facts()], host);
        Show(view.Turns(), host);
        Show(view.Tasks(), host);
    }

    public static void Show(View view, Host host)
    {
        Show(view.Title, [.. view.Facts()], host);
        if (view.CurveTable() is [_, ..] curve)
        {
            Show(curve, host);
            host.Output.WriteLine();
        }

        var shown = view.Wording is { ShowsRanges: true, Table: { } table }
            ? Grid(view, table, host)
            : List(view, host);
        if (shown < view.Portfolio.Count)
            Write(
                host,
                "",
                $"... and {view.Portfolio.Count - shown} more. --json, --out and --report give them all.",
                Tone.Faint
            );
        Show(view.Tasks(), host);
    }

    public static void Show(IReadOnlyList<RankedSolution> ranking, SolutionPortfolio<string> portfolio, Host host)
    {
        var width = Math.Max(5, ranking.Max(ranked => Phrases.Number(ranked.Score).Length));
        Write(host, $"solution  {"score".PadLeft(width)}  ", "elements", Tone.Faint);
        foreach (var (place, (j, score)) in ranking.Index())
        {
            var lead = $"{j + 1, 8}  {Phrases.Number(score).PadLeft(width)}  ";
            Write(
                host,
                lead,
                Phrases.Shorten(
                    Phrases.Printable(string.Join(", ", portfolio[j])),
                    Math.Max(NarrowestText, host.Width - lead.Length - 1)
                ),
                place == 0 ? Tone.Strong : Tone.Plain
            );
        }
    }

    /// <summary>A row of headings and then the others, with each column set to the right.</summary>
    public static void Show(string[][] table, Host host)
    {
        int[] widths = [.. table[0].Select((_, column) => table.Max(row => row[column].Length))];
        foreach (var (i, row) in table.Index())
            Write(
                host,
                "",
                string.Join("  ", row.Zip(widths, (cell, width) => cell.PadLeft(width))),
                i == 0 ? Tone.Faint : Tone.Plain
            );
    }

    private static void Show(string title, (string Label, string Text)[] facts, Host host)
    {
        var indent = facts.Max(fact => fact.Label.Length) + 2;
        Write(host, "", title, Tone.Strong);
        host.Output.WriteLine();
        foreach (var (i, (label, text)) in facts.Index())
        foreach (var (n, line) in Wrap(text, host.Width - indent - 1, MostLinesEach).Index())
            Write(host, (n == 0 ? label : "").PadRight(indent), line, i == 0 ? Tone.Strong : Tone.Plain);
        host.Output.WriteLine();
    }

    private static void Show((string Task, string Plan)[] tasks, Host host)
    {
        if (tasks.Length == 0)
            return;
        (string Task, string Plan)[] shown = [("for", "take"), .. tasks.Take(MostLines)];
        var width = Math.Min(2 * WidestCell, shown.Max(row => row.Task.Length));
        host.Output.WriteLine();
        foreach (var (i, (task, plan)) in shown.Index())
        foreach (var (n, line) in Wrap(plan, host.Width - width - 3, MostLinesEach).Index())
            Write(
                host,
                (n == 0 ? Phrases.Shorten(task, width) : "").PadRight(width + 2),
                line,
                i == 0 ? Tone.Faint : Tone.Plain
            );
        if (tasks.Length > MostLines)
            Write(
                host,
                "",
                $"... and {tasks.Length - MostLines} more. --json, --out and --report give them all.",
                Tone.Faint
            );
    }

    // Returns how many solutions were shown.
    private static int List(View view, Host host)
    {
        Write(host, Lead(view, Headings), view.Noun, Tone.Faint);
        var shown = 0;
        for (var lines = 0; shown < view.Portfolio.Count && lines < MostLines; shown++)
        {
            var lead = Lead(view, shown);
            foreach (
                var (n, line) in Wrap(
                        view.Describe(shown),
                        host.Width - lead.Length - 1,
                        view.Wraps(shown) ? MostLinesEach : 1
                    )
                    .Index()
            )
            {
                Write(host, n == 0 ? lead : new(' ', lead.Length), line, Tone.Plain);
                lines++;
            }
        }
        return shown;
    }

    // A column for each slot. Those that do not fit continue on further lines, in the heading as in each row.
    private static int Grid(View view, IO.Tabulation table, Host host)
    {
        var figures = view.Figures();
        string Figures(int j) =>
            Lead(view, j)
            + string.Concat(
                figures.Select(figure =>
                    (j == Headings ? figure.Heading : figure.Cells[j]).PadLeft(
                        figure.Cells.Append(figure.Heading).Max(cell => cell.Length)
                    ) + "  "
                )
            );
        string[][] rows = [table.Headings, .. view.Portfolio.Take(MostLines).Select(table.Cells)];
        var indent = Figures(Headings).Length;
        var cell = Math.Min(WidestCell, rows.Max(row => row.Max(text => text.Length)));
        var across = Math.Max(1, (host.Width - indent + 1) / (cell + 2));
        var shown = Math.Clamp(2 * MostLines / ((table.Headings.Length + across - 1) / across), 1, rows.Length - 1);
        for (var j = Headings; j < shown; j++)
            foreach (var (n, line) in rows[j + 1].Chunk(across).Index())
                Write(
                    host,
                    n == 0 ? Figures(j) : new(' ', indent),
                    string.Concat(
                            line.Select(text => Phrases.Shorten(Phrases.Printable(text), cell).PadRight(cell + 2))
                        )
                        .TrimEnd(),
                    j == Headings ? Tone.Faint : Tone.Plain
                );
        return shown;
    }

    // A solution's number and how often it is the best.
    private static string Lead(View view, int j)
    {
        var number = j == Headings ? "#" : $"{j + 1}";
        var share = j == Headings ? "is best" : Phrases.Percent(view.Profile.WinShares[j]);
        return $"{number.PadLeft($"{view.Portfolio.Count}".Length)}  {share, 7}  ";
    }

    // Breaks after a comma or an arrow where it can, so that names stay whole.
    private static IEnumerable<string> Wrap(string text, int width, int most)
    {
        width = Math.Max(NarrowestText, width);
        for (; text.Length > width && most > 1; most--)
        {
            var head = text[..(width + 1)];
            var cut =
                Math.Max(
                    head.LastIndexOf(", ", StringComparison.Ordinal),
                    head.LastIndexOf("> ", StringComparison.Ordinal)
                ) + 1;
            if (cut < width / 2)
            {
                var space = head.LastIndexOf(' ');
                cut = space > 0 ? space : width;
            }
            yield return text[..cut];
            text = text[cut..].TrimStart();
        }
        yield return Phrases.Shorten(text, width);
    }

    private static void Write(Host host, string lead, string text, Tone tone)
    {
        if (host.Colour)
            Paint(host, lead, text, tone);
        else
            host.Output.WriteLine(lead + text);
    }

    // Text, unlike Markup, takes brackets in an id literally. It is apart so that plain output never loads the library.
    private static void Paint(Host host, string lead, string text, Tone tone)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(host.Output),
                Ansi = AnsiSupport.Yes,
                ColorSystem = ColorSystemSupport.Standard,
            }
        );
        console.Profile.Width = 1000;
        var faint = new Style(decoration: Decoration.Dim);
        console.Write(new Text(lead, faint));
        console.Write(
            new Text(
                text,
                tone switch
                {
                    Tone.Faint => faint,
                    Tone.Strong => new Style(decoration: Decoration.Bold),
                    _ => Style.Plain,
                }
            )
        );
        host.Output.WriteLine();
    }
}
