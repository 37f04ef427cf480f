using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>A contest's figures in words.</summary>
internal static class ContestWording
{
    // More entries' standings than this are left to the JSON.
    private const int MostStandings = 20;

    public static string Measure(Contest contest)
    {
        if (contest.Prizes is [1])
            return "Share of first place";
        return contest.Counting == Counting.All ? "Expected winnings" : "Expected best prize";
    }

    /// <summary>The value if the crowd is right. It comes first, since it has been the nearer to what then happened.</summary>
    public static (string Label, string Text) Lead(
        Contest contest,
        Estimate crowd,
        Func<double, double, string> show
    ) =>
        (
            "If the crowd is right",
            $"{Measure(contest).ToLowerInvariant()} {Interval(crowd, show)}, with means from prices and popularity. The figures below assume that your own means are true."
        );

    /// <summary>The other figures, for a portfolio of so many entries.</summary>
    public static IEnumerable<(string Label, string Text)> Facts(ContestFigures figures, int entries)
    {
        static string Money(double amount, double margin) => Phrases.Number(amount, margin);
        static string Chance(double chance, double margin) =>
            margin == 0 ? Phrases.Percent(chance) : Phrases.Number(100 * chance, 100 * margin) + "%";
        var (contest, payout, _, standings) = figures;
        var fair = (double)entries / (entries + contest.Opponents);
        var counted =
            contest.Counting == Counting.All
                ? "Every entry's prize is counted."
                : "Only your best entry's prize is counted.";
        yield return (
            "Opponents",
            $"{contest.Opponents:N0}; a fair share of first place is {Phrases.Number(100 * fair, fair)}%. {counted}"
        );
        if (contest.Prizes is not [1])
        {
            var total =
                contest.Counting == Counting.All ? "" : $"{Interval(payout.Winnings, Money)} for all the entries; ";
            var fairWinnings = figures.FairWinnings(entries);
            yield return (
                "Winnings",
                $"{total}{Phrases.Percent(payout.Paid)} of the entries are paid. A fair share is {Phrases.Number(fairWinnings, fairWinnings / 100)}."
            );
        }
        if (payout.Profit is { } profit)
        {
            var onFees = payout.Return is { } share ? $", a return of {100 * share:0.#}%" : "";
            yield return (
                "Profit",
                $"{Interval(profit, Money)} after fees of {Phrases.Number(payout.Fees!.Value)}{onFees}. The chance of a profit is {Interval(payout.ProfitChance!, Chance)}."
            );
        }
        foreach (var (j, (score, place, prize)) in (standings ?? []).Take(MostStandings).Index())
            yield return (
                $"Entry {j + 1}",
                $"scored {Phrases.Number(score)}, took place {place:N0} and won {Phrases.Number(prize)}"
            );
    }

    /// <summary>Reasons to doubt a portfolio's value, or to be disappointed in it.</summary>
    public static IEnumerable<string> Notices(ResultDocument result, Loaded loaded)
    {
        if (result.Contest is not { Standings: null } figures)
            yield break;
        var entries = result.Portfolio.Count;
        if (figures.Payout.Winnings.High < figures.FairWinnings(entries) * (1 - 1e-9))
            yield return "the portfolio is worth less than a fair share: an average opponent's entries do better.";
        if (loaded.Terms is not { Shares: { } share, Field: not null })
            yield break;
        string[] unpicked =
        [
            .. result
                .Portfolio.SelectMany(solution => solution)
                .Distinct()
                .Where(id => share(id) == 0)
                .Select(loaded.Wording.Label),
        ];
        if (unpicked.Length > 0)
            yield return $"no opponent picks {Faults.Abridged(unpicked)}, which the portfolio holds. If the popularity table only leaves them out, the value is too high.";
    }

    private static string Interval(Estimate value, Func<double, double, string> write)
    {
        var margin = (value.High - value.Low) / 2;
        return value.Exact
            ? write(value.Mean, 0)
            : $"{write(value.Mean, margin)} (95% interval {write(value.Low, margin)} to {write(value.High, margin)})";
    }
}
