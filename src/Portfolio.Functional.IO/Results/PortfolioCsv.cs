using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A portfolio as a row for each element. A solution with no elements has one row with no id.</summary>
internal static class PortfolioCsv
{
    private const int AmountColumn = 2;

    public static string Write(SolutionPortfolio<string> portfolio, Sense sense, Wording wording)
    {
        var hasAmounts = wording.HasAmounts || portfolio.Any(solution => solution.HasAmounts);

        // Only a minimised portfolio has the last column, its sense.
        string?[] Row(string solution, string? id, string? amount, IEnumerable<string?> details, string last) =>
            [
                solution,
                id,
                .. hasAmounts ? new[] { amount } : [],
                .. details,
                .. sense == Sense.Minimize ? new[] { last } : [],
            ];
        IEnumerable<string?[]> Rows(Solution<string> solution, string number)
        {
            if (solution.Count == 0)
                return [Row(number, null, null, wording.Columns.Select(_ => (string?)null), "min")];
            return solution.Select(
                (id, i) =>
                    Row(
                        number,
                        id,
                        hasAmounts ? solution.AmountOf(id).ToString("R", CultureInfo.InvariantCulture) : null,
                        wording.Details(id, i).Select(cell => cell.Length == 0 ? null : cell),
                        "min"
                    )
            );
        }
        return CsvText.Write(
            portfolio
                .SelectMany((solution, j) => Rows(solution, (j + 1).ToString(CultureInfo.InvariantCulture)))
                .Prepend<string?[]>(Row("solution", "id", "amount", wording.Columns, "sense")),
            markUnicode: true,
            numberColumn: hasAmounts ? AmountColumn : null
        );
    }

    public static Either<Failure, SavedPortfolio> Read(Table table)
    {
        if (UploadFile.Read(table.Grids[0]) is { } lineups)
            return lineups.Count > 0
                ? new SavedPortfolio(lineups, null)
                : Faults.Invalid($"{table.Name} has slots and no line-ups.");
        var reading = new Reading();
        var sheet = new Sheet(table, reading, ["solution", "id"]);
        if ((sheet.Require("solution"), sheet.Require("id")) is not ({ } number, { } id) || sheet.Rows == 0)
            return reading.Finish<SavedPortfolio>(null);
        var labels = sheet.Texts(number);
        // Solutions may be labelled with words, but one stray word among numbers is a damaged row.
        int[] worded =
        [
            .. Enumerable
                .Range(0, sheet.Rows)
                .Where(row => labels[row].Length > 0 && !labels[row].All(char.IsAsciiDigit)),
        ];
        if (worded.Length < sheet.Rows)
            foreach (var row in worded)
                sheet.Fault(row, number, $"{Faults.Quote(labels[row])} is not a solution's number, as the others are.");
        var sense = sheet.Find("sense");
        foreach (var row in sheet.AllRows.Where(row => sheet[row, id].IsEmpty))
            if (sheet.Columns.Any(column => column != number && column != sense && !sheet[row, column].IsEmpty))
                sheet.Fault(row, id, "the row describes an element, and its id is empty.");
        var amount = sheet.Find("amount");
        Solution<string> Solution(IEnumerable<int> rows)
        {
            var amounts = new OrderedDictionary<string, double>();
            foreach (var row in rows.Where(row => !sheet[row, id].IsEmpty))
            {
                var given = amount is { } column && !sheet[row, column].IsEmpty ? sheet.Number(row, column) : 1;
                var element = CsvText.Unguard(sheet[row, id].ToString());
                if (!amounts.TryAdd(element, given) && !amounts[element].Equals(given))
                    sheet.Fault(row, id, $"{Faults.Quote(element)} is in this solution twice, with different amounts.");
            }
            return new Solution<string>(amounts.Keys).WithAmounts(element =>
                double.IsFinite(amounts[element]) ? amounts[element] : 1
            );
        }
        Solution<string>[] solutions = [.. labels.Index().GroupBy(row => row.Item, row => row.Index).Select(Solution)];
        var minimize = false;
        if (sense is { } stated)
        {
            var word = sheet[0, stated].ToString().ToLowerInvariant();
            if (word is not ("min" or "max" or ""))
                sheet.Fault(0, stated, $"{Faults.Quote(word)} is neither min nor max.");
            minimize = word == "min";
        }
        return reading.Finish(new SavedPortfolio(new(solutions), minimize ? Sense.Minimize : null));
    }
}
