using System.Runtime.InteropServices;

namespace Portfolio.Functional.IO;

/// <summary>Gathers the rows of a sheet that agree in some columns.</summary>
internal static class RowGroups
{
    /// <summary>The rows of each group, in order of first appearance.</summary>
    public static List<List<int>> By(Sheet sheet, params int[] columns)
    {
        List<List<int>> groups = [];
        var agreement = new Agreement(sheet, columns);
        var byFirstRow = new Dictionary<int, List<int>>(agreement);

        // A group's rows usually come together, which saves looking most of them up.
        for (int first = 0, end = 1; first < sheet.Rows; first = end++)
        {
            while (end < sheet.Rows && agreement.Equals(first, end))
                end++;
            ref var rows = ref CollectionsMarshal.GetValueRefOrAddDefault(byFirstRow, first, out _);
            if (rows is null)
                groups.Add(rows = new(end - first));
            for (var row = first; row < end; row++)
                rows.Add(row);
        }
        return groups;
    }

    /// <summary>Whether a column has two different cells within one of the groups.</summary>
    public static bool VariesWithin(Sheet sheet, List<List<int>> groups, int column) =>
        groups.Exists(rows => rows.Exists(row => !sheet[row, column].SequenceEqual(sheet[rows[0], column])));

    // Compares rows where they lie, since a million labels are dear to copy.
    private sealed class Agreement(Sheet sheet, int[] columns) : IEqualityComparer<int>
    {
        public bool Equals(int one, int other)
        {
            foreach (var column in columns)
                if (!sheet[one, column].SequenceEqual(sheet[other, column]))
                    return false;
            return true;
        }

        public int GetHashCode(int row)
        {
            var hash = 0;
            foreach (var column in columns)
                hash = HashCode.Combine(hash, string.GetHashCode(sheet[row, column]));
            return hash;
        }
    }
}
