using System.Net;

namespace Portfolio.Functional.Cli;

/// <summary>The report's solutions: brackets as brackets, tickets and line-ups as grids, and the rest as a list.</summary>
internal static class SolutionsHtml
{
    public const string Style = """
        .scroll { overflow-x: auto; } .solutions { width: 100%; } .solutions td { border-top: 1px solid #e3e7ec; }
        .list td:last-child { width: 100%; }
        .grid { font-size: 13px; } .grid th, .grid td { padding: .25rem .45rem; overflow-wrap: normal; } .grid th { white-space: normal; vertical-align: bottom; }
        .grid .differs { background: #fdf0dc; font-weight: 600; } .tickets { width: auto; } .tickets td + td, .tickets th + th { text-align: center; }
        .bracket { display: flex; min-width: 900px; font-size: 10.5px; margin: .3rem 0 1rem; }
        .round { flex: 1 1 0; min-width: 0; display: flex; flex-direction: column; }
        .round:first-child, .round:last-child { flex-grow: 1.6; }
        .team { flex: 1 0 23px; position: relative; }
        .team span { position: absolute; left: 0; right: 0; bottom: 50%; padding: 0 3px; line-height: .95; border-bottom: 1px solid #566170; overflow-wrap: normal; }
        .team.wins span { font-weight: 700; } .right .team span { text-align: right; }
        .team:nth-child(even)::before { content: ""; position: absolute; top: -50%; height: 100%; right: 0; border-right: 1px solid #566170; }
        .right .team:nth-child(even)::before { right: auto; left: 0; }
        .champion .team span { text-align: center; bottom: 56%; border: 2px solid #1f5fa8; padding: 5px 2px; white-space: normal; margin: 0 -18%; }
        .entry { break-inside: avoid; } h3 { font-size: 1rem; margin: 1rem 0 .6rem; }
        @media print { @page { size: landscape; } body { margin: 0; max-width: none; } .scroll { overflow: visible; } .bracket { min-width: 0; } }
        """;

    // Past this many, a page of brackets is too long to use.
    private const int MostDrawn = 200;

    public static string Of(View view)
    {
        if (view.Wording.Rounds is { } rounds)
        {
            var drawn = view.Portfolio.Take(MostDrawn).Select((picks, j) => Bracket(view, j, rounds(picks)));
            return string.Join('\n', drawn) + List(view, MostDrawn);
        }
        if (view.Wording.Table is not { } table)
            return List(view, 0);
        return view.Wording.ShowsRanges ? Lineups(view, table) : Tickets(view, table);
    }

    public static string Text(string text) => WebUtility.HtmlEncode(Phrases.Printable(text));

    // The two halves of the draw close in on the champion.
    private static string Bracket(View view, int j, string[][] rounds)
    {
        string Column(int round, string side, Range part) =>
            $"<div class=\"round {side}\">{string.Concat(rounds[round][part].Select(team => $"<div class=\"team{(rounds[Math.Min(round + 1, rounds.Length - 1)].Contains(team) ? " wins" : "")}\"><span title=\"{Text(team)}\">{Text(team)}</span></div>"))}</div>";
        var before = Enumerable.Range(0, rounds.Length - 1).ToArray();
        return $"<div class=\"entry\"><h3>{j + 1}. {Text(view.Describe(j))} (best {Share(view, j)} of the time)</h3><div class=\"scroll\"><div class=\"bracket\">"
            + string.Concat(before.Select(round => Column(round, "left", ..(rounds[round].Length / 2))))
            + Column(rounds.Length - 1, "champion", ..)
            + string.Concat(before.Reverse().Select(round => Column(round, "right", (rounds[round].Length / 2)..)))
            + "</div></div></div>";
    }

    private static string Lineups(View view, IO.Tabulation table)
    {
        var figures = view.Figures();
        return Grid(
            "",
            [
                Cell("th", "#"),
                Cell("th", "Is best"),
                .. table.Headings.Select(slot => Cell("th", slot, "")),
                .. figures.Select(figure => Cell("th", figure.Heading)),
            ],
            view.Portfolio.Select(
                (lineup, j) =>
                    (string[])
                        [
                            Cell("td", $"{j + 1}"),
                            Cell("td", Share(view, j)),
                            .. table.Cells(lineup).Select(name => Cell("td", name, "")),
                            .. figures.Select(figure => Cell("td", figure.Cells[j])),
                        ]
            )
        );
    }

    // A match on each row, as on a coupon. A pick that is not the match's most usual is marked.
    private static string Tickets(View view, IO.Tabulation table)
    {
        const int Across = 16;
        var tickets = view.Portfolio.Select(table.Cells).ToArray();
        var usual = table
            .Headings.Select((_, match) => tickets.CountBy(ticket => ticket[match]).MaxBy(pick => pick.Value).Key)
            .ToArray();
        return string.Join(
            '\n',
            Enumerable
                .Range(0, tickets.Length)
                .Chunk(Across)
                .Select(block =>
                    Grid(
                        " tickets",
                        [Cell("th", "Ticket", ""), .. block.Select(j => Cell("th", $"{j + 1}", ""))],
                        table
                            .Headings.Select(
                                (heading, match) =>
                                    (string[])
                                        [
                                            Cell("td", heading, ""),
                                            .. block.Select(j =>
                                                Cell(
                                                    "td",
                                                    tickets[j][match],
                                                    tickets[j][match] == usual[match] ? "" : "differs"
                                                )
                                            ),
                                        ]
                            )
                            .Append([Cell("td", "Is best", ""), .. block.Select(j => Cell("td", Share(view, j), ""))])
                    )
                )
        );
    }

    private static string List(View view, int first) =>
        first >= view.Portfolio.Count
            ? ""
            : Table(
                "list",
                [Cell("th", "#"), Cell("th", "Is best"), "<th></th>"],
                Enumerable
                    .Range(first, view.Portfolio.Count - first)
                    .Select(j =>
                    {
                        var brief = view.Describe(j);
                        var all = string.Join(
                            ", ",
                            view.Portfolio[j].HasAmounts
                                ? view.Portfolio[j].Select(id => view.Label(j, id))
                                : view.Portfolio[j]
                        );
                        var text =
                            brief.Length >= all.Length / 2 && view.Wraps(j)
                                ? Text(brief)
                                : $"<details><summary>{Text(brief)}</summary>{Text(all)}</details>";
                        return new[] { Cell("td", $"{j + 1}"), Cell("td", Share(view, j)), $"<td>{text}</td>" };
                    })
            );

    private static string Grid(string kind, string[] head, IEnumerable<string[]> rows) =>
        $"<div class=\"scroll\">{Table($"grid{kind}", head, rows)}</div>";

    private static string Table(string kind, string[] head, IEnumerable<string[]> rows) =>
        $"<table class=\"solutions {kind}\">\n{string.Join('\n', rows.Prepend(head).Select(cells => $"<tr>{string.Concat(cells)}</tr>"))}\n</table>";

    private static string Cell(string tag, string text, string kind = "number") =>
        $"<{tag}{(kind.Length > 0 ? $" class=\"{kind}\"" : "")}>{Text(text)}</{tag}>";

    private static string Share(View view, int j) => Phrases.Percent(view.Profile.WinShares[j]);
}
