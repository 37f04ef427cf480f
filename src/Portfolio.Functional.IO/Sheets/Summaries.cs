namespace Portfolio.Functional.IO;

/// <summary>Finds the rows or columns of a table that were worked out from the others. A blank is NaN.</summary>
internal static class Summaries
{
    /// <summary>A summary shows in this many cells of a line, so a large table is only sampled.</summary>
    public const int CellsCompared = 48;

    // Several summaries come together at one end. A lone one may be anywhere, which is only tried among few lines.
    private const int MostAtAnEnd = 6;
    private const int MostTriedAnywhere = 64;

    // A match counts if luck would give it less often than this.
    private const double Luck = 1e-3;

    /// <summary>The lines that are the least, the greatest, the mean or the sum of the others.</summary>
    public static int[] Among(double[][] lines)
    {
        var count = lines.Length;
        for (var i = Math.Max(2, count - MostAtAnEnd); i < count; i++)
            if (Summarises(lines[i], lines[..i]))
                return [.. Enumerable.Range(i, count - i)];
        for (var i = Math.Min(count - 3, MostAtAnEnd - 1); i >= 0; i--)
            if (Summarises(lines[i], lines[(i + 1)..]))
                return [.. Enumerable.Range(0, i + 1)];
        return count is < 3 or > MostTriedAnywhere
            ? []
            : [.. Enumerable.Range(0, count).Where(i => Summarises(lines[i], [.. lines[..i], .. lines[(i + 1)..]]))];
    }

    /// <summary>A cell's number, or NaN, with no fault.</summary>
    public static double Glance(Sheet sheet, int row, int column) =>
        NumberText.Read(sheet[row, column]) is { IsNumber: true } number
            ? (
                number.Mark == ',' || (number.IsAmbiguous && sheet.Grid.Delimiter == ';')
                    ? number.ByComma
                    : number.ByPoint
            )
            : double.NaN;

    /// <summary>Asks about rows of a wide table that summarise the others.</summary>
    public static void AskAboutRows(Sheet sheet, int[] columns, Reading reading)
    {
        const int ColumnsCompared = 8;
        int[] compared = [.. columns.Take(ColumnsCompared)];
        var rows = Among([
            .. sheet.AllRows.Select(row => Array.ConvertAll(compared, column => Glance(sheet, row, column))),
        ]);
        if (rows.Length == 0)
            return;
        var isNamed = !columns.Contains(0) && sheet.Columns.Contains(0);
        var names = Array.ConvertAll(rows, row => sheet[row, 0].ToString());
        var isApart = isNamed && sheet.AllRows.Count(row => names.Contains(sheet[row, 0].ToString())) == rows.Length;
        reading.Doubt(
            $"{sheet.Name}, line {sheet.Line(rows[0])}: the row{(isNamed ? $" {Faults.Quote(names[0])}" : "")} looks like a summary of the others. If so, leave it out.",
            "every row is data",
            isApart ? sheet.Without(0, names) : []
        );
    }

    private static bool Summarises(double[] line, double[][] others)
    {
        int[] places = [.. Enumerable.Range(0, line.Length).Where(at => !double.IsNaN(line[at]))];
        if (places.All(at => line[at] == line[places[0]]))
            return false;
        IEnumerable<double> Across(int at) => others.Select(other => other[at]).Where(value => !double.IsNaN(value));
        bool Is(Func<IEnumerable<double>, double> summary, double slack) =>
            places.All(at => Across(at).Any() && Math.Abs(summary(Across(at)) - line[at]) <= slack);
        bool IsUnlikely(Func<int, double> chance) =>
            places.Aggregate(1.0, (all, at) => all * Math.Min(1, chance(at))) < Luck
            && !others.Any(other => places.All(at => other[at] == line[at]));

        if (Is(Enumerable.Min, 0) || Is(Enumerable.Max, 0))
        {
            var cells = others.SelectMany(other => other).ToArray();
            return IsUnlikely(at => (double)cells.AsSpan().Count(line[at]) / cells.Length);
        }

        // A mean is rounded to the digits that are shown.
        var digits = Enumerable
            .Range(0, 7)
            .FirstOrDefault(d => places.All(at => Math.Round(line[at], d) == line[at]), 6);
        var unit = Math.Pow(10, -digits);
        return (Is(Enumerable.Average, 0.51 * unit) || Is(Enumerable.Sum, 0.51 * unit))
            && IsUnlikely(at => unit / (Across(at).Max() - Across(at).Min()));
    }
}
