namespace Portfolio.Functional.IO;

/// <summary>Elements that come with values of their own, which the options make uncertain. One that they omit keeps its value.</summary>
internal static class Coefficients
{
    /// <summary>
    /// Every word in the tables of scenarios and projections, which the elements that they give values to are among. A table is read by
    /// way of its elements, so this is asked first. A row of numbers is not searched past its first few cells.
    /// </summary>
    public static string[] NamesIn(ProblemOptions options)
    {
        const int LeadingRows = 20;
        const int LeadingColumns = 6;
        var names = new HashSet<string>();
        foreach (
            var grid in options
                .AllProjections.Append(options.Scenarios)
                .OfType<Table>()
                .SelectMany(table => table.Grids)
        )
            for (var row = 0; row < grid.Rows; row++)
            for (var column = 0; column < grid.Width(row) && (row < LeadingRows || column < LeadingColumns); column++)
                if (grid[row, column] is [var first, ..] cell && !char.IsAsciiDigit(first) && first is not ('-' or '.'))
                    names.Add(cell.ToString());

        // A variable may well be called "weight", and a header that says so does not mean it.
        string[] columns = ["id", "scenario", "weight", .. Values.Columns];
        return [.. names.Except(columns.SelectMany(Headers.Of), StringComparer.OrdinalIgnoreCase)];
    }

    /// <param name="table">The ids, in one column.</param>
    /// <param name="own">Each one's own value.</param>
    /// <param name="noun">What one is called.</param>
    /// <param name="options">Any spread, projections, correlations or scenarios.</param>
    /// <param name="reading">Where faults go.</param>
    public static Distribution<string>? Read(
        Table table,
        Func<string, double> own,
        string noun,
        ProblemOptions options,
        Reading reading
    )
    {
        var sheet = new Sheet(table, reading, ["id"]);
        var ids = sheet.Texts(sheet.Use(0, "id"));
        var elements = new Elements(sheet, ids)
        {
            DefaultValue = own,
            Projections = options.AllProjections is [_, ..] given
                ? Projections.Read(given, sheet, ids, reading, stays: _ => true)
                : null,
        };
        sheet.Contents = Faults.Count(ids.Length, noun);
        if (options.Scenarios is not null)
            return Values.Read(elements, options, reading);

        Func<string, double> ColumnOr(ValueColumn? column, Func<string, double> otherwise) =>
            elements.Of(Array.ConvertAll(ids, id => column?.IsBlank(id) == false ? column.Number(id) : otherwise(id)));
        var mean = ColumnOr(elements.Projected(Projections.MeanColumn), own);
        var spread = Values.Spread(options, reading);
        if (elements.Column("p") is { } p)
        {
            foreach (
                var option in OptionTable
                    .KindSpecific(options)
                    .Intersect([OptionTable.Spread, OptionTable.Skew, OptionTable.Correlations])
            )
                reading.Add($"{option.Flag} does not apply to a column of probabilities.");
            return reading.Take(
                Distribution.Bernoulli(ids, ColumnOr(p, _ => 1), ColumnOr(elements.Column("value"), mean))
            );
        }
        var deviation = ColumnOr(elements.Column("sd"), id => spread * Math.Abs(mean(id)));
        var normal = options.Correlations is { } pairs
            ? CorrelationSheet.Read(pairs, elements, mean, deviation, areLogNormal: false, reading, fault =>
                reading.Add(fault.Message)
            )
            : reading.Take(Distribution.Normal(ids, mean, deviation));
        return Values.Skewed(normal, elements, options, reading);
    }
}
