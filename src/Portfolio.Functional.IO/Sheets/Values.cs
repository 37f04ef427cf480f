namespace Portfolio.Functional.IO;

/// <summary>The distribution of a sheet's elements, from its own columns, from projections or from a table of scenarios.</summary>
internal static class Values
{
    public static string[] Columns => ["p", "value", "mean", "sd"];

    /// <param name="elements">The sheet.</param>
    /// <param name="options">Any spread, scenarios or correlations.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="times">Whether the values are travel times, which are minimised and never negative.</param>
    /// <param name="assumed">What stands in for a deviation that is not given.</param>
    public static Distribution<string>? Read(
        Elements elements,
        ProblemOptions options,
        Reading reading,
        bool times = false,
        Assumption? assumed = null
    )
    {
        if (options.Scenarios is { } table)
        {
            foreach (
                var option in OptionTable
                    .KindSpecific(options)
                    .Intersect(OptionTable.About(OptionTopic.Values))
                    .Except([OptionTable.Scenarios])
            )
                reading.Add($"{option.Flag} does not apply with --scenarios, which give the values themselves.");

            // Repeated ids are the family's to report.
            return elements.Ids.Distinct().Count() < elements.Ids.Length
                ? null
                : ScenarioSheet.Read(table, elements, options.Minimize || times, times, reading);
        }
        var (p, mean) = (elements.Projected(sheet => sheet.Find("p")), elements.Projected(Projections.MeanColumn));
        if (p is null && mean is null)
            (p, mean) = (
                elements.Own(elements.Sheet.Find("p")),
                elements.Own(MeanColumn(elements.Sheet, options, reading))
            );
        if (p is not null && mean is not null)
        {
            if (
                reading.Mapping("p") is not null
                || (
                    mean.Sheet.Find("mean") is null
                    && Headers.Key(mean.Header) != "projection"
                    && options.Spread is null
                )
            )
                mean = null;
            else if (reading.Mapping("mean") is not null || options.Spread is not null)
                p = null;
            else
                mean.Sheet.HeaderFault(
                    mean.Column,
                    $"the values could come from '{p.Header}' or from '{mean.Header}'. Choose with --column p=HEADER or --column mean=HEADER."
                );
        }
        if (p is not null)
            return Payoffs(elements, p, options, reading, times);
        if (mean is not null)
            return Spread(elements, mean, options, reading, times, assumed);
        if (Columns.FirstOrDefault(name => name is "p" or "mean" && reading.Mapping(name) is not null) is { } mapped)
            elements.Sheet.Require(mapped);
        else
            elements.Sheet.HeaderFault(
                0,
                $"there is no column 'p' or 'mean', and no --scenarios file.{elements.Sheet.Missing(elements.Sheet.Find("value") is null ? "p" : "mean")}"
            );
        return null;
    }

    /// <summary>A sheet's own means. A projection that was added to a site's export wins over the site's average.</summary>
    public static int? MeanColumn(Sheet sheet, ProblemOptions options, Reading reading)
    {
        var (mean, projected) = (sheet.Find("mean"), sheet.Find("projected"));
        if (mean is null || projected is null || mean == projected)
            return mean ?? projected;
        var used = options.Slots is null && Headers.Key(sheet.Header[mean.Value]) is "avgpointspergame" or "fppg";
        var (chosen, other) = used ? (projected.Value, mean.Value) : (mean.Value, projected.Value);
        reading.Notice(
            $"{sheet.Name}: the means are taken from '{sheet.Header[chosen]}'. For '{sheet.Header[other]}', add --column mean={sheet.Header[other]}."
        );
        return chosen;
    }

    public static double Amount(Sheet sheet, int row, int column, bool times)
    {
        var amount = sheet.Number(row, column);
        if (!times || amount >= 0)
            return amount;
        sheet.Fault(row, column, $"the travel time {Faults.Quote(sheet[row, column])} is negative.");
        return 0;
    }

    public static double Spread(ProblemOptions options, Reading reading)
    {
        if (options.Spread is null or (>= 0 and <= 1e6))
            return options.Spread ?? 0;
        reading.Add("--spread must be a number from 0 to a million.");
        return 0;
    }

    private static Distribution<string>? Payoffs(
        Elements elements,
        ValueColumn p,
        ProblemOptions options,
        Reading reading,
        bool times
    )
    {
        foreach (
            var option in OptionTable.KindSpecific(options).Intersect([OptionTable.Spread, OptionTable.Correlations])
        )
            reading.Add($"{option.Flag} does not apply to a column of probabilities: it needs a column 'mean'.");
        var payoff = elements.Column("value");
        return reading.Take(
            Distribution.Bernoulli(elements.Ids, p.Numbers(elements), payoff?.Numbers(elements, times)),
            fault => Locate(fault, elements, fault.Field == "p" ? p : null)
        );
    }

    private static Distribution<string>? Spread(
        Elements elements,
        ValueColumn column,
        ProblemOptions options,
        Reading reading,
        bool times,
        Assumption? assumed
    )
    {
        var (mean, sd, spread) = (column.Numbers(elements, times), elements.Column("sd"), Spread(options, reading));
        if (options.Spread is not null)
            sd?.Sheet.HeaderFault(sd.Column, "this column and --spread both give the deviations. Use one.");
        assumed = sd is null && options.Spread is null ? assumed : null;
        if (assumed is not null)
            reading.Notice(assumed.Notice);
        var deviation = sd?.Numbers(elements)
            ?? (id => assumed?.Deviation(id, mean(id)) ?? spread * Math.Abs(mean(id)));
        void Place(Fault fault) => Locate(fault, elements, fault.Field == "sd" ? sd : null);

        if (options.Correlations is { } table && (times || (sd is null && options.Spread is null && assumed is null)))
            reading.Add(
                $"--correlations {table.Name} needs normal values{(times ? ", and a route's are log-normal" : " that vary: give a column 'sd', or --spread")}."
            );
        else if (options.Correlations is { } pairs)
            return CorrelationSheet.Read(
                pairs,
                elements.Ids,
                elements.Attributes.Names,
                elements.LeftOut,
                mean,
                deviation,
                reading,
                Place
            );
        return reading.Take(
            times ? Distribution.LogNormal(elements.Ids, mean, deviation)
                : assumed?.Correlations(mean).ToArray() is { Length: > 0 } usual
                    ? Distribution.BlockNormal(elements.Ids, mean, deviation, usual)
                : Distribution.Normal(elements.Ids, mean, deviation),
            Place
        );
    }

    private static void Locate(Fault fault, Elements elements, ValueColumn? column)
    {
        if (column is not null && fault.Index is { } e)
            column.Fault(elements.Ids[e], fault.Message);
        else
            elements.Sheet.Locate(fault);
    }
}
