namespace Portfolio.Functional.IO;

internal static class KnapsackKind
{
    public static Kind Kind { get; } =
        new(
            "knapsack",
            "elements within a budget; columns id, cost",
            "projects.csv --budget 100 -k 3",
            [OptionTable.Budget],
            OptionTable.About(OptionTopic.Values, OptionTopic.Rules),
            Load
        )
        {
            Refuses = [OptionTable.Minimize.Flag],
        };

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        if (Elements.Read(table, options, reading, "cost") is not { } elements)
            return null;
        var cost = elements.Number("cost");
        var parts = Parts.Of(
            reading.Take(Family.Knapsack(elements.Ids, cost, options.Budget!.Value), elements.Sheet.Locate),
            elements,
            new("selection")
            {
                Describe = items => $"cost {NumberText.Write(items.Sum(cost))}: {string.Join(", ", items)}",
                Columns = ["cost"],
                Details = (id, _) => [NumberText.Write(cost(id))],
            },
            options,
            reading
        );
        return parts is null ? null : parts with { Cost = cost };
    }
}
