using System.Runtime.CompilerServices;

namespace Portfolio.Functional.IO;

/// <summary>Reads some columns of a sheet as numbers, a row at a time: the plain ones quickly, and the others one by one.</summary>
/// <param name="sheet">The table.</param>
/// <param name="columns">The columns to read.</param>
/// <param name="readCell">Reads the cell at a row and a column, where that is not a plain number.</param>
internal sealed class NumberRows(Sheet sheet, int[] columns, Func<int, int, double> readCell)
{
    private readonly int[] _columns = Array.ConvertAll(columns, column => sheet.Use(column));
    private readonly double[] _plain = new double[sheet.Header.Length];

    /// <summary>A number below this is read one by one too, so that it can be refused.</summary>
    public double LeastPlain { get; init; } = double.NegativeInfinity;

    /// <summary>Puts the row's numbers at the start of <paramref name="values"/>, in the order of the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, Span<double> values)
    {
        sheet.ReadPlainNumbers(row, _plain);
        for (var i = 0; i < _columns.Length; i++)
        {
            // NaN, which marks a cell that is not plain, fails every comparison.
            values[i] = _plain[_columns[i]];
            if (!(values[i] >= LeastPlain))
                values[i] = readCell(row, _columns[i]);
        }
    }
}
