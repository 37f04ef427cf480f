namespace Portfolio.Functional.IO;

/// <summary>A column that gives each element a number, in its own sheet or in the projections.</summary>
internal sealed record ValueColumn(Sheet Sheet, int Column, Func<string, int> RowOf)
{
    public string Header => Sheet.Header[Column];

    public bool IsBlank(string id)
    {
        var row = RowOf(id);
        return row < 0 || Sheet[row, Column].IsEmpty;
    }

    /// <summary>The number of each of these elements, read once.</summary>
    public Func<string, double> Numbers(Elements elements, bool travelTimes = false) =>
        elements.Of(Array.ConvertAll(elements.Ids, id => Values.Amount(Sheet, RowOf(id), Column, travelTimes)));

    public void Fault(string id, string message) => Sheet.Fault(RowOf(id), Column, message);
}
