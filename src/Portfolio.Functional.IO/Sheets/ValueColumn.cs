namespace Portfolio.Functional.IO;

/// <summary>A column that gives each element a number, in its own sheet or in the projections.</summary>
/// <param name="Sheet">The table.</param>
/// <param name="Column">The column in it.</param>
/// <param name="RowOf">An element's row, or -1.</param>
internal sealed record ValueColumn(Sheet Sheet, int Column, Func<string, int> RowOf)
{
    /// <summary>Where an element is looked for that has no row here.</summary>
    public ValueColumn? Otherwise { get; init; }

    public string Header => Sheet.Header[Column];

    public bool IsBlank(string id)
    {
        var (sheet, row, column) = Cell(id);
        return row < 0 || sheet[row, column].IsEmpty;
    }

    /// <summary>The number of an element that is not blank.</summary>
    public double Number(string id)
    {
        var (sheet, row, column) = Cell(id);
        return sheet.Number(row, column);
    }

    /// <summary>The number of each of these elements, read once.</summary>
    /// <param name="elements">The elements.</param>
    /// <param name="travelTimes">Whether a negative number is a fault.</param>
    /// <param name="standIn">The number of one that is <see cref="Elements.Held"/> and has none. It is 0 if absent.</param>
    public Func<string, double> Numbers(
        Elements elements,
        bool travelTimes = false,
        Func<string, double>? standIn = null
    )
    {
        double Read(string id)
        {
            if (elements.Held.Contains(id) && IsBlank(id))
                return standIn?.Invoke(id) ?? 0;
            var (sheet, row, column) = Cell(id);
            if (row >= 0)
                return Values.Amount(sheet, row, column, travelTimes);
            sheet.HeaderFault(
                column,
                $"{Faults.Quote(id)} is projected in a table that has no column '{Header}'. Give it in all the tables, or in none."
            );
            return 0;
        }
        return elements.Of(Array.ConvertAll(elements.Ids, Read));
    }

    public void Fault(string id, string message)
    {
        var (sheet, row, column) = Cell(id);
        sheet.Fault(row, column, message);
    }

    private (Sheet Sheet, int Row, int Column) Cell(string id)
    {
        var row = RowOf(id);
        return row < 0 && Otherwise is { } next ? next.Cell(id) : (Sheet, row, Column);
    }
}
