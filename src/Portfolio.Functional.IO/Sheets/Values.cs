namespace Portfolio.Functional.IO;

/// <summary>The distribution of a sheet's elements, from its own columns, from projections or from a table of scenarios.</summary>
internal static class Values
{
    private const double MostSpread = 1e6;
    private const int MostCandidates = 8;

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
                    .Except([OptionTable.Scenarios, OptionTable.FoldBy, OptionTable.Features, OptionTable.For])
                    .Concat(elements.Known.Count > 0 ? [OptionTable.Results] : [])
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
        else if (Candidates(elements.Sheet, travelTimes) is { Length: > 0 } readings)
            reading.Ask(
                $"{elements.Sheet.Name}: there is no column 'p' or 'mean', and no --scenarios file.{elements.Sheet.Missing(travelTimes || elements.Sheet.Find("value") is not null ? "mean" : "p")}",
                readings
            );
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
        var isSiteAverage =
            mean is not null
            && options.Slots is null
            && Headers.Key(sheet.Header[mean.Value]) is "avgpointspergame" or "fppg";
        var chosen = isSiteAverage ? projected ?? mean : mean ?? projected;
        if (chosen is not null)
            NoticeOtherMeans(sheet, chosen.Value, [], reading);
        return chosen;
    }

    /// <summary>
    /// Unless the user chose the column of means, says which other could have served: a synonym, or one with these headers.
    /// </summary>
    public static void NoticeOtherMeans(Sheet sheet, int chosen, string[] alsoPossible, Reading reading)
    {
        string[] possible = [.. Headers.Of("mean"), .. Headers.Of("projected"), .. alsoPossible];
        var others = sheet.Columns.Where(column =>
            column != chosen && possible.Contains(Headers.Key(sheet.Header[column]))
        );
        if (reading.IsMappedTo(sheet.Header[chosen]))
            return;
        foreach (var other in others.Where(sheet.HasNumber).Select(column => sheet.Header[column]))
            reading.Notice(
                $"{sheet.Name}: the means are taken from '{sheet.Header[chosen]}'. For '{other}', add --column mean={other}."
            );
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

    // Each spare column of numbers could hold the values: as probabilities if they lie from 0 to 1, and otherwise as means.
    private static Interpretation[] Candidates(Sheet sheet, bool travelTimes)
    {
        Interpretation As(int column)
        {
            var header = sheet.Header[column];
            return
                !travelTimes
                && sheet.IsAll(column, cell =>
                    NumberText.Read(cell) is { ByPoint: >= 0 and <= 1 } or { ByComma: >= 0 and <= 1 }
                )
                ? new($"{header} holds probabilities", OptionTable.Column.Flag, $"p={header}")
                : new($"{header} holds the means", OptionTable.Column.Flag, $"mean={header}");
        }
        bool IsSpare(int column) =>
            !sheet.IsUsed(column)
            && sheet.Header[column].Length > 0
            && !Headers.IsLabel(sheet.Header[column])
            && sheet.IsAll(column, cell => NumberText.Read(cell).IsNumber);
        return [.. sheet.Columns.Where(IsSpare).Take(MostCandidates).Select(As)];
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
            var option in OptionTable
                .KindSpecific(options)
                .Intersect([OptionTable.Spread, OptionTable.Skew, OptionTable.Correlations, OptionTable.Results])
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
        double OwnMean(string id) =>
            elements.Own(elements.Sheet.Find("mean")) is { } own && !own.IsBlank(id) ? own.Number(id) : 0;
        var expected = column.Numbers(elements, travelTimes, standIn: OwnMean);
        var sd = elements.Column("sd");
        var spread = Spread(options, reading);
        if (options.Spread is not null)
            sd?.Sheet.HeaderFault(sd.Column, "this column and --spread both give the deviations. Use one.");
        var hasDeviations = sd is not null || options.Spread is not null;
        if (
            !hasDeviations
            && column.Sheet.AllRows.Any(row => NumberText.Read(column.Sheet[row, column.Column]).HasDeviation)
        )
            column.Sheet.HeaderFault(
                column.Column,
                "these cells hold deviations beside the means. Move them to a column 'sd'."
            );
        if (hasDeviations)
            assumed = null;
        if (assumed is not null)
            reading.Notice(assumed.Notice);
        var uncertainty = sd?.Numbers(elements)
            ?? (id => assumed?.Deviation(id, expected(id)) ?? spread * Math.Abs(expected(id)));
        double Mean(string id) => elements.Known.TryGetValue(id, out var happened) ? happened : expected(id);
        double Deviation(string id) => elements.Known.ContainsKey(id) ? 0 : uncertainty(id);
        void Place(Fault fault) => Locate(fault, elements, fault.Field == "sd" ? sd : null);

        if (options.Correlations is { } unused && !hasDeviations && assumed is null)
            reading.Add($"--correlations {unused.Name} needs values that vary: give a column 'sd', or --spread.");
        if (options.Skew is not null && (travelTimes || (!hasDeviations && assumed is null)))
            reading.Add(
                travelTimes
                    ? "--skew does not apply to travel times, which are log-normal."
                    : "--skew needs values that vary: give a column 'sd', or --spread."
            );
        Distribution<string>? values;
        if (options.Correlations is { } pairs)
            values = CorrelationSheet.Read(pairs, elements, Mean, Deviation, travelTimes, reading, Place);
        else if (travelTimes)
            values = reading.Take(Distribution.LogNormal(elements.Ids, Mean, Deviation), Place);
        else if (assumed?.Correlations(expected).ToArray() is { Length: > 0 } correlations)
            values = reading.Take(Distribution.BlockNormal(elements.Ids, Mean, Deviation, correlations), Place);
        else
            values = reading.Take(Distribution.Normal(elements.Ids, Mean, Deviation), Place);
        return travelTimes
            ? values
            : Skewed(values, elements, options, reading, options.HasOpponents ? assumed?.Skew : null);
    }

    /// <summary>Normal values with the skewness that the user gave, or else with this one.</summary>
    public static Distribution<string>? Skewed(
        Distribution<string>? normal,
        Elements elements,
        ProblemOptions options,
        Reading reading,
        Func<string, double>? assumed = null
    )
    {
        var column = elements.Column("skew");
        if (options.Skew is not null)
            column?.Sheet.HeaderFault(column.Column, "this column and --skew both give the skewness. Use one.");
        var skewness = options.Skew is { } all ? _ => all : assumed;
        if (column is not null)
            skewness = id => column.IsBlank(id) ? 0 : column.Number(id);
        if (normal is null || skewness is null)
            return normal;
        if (ReferenceEquals(skewness, assumed))
            reading.Notice(
                "against opponents, scores are assumed to be skewed as real ones are. --skew 0 makes them normal."
            );
        return reading.Take(normal.WithSkew(skewness), fault =>
        {
            if (column is null)
                reading.Add("--skew must lie between -100 and 100.");
            else
                Locate(fault, elements, column);
        });
    }

    private static void Locate(Fault fault, Elements elements, ValueColumn? column)
    {
        if (column is not null && fault.Index is { } e)
            column.Fault(elements.Ids[e], fault.Message);
        else
            elements.Sheet.Locate(fault);
    }
}
