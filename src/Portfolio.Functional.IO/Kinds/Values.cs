namespace Portfolio.Functional.IO;

/// <summary>The distribution of a sheet's elements, from its own columns or from a table of scenarios.</summary>
internal static class Values
{
    public static string[] Columns => ["p", "value", "mean", "sd"];

    public static string[] Options => ["--spread", "--scenarios"];

    /// <param name="elements">The sheet.</param>
    /// <param name="options">Any spread or scenarios.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="times">Whether the values are travel times, which are minimised and never negative.</param>
    public static Distribution<string>? Read(Elements elements, ProblemOptions options, Reading reading, bool times = false)
    {
        var sheet = elements.Sheet;
        if (options.Scenarios is { } table)
        {
            if (options.Spread is not null)
                reading.Add("--spread does not apply with --scenarios, which give the values themselves.");
            // Repeated ids are the family's to report.
            return elements.Ids.Distinct().Count() < elements.Ids.Length
                ? null
                : ScenarioSheet.Read(table, elements, options.Minimize || times, times, reading);
        }
        var (p, mean) = (sheet.Find("p"), sheet.Find("mean"));
        if (p is not null && mean is not null)
        {
            if (reading.Mapping("p") is not null)
                mean = null;
            else if (reading.Mapping("mean") is not null || options.Spread is not null)
                p = null;
            else
                sheet.Fault(
                    -1,
                    mean.Value,
                    $"the values could come from '{sheet.Header[p.Value]}' or from '{sheet.Header[mean.Value]}'. Choose with --column p=HEADER or --column mean=HEADER."
                );
        }
        if (p is not null)
        {
            if (options.Spread is not null)
                reading.Add("--spread does not apply to a column of probabilities: it needs a column 'mean'.");
            var payoff = sheet.Find("value") is { } value ? elements.Of(Amounts(sheet, value, times)) : null;
            return reading.Take(Distribution.Bernoulli(elements.Ids, elements.Number("p"), payoff), sheet.Locate);
        }
        if (mean is not null)
            return Spread(elements, mean.Value, options, reading, times);
        if (
            (
                reading.Mapping("p") is null
                    ? reading.Mapping("mean") is null
                        ? null
                        : "mean"
                    : "p"
            ) is
            { } mapped
        )
            sheet.Require(mapped);
        else
            sheet.Fault(
                -1,
                0,
                $"there is no column 'p' or 'mean', and no --scenarios file.{sheet.Missing(sheet.Find("value") is null ? "p" : "mean")}"
            );
        return null;
    }

    public static double Amount(Sheet sheet, int row, int column, bool times)
    {
        var amount = sheet.Number(row, column);
        if (!times || amount >= 0)
            return amount;
        sheet.Fault(row, column, $"the travel time {Faults.Quote(sheet[row, column])} is negative.");
        return 0;
    }

    private static double[] Amounts(Sheet sheet, int column, bool times) =>
        [.. Enumerable.Range(0, sheet.Rows).Select(row => Amount(sheet, row, column, times))];

    private static Distribution<string>? Spread(
        Elements elements,
        int column,
        ProblemOptions options,
        Reading reading,
        bool times
    )
    {
        var sheet = elements.Sheet;
        var mean = elements.Of(Amounts(sheet, column, times));
        var spread = options.Spread is >= 0 and <= 1e6 ? options.Spread.Value : 0;
        if (spread != (options.Spread ?? 0))
            reading.Add("--spread must be a number from 0 to a million.");
        if (options.Spread is not null && sheet.Find("sd") is { } both)
            sheet.Fault(-1, both, "this column and --spread both give the deviations. Use one.");
        var deviation = sheet.Find("sd") is null ? id => spread * Math.Abs(mean(id)) : elements.Number("sd");
        return reading.Take(
            times ? Distribution.LogNormal(elements.Ids, mean, deviation) : Distribution.Normal(elements.Ids, mean, deviation),
            sheet.Locate
        );
    }
}
