namespace Portfolio.Functional.IO;

internal static class ListKind
{
    public static Kind Kind { get; } =
        new(
            "list",
            "one column of a table with a row for each scenario, or one id of a long table",
            "solvers.csv --minimize -k 2",
            [],
            [
                OptionTable.Failed,
                OptionTable.FoldBy,
                OptionTable.Transpose,
                OptionTable.Solved,
                OptionTable.Features,
                OptionTable.For,
            ],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var (ids, values) = ChoiceSheet.Read(table, options, reading);
        if (values is null)
            return null;
        return Parts.Of(
            reading.Take(Family.List(ids.Select(choice => new[] { choice }))),
            values,
            new("choice") { Describe = choice => choice[0] }
        );
    }
}
