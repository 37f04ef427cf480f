using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds every start's candidates, and takes the best on common draws. This is the paper's last step.</summary>
internal static class StartRace
{
    public static Either<Failure, Incumbent> Run(IReadOnlyList<IStart> starts, SearchContext context)
    {
        var built = starts
            .Select(start => (Start: start, Candidates: start.Build(context), Work: context.Workers.CollectWork()))
            .ToArray();
        SolutionList[] candidates = [.. built.SelectMany(start => start.Candidates)];
        if (candidates.Length == 0)
            return NoPortfolio(context);
        var seed = context.Seed.Split(Streams.Selection);
        var race = Selection.Race(context.Instance, candidates, context.Budget.StartRace, seed, context.Workers);
        var first = context.Admission.IsFree
            ? Completed(candidates[race.Winner], context)
            : UnderRules(candidates[race.Winner], context);

        // Each start is charged for the race in proportion to its candidates.
        var workEach = context.Workers.CollectWork() / candidates.Length;
        var log = new List<StepRecord>();
        var offset = 0;
        foreach (var (start, own, work) in built)
        {
            var holdsWinner = race.Winner >= offset && race.Winner < offset + own.Length;
            var best = Sets.Descending(race.Values[offset..(offset + own.Length)]).Select(i => own[i]).FirstOrDefault();
            double? value = holdsWinner ? first.Value : null;
            if (holdsWinner)
                first = first with { Origin = start };
            if (!holdsWinner && best is not null)
                value = context.RoughValue(best);
            log.Add(new(start, value, work + workEach * own.Length));
            offset += own.Length;
        }
        return first with { Log = [.. log] };
    }

    private static Incumbent Completed(SolutionList winner, SearchContext context)
    {
        var meter = context.Calls.Half(context.Workers);
        var portfolio = Repeats.Replace(context, context.Instance.Oracle, winner, context.K, meter);
        var hasEverySolution = portfolio.Length < context.K && !meter.GaveUp;
        return context.Hold(portfolio) with
        {
            IsFinal = hasEverySolution,
            IsOptimal = hasEverySolution,
            IsLargest = hasEverySolution,
        };
    }

    private static Incumbent UnderRules(SolutionList winner, SearchContext context) =>
        context.Hold(winner) with
        {
            IsFinal = context.Instance.Entries.Chosen(winner).Length == 0,
            IsLargest = context.Listing.SawEveryPortfolio,
        };

    public static Failure NoPortfolio(SearchContext context)
    {
        var rules =
            context.Instance.Entries.Partial == 0
                ? "the rules on exposure and difference"
                : "the entries' own locks and the rules on exposure and difference";
        return context.Listing.SawEveryPortfolio
            ? Failure.Infeasible($"No portfolio of {context.K} can keep {rules}.")
            : Failure.GaveUp(
                $"The search gave up before it found a portfolio of {context.K} that keeps {rules}. One may exist."
            );
    }
}
