namespace Portfolio.Functional.IO;

/// <summary>Finds the rows or columns of a table that were worked out from the others. A blank is NaN.</summary>
internal static class Summaries
{
    /// <summary>A summary shows in this many cells of a line, so a large table is only sampled.</summary>
    public const int CellsCompared = 48;

    // Several summaries come together at one end. A lone one may be anywhere, which is only tried among few lines.
    private const int MostAtAnEnd = 6;
    private const int MostTriedAnywhere = 64;

    /// <summary>A pattern counts if luck would give it less often than this.</summary>
    public const double Luck = 1e-3;

    // The rarer statistics are tried only at the ends, of a table that is small enough to have been summarised by hand.
    private const int MostSummarisedByHand = 5000;
    private const int FewestOthers = 4;

    private static readonly Func<double[], double>[] Common = [Enumerable.Average, Enumerable.Sum];
    private static readonly Func<double[], double>[] Rare =
    [
        values => values.Order().Skip((values.Length - 1) / 2).Take(2 - values.Length % 2).Average(),
        values => Math.Exp(values.Average(Math.Log)),
        values => 1 / values.Average(value => 1 / value),
        values => Math.Sqrt(Squares(values) / values.Length),
        values => Math.Sqrt(Squares(values) / (values.Length - 1)),
        values => Squares(values) / (values.Length - 1),
    ];

    /// <summary>The sum of the squared deviations from the mean.</summary>
    public static double Squares(double[] values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>The lines that are a statistic of the others, such as the least, the mean or the deviation.</summary>
    public static int[] Among(double[][] lines)
    {
        var count = lines.Length;
        Func<double[], double>[] atAnEnd = count > MostSummarisedByHand ? Common : [.. Common, .. Rare];
        for (var i = Math.Max(2, count - MostAtAnEnd); i < count; i++)
            if (Summarises(lines[i], lines[..i], atAnEnd))
                return [.. Enumerable.Range(i, count - i)];
        for (var i = Math.Min(count - 3, MostAtAnEnd - 1); i >= 0; i--)
            if (Summarises(lines[i], lines[(i + 1)..], atAnEnd))
                return [.. Enumerable.Range(0, i + 1)];
        return count is < 3 or > MostTriedAnywhere
            ? []
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Where(i => Summarises(lines[i], [.. lines[..i], .. lines[(i + 1)..]], Common)),
            ];
    }

    /// <summary>Those of <see cref="Among"/>, and the rows near an end that are named as a statistic, or are last, labelled and off the scale.</summary>
    public static int[] AmongRows(double[][] rows, Func<int, string> name)
    {
        var found = Among(rows).ToHashSet();
        int[] Rest() => [.. Enumerable.Range(0, rows.Length).Where(row => !found.Contains(row))];
        if (rows.Length > FewestOthers)
            found.UnionWith(
                Rest().Where(row => (row < 2 || row >= rows.Length - MostAtAnEnd) && Hints.NamesStatistic(name(row)))
            );
        if (
            Rest() is [.. { Length: >= FewestOthers } others, var last]
            && !NumberText.Read(name(last)).IsNumber
            && IsOffScale(rows[last], others.SelectMany(row => rows[row]))
        )
            found.Add(last);
        return [.. found.Order()];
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
        var rows = AmongRows(
            [.. sheet.AllRows.Select(row => Array.ConvertAll(compared, column => Glance(sheet, row, column)))],
            row => sheet[row, 0].ToString()
        );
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

    // Only values that keep to a narrow band, as accuracies do, have a scale to be off. Run times do not.
    private static bool IsOffScale(double[] line, IEnumerable<double> others)
    {
        const double Band = 4;
        double[] cells = [.. others.Where(double.IsFinite).DefaultIfEmpty()];
        var (least, greatest) = (cells.Min(), cells.Max());
        var outside = line.Count(value => value < least / Band || value > 2 * greatest);
        return least > 0 && greatest <= Band * least && outside > Math.Max(1, line.Length / 2);
    }

    private static bool Summarises(double[] line, double[][] others, Func<double[], double>[] statistics)
    {
        int[] places = [.. Enumerable.Range(0, line.Length).Where(at => !double.IsNaN(line[at]))];
        if (places.All(at => line[at] == line[places[0]]))
            return false;
        var gathered = new double[]?[line.Length];
        double[] Across(int at) =>
            gathered[at] ??= [.. others.Select(other => other[at]).Where(value => !double.IsNaN(value))];
        bool Is(Func<double[], double> summary, double slack) =>
            places.All(at => Across(at).Length > 0 && Math.Abs(summary(Across(at)) - line[at]) <= slack);
        bool IsUnlikely(Func<int, double> chance) =>
            places.Aggregate(1.0, (all, at) => all * Math.Min(1, chance(at))) < Luck
            && !others.Any(other => places.All(at => other[at] == line[at]));

        if (Is(Enumerable.Min, 0) || Is(Enumerable.Max, 0))
        {
            var cells = others.SelectMany(other => other).ToArray();
            return IsUnlikely(at => (double)cells.AsSpan().Count(line[at]) / cells.Length);
        }

        // A statistic is rounded to the digits that are shown.
        var digits = Enumerable
            .Range(0, 7)
            .FirstOrDefault(d => places.All(at => Math.Round(line[at], d) == line[at]), 6);
        var unit = Math.Pow(10, -digits);
        double Chance(int at) =>
            Math.Max(
                unit / (Across(at).Max() - Across(at).Min()),
                (Across(at).AsSpan().Count(line[at]) - 1.0) / Across(at).Length
            );
        return statistics.Any(statistic => Is(statistic, 0.51 * unit)) && IsUnlikely(Chance);
    }
}
