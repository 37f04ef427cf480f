namespace Portfolio.Functional.OrTools;

/// <summary>A variable of a linear program.</summary>
internal sealed record Column(string Name, double Lower, double Upper, bool IsInteger, double Cost)
{
    public bool IsBinary => IsInteger && Lower > -1 && Upper < 2;
}

/// <summary>Lower ≤ Σ coefficient × variable ≤ upper.</summary>
internal sealed record Row(string Name, double Lower, double Upper, int[] Columns, double[] Coefficients)
{
    /// <summary>Whether a point keeps it, within the rounding of whole numbers' terms or the solver's tolerance on others.</summary>
    public bool Holds(double[] point, double tolerance)
    {
        double total = 0,
            size = 1;
        for (var i = 0; i < Columns.Length; i++)
            (total, size) = (
                total + Coefficients[i] * point[Columns[i]],
                size + Math.Abs(Coefficients[i] * point[Columns[i]])
            );
        return total >= Lower - tolerance * size && total <= Upper + tolerance * size;
    }
}

/// <summary>A mixed-integer program, with no tie to a solver.</summary>
internal sealed record LinearProgram(Column[] Columns, Row[] Rows, Sense Sense, double Constant)
{
    public int[] Binaries { get; } = Array.FindAll(Sets.All(Columns.Length), j => Columns[j].IsBinary);

    /// <summary>The first bound or row that a point breaks, or null.</summary>
    public string? Violation(double[] point)
    {
        var tolerance = Array.TrueForAll(Columns, column => column.IsInteger) ? 1e-11 : 1e-6;
        for (var j = 0; j < Columns.Length; j++)
            if (!new Row("", Columns[j].Lower, Columns[j].Upper, [j], [1]).Holds(point, tolerance))
                return $"it breaks the bounds of '{Columns[j].Name}'";
        return Array.Find(Rows, row => !row.Holds(point, tolerance)) is { } broken
            ? $"it breaks the row '{broken.Name}'"
            : null;
    }
}
