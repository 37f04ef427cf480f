namespace Portfolio.Functional;

/// <summary>
/// Best responses after a <see cref="NearBestStart"/>. A short search looks for solutions that the list has missed, and the rest of the
/// work is spent only if the portfolio takes one in.
/// </summary>
internal sealed class ResponsesAfterList(Instance instance, NearBestStart start) : ResponseStage(instance)
{
    private const double CheckShare = 0.2;

    public override IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context) =>
        start.HasListed ? CheckThenSearch(incumbent, context) : base.Improve(incumbent, context);

    private IEnumerable<Incumbent<Point>> CheckThenSearch(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        var listed = context.Pool!.Known.ToHashSet();
        var check = context with
        {
            Seed = context.Seed.Split(Streams.Detour),
            Budget = context.Budget with { Search = CheckShare * context.Budget.Search },
            CallShare = CheckShare * context.CallShare,
        };
        foreach (var step in base.Improve(incumbent, check))
        {
            if (step.Done == 1 && listed.IsSupersetOf(step.Portfolio))
            {
                yield return step;
                yield break;
            }
            incumbent = step;
            yield return step with
            {
                Done = CheckShare * step.Done,
            };
        }
        var rest = context with { Budget = context.Budget with { Search = (1 - CheckShare) * context.Budget.Search } };
        foreach (var step in base.Improve(incumbent, rest))
            yield return step with
            {
                Done = 1 - (1 - CheckShare) * (1 - step.Done),
            };
    }
}
