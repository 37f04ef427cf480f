using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Today's values for picking among saved solutions: id and value rows, or one wide row.</summary>
internal static class ValuesSheet
{
    /// <param name="table">The values.</param>
    /// <param name="needed">The ids that must have one.</param>
    /// <param name="absent">The value of an id that the table leaves out, if that is allowed.</param>
    /// <param name="reading">Where faults go.</param>
    public static Either<Failure, Dictionary<string, double>> Read(
        Table table,
        string[] needed,
        double? absent,
        Reading reading
    )
    {
        var match = ScenarioSheet.Matcher(needed);
        var sheet = new Sheet(table, reading, ["id", "value", "scenario"], header => match(header) is not null);
        var values = new Dictionary<string, double>();
        void Put(string id, int row, int column)
        {
            if (!values.TryAdd(id, sheet.Number(row, column)))
                sheet.Fault(row, column, $"{Faults.Quote(id)} already has a value.");
        }
        if (sheet.Find("id") is { } ids && match(sheet.Header[ids]) is null)
        {
            if (sheet.Require("value") is { } column)
                foreach (var (row, id) in sheet.Texts(ids).Index())
                    Put(id, row, column);
        }
        else if (sheet.Rows > 1)
        {
            sheet.Fault(1, 0, "the values need columns 'id' and 'value', or a single row under a header of ids.");
        }
        else if (sheet.Rows == 1)
        {
            foreach (var (column, header) in sheet.Header.Index())
                if (match(header) is { } id)
                    Put(id, 0, column);
        }
        if (!reading.IsClean)
            return reading.Finish(values);
        foreach (var id in needed.Where(id => !values.ContainsKey(id)).ToArray())
        {
            if (absent is not null)
                values[id] = absent.Value;
            else if (!reading.HasTooManyFaults)
                reading.Add(Lacking(sheet, id, values.Keys.Concat(sheet.Header).Except(needed)));
        }
        return reading.Finish(values);
    }

    /// <summary>The fault of an id that a table leaves out, with the likeliest of the names that it has.</summary>
    public static string Lacking(Sheet sheet, string id, IEnumerable<string> others) =>
        $"{sheet.Name} has no value for {Faults.Quote(id)}.{Faults.Suggestion(id, others)} --absent 0 counts such ids as 0.";
}
