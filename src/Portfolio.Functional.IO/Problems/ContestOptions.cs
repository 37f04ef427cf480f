using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>The options that add opponents and prizes.</summary>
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
            if (prizes.Count > 0 && part is ['0', >= '0' and <= '9', >= '0' and <= '9', ..])
                return Faults.Invalid(
                    $"--prizes {text}: a comma separates two prizes, so write thousands without one."
                );
            var factors = part.Split(['x', 'X', '\u00D7'], 2, StringSplitOptions.TrimEntries);
            var times = factors.Length == 2 ? factors[0] : "1";
            var prize = NumberText.Read(factors[^1]).ByPoint;
            if (
                !int.TryParse(times, NumberStyles.None, CultureInfo.InvariantCulture, out var repeats)
                || prize is not >= 0
            )
                return Faults.Invalid(
                    $"--prizes {text}: write it like 100,50,5x20, where the last is five prizes of 20, or name a table of places and payouts."
                );
            prizes.AddRange(Enumerable.Repeat(prize, Math.Min(repeats, mostPrizes - prizes.Count)));
        }
        return prizes.ToArray();
    }

    /// <summary>The contest that the options describe. Null if they have none, or after a fault.</summary>
    public static ContestTerms? Read(Parts parts, ProblemOptions options, Reading reading)
    {
        if (!options.HasOpponents)
        {
            ProblemOption[] needing =
            [
                OptionTable.Prizes,
                OptionTable.Counted,
                OptionTable.EntryFee,
                OptionTable.Popularity,
            ];
            if (Array.Find(needing, option => option.IsGiven(options)) is { } option)
                reading.Add($"{option.Flag} needs --rivals or --field, the number of opponents.");
            return null;
        }
        if (options.Field is not null && (options.Rivals is not null || options.AwaitsRivals))
            reading.Add("--rivals and --field both give the opponents. Use one.");
        if (options.EntryFee is { } fee && !(fee >= 0 && fee <= Limits.Magnitude))
            reading.Add($"{OptionTable.EntryFee.Flag} must be a number from 0 to 1e15.");
        if (options.Rivals is not null && parts.Rivals is null)
            reading.Add($"{options.Rivals.Name} is a site's standings, whose entries are line-ups.");
        if (!reading.IsClean)
            return null;
        var shares = options.Popularity is { } table ? Shares(table, parts, reading) : null;
        var prizes = options.PrizeTable is { } payouts
            ? PrizeSheet.Read(payouts, reading)
            : reading.Take(Prizes(options.Prizes));
        var rivals = options.Rivals is { } standings ? parts.Rivals!(standings) : null;
        if (!reading.IsClean || prizes is null)
            return null;
        return new(prizes, options.Count ?? Counting.Best)
        {
            Field = options.Field,
            Rivals = rivals,
            Shares = shares,
            EntryFee = options.EntryFee,
            Crowd = shares is null ? null : IfCrowdIsRight(parts, shares),
        };
    }

    /// <summary>The problem against its field or its standings, or as it is if the caller will add rivals. Null after a fault.</summary>
    public static Problem<string>? Apply(
        Problem<string> problem,
        ContestTerms terms,
        Parts parts,
        ProblemOptions options,
        Reading reading
    )
    {
        if (terms.Field is not { } opponents)
            return terms.Rivals is null ? problem : reading.Take(terms.Against(problem, terms.Rivals));
        string Message(Fault fault)
        {
            if (fault.Field == "opponents")
                return $"--field {opponents}: {fault.Message}";
            if (fault.Field != "popularity")
                return fault.Message;
            return options.Popularity is { } table
                ? $"{table.Name}: {fault.Message}"
                : "--field needs --popularity here: only in a bracket or a pool can opponents pick as the outcomes fall.";
        }

        var habits = terms.Shares is null ? null : parts.Habits;
        var field = habits is null
            ? problem.AgainstField(opponents, terms.Shares, terms.Prizes)
            : problem.AgainstField(opponents, terms.Shares, terms.Prizes, habits.Features);
        var contest = reading.Take(field.Bind(against => against.Counting(terms.Counting)), fault =>
            reading.Add(Message(fault))
        );
        if (contest is not null && terms.Shares is null)
            reading.Notice("with no --popularity, opponents are assumed to pick as the outcomes fall.");
        if (contest is not null && terms.Shares is null && options.Results is not null)
            reading.Notice(
                "those opponents know the --results too. If they picked before the games, give --popularity."
            );
        if (contest is not null && habits is not null)
            reading.Notice(habits.Notice);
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

    // The regression is over people, whose roles share their popularity and their shift. What has already happened stays as it is.
    private static Distribution<string>? IfCrowdIsRight(Parts parts, Func<string, double> share)
    {
        if (parts is not { Elements: { } elements, Cost: { } cost } || elements.Ids.All(elements.Known.ContainsKey))
            return null;
        var mean = parts.Distribution.Mean;
        var roles = parts.Family.Elements.ToLookup(id => parts.Role(id).Person);
        var positions = elements.Of(elements.Attributes.Listed("position"));
        var open = elements.Ids.Where(id => !elements.Known.ContainsKey(id));
        var means = Crowd
            .Means(open, mean, cost, id => Math.Min(1, roles[id].Sum(share)), id => positions(id).FirstOrDefault(""))
            .Value();
        double CrowdMean(string id)
        {
            var (person, multiple) = parts.Role(id);
            return means.TryGetValue(person, out var fitted) ? multiple * fitted : mean(id);
        }
        return means is null ? null : parts.Distribution.WithMeans(CrowdMean).Value();
    }
}
