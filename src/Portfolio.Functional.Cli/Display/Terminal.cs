using Spectre.Console;

namespace Portfolio.Functional.Cli;

/// <summary>Writes results to fit one screen. The text is the same with colour and without.</summary>
internal static class Terminal
{
    private const int MostLines = 16;
    private const int MostLinesEach = 4;

    private enum Tone
    {
        Plain,
        Strong,
        Faint,
    }

    public static void Show(View view, Host host)
    {
        var facts = view.Facts().ToArray();
        var indent = facts.Max(fact => fact.Label.Length) + 2;
        Write(host, "", view.Title, Tone.Strong);
        host.Output.WriteLine();
        foreach (var (i, (label, text)) in facts.Index())
            foreach (var (n, line) in Wrap(text, host.Width - indent - 1, MostLinesEach).Index())
                Write(host, (n == 0 ? label : "").PadRight(indent), line, i == 0 ? Tone.Strong : Tone.Plain);
        host.Output.WriteLine();

        var digits = $"{view.Portfolio.Count}".Length;
        Write(host, $"{"#".PadLeft(digits)}  is best  ", view.Noun, Tone.Faint);
        var (shown, lines) = (0, 0);
        for (; shown < view.Portfolio.Count && lines < MostLines; shown++)
        {
            var lead = $"{$"{shown + 1}".PadLeft(digits)}  {Phrases.Percent(view.Profile.WinShares[shown]),7}  ";
            foreach (
                var (n, line) in Wrap(view.Describe(shown), host.Width - lead.Length - 1, view.Wraps(shown) ? MostLinesEach : 1)
                    .Index()
            )
            {
                Write(host, n == 0 ? lead : new(' ', lead.Length), line, Tone.Plain);
                lines++;
            }
        }
        if (shown < view.Portfolio.Count)
            Write(
                host,
                "",
                $"... and {view.Portfolio.Count - shown} more. --json, --out and --report give them all.",
                Tone.Faint
            );
    }

    public static void Show(IReadOnlyList<RankedSolution> ranking, SolutionPortfolio<string> portfolio, Host host)
    {
        var width = Math.Max(5, ranking.Max(ranked => Phrases.Number(ranked.Score).Length));
        Write(host, $"solution  {"score".PadLeft(width)}  ", "elements", Tone.Faint);
        foreach (var (place, (j, score)) in ranking.Index())
        {
            var lead = $"{j + 1,8}  {Phrases.Number(score).PadLeft(width)}  ";
            Write(
                host,
                lead,
                Phrases.Shorten(Phrases.Printable(string.Join(", ", portfolio[j])), Math.Max(10, host.Width - lead.Length - 1)),
                place == 0 ? Tone.Strong : Tone.Plain
            );
        }
    }

    // Breaks after a comma or an arrow where it can, so that names stay whole.
    private static IEnumerable<string> Wrap(string text, int width, int most)
    {
        width = Math.Max(10, width);
        for (; text.Length > width && most > 1; most--)
        {
            var head = text[..(width + 1)];
            var cut =
                Math.Max(head.LastIndexOf(", ", StringComparison.Ordinal), head.LastIndexOf("> ", StringComparison.Ordinal)) + 1;
            if (cut < width / 2)
                cut = head.LastIndexOf(' ') is > 0 and var space ? space : width;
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
                tone == Tone.Faint ? faint
                    : tone == Tone.Strong ? new Style(decoration: Decoration.Bold)
                    : Style.Plain
            )
        );
        host.Output.WriteLine();
    }
}
