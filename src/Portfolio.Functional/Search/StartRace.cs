using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds every start's candidates, and takes the best on common draws. This is the paper's last step.</summary>
internal static class StartRace
{
    /// <summary>The first portfolio, or why there is none. What each start did is added to the log.</summary>
    public static Either<Failure, Incumbent<TSolution>> Run<TSolution>(
        IReadOnlyList<IStart<TSolution>> starts,
        SearchContext<TSolution> context,
        List<StepRecord> log
    )
        where TSolution : class, ISolution
    {
        var built = starts
            .Select(start => (Start: start, Candidates: start.Build(context), Work: context.Workers.CollectWork()))
            .ToArray();
        TSolution[][] candidates = [.. built.SelectMany(start => start.Candidates)];
        if (candidates.Length == 0)
            return NoPortfolio(context);

        var seed = context.Seed.Split(Streams.Selection);

        // A caller's own start must not be lost to noise.
        var raceWork = context.Problem.HasOwnSearch ? context.Budget.FinalRace : context.Budget.StartRace;
        var race = Selection.Race(context.Problem, candidates, raceWork, seed, context.Workers);
        var first = context.Admission.IsFree
            ? Completed(candidates[race.Winner], context)
            : UnderRules(candidates[race.Winner], context);
        context.Pool?.Remember([.. first.Portfolio, .. candidates.SelectMany(candidate => candidate)]);

        // Each start is charged for the race in proportion to its candidates.
        var workEach = context.Workers.CollectWork() / candidates.Length;
        var offset = 0;
        foreach (var (start, own, work) in built)
        {
            var holdsWinner = race.Winner >= offset && race.Winner < offset + own.Length;
            var best = Sets.Descending(race.Values[offset..(offset + own.Length)]).Select(i => own[i]).FirstOrDefault();
            log.Add(
                new(
                    start,
                    holdsWinner ? first.Value
                        : best is null ? null
                        : context.Hold(best).Value,
                    work + workEach * own.Length
                )
            );
            offset += own.Length;
        }
        return first;
    }

    public static Failure NoPortfolio<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        var rules =
            context.Entries.Partial == 0
                ? "the rules on exposure and difference"
                : "the entries' own locks and the rules on exposure and difference";
        return context.Listing.SawEveryPortfolio
            ? Failure.Infeasible($"No portfolio of {context.K} can keep {rules}.")
            : Failure.GaveUp(
                $"The search gave up before it found a portfolio of {context.K} that keeps {rules}. One may exist."
            );
    }

    private static Incumbent<TSolution> Completed<TSolution>(TSolution[] winner, SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        var meter = context.Calls.Half(context.Workers);
        var portfolio = context.WithoutRepeats(winner, meter);
        var hasEverySolution = portfolio.Length < context.K && !meter.GaveUp;
        return context.Hold(portfolio) with { Verdict = hasEverySolution ? Verdict.Proved : Verdict.Open };
    }

    private static Incumbent<TSolution> UnderRules<TSolution>(TSolution[] winner, SearchContext<TSolution> context)
        where TSolution : class, ISolution =>
        context.Hold(winner) with
        {
            Verdict =
                (context.Entries.Chosen(winner).Length == 0 ? Verdict.Final : Verdict.Open)
                | (context.Listing.SawEveryPortfolio ? Verdict.Largest : Verdict.Open),
        };
}
