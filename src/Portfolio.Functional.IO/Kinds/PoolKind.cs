namespace Portfolio.Functional.IO;

internal static class PoolKind
{
    public static Kind Kind { get; } =
        new(
            "pool",
            "one outcome of every match; column match, then one for each outcome",
            "matches.csv -k 8",
            [],
            ["--odds"],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["match"]);
        if (sheet.Require("match") is not { } named || sheet.Rows == 0)
            return null;
        var (matches, rows) = (sheet.Texts(named), Enumerable.Range(0, sheet.Rows));
        // A column without a single number, such as a date or a note, is no outcome.
        int[] columns =
        [
            .. Enumerable
                .Range(named + 1, sheet.Header.Length - named - 1)
                .Where(column => sheet.Header[column].Length > 0 && sheet.HasNumber(column)),
        ];
        if (columns.Length < 2)
            sheet.Fault(-1, named, "a pool needs at least two columns of outcomes after this one.");
        var outcomes = columns.Length < 2 ? [] : rows.SelectMany(row => Outcomes(sheet, row, columns, options.Odds)).ToArray();
        if (!reading.Clean)
            return null;

        var elements = new Elements(
            sheet,
            Array.ConvertAll(outcomes, outcome => $"{matches[outcome.Row]}:{sheet.Header[outcome.Column]}")
        );
        var at = elements.Of(outcomes);
        void Locate(Fault fault) =>
            sheet.Fault(
                outcomes[fault.Index ?? 0].Row,
                fault.Field == "id" ? named : outcomes[fault.Index ?? 0].Column,
                fault.Message
            );
        return Parts.Of(
            reading.Take(Family.Pool(elements.Ids, id => at(id).Row), Locate),
            reading.Take(Distribution.Matches(elements.Ids, id => matches[at(id).Row], id => at(id).Chance), Locate),
            new("ticket")
            {
                Describe = ticket => string.Join(' ', ticket.Select(id => sheet.Header[at(id).Column])),
                Columns = ["match", "outcome"],
                Details = (id, _) => [matches[at(id).Row], sheet.Header[at(id).Column]],
            }
        );
    }

    // An empty cell is an outcome that the match does not have; the row's sum shows if one was left out by mistake.
    private static Outcome[] Outcomes(Sheet sheet, int row, int[] columns, bool odds)
    {
        Outcome[] given =
        [
            .. columns
                .Where(column => !sheet[row, column].IsEmpty)
                .Select(column => new Outcome(row, column, sheet.Number(row, column))),
        ];
        var wrong = Array.Find(given, outcome =>
            NumberText.Read(sheet[row, outcome.Column]).IsNumber && (odds ? outcome.Chance < 1 : outcome.Chance > 1)
        );
        var implied = given.Sum(outcome => 1 / outcome.Chance);
        if (given.Length == 0)
            sheet.Fault(row, columns[0], "the match has no outcomes.");
        else if (wrong is not null)
            sheet.Fault(
                row,
                wrong.Column,
                $"{Faults.Quote(sheet[row, wrong.Column])} "
                    + (
                        odds
                            ? "is not decimal odds, which are at least 1. If these are probabilities, leave out --odds."
                            : "is not a probability. If these are decimal odds, add --odds; if percentages, write them with %."
                    )
            );
        else if (odds && implied is < 0.9 or (> 1.6 and < double.PositiveInfinity))
            sheet.Fault(
                row,
                columns[0],
                $"these odds imply probabilities that sum to {Wording.Plain(Math.Round(implied, 2))}, far from 1."
            );
        return odds ? Array.ConvertAll(given, outcome => outcome with { Chance = 1 / outcome.Chance / implied }) : given;
    }

    private sealed record Outcome(int Row, int Column, double Chance);
}
