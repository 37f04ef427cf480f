namespace Portfolio.Functional.IO;

/// <summary>The distribution of a sheet's elements, from its own columns, from projections or from a table of scenarios.</summary>
internal static class Values
{
    private const double MostSpread = 1e6;

    public static string[] Columns => ["p", "value", "mean", "sd"];

    /// <param name="elements">The sheet.</param>
    /// <param name="options">Any spread, scenarios or correlations.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="travelTimes">Whether the values are travel times, which are minimised and never negative.</param>
    /// <param name="assumed">What stands in for a deviation that is not given.</param>
    public static Distribution<string>? Read(
        Elements elements,
        ProblemOptions options,
        Reading reading,
        bool travelTimes = false,
        Assumption? assumed = null
    )
    {
        if (options.Scenarios is { } table)
        {
            foreach (
                var option in OptionTable
                    .KindSpecific(options)
                    .Intersect(OptionTable.About(OptionTopic.Values))
                    .Except([OptionTable.Scenarios, OptionTable.FoldBy])
            )
                reading.Add($"{option.Flag} does not apply with --scenarios, which give the values themselves.");

            // Repeated ids are the family's to report.
            return elements.Ids.Distinct().Count() < elements.Ids.Length
                ? null
                : ScenarioSheet.Read(table, elements, options, travelTimes, reading);
        }
        var (p, mean) = Source(elements, options, reading);
        if (p is not null)
            return Payoffs(elements, p, options, reading, travelTimes);
        if (mean is not null)
            return AroundMeans(elements, mean, options, reading, travelTimes, assumed);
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
        var mean = sheet.Find("mean");
        var projected = sheet.Find("projected");
        if (mean is null || projected is null || mean == projected)
            return mean ?? projected;
        var isSiteAverage =
            options.Slots is null && Headers.Key(sheet.Header[mean.Value]) is "avgpointspergame" or "fppg";
        var chosen = isSiteAverage ? projected.Value : mean.Value;
        var other = isSiteAverage ? mean.Value : projected.Value;
        reading.Notice(
            $"{sheet.Name}: the means are taken from '{sheet.Header[chosen]}'. For '{sheet.Header[other]}', add --column mean={sheet.Header[other]}."
        );
        return chosen;
    }

    public static double Amount(Sheet sheet, int row, int column, bool travelTimes)
    {
        var amount = sheet.Number(row, column);
        if (!travelTimes || amount >= 0)
            return amount;
        sheet.Fault(row, column, $"the travel time {Faults.Quote(sheet[row, column])} is negative.");
        return 0;
    }

    public static double Spread(ProblemOptions options, Reading reading)
    {
        if (options.Spread is null or (>= 0 and <= MostSpread))
            return options.Spread ?? 0;
        reading.Add("--spread must be a number from 0 to a million.");
        return 0;
    }

    // The column of probabilities or of means that the values come from. Both are given only after a fault.
    private static (ValueColumn? P, ValueColumn? Mean) Source(
        Elements elements,
        ProblemOptions options,
        Reading reading
    )
    {
        var p = elements.Projected(sheet => sheet.Find("p"));
        var mean = elements.Projected(Projections.MeanColumn);
        if (p is null && mean is null)
        {
            p = elements.Own(elements.Sheet.Find("p"));
            mean = elements.Own(MeanColumn(elements.Sheet, options, reading));
        }
        if (p is null || mean is null)
            return (p, mean);

        // With both, what the user asked for decides. A column such as 'points' is too vague to rival 'p'.
        if (reading.Mapping("p") is not null)
            return (p, null);
        var isClearlyMeans = mean.Sheet.Find("mean") is not null || Headers.Key(mean.Header) == "projection";
        if (!isClearlyMeans && options.Spread is null)
            return (p, null);
        if (reading.Mapping("mean") is not null || options.Spread is not null)
            return (null, mean);
        mean.Sheet.HeaderFault(
            mean.Column,
            $"the values could come from '{p.Header}' or from '{mean.Header}'. Choose with --column p=HEADER or --column mean=HEADER."
        );
        return (p, mean);
    }

    private static Distribution<string>? Payoffs(
        Elements elements,
        ValueColumn p,
        ProblemOptions options,
        Reading reading,
        bool travelTimes
    )
    {
        foreach (
            var option in OptionTable.KindSpecific(options).Intersect([OptionTable.Spread, OptionTable.Correlations])
        )
            reading.Add($"{option.Flag} does not apply to a column of probabilities: it needs a column 'mean'.");
        var payoff = elements.Column("value");
        return reading.Take(
            Distribution.Bernoulli(elements.Ids, p.Numbers(elements), payoff?.Numbers(elements, travelTimes)),
            fault => Locate(fault, elements, fault.Field == "p" ? p : null)
        );
    }

    private static Distribution<string>? AroundMeans(
        Elements elements,
        ValueColumn column,
        ProblemOptions options,
        Reading reading,
        bool travelTimes,
        Assumption? assumed
    )
    {
        var mean = column.Numbers(elements, travelTimes);
        var sd = elements.Column("sd");
        var spread = Spread(options, reading);
        if (options.Spread is not null)
            sd?.Sheet.HeaderFault(sd.Column, "this column and --spread both give the deviations. Use one.");
        var hasDeviations = sd is not null || options.Spread is not null;
        if (hasDeviations)
            assumed = null;
        if (assumed is not null)
            reading.Notice(assumed.Notice);
        var deviation = sd?.Numbers(elements)
            ?? (id => assumed?.Deviation(id, mean(id)) ?? spread * Math.Abs(mean(id)));
        void Place(Fault fault) => Locate(fault, elements, fault.Field == "sd" ? sd : null);

        if (options.Correlations is { } pairs)
        {
            if (travelTimes)
                reading.Add($"--correlations {pairs.Name} needs normal values, and a route's are log-normal.");
            else if (!hasDeviations && assumed is null)
                reading.Add(
                    $"--correlations {pairs.Name} needs normal values that vary: give a column 'sd', or --spread."
                );
            else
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
        }
        if (travelTimes)
            return reading.Take(Distribution.LogNormal(elements.Ids, mean, deviation), Place);
        if (assumed?.Correlations(mean).ToArray() is { Length: > 0 } correlations)
            return reading.Take(Distribution.BlockNormal(elements.Ids, mean, deviation, correlations), Place);
        return reading.Take(Distribution.Normal(elements.Ids, mean, deviation), Place);
    }

    private static void Locate(Fault fault, Elements elements, ValueColumn? column)
    {
        if (column is not null && fault.Index is { } e)
            column.Fault(elements.Ids[e], fault.Message);
        else
            elements.Sheet.Locate(fault);
    }
}
