namespace Portfolio.Functional.IO;

/// <summary>Gathers the rows of a sheet that agree in some columns.</summary>
internal static class RowGroups
{
    // No cell holds this character, so it keeps the cells of a key apart.
    private const char Separator = '\0';

    /// <summary>The rows of each group, in order of first appearance.</summary>
    public static List<List<int>> By(Sheet sheet, params int[] columns)
    {
        List<List<int>> groups = [];
        var byKey = new Dictionary<string, List<int>>().GetAlternateLookup<ReadOnlySpan<char>>();
        List<int>? rows = null;
        ReadOnlySpan<char> lastKey = [];
        for (var row = 0; row < sheet.Rows; row++)
        {
            var key = sheet[row, columns[0]];
            foreach (var column in columns.AsSpan(1))
                key = $"{key}{Separator}{sheet[row, column]}";

            // A group's rows usually come together, which saves looking most of them up.
            var continuesGroup = rows is not null && key.SequenceEqual(lastKey);
            lastKey = key;
            if (!continuesGroup && !byKey.TryGetValue(key, out rows))
            {
                rows = [];
                byKey[key] = rows;
                groups.Add(rows);
            }
            rows!.Add(row);
        }
        return groups;
    }

    /// <summary>Whether a column has two different cells within one of the groups.</summary>
    public static bool VariesWithin(Sheet sheet, List<List<int>> groups, int column) =>
        groups.Exists(rows => rows.Exists(row => !sheet[row, column].SequenceEqual(sheet[rows[0], column])));
}
