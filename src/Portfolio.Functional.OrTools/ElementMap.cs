namespace Portfolio.Functional.OrTools;

/// <summary>Which of a program's variables are elements. The rest are hidden: they take any values that keep the rows.</summary>
internal sealed class ElementMap
{
    /// <param name="program">The program.</param>
    /// <param name="priced">Variables that are elements even without a cost.</param>
    public ElementMap(LinearProgram program, IReadOnlySet<string> priced)
    {
        Program = program;

        // A variable that can take one value only adds to the objective's constant, unless the user has costs for it.
        bool IsElement(Column column) =>
            column.IsBinary || priced.Contains(column.Name) || (column.Cost != 0 && column.Lower != column.Upper);
        Columns = Array.FindAll(Positions.UpTo(program.Columns.Length), j => IsElement(program.Columns[j]));
        Constant =
            program.Constant
            + program
                .Columns.Where(column => column.Cost != 0 && !IsElement(column))
                .Sum(column => column.Cost * column.Lower);
        HasAmounts = Array.Exists(Columns, j => !program.Columns[j].IsBinary);
    }

    public LinearProgram Program { get; }

    /// <summary>Each element's variable.</summary>
    public int[] Columns { get; }

    /// <summary>What every solution's objective has besides its elements' costs.</summary>
    public double Constant { get; }

    public bool HasAmounts { get; }

    public bool HidesVariables => Columns.Length < Program.Columns.Length;

    public Column this[int element] => Program.Columns[Columns[element]];

    public Point PointOf(double[] values)
    {
        var held = Array.FindAll(Positions.UpTo(Columns.Length), e => values[Columns[e]] != 0);
        return new(held, values.At(Columns.At(held))) { Variables = values };
    }

    /// <summary>One number for each element, spread over the variables with 0 for the hidden ones.</summary>
    public double[] ByColumn(double[] byElement)
    {
        var byColumn = new double[Program.Columns.Length];
        for (var e = 0; e < Columns.Length; e++)
            byColumn[Columns[e]] = byElement[e];
        return byColumn;
    }
}
