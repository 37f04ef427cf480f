namespace Portfolio.Functional.IO;

/// <summary>Rows of two elements, by id or by name, and their correlation.</summary>
internal static class CorrelationSheet
{
    /// <param name="table">The pairs.</param>
    /// <param name="elements">What they may name. Those that were left out may be named to no effect.</param>
    /// <param name="mean">Each element's mean.</param>
    /// <param name="deviation">Its deviation.</param>
    /// <param name="areLogNormal">Whether the values are log-normal, and not normal.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="locate">Places a fault that is not this table's.</param>
    public static Distribution<string>? Read(
        Table table,
        Elements elements,
        Func<string, double> mean,
        Func<string, double> deviation,
        bool areLogNormal,
        Reading reading,
        Action<Fault> locate
    )
    {
        var sheet = new Sheet(table, reading, ["correlation", "first", "second"]);
        if (
            (sheet.Require("first"), sheet.Require("second"), sheet.Require("correlation"))
            is not
            ({ } first, { } second, { } value)
        )
            return null;
        var (ids, names, leftOut) = (elements.Ids, elements.Attributes.Names, elements.LeftOut);
        var known = ids.ToHashSet();
        var byName = names
            .Index()
            .Where(name => name.Item.Length > 0)
            .ToLookup(name => Spelling.Person(name.Item), name => ids[name.Index]);

        // The elements' own sheet is always the first to be read.
        var absentNames = reading.Sheets[0].LeftOutNames().Select(Spelling.Person).ToHashSet();
        string? Id(int row, int column)
        {
            var text = sheet[row, sheet.Use(column)].ToString();
            if (known.Contains(text))
                return text;
            string[] named = [.. byName[Spelling.Person(text)]];
            if (named.Length > 1)
                sheet.Fault(
                    row,
                    column,
                    $"several are called {Faults.Quote(text)}. Use one of the ids {Faults.Abridged(named)}."
                );
            else if (
                named.Length == 0
                && !leftOut.Contains(text)
                && !(text.Length > 0 && absentNames.Contains(Spelling.Person(text)))
            )
                sheet.Fault(
                    row,
                    column,
                    $"{Faults.Quote(text)} is not an id or a name.{Faults.Suggestion(text, ids.Concat(names))}"
                );
            return named.FirstOrDefault();
        }

        var pairs = sheet
            .AllRows.TakeWhile(_ => !reading.HasTooManyFaults)
            .Select(row => (Row: row, A: Id(row, first), B: Id(row, second)))
            .Where(pair => pair is { A: not null, B: not null })
            .ToArray();
        sheet.Contents = Faults.Count(pairs.Length, "correlation");
        var correlations = pairs.Select(pair => (pair.A!, pair.B!, sheet.Number(pair.Row, value)));
        return reading.Take(
            areLogNormal
                ? Distribution.BlockLogNormal(ids, mean, deviation, correlations)
                : Distribution.BlockNormal(ids, mean, deviation, correlations),
            fault =>
            {
                if (fault is { Field: "correlation", Index: { } i })
                    sheet.Fault(pairs[i].Row, value, fault.Message);
                else if (fault.Field == "covariance")
                    reading.Add($"{sheet.Name}: {fault.Message}");
                else
                    locate(fault);
            }
        );
    }
}
