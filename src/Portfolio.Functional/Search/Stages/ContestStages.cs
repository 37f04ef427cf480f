namespace Portfolio.Functional;

/// <summary>
/// A search for the expected best score, ahead of one for a prize or a tail. Those learn only from the few draws that are nearly
/// won or nearly bad, and this one learns from all. Against a weak field, its portfolio is most of the way to the best.
/// </summary>
/// <param name="forScore">The same problem, for the expected best score.</param>
/// <param name="search">The stage that suits that problem.</param>
/// <param name="aim">What that problem counts, if it is not points.</param>
internal sealed class PointsSearch(Instance forScore, IStage search, string? aim = null) : IStage
{
    public string Name => $"{search.Name}, for {aim ?? "points"}";

    public string Description =>
        aim is null
            ? "Search for the expected best score first, which learns from every draw."
            : $"Search for {aim} first, which is quicker.";

    public double Weight => 0.5;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var points = context with { Instance = forScore, Budget = context.Budget.Under(forScore, context.K) };
        var found = incumbent.Portfolio;
        foreach (var step in search.Improve(points.Hold(incumbent.Portfolio), points))
        {
            found = step.Portfolio;
            if (context.Workers.Cancelled)
                break;
            yield return incumbent with
            {
                Done = step.Done,
            };
        }
        var better = context.Best([incumbent.Portfolio, found], context.Budget.StartRace, Races.PointsAgainstStart);
        if (better.SequenceEqual(incumbent.Portfolio, Sets.Comparer))
            yield break;
        yield return incumbent with
        {
            Portfolio = better,
            Value = context.RoughValue(better),
            ForPoints = better,
            Done = 1,
        };
    }
}

/// <summary>
/// A search for a contest's prize that may end far from the portfolio for points. It is left out if that one already wins often. The scores
/// to beat then lie among its own usual best scores, so the two goals nearly agree, and <see cref="Refinement"/> does the rest.
/// </summary>
internal sealed class Exploration(IStage search) : IStage
{
    // A portfolio wins often if its worth is this share of the way from the last prize to the first. Both numbers are from experience.
    private const double Often = 1.0 / 3;

    // A few entries can gain much by going against the crowd, however often they win.
    private const int FewEntries = 9;

    public string Name => search.Name;

    public string Description => search.Description;

    public double Weight => search.Weight;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var contest = (PrizeByPlace)context.Instance.Goal;
        var winsOften =
            incumbent.ForPoints is not null && incumbent.Value >= double.Lerp(contest.LastPrize, contest.Most, Often);
        return winsOften && context.ToChoose > FewEntries ? [] : search.Improve(incumbent, context);
    }
}

/// <summary>
/// A second search for a contest's prize. The first rounds of a search use few draws, so their noise can walk away from a
/// good start. If the result is not clearly better than the portfolio for points, this searches again from that one, with
/// large samples only.
/// </summary>
internal sealed class Refinement : IStage
{
    // A child of the refining's seed that none of its rounds uses.
    private const int ComparingStream = -9;

    public string Name => "refining";

    public string Description =>
        "Unless the portfolio for points has been clearly beaten, improve it in small steps on large samples.";

    public double Weight => 1;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        if (incumbent.ForPoints is not { } forPoints || ClearlyBeats(incumbent.Portfolio, forPoints, context))
            yield break;
        foreach (
            var round in new GeneralSearch(RoundTuning.Refining, SearchStreams.Refining).Rounds(forPoints, context)
        )
        {
            if (round.Done < 1 || context.Workers.Cancelled)
            {
                yield return incumbent with
                {
                    Done = round.Done,
                };
                continue;
            }
            var refined = round.Portfolios.Select(portfolio =>
                Repeats.Replace(context, round.Family, portfolio, context.K, Meter.Unlimited)
            );
            var best = context.Best([.. refined, incumbent.Portfolio], context.Budget.FinalRace, Races.Refined);
            yield return incumbent with
            {
                Portfolio = best,
                Value = context.RoughValue(best),
                Done = 1,
            };
        }
    }

    private static bool ClearlyBeats(SolutionList first, SolutionList second, SearchContext context)
    {
        var seed = context.Seed.Split(Streams.Search).Split(SearchStreams.Refining).Split(ComparingStream);
        var trial = new Trial(context.Budget.StartRace, seed, context.Workers);
        var values = context.Instance.Goal.Value(context.Instance.Model, [first, second], trial);
        return values[0].Low > values[1].High;
    }
}
