namespace Portfolio.Functional.IO;

/// <summary>Gives a value to each run that failed or is missing, and counts them for the notice.</summary>
/// <param name="sheet">The table of runs.</param>
/// <param name="options">The sense, and any value that the user gave.</param>
/// <param name="recorded">Every number in the table, those of failed runs too, and NaN for none. It is read only if needed.</param>
internal sealed class FailedRuns(Sheet sheet, ProblemOptions options, IEnumerable<double[]> recorded)
{
    private readonly Lazy<(double Least, double Greatest)> _range = new(() => RangeOf(recorded));
    private readonly OrderedDictionary<string, long> _failuresByCause = [];
    private long _missing;

    /// <summary>Whether a run that the table leaves out is worth 0, as a score that was never earned is.</summary>
    public bool IsMissingZero => options.Failed is null && !options.Minimize && _range.Value.Least >= 0;

    /// <summary>The value of a failed run. It is 0 if the table has no number at all, which <see cref="Report"/> refuses.</summary>
    public double Value
    {
        get
        {
            if (options.Failed is { } given)
                return given;
            var worst = options.Minimize ? _range.Value.Greatest : _range.Value.Least;
            return double.IsFinite(worst) ? worst : 0;
        }
    }

    /// <summary>Whether a cell is blank, or has what programs write for a blank or for a failure.</summary>
    public static bool IsNoValue(ReadOnlySpan<char> cell, bool minimize)
    {
        if (cell.IsEmpty)
            return true;
        if (char.IsAsciiDigit(cell[^1]))
            return false;
        var text = cell.ToString().ToUpperInvariant();
        var isEndlesslyBad = minimize ? text is "INF" or "+INF" or "INFINITY" : text is "-INF" or "-INFINITY";
        return isEndlesslyBad
            || text is "?" or "NA" or "N/A" or "NAN" or "NULL" or "NONE"
            || RunStatus.IsFailureWord(text);
    }

    /// <summary>A cell's number, or NaN if it has no value.</summary>
    public static double Recorded(Sheet sheet, int row, int column, bool minimize) =>
        IsNoValue(sheet[row, column], minimize) ? double.NaN : sheet.Number(row, column);

    /// <summary>Counts a run that failed, as the cell at this row and column shows, and gives its value.</summary>
    public double Fail(int row, int column, bool isStatus)
    {
        var cell = sheet[row, column];
        var cause = cell.IsEmpty ? "blank" : Faults.Quote(cell);
        if (isStatus)
            cause = $"with {sheet.Header[column]} {cause}";
        _failuresByCause[cause] = _failuresByCause.GetValueOrDefault(cause) + 1;
        return Value;
    }

    public void CountMissing(int runs) => _missing += runs;

    public void Report(Reading reading)
    {
        var flag = OptionTable.Failed.Flag;
        List<string> counts = [];
        if (_failuresByCause.Count > 0)
        {
            var causes = _failuresByCause.Select(cause => FormattableString.Invariant($"{cause.Value:N0} {cause.Key}"));
            counts.Add($"{Faults.Count(_failuresByCause.Values.Sum(), "run")} failed ({Faults.Abridged(causes)})");
        }
        if (_missing > 0 && IsMissingZero)
            reading.Notice(
                $"{sheet.Name}: an id that a scenario leaves out is worth 0 in it ({Faults.Count(_missing, "missing run")}). {flag} X gives another value."
            );
        else if (_missing > 0)
            counts.Add($"{Faults.Count(_missing, "run")} {(_missing == 1 ? "is" : "are")} missing");
        if (counts.Count == 0)
            return;

        var lead = $"{sheet.Name}: {string.Join(" and ", counts)}. Each counts as {NumberText.Write(Value)}";
        if (options.Failed is not null)
            reading.Notice($"{lead}, as {flag} says.");
        else if (double.IsFinite(_range.Value.Least))
            reading.Notice($"{lead}, the worst value in the table. {flag} X gives another, such as the cut-off.");
        else
            sheet.HeaderFault(0, "no run has a value.");
    }

    private static (double Least, double Greatest) RangeOf(IEnumerable<double[]> rows)
    {
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        foreach (var row in rows)
        {
            foreach (var number in row)
            {
                // NaN fails both comparisons.
                if (number < least)
                    least = number;
                if (number > greatest)
                    greatest = number;
            }
        }
        return (least, greatest);
    }
}
