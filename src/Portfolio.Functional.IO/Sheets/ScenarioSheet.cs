namespace Portfolio.Functional.IO;

/// <summary>Reads a table of scenarios: wide, with a column for each element, or long, with a row for each value.</summary>
internal static class ScenarioSheet
{
    public static Distribution<string>? Read(
        Table table,
        Elements elements,
        ProblemOptions options,
        bool travelTimes,
        Reading reading
    )
    {
        table = Roads.NamedByEnds(table, elements, options, reading);
        var match = Matcher(elements.Ids);
        var sheet = new Sheet(table, reading, ["instance", "id", "value", "weight"], header =>
            match(header) is not null
        );
        if (sheet.Rows == 0)
            return null;
        var folds = new Folds(sheet, options, reading);
        var named = Array.ConvertAll(sheet.Header, header => match(header));
        if (sheet.Find("id") is not { } id || named[id] is not null)
            return WideScenarios.Read(sheet, elements, named, folds, travelTimes, reading);
        return sheet.Require("instance") is { } label
            ? new LongScenarios(sheet, label, id, folds, reading).Read(
                elements,
                options.Minimize || travelTimes,
                travelTimes
            )
            : null;
    }

    /// <summary>Finds the id that a header names: the same text, or the only one that differs just in case and spacing.</summary>
    public static Func<string, string?> Matcher(IReadOnlyCollection<string> ids)
    {
        var exact = ids.ToHashSet();
        var loose = new Lazy<ILookup<string, string>>(() => ids.ToLookup(Loose));
        static string Loose(string text) =>
            string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c != '_')).ToUpperInvariant();
        return header =>
        {
            if (exact.Contains(header))
                return header;
            return loose.Value[Loose(header)].ToArray() is [var only] ? only : null;
        };
    }
}
