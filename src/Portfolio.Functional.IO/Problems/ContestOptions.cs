using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>The options that add a field of opponents, and prizes.</summary>
internal static class ContestOptions
{
    // Picks drawn to see how near the field comes to the shares, and the most popular elements that it is judged on.
    private const int Checked = 20_000;
    private const int Judged = 50;

    /// <summary>Prizes such as 100,50,5x20, where the last is five of 20.</summary>
    public static Either<Failure, double[]> Prizes(string? text)
    {
        List<double> prizes = [];
        foreach (var part in (text ?? "1").Split(',', StringSplitOptions.TrimEntries))
        {
            var (times, amount) = part.Split(['x', 'X', '\u00D7'], 2, StringSplitOptions.TrimEntries)
                is [var count, var each]
                ? (count, each)
                : ("1", part);
            if (
                !int.TryParse(times, NumberStyles.None, CultureInfo.InvariantCulture, out var repeats)
                || NumberText.Read(amount).ByPoint is not (>= 0 and var prize)
            )
                return Faults.Invalid(
                    $"--prizes {text}: write it like 100,50,5x20, where the last is five prizes of 20."
                );
            prizes.AddRange(Enumerable.Repeat(prize, Math.Min(repeats, Limits.Opponents + 2 - prizes.Count)));
        }
        return prizes.ToArray();
    }

    /// <summary>The problem against the options' field, if they have one. Null after a fault.</summary>
    public static Problem<string>? Apply(Problem<string> problem, Parts parts, ProblemOptions options, Reading reading)
    {
        if (options.Field is not { } opponents)
        {
            if (options.Popularity is not null || options.Prizes is not null)
                reading.Add(
                    $"{(options.Prizes is null ? "--popularity needs" : "--prizes needs --rivals or")} --field, the number of opponents."
                );
            return problem;
        }
        var shares =
            options.Popularity is not { } table ? null
            : parts.Popularity is { } own ? own(table)
            : parts.Elements is null ? PopularitySheet.Read(table, problem.Family.Elements, reading)
            : PopularitySheet.Read(table, parts.Elements, reading) is { } rows
                ? id => Math.Min(1, rows(id).Sum(row => row.Share))
            : null;
        if (!reading.Clean || reading.Take(Prizes(options.Prizes)) is not { } prizes)
            return null;
        var contest = reading.Take(problem.AgainstField(opponents, shares, prizes), fault => reading.Add(
                fault.Field != "popularity" ? fault.Message
                : options.Popularity is { } given ? $"{given.Name}: {fault.Message}"
                : "--field needs --popularity here: only in a bracket or a pool can opponents pick as the outcomes fall."
            ));
        if (contest is not null && shares is null)
            reading.Notice("with no --popularity, opponents are assumed to pick as the outcomes fall.");
        else if (
            contest is not null
            && Math.Min(Checked, opponents) is >= Checked / 4 and var count
            && contest.DrawField(default, count).Value() is { } field
        )
            reading.Notice(
                $"opponents' picks are {NumberText.Write(Math.Round(Gap(field, problem.Family.Elements, shares!), 1))} points from the given shares, on average over the most popular {Math.Min(Judged, problem.Family.Elements.Count)}."
            );
        return contest;
    }

    private static double Gap(SolutionPortfolio<string> field, IReadOnlyList<string> ids, Func<string, double> share)
    {
        var uses = field.SelectMany(solution => solution).CountBy(id => id).ToDictionary();
        return 100
            * ids.OrderByDescending(share)
                .Take(Judged)
                .Average(id => Math.Abs((double)uses.GetValueOrDefault(id) / field.Count - share(id)));
    }
}
