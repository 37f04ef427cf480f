using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A portfolio as a row for each element. A solution with no elements has one row with no id.</summary>
internal static class PortfolioCsv
{
    private const int AmountColumn = 2;
    private const string SecondsHeader = "seconds";
    private const string ForHeader = "for";

    /// <summary>The usual plan's rows, and then those of each task's own, which have its label in a further column.</summary>
    public static string Write(Plan usual, IReadOnlyList<Plan>? tasks, Sense sense, Wording wording)
    {
        Plan[] plans = [usual, .. tasks ?? []];
        var hasAmounts = wording.HasAmounts || plans.Any(plan => plan.Portfolio.Any(solution => solution.HasAmounts));
        var hasStarts = plans.Any(plan => plan.Start > 0);
        static string Exactly(double number) => number.ToString("R", CultureInfo.InvariantCulture);

        // Only a minimised portfolio has a column for its sense.
        string?[] Row(
            string solution,
            string? id,
            string? number,
            IEnumerable<string?> details,
            string word,
            string? task,
            string? start
        ) =>
            [
                solution,
                id,
                .. hasAmounts || usual.Seconds is not null ? new[] { number } : [],
                .. details,
                .. sense == Sense.Minimize ? new[] { word } : [],
                .. tasks is not null ? new[] { task } : [],
                .. hasStarts ? new[] { start } : [],
            ];
        IEnumerable<string?[]> Rows(Plan plan, Solution<string> solution, int j)
        {
            string?[] Of(string? id, string? number, IEnumerable<string?> details) =>
                Row(
                    NumberText.Write(j + 1),
                    id,
                    number,
                    details,
                    "min",
                    plan.Scenario,
                    plan.Scenario is null ? null : Exactly(plan.Start)
                );
            if (solution.Count == 0)
                return [Of(null, null, wording.Columns.Select(_ => (string?)null))];
            return solution.Select(
                (id, i) =>
                    Of(
                        id,
                        Exactly(plan.Seconds?[j] ?? solution.AmountOf(id)),
                        wording.Details(id, i).Select(cell => cell.Length == 0 ? null : cell)
                    )
            );
        }

        // A task whose features used up its time has no turns, and still has a row.
        return CsvText.Write(
            plans
                .SelectMany(plan =>
                    plan.Portfolio.DefaultIfEmpty(new([])).SelectMany((solution, j) => Rows(plan, solution, j))
                )
                .Prepend<string?[]>(
                    Row(
                        "solution",
                        "id",
                        usual.Seconds is null ? "amount" : SecondsHeader,
                        wording.Columns,
                        "sense",
                        ForHeader,
                        Guidance.StartField
                    )
                ),
            markUnicode: true,
            numberColumn: hasAmounts ? AmountColumn : null
        );
    }

    public static Either<Failure, SavedFile> Read(Table table)
    {
        if (UploadFile.Read(table.Grids[0]) is { } lineups)
            return lineups.Count > 0
                ? new SavedFile(new(lineups, null), Risk: null)
                : Faults.Invalid($"{table.Name} has slots and no line-ups.");
        var reading = new Reading();
        var sheet = new Sheet(table, reading, ["solution", "id"]);
        if ((sheet.Require("solution"), sheet.Require("id")) is not ({ } number, { } id) || sheet.Rows == 0)
            return reading.Finish<SavedFile>(null);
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
        // The rows of the usual plan have no task. In a table where all have one, the column is the user's own.
        var task = sheet.FindByKey(ForHeader) is { } named && sheet[0, named].IsEmpty ? named : (int?)null;
        var (sense, start) = (sheet.Find("sense"), sheet.FindByKey(Headers.Key(Guidance.StartField)));
        int?[] general = [number, sense, task, start];
        foreach (var row in sheet.AllRows.Where(row => sheet[row, id].IsEmpty))
            if (sheet.Columns.Any(column => !general.Contains(column) && !sheet[row, column].IsEmpty))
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
        var seconds =
            sheet.FindByKey(SecondsHeader) is { } timed && sheet.IsAll(timed, cell => NumberText.Read(cell).IsNumber)
                ? timed
                : (int?)null;
        Plan PlanOf(IGrouping<string, int> rows)
        {
            int[][] solutions = [.. rows.GroupBy(row => labels[row]).Select(own => own.ToArray())];
            if (seconds is not null && rows.Key.Length > 0 && solutions is [[var only]] && sheet[only, id].IsEmpty)
                solutions = [];
            return new(
                new(solutions.Select(Solution)),
                seconds is { } column && solutions.All(own => own is [var row] && !sheet[row, column].IsEmpty)
                    ? Array.ConvertAll(solutions, own => sheet.Number(own[0], column))
                    : null
            )
            {
                Scenario = rows.Key.Length == 0 ? null : rows.Key,
                Start =
                    start is { } spent && !sheet[rows.First(), spent].IsEmpty ? sheet.Number(rows.First(), spent) : 0,
            };
        }
        var tasks = sheet.OptionalTexts(task);
        Plan[] plans = [.. sheet.AllRows.GroupBy(row => CsvText.Unguard(tasks[row])).Select(PlanOf)];
        var minimize = false;
        if (sense is { } stated)
        {
            var word = sheet[0, stated].ToString().ToLowerInvariant();
            if (word is not ("min" or "max" or ""))
                sheet.Fault(0, stated, $"{Faults.Quote(word)} is neither min nor max.");
            minimize = word == "min";
        }
        return reading.Finish(
            new SavedFile(new(plans[0].Portfolio, minimize ? Sense.Minimize : null), Risk: null)
            {
                Seconds = plans[0].Seconds,
                For = plans[1..].ToDictionary(plan => plan.Scenario!),
            }
        );
    }
}
