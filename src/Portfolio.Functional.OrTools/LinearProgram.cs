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

    // Whole values carry no error of their own, so only the rounding of the sum grows with its terms.
    private const double Rounding = 1e-13;

    /// <summary>How far the row may be missed, given the total size of its terms and whether all its variables are integers.</summary>
    public double Tolerance(double size, bool isOnIntegers) =>
        Feasibility * Math.Min(1, Coefficients.DefaultIfEmpty(1).Max(Math.Abs))
        + (isOnIntegers ? Rounding : Feasibility) * size;

    /// <summary>Whether the values keep it, to within this share of its tolerance.</summary>
    public bool Holds(double[] values, Column[] columns, double share = 1)
    {
        var total = 0.0;
        var size = 0.0;
        var isOnIntegers = true;
        for (var i = 0; i < Columns.Length; i++)
        {
            var term = Coefficients[i] * values[Columns[i]];
            total += term;
            size += Math.Abs(term);
            isOnIntegers &= columns[Columns[i]].IsInteger;
        }
        var miss = Math.Max(Lower - total, total - Upper);
        return miss <= 0 || miss <= share * Tolerance(size, isOnIntegers);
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
        if (values is null)
            return null;
        var cleaned = new double[values.Length];
        foreach (var (j, column) in Columns.Index())
        {
            if (Math.Abs(values[j]) < Noise)
                continue;

            // Adding 0 turns −0, which would print with its sign, into 0.
            cleaned[j] = column.IsInteger
                ? Math.Round(values[j]) + 0.0
                : double.Parse(values[j].ToString(Digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }
        return Violation(cleaned) is null ? cleaned : null;
    }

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
}
