namespace Portfolio.Functional.IO;

internal static class ListKind
{
    public static Kind Kind { get; } =
        new(
            "list",
            "one column of a table with a row for each scenario",
            "solvers.csv --minimize -k 2",
            [],
            [],
            (table, _, reading) =>
            {
                var sheet = new Sheet(table, reading, ["scenario", "weight"]);
                var (columns, weight) = ScenarioSheet.Wide(sheet, _ => false);
                var ids = Array.ConvertAll(columns, column => sheet.Header[column]);
                if (sheet.Rows == 0 || ScenarioSheet.Table(sheet, columns, ids, weight, false, reading) is not { } values)
                    return null;
                return Parts.Of(
                    reading.Take(Family.List(ids.Select(id => new[] { id }))),
                    values,
                    new("choice") { Describe = choice => choice[0] }
                );
            }
        );
}
