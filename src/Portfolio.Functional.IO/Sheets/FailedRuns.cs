using System.Collections;
using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>Gives a value to each run that failed or is missing, and counts them for the notice.</summary>
/// <param name="sheet">The table of runs.</param>
/// <param name="options">The sense, and any value that the user gave.</param>
/// <param name="recorded">Every number in the table, those of failed runs too, and NaN for none. It is read only if needed.</param>
internal sealed class FailedRuns(Sheet sheet, ProblemOptions options, IEnumerable<double[]> recorded)
{
    private readonly Lazy<(double Least, double Greatest, bool AreTicks)> _range = new(() => RangeOf(recorded));
    private readonly OrderedDictionary<string, long> _failuresByCause = [];
    private readonly List<Guess> _guesses = [];
    private readonly FailureMark _seen = new(options.Minimize);

    // The user who prices failures in a table that shows none means its one negative cost.
    private readonly double _mark = options is { Failed: not null, Minimize: true, AsIs: false }
        ? FailureMark.Of(recorded)
        : double.NaN;
    private long _missing;
    private bool _showsCutOff;

    private TimeLimit? Limit =>
        options.Cutoff is { } cutoff ? field ??= new(cutoff, _range.Value.Greatest, options.PricesUnsolved) : null;

    // Whether a run that the table leaves out is worth 0, as a score that was never earned is.
    private bool IsMissingZero => options.Failed is null && !options.Minimize && _range.Value.Least >= 0;

    // Among ticks, what is not ticked is 0.
    private bool AreTicks => !options.Minimize && _range.Value.AreTicks;

    // It is 0 if the table has no number at all, which Report refuses.
    private double Worst =>
        (options.Minimize ? _range.Value.Greatest : _range.Value.Least) is var worst
        && double.IsFinite(worst)
        && !AreTicks
            ? worst
            : 0;

    private double Value => ShortOfTarget(options.Failed ?? Worst);

    /// <summary>1 or 0 for a word such as Yes or FALSE.</summary>
    public static double? Tick(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || char.IsAsciiDigit(cell[^1]))
            return null;
        return cell.ToString().ToUpperInvariant() switch
        {
            "YES" or "Y" or "CHECKED" or "SELECTED" or "\u2713" or "\u2714" => 1,
            "NO" or "N" or "UNCHECKED" or "NOT SELECTED" => 0,
            _ => CellText.Truth(cell),
        };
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
            || RunStatus.IsFailureWord(cell.ToString());
    }

    /// <summary>A cell's number, or NaN if it has no value.</summary>
    public static double Recorded(Sheet sheet, int row, int column, bool minimize) =>
        IsNoValue(sheet[row, column], minimize) ? double.NaN : Tick(sheet[row, column]) ?? sheet.Number(row, column);

    /// <summary>Whether the recorded value of a run with no bad status shows that it failed.</summary>
    public bool IsFailure(double value)
    {
        if (double.IsNaN(value) || value == _mark)
            return true;
        _seen.Add(value);
        return false;
    }

    /// <summary>The value of a run that is not marked as failed. One that a schedule's cut-off stops is worth a failure.</summary>
    public double Finish(double value) => Limit?.Admits(value) == false ? Value : value;

    /// <summary>Counts a run that failed, as the cell at this row and column shows, and gives its value.</summary>
    public double Fail(int row, int column, bool isStatus, double recordedValue)
    {
        var cell = sheet[row, column];

        // Runs are stopped a little after the cut-off, and not all at the same moment.
        _showsCutOff |=
            options.Failed is null
            && options.Minimize
            && isStatus
            && recordedValue >= 0.9 * Worst
            && RunStatus.IsTimeout($"{sheet.Header[column]} {cell}");
        var cause = cell.IsEmpty ? "blank" : Faults.Quote(cell);
        if (isStatus)
            cause = $"with {sheet.Header[column]} {cause}";
        _failuresByCause[cause] = _failuresByCause.GetValueOrDefault(cause) + 1;
        return Value;
    }

    /// <summary>Counts runs that have no row, and gives the value of each.</summary>
    public double Miss(int runs)
    {
        _missing += runs;
        return IsMissingZero ? ShortOfTarget(0) : Value;
    }

    /// <summary>Remembers which choices failed or are missing in a scenario, with its values if they are means of several runs.</summary>
    public void Note(int line, bool[] guessed, double[]? means)
    {
        if (options is { Failed: null, Target: null } && guessed.AsSpan().Contains(true) && !AreTicks)
            _guesses.Add(new(line, new(guessed), means?.ToArray()));
    }

    public void Report(string[] ids, Reading reading)
    {
        if (_seen.Mark is { } mark && reading.IsClean)
            reading.Doubt(
                $"{sheet.Name}: {NumberText.Write(mark)} is far better than every other value, so it may mark a run that failed. If so, write NA in its place.",
                "it is a value",
                options is { Failed: null, Minimize: true } && _failuresByCause.Count == 0 ? Prices() : []
            );
        Limit?.Report(
            sheet.Name,
            marksFailures: _failuresByCause.Count > 0 || _missing > 0,
            marksTimeouts: _failuresByCause.Keys.Any(RunStatus.IsTimeout),
            reading
        );
        if (_guesses.Count > 0 && !_showsCutOff)
            reading.AskLater(
                Question(sheet.Name, ids, _guesses, options.Minimize, options.Regret == Regret.Range, Prices())
            );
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
        if (options.Cutoff is not null)
            reading.Notice($"{sheet.Name}: {string.Join(" and ", counts)}. None solves its task.");
        else if (Value != (options.Failed ?? Worst))
            reading.Notice($"{sheet.Name}: {string.Join(" and ", counts)}. None reaches the target.");
        else if (options.Failed is not null)
            reading.Notice($"{lead}, as {flag} says.");
        else if (double.IsFinite(_range.Value.Least))
            reading.Notice($"{lead}, the worst value in the table. {flag} X gives another, such as the cut-off.");
        else
            sheet.HeaderFault(0, "no run has a value.");
    }

    // A portfolio whose best run is always a real one stays the best at any worse price, unless the worst run sets a regret's
    // scale. It is static, so as not to hold the table.
    private static Func<IEnumerable<string>, Failure?> Question(
        string file,
        string[] ids,
        List<Guess> guesses,
        bool minimize,
        bool setsScale,
        Interpretation[] prices
    ) =>
        members =>
        {
            int[] chosen = [.. members.Select(member => Array.IndexOf(ids, member)).Where(choice => choice >= 0)];
            var resting = guesses.FindAll(guess => setsScale || (chosen.Length > 0 && guess.Decides(chosen, minimize)));
            if (resting.Count == 0)
                return null;
            var doubt =
                $"{file}: in {Faults.Count(resting.Count, "scenario")}, first on line {resting[0].Line}, the portfolio rests on a run that failed or is missing. The table does not show what that costs, so give {OptionTable.Failed.Flag} X.";
            return new(FailureKind.Invalid, [new(doubt) { Readings = prices }]);
        };

    private Interpretation[] Prices()
    {
        static Interpretation Price(string what, double value) =>
            new(
                $"such a run is worth {what}",
                OptionTable.Failed.Flag,
                value.ToString("G15", CultureInfo.InvariantCulture)
            );
        var worst = Price("the worst value in the table", Worst);
        if (Worst <= 0)
            return [worst];
        return options.Minimize ? [worst, Price("ten times that", 10 * Worst)] : [Price("nothing", 0), worst];
    }

    private double ShortOfTarget(double value)
    {
        if (options.Target is not { } target || (options.Minimize ? value > target : value < target))
            return value;
        var margin = Math.Max(1, Math.Abs(target)) / 100;
        return options.Minimize ? target + margin : target - margin;
    }

    private static (double Least, double Greatest, bool AreTicks) RangeOf(IEnumerable<double[]> rows)
    {
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        var areTicks = true;
        foreach (var row in rows)
        {
            foreach (var number in row)
            {
                // NaN fails both comparisons.
                if (number < least)
                    least = number;
                if (number > greatest)
                    greatest = number;
                areTicks &= number is 0 or 1 or double.NaN;
            }
        }
        return (least, greatest, areTicks);
    }

    private sealed record Guess(int Line, BitArray IsGuessed, double[]? Means)
    {
        // Whether no member with a real value is as good as the best.
        public bool Decides(int[] chosen, bool minimize)
        {
            if (Means is not { } means)
                return chosen.All(IsGuessed.Get);
            var best = minimize ? chosen.Min(choice => means[choice]) : chosen.Max(choice => means[choice]);
            return chosen.Where(choice => means[choice] == best).All(IsGuessed.Get);
        }
    }
}
