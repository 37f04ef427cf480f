namespace Portfolio.Functional.IO;

/// <summary>The chance that one team beats another: rows a, b and p, or Kaggle's ID, such as 2022_1103_1104, and Pred.</summary>
internal static class PairwiseSheet
{
    /// <summary>The chances that are given, both ways round, by the teams' rows.</summary>
    /// <param name="table">The pairs.</param>
    /// <param name="teams">The bracket.</param>
    /// <param name="season">The season of the bracket, if its table says.</param>
    /// <param name="reading">Where faults go.</param>
    public static Dictionary<(int, int), double>? Read(Table table, Teams teams, string? season, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["first", "second", "p", "id"]);
        var kaggle = (sheet.FindByKey("id"), sheet.FindByKey("pred")) is ({ } id, { } pred)
            ? (Ids: sheet.Texts(id), Id: id, Pred: pred)
            : default;
        if (
            (
                kaggle.Ids is null
                    ? new[] { sheet.Require("first"), sheet.Require("second"), sheet.Require("p") }
                    : [kaggle.Id, kaggle.Id, kaggle.Pred]
            )
            is not [{ } first, { } second, { } chance]
        )
            return null;
        var (rowOf, chances) = (
            teams
                .Names.Index()
                .DistinctBy(team => Spelling.Fold(team.Item))
                .ToDictionary(team => Spelling.Fold(team.Item), team => team.Index),
            new Dictionary<(int, int), double>()
        );
        foreach (var row in sheet.AllRows.TakeWhile(_ => !reading.HasTooManyFaults))
        {
            var cells = kaggle.Ids?[row].Split('_')
                ?? [season ?? "", sheet[row, sheet.Use(first)].ToString(), sheet[row, sheet.Use(second)].ToString()];
            if (cells.Length != 3)
                sheet.Fault(row, first, $"{Faults.Quote(sheet[row, first])} is not like 2022_1103_1104.");
            if (
                cells.Length != 3
                || cells[0] != (season ?? cells[0])
                || !rowOf.TryGetValue(Spelling.Fold(cells[1]), out var a)
                || !rowOf.TryGetValue(Spelling.Fold(cells[2]), out var b)
                || a == b
            )
                continue;
            var p = sheet.Number(row, chance);
            if (p is < 0 or > 1)
                sheet.Fault(row, chance, $"{Faults.Quote(sheet[row, chance])} is not a probability.");
            else if (Math.Abs(chances.GetValueOrDefault((a, b), p) - p) > 0.011)
                sheet.Fault(row, chance, $"an earlier row gives {cells[1]} and {cells[2]} another chance.");
            (chances[(a, b)], chances[(b, a)]) = (p, 1 - p);
        }
        sheet.Contents =
            $"{Faults.Count(chances.Count / 2, "pair")} of these teams, in {Faults.Count(sheet.Rows, "row")}";
        return chances;
    }
}
