using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>The options that add a field of opponents, and prizes.</summary>
internal static class ContestOptions
{
    /// <summary>Prizes such as 100,50,5x20, where the last is five of 20.</summary>
    public static Either<Failure, double[]> Prizes(string? text)
    {
        // Enough for the core to see that there are too many, without a count like 1000000000x1 filling the memory.
        var mostPrizes = Limits.Opponents + 2;
        List<double> prizes = [];
        foreach (var part in (text ?? "1").Split(',', StringSplitOptions.TrimEntries))
        {
            var factors = part.Split(['x', 'X', '\u00D7'], 2, StringSplitOptions.TrimEntries);
            var times = factors.Length == 2 ? factors[0] : "1";
            var prize = NumberText.Read(factors[^1]).ByPoint;
            if (
                !int.TryParse(times, NumberStyles.None, CultureInfo.InvariantCulture, out var repeats)
                || prize is not >= 0
            )
                return Faults.Invalid(
                    $"--prizes {text}: write it like 100,50,5x20, where the last is five prizes of 20."
                );
            prizes.AddRange(Enumerable.Repeat(prize, Math.Min(repeats, mostPrizes - prizes.Count)));
        }
        return prizes.ToArray();
    }

    /// <summary>The field of opponents that the options describe. Null if they have none, or after a fault.</summary>
    public static FieldTerms? ReadField(Parts parts, ProblemOptions options, Reading reading)
    {
        if (options.Field is not { } opponents)
        {
            if (options.Prizes is not null)
                reading.Add("--prizes needs --rivals or --field, the number of opponents.");
            else if (options.Popularity is not null)
                reading.Add("--popularity needs --field, the number of opponents.");
            return null;
        }
        var shares = options.Popularity is { } table ? Shares(table, parts, reading) : null;
        if (!reading.IsClean || reading.Take(Prizes(options.Prizes)) is not { } prizes)
            return null;
        return new(opponents, shares, prizes);
    }

    /// <summary>The problem against a field. Null after a fault.</summary>
    public static Problem<string>? Apply(
        Problem<string> problem,
        FieldTerms field,
        ProblemOptions options,
        Reading reading
    )
    {
        string Message(Fault fault)
        {
            if (fault.Field != "popularity")
                return fault.Message;
            return options.Popularity is { } table
                ? $"{table.Name}: {fault.Message}"
                : "--field needs --popularity here: only in a bracket or a pool can opponents pick as the outcomes fall.";
        }

        var contest = reading.Take(problem.AgainstField(field.Opponents, field.Shares, field.Prizes), fault =>
            reading.Add(Message(fault))
        );
        if (contest is not null && field.Shares is null)
            reading.Notice("with no --popularity, opponents are assumed to pick as the outcomes fall.");
        return contest;
    }

    private static Func<string, double>? Shares(Table table, Parts parts, Reading reading)
    {
        if (parts.Popularity is { } readOwnLayout)
            return readOwnLayout(table);
        if (parts.Elements is null)
            return PopularitySheet.Read(table, parts.Family.Elements, reading);
        if (PopularitySheet.Read(table, parts.Elements, reading) is not { } rowsOf)
            return null;
        return id => Math.Min(1, rowsOf(id).Sum(row => row.Share));
    }
}
