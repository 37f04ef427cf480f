namespace Portfolio.Functional.OrTools;

/// <summary>
/// Rows in the compressed form that HiGHS reads. Its tolerances are absolute and it drops tiny coefficients, so rows and continuous
/// variables are scaled, by powers of two, which change no digit.
/// </summary>
internal sealed class HighsRows
{
    // HiGHS drops a coefficient of the first size or less, and refuses one of the second or more.
    private const double Dropped = 1e-9;
    private const double Refused = 1e15;

    // Scaling keeps coefficients within these where it can.
    private const double Small = 1e-6;
    private const double Large = 1e14;

    /// <param name="rows">The rows.</param>
    /// <param name="columns">Their variables.</param>
    /// <param name="units">How much of each variable the solver counts as 1.</param>
    public HighsRows(Row[] rows, Column[] columns, double[] units)
    {
        Units = units;
        var scaled = Array.ConvertAll(rows, row => Scaled(row, columns, units));
        Lower = [.. scaled.Select(row => row.Lower)];
        Upper = [.. scaled.Select(row => row.Upper)];
        Starts = new int[rows.Length + 1];
        for (var i = 0; i < rows.Length; i++)
            Starts[i + 1] = Starts[i] + rows[i].Columns.Length;
        Indices = [.. rows.SelectMany(row => row.Columns)];
        Coefficients = [.. scaled.SelectMany(row => row.Coefficients)];
        Fault = scaled
            .SelectMany(row =>
                row.Columns.Where((_, i) => Math.Abs(row.Coefficients[i]) is not (0 or (> Dropped and < Refused)))
                    .Select(j =>
                        $"The coefficient of '{columns[j].Name}' in the row '{row.Name}' is too far in size from the others for the solver. Change its units, or remove it."
                    )
            )
            .FirstOrDefault();
    }

    public double[] Units { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public int[] Starts { get; }

    public int[] Indices { get; }

    public double[] Coefficients { get; }

    /// <summary>Why the solver would not take these rows as they are, or null.</summary>
    public string? Fault { get; }

    /// <summary>Units that centre on 1 the coefficients of each continuous variable that has a tiny one.</summary>
    public static double[] UnitsOf(LinearProgram program)
    {
        var least = Array.ConvertAll(program.Columns, _ => double.PositiveInfinity);
        var most = new double[least.Length];
        foreach (var row in program.Rows)
        {
            var unit = row.Unit(program.Columns);
            foreach (var (i, j) in row.Columns.Index().Where(term => row.Coefficients[term.Index] != 0))
            {
                var size = Math.Abs(row.Coefficients[i]) / unit;
                (least[j], most[j]) = (Math.Min(least[j], size), Math.Max(most[j], size));
            }
        }
        return Array.ConvertAll(Positions.UpTo(least.Length), j =>
            least[j] < Small && !program.Columns[j].IsInteger
                ? Math.Max(1, PowerOfTwo(1 / Math.Sqrt(least[j] * most[j])))
                : 1
        );
    }

    private static Row Scaled(Row row, Column[] columns, double[] units)
    {
        double[] coefficients = [.. row.Coefficients.Select((coefficient, i) => coefficient * units[row.Columns[i]])];
        double[] sizes = [.. coefficients.Where(size => size != 0).Select(Math.Abs).DefaultIfEmpty(1)];
        var wanted = Math.Max(1 / row.Unit(columns), Small / sizes.Min());
        var scale = PowerOfTwo(Math.Min(wanted, Large / sizes.Max()));
        return row with
        {
            Lower = scale * row.Lower,
            Upper = scale * row.Upper,
            Coefficients = Array.ConvertAll(coefficients, coefficient => scale * coefficient),
        };
    }

    // The least that is not below the number.
    private static double PowerOfTwo(double number) => Math.ScaleB(1, -Math.ILogB(1 / number));
}
