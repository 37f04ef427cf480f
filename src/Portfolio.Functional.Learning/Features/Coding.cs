using System.Runtime.CompilerServices;

namespace Portfolio.Functional.Learning;

/// <summary>
/// Turns features into the numbers that trees split: a number's rank among the rows that were seen, or a category's code. A blank number
/// takes the middle rank, and a further column says that it was blank, since a feature that could not be computed says much of a task.
/// </summary>
internal sealed class Coding
{
    private const float Unseen = -1;

    private readonly Column[] _columns;

    public Coding(FeatureTable table, int[] rows)
    {
        List<Column> columns = [];
        HashSet<string> patterns = [];
        for (var feature = 0; feature < table.Width; feature++)
        {
            var at = feature;
            var values = Array.ConvertAll(rows, row => table.Rows[row][at]);
            if (table.AreCategories[at] == true)
            {
                var codes = values.Distinct().Index().ToDictionary(each => each.Item, each => (float)each.Index);
                if (codes.Count > 1)
                    columns.Add(new(at, IsCategory: true, value => codes.GetValueOrDefault(value, Unseen)));
                continue;
            }

            double[] sorted = [.. values.Where(value => !value.IsBlank).Select(value => value.Number!.Value)];
            Array.Sort(sorted);
            if (sorted.Length > 0 && sorted[0] < sorted[^1])
                columns.Add(
                    new(at, IsCategory: false, value => Rank(sorted, value.Number ?? sorted[sorted.Length / 2]))
                );

            // Features often fail together, and one column serves them all.
            var isSometimesBlank = sorted.Length > 0 && sorted.Length < values.Length;
            if (isSometimesBlank && patterns.Add(new(Array.ConvertAll(values, value => value.IsBlank ? '1' : '0'))))
                columns.Add(new(at, IsCategory: true, value => value.IsBlank ? 1 : 0));
        }
        _columns = [.. columns];
        AreCategories = Array.ConvertAll(_columns, column => column.IsCategory);
    }

    /// <summary>For each coded column. Features that never vary have none.</summary>
    public bool[] AreCategories { get; }

    public float[] Code(FeatureValue[] features) =>
        Array.ConvertAll(_columns, column => column.Code(features[column.Feature]));

    // Equal numbers share the middle of their ranks.
    private static float Rank(double[] sorted, double number)
    {
        var below = Below(sorted, number);
        var isTied = below + 1 < sorted.Length && sorted[below + 1] == number;
        return isTied ? (below + Below(sorted, Math.BitIncrement(number)) - 1) / 2f : below;
    }

    [MethodImpl(Lanes.Hot)]
    private static int Below(double[] sorted, double number)
    {
        // Steps that do not branch on the data are several times as quick.
        var below = 0;
        for (var left = sorted.Length; left > 1; left -= left / 2)
            below += left / 2 * (sorted[below + left / 2 - 1] < number ? 1 : 0);
        return below + (sorted[below] < number ? 1 : 0);
    }

    private sealed record Column(int Feature, bool IsCategory, Func<FeatureValue, float> Code);
}
