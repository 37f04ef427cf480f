namespace Portfolio.Functional;

/// <summary>
/// A search under an easier goal, ahead of the real one. A tail or a prize learns only from the few draws that are nearly bad or
/// nearly won, where the expected best score learns from all.
/// </summary>
/// <param name="easier">The same problem under that goal.</param>
/// <param name="aim">What that goal counts.</param>
internal sealed class Detour(Instance easier, string aim = "points") : IStage<Point>
{
    private readonly IStage<Point> _search = SumPlans.Search(easier);

    public string Name => $"{_search.Name}, for {aim}";

    public string Description =>
        easier.Goal.IsScore
            ? "Search for the expected best score first, which learns from every draw."
            : $"Search for {aim} first, which is quicker.";

    /// <summary>Its share of the work that a solve under that goal would get.</summary>
    public double Share { get; init; } = 1;

    public double Weight => Share / 2;

    public IEnumerable<Incumbent<Point>> Improve(Incumbent<Point> incumbent, SearchContext<Point> context)
    {
        var aside = context with
        {
            Seed = context.Seed.Split(Streams.Detour),
            Problem = new SumProblem(easier, context.Problem.Objective.Plain, context.Problem.Name)
            {
                Own = (context.Problem as SumProblem)?.Own,
            },
            Budget = context.Budget with { Search = Share * context.Budget.Effort * SumWork.Search(easier, context.K) },
        };
        var found = incumbent.Portfolio;
        foreach (var step in _search.Improve(aside.Hold(found), aside))
        {
            found = step.Portfolio;
            if (step.Done == 1 || context.Workers.Cancelled)
                break;
            yield return incumbent with
            {
                Done = step.Done,
            };
        }
        var better = context.Best([incumbent.Portfolio, found], context.Budget.StartRace, Races.DetourAgainstStart);
        yield return context.Hold(better) with
        {
            Verdict = incumbent.Verdict,
        };
    }
}
