using System.Globalization;

namespace Portfolio.Functional.OrTools;

/// <summary>A variable of a linear program.</summary>
internal sealed record Column(string Name, double Lower, double Upper, bool IsInteger, double Cost)
{
    public bool IsBinary => IsInteger && Lower > -1 && Upper < 2;
}

/// <summary>Lower ≤ Σ coefficient × variable ≤ upper.</summary>
internal sealed record Row(string Name, double Lower, double Upper, int[] Columns, double[] Coefficients)
{
    // Solvers keep a row to within this, which also lets in thirds that were written to a few digits.
    private const double Feasibility = 1e-6;

    // A continuous value is kept to twelve digits. A whole value has no error, but a fractional coefficient has its rounding.
    private const double ContinuousRounding = 1e-11;
    private const double Rounding = 1e-15;

    // Whole numbers up to this size add up exactly.
    private const double MostExact = 1L << 52;

    // An integer's step must count for this many tolerances, but no row is held tighter than the second share of the usual.
    private const double StepsInUnit = 1e3;
    private const double LeastUnit = 1e-6;

    /// <summary>
    /// The scale, at most 1, of what is left to judge once the integers are fixed. Dividing a row by its big M so loosens nothing.
    /// </summary>
    public double Unit(Column[] columns)
    {
        var (largest, continuous, smallest) = (0.0, 0.0, double.PositiveInfinity);
        for (var i = 0; i < Columns.Length; i++)
        {
            var size = Math.Abs(Coefficients[i]);
            largest = Math.Max(largest, size);
            continuous = columns[Columns[i]].IsInteger ? continuous : Math.Max(continuous, size);
            smallest = size == 0 ? smallest : Math.Min(smallest, size);
        }
        var most = largest == 0 ? 1 : Math.Min(1, largest);
        return Math.Clamp(continuous > 0 ? continuous : StepsInUnit * smallest, LeastUnit * most, most);
    }

    /// <summary>Whether the values keep it, to within this share of its tolerance. Whole terms, such as a big M, add nothing to that.</summary>
    public bool Holds(double[] values, Column[] columns, double share = 1)
    {
        var (whole, rest, rounding) = (0.0, 0.0, 0.0);
        for (var i = 0; i < Columns.Length; i++)
        {
            var term = Coefficients[i] * values[Columns[i]];
            var isInteger = columns[Columns[i]].IsInteger;
            if (isInteger && double.IsInteger(term) && Math.Abs(term) + Math.Abs(whole) <= MostExact)
            {
                whole += term;
                continue;
            }
            rest += term;
            rounding += (isInteger ? Rounding : ContinuousRounding) * Math.Abs(term);
        }
        var miss = Math.Max(Lower - whole - rest, rest - (Upper - whole));
        return miss <= rounding || miss <= rounding + share * Feasibility * Unit(columns);
    }
}

/// <summary>A mixed-integer program, with no tie to a solver.</summary>
internal sealed record LinearProgram(Column[] Columns, Row[] Rows, Sense Sense, double Constant)
{
    // A continuous value this near 0 is the solver's noise, and so are its digits past the twelfth.
    private const double Noise = 1e-8;
    private const string Digits = "G12";

    /// <summary>What in the file gives the sense, or null if nothing does.</summary>
    public string? SenseSource { get; init; }

    /// <summary>The guesses that its reader made.</summary>
    public string[] Notices { get; init; } = [];

    public int NonZeros => Rows.Sum(row => row.Columns.Length);

    /// <summary>The first bound or row that these values break, or null.</summary>
    public string? Violation(double[] values)
    {
        for (var j = 0; j < Columns.Length; j++)
            if (BoundViolation(j, values) is { } reason)
                return reason;
        return Array.Find(Rows, row => !row.Holds(values, Columns)) is { } broken
            ? $"it breaks the row '{broken.Name}'"
            : null;
    }

    /// <summary>The values without a solver's noise, so that equal solutions are equal. Null if they then break the program.</summary>
    public double[]? Cleaned(double[]? values)
    {
        // Beside a large coefficient, a value near 0 may be no noise.
        return values is null ? null : Cleaned(values, Noise) ?? Cleaned(values, noise: 0);
    }

    /// <summary>The values with each integer's made whole.</summary>
    public double[] Rounded(double[] values) =>
        // Adding 0 turns −0, which would print with its sign, into 0.
        [.. values.Select((value, j) => (Columns[j].IsInteger ? Math.Round(value) : value) + 0.0)];

    /// <summary>What is wrong with one variable's own value, or null.</summary>
    public string? BoundViolation(int j, double[] values)
    {
        var column = Columns[j];
        if (column.IsInteger && values[j] != Math.Round(values[j]))
            return $"'{column.Name}' is {Refusals.Format(values[j])}, and must be a whole number";
        var isWithin = column.Lower <= values[j] && values[j] <= column.Upper;
        return isWithin || new Row("", column.Lower, column.Upper, [j], [1]).Holds(values, Columns)
            ? null
            : $"it breaks the bounds of '{column.Name}'";
    }

    /// <summary>
    /// The same program, in which a variable that is not binary and that a row of its own sets equal to a number has that
    /// number for both its bounds. Modelling tools write an objective's constant in that way.
    /// </summary>
    public LinearProgram WithEquationsAsBounds()
    {
        Column[] columns = [.. Columns];
        foreach (var row in Rows)
        {
            if (row is not { Columns: [var j], Coefficients: [not 0 and var coefficient] } || row.Lower != row.Upper)
                continue;
            var value = row.Lower / coefficient;
            if (!columns[j].IsInteger && columns[j].Lower <= value && value <= columns[j].Upper)
                columns[j] = columns[j] with { Lower = value, Upper = value };
        }
        return this with { Columns = columns };
    }

    /// <summary>The same program without terms that no value within the bounds can make count, such as the 1e-17 left by a subtraction.</summary>
    public LinearProgram WithoutNegligibleTerms()
    {
        const double Negligible = 1e-13;
        Row Pruned(Row row)
        {
            var least = Negligible * Math.Min(1, row.Coefficients.DefaultIfEmpty().Max(Math.Abs));
            double Extent(int j) => Math.Max(Math.Abs(Columns[j].Lower), Math.Abs(Columns[j].Upper));
            var kept = Array.FindAll(Positions.UpTo(row.Columns.Length), i =>
                row.Coefficients[i] != 0 && Math.Abs(row.Coefficients[i]) * Math.Max(1, Extent(row.Columns[i])) > least
            );
            return row with { Columns = row.Columns.At(kept), Coefficients = row.Coefficients.At(kept) };
        }
        return this with { Rows = Array.ConvertAll(Rows, Pruned) };
    }

    private double[]? Cleaned(double[] values, double noise)
    {
        var cleaned = Rounded(values);
        for (var j = 0; j < cleaned.Length; j++)
        {
            if (Math.Abs(cleaned[j]) < noise)
                cleaned[j] = 0;
            else if (!Columns[j].IsInteger)
                cleaned[j] = double.Parse(
                    cleaned[j].ToString(Digits, CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                );
        }
        return Violation(cleaned) is null ? cleaned : null;
    }
}
