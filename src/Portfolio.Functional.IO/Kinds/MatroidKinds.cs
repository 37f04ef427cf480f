namespace Portfolio.Functional.IO;

/// <summary>The kinds whose solutions are a matroid's independent sets.</summary>
internal static class MatroidKinds
{
    public static Kind Subset { get; } =
        new(
            "subset",
            "at most R elements; column id",
            "items.csv --size 3 -k 4",
            [OptionTable.Size],
            [OptionTable.Baskets, .. OptionTable.About(OptionTopic.Values, OptionTopic.Rules)],
            LoadSubset
        );

    public static Kind Groups { get; } =
        new(
            "groups",
            "at most N per group; columns id, group",
            "menu.csv --per-group 1 -k 3",
            [],
            [OptionTable.PerGroup, OptionTable.Size, .. OptionTable.About(OptionTopic.Values, OptionTopic.Rules)],
            LoadGroups
        );

    public static Kind Tree { get; } =
        new(
            "tree",
            "a spanning forest; columns from, to",
            "network.csv -k 4",
            [],
            OptionTable.About(OptionTopic.Values),
            LoadTree
        );

    private static Parts? LoadSubset(Table table, ProblemOptions options, Reading reading)
    {
        if (options.Baskets)
        {
            var needColumns = OptionTable
                .KindSpecific(options)
                .Except([OptionTable.Size, OptionTable.Baskets])
                .Concat(OptionTable.About(OptionTopic.Rows).Where(option => option.IsGiven(options)));
            foreach (var option in needColumns)
                reading.Add($"{option.Flag} does not apply with --baskets, whose file has no columns.");
            var (ids, values) = Baskets.Read(table, reading);
            return Parts.Of(reading.Take(Matroid.Uniform(ids, options.Size!.Value)), values, new("set"));
        }
        return Elements.Read(table, options, reading) is not { } elements
            ? null
            : Parts.Of(
                reading.Take(Matroid.Uniform(elements.Ids, options.Size!.Value), elements.Sheet.Locate),
                elements,
                new("set"),
                options,
                reading
            );
    }

    private static Parts? LoadGroups(Table table, ProblemOptions options, Reading reading)
    {
        if (Elements.Read(table, options, reading, "group") is not { } elements)
            return null;
        var ids = elements.Ids;
        var group = elements.Text("group");
        var each = options.PerGroup ?? 1;

        // A slip in one group's name would silently make another group, and so allow one element too many.
        foreach (
            var spellings in ids.DistinctBy(group)
                .GroupBy(id => group(id).TrimEnd('.').ToUpperInvariant())
                .Where(same => same.Count() > 1)
        )
        {
            elements.Sheet.Fault(
                elements.RowOf(spellings.Last()),
                elements.Sheet.Find("group")!.Value,
                $"is {Faults.Quote(group(spellings.Last()))} the group {Faults.Quote(group(spellings.First()))}? Spell them alike, or further apart."
            );
        }
        reading.NoticeSpellings(elements.Sheet.Name, "groups", ids.Select(group));
        var matroid = options.Size is { } size
            ? Matroid.Laminar(
                ids,
                ids.GroupBy(group).Select(members => (members.AsEnumerable(), each)).Append((ids, size))
            )
            : Matroid.Partition(ids, group, _ => each);
        return Parts.Of(
            reading.Take(matroid, elements.Sheet.Locate),
            elements,
            new("set") { Columns = ["group"], Details = (id, _) => [group(id)] },
            options,
            reading
        );
    }

    private static Parts? LoadTree(Table table, ProblemOptions options, Reading reading)
    {
        if (Elements.ReadEdges(table, options, reading) is not ({ } edges, { } from, { } to))
            return null;
        var forests = reading.Take(Matroid.Graphic(edges.Ids, from, to), edges.Sheet.Locate);
        var values = Values.Read(edges, options, reading);
        if (forests is null || values is null)
            return null;

        // A tree must span even where an edge loses value. Where none can, the paper's partial forests stay admissible.
        Family<string> family = values.CanBeNegative ? forests.Bases() : forests;
        var wording = new Wording("tree") { Columns = ["from", "to"], Details = (id, _) => [from(id), to(id)] };
        return new(family, values, wording) { Elements = edges };
    }
}
