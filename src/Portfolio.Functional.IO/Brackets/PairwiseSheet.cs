namespace Portfolio.Functional.IO;

/// <summary>The chance that one team beats another: rows a, b and p, or Kaggle's ID, such as 2022_1103_1104, and Pred.</summary>
internal static class PairwiseSheet
{
    // Two rows for one pair may differ by rounding to whole percentages.
    private const double Tolerance = 0.011;

    /// <summary>The chances that are given, both ways round, by the teams' rows.</summary>
    /// <param name="table">The pairs.</param>
    /// <param name="teams">The bracket.</param>
    /// <param name="season">The season of the bracket, if its table says.</param>
    /// <param name="reading">Where faults go.</param>
    public static Dictionary<(int, int), double>? Read(Table table, Teams teams, string? season, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["first", "second", "p", "id"]);
        string[]? kaggleIds = null;
        int?[] columns;
        if (sheet.FindByKey("id") is { } id && sheet.FindByKey("pred") is { } prediction)
        {
            kaggleIds = sheet.Texts(id);
            columns = [id, id, prediction];
        }
        else
        {
            columns = [sheet.Require("first"), sheet.Require("second"), sheet.Require("p")];
        }
        if (columns is not [{ } first, { } second, { } chance])
            return null;

        var rowOf = teams
            .Names.Index()
            .DistinctBy(team => Spelling.Fold(team.Item))
            .ToDictionary(team => Spelling.Fold(team.Item), team => team.Index);
        var chances = new Dictionary<(int, int), double>();
        foreach (var row in sheet.AllRows.TakeWhile(_ => !reading.HasTooManyFaults))
        {
            var cells = kaggleIds?[row].Split('_')
                ?? [season ?? "", sheet[row, sheet.Use(first)].ToString(), sheet[row, sheet.Use(second)].ToString()];
            if (cells is not [var rowSeason, var firstTeam, var secondTeam])
            {
                sheet.Fault(row, first, $"{Faults.Quote(sheet[row, first])} is not like 2022_1103_1104.");
                continue;
            }

            // Such a file may cover other seasons, and teams that are not in this bracket.
            if (season is not null && rowSeason != season)
                continue;
            if (
                !rowOf.TryGetValue(Spelling.Fold(firstTeam), out var a)
                || !rowOf.TryGetValue(Spelling.Fold(secondTeam), out var b)
                || a == b
            )
                continue;
            var p = sheet.Number(row, chance);
            if (p is < 0 or > 1)
                sheet.Fault(row, chance, $"{Faults.Quote(sheet[row, chance])} is not a probability.");
            else if (Math.Abs(chances.GetValueOrDefault((a, b), p) - p) > Tolerance)
                sheet.Fault(row, chance, $"an earlier row gives {firstTeam} and {secondTeam} another chance.");
            chances[(a, b)] = p;
            chances[(b, a)] = 1 - p;
        }
        sheet.Contents =
            $"{Faults.Count(chances.Count / 2, "pair")} of these teams, in {Faults.Count(sheet.Rows, "row")}";
        return chances;
    }
}
