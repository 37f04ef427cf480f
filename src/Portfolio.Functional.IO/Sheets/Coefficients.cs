namespace Portfolio.Functional.IO;

/// <summary>Elements that come with values of their own, which the options make uncertain. One that they omit keeps its value.</summary>
internal static class Coefficients
{
    /// <param name="table">The ids, in one column.</param>
    /// <param name="own">Each one's own value.</param>
    /// <param name="options">Any spread, projections, correlations or scenarios.</param>
    /// <param name="reading">Where faults go.</param>
    public static Distribution<string>? Read(
        Table table,
        Func<string, double> own,
        ProblemOptions options,
        Reading reading
    )
    {
        var sheet = new Sheet(table, reading, ["id"]);
        var ids = sheet.Texts(sheet.Use(0, "id"));
        var elements = new Elements(sheet, ids)
        {
            DefaultValue = own,
            Projections = options.Projections is { } given
                ? Projections.Read(given, sheet, ids, reading, keepOthers: true)
                : null,
        };
        sheet.Contents = Faults.Count(ids.Length, "binary variable");
        if (options.Scenarios is not null)
            return Values.Read(elements, options, reading);

        Func<string, double> ColumnOr(ValueColumn? column, Func<string, double> otherwise) =>
            elements.Of(
                Array.ConvertAll(ids, id =>
                    column?.IsBlank(id) == false ? column.Sheet.Number(column.RowOf(id), column.Column) : otherwise(id)
                )
            );
        var mean = ColumnOr(elements.Projected(Projections.MeanColumn), own);
        var spread = Values.Spread(options, reading);
        if (elements.Column("p") is { } p)
        {
            foreach (
                var option in OptionTable
                    .KindSpecific(options)
                    .Intersect([OptionTable.Spread, OptionTable.Correlations])
            )
                reading.Add($"{option.Flag} does not apply to a column of probabilities.");
            return reading.Take(
                Distribution.Bernoulli(ids, ColumnOr(p, _ => 1), ColumnOr(elements.Column("value"), mean))
            );
        }
        var deviation = ColumnOr(elements.Column("sd"), id => spread * Math.Abs(mean(id)));
        return options.Correlations is { } pairs
            ? CorrelationSheet.Read(pairs, ids, [], [], mean, deviation, reading, fault => reading.Add(fault.Message))
            : reading.Take(Distribution.Normal(ids, mean, deviation));
    }
}
