namespace Portfolio.Functional.IO;

/// <summary>A column of the ids that have already happened.</summary>
internal static class ResultSheet
{
    /// <param name="table">The results.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="whyInvalid">What is wrong with an id, or null.</param>
    public static string[] Read(Table table, Reading reading, Func<string, string?> whyInvalid)
    {
        var sheet = new Sheet(table, reading, ["id"], mayBeEmpty: true);
        if (sheet.Require("id") is not { } column)
            return [];
        var ids = sheet.Texts(column);
        foreach (var row in sheet.AllRows)
            if (whyInvalid(ids[row]) is { } reason)
                sheet.Fault(row, column, $"{Faults.Quote(ids[row])}: {reason}");
        sheet.Contents = Faults.Count(ids.Length, "result");
        return reading.IsClean ? ids : [];
    }
}
