namespace Portfolio.Functional;

/// <summary>Reasons, which counting alone shows, why no portfolio can keep the rules on exposure and difference.</summary>
internal sealed class Obstacles<TSolution>(SearchContext<TSolution> context)
    where TSolution : class, ISolution
{
    // Grouping elements takes a number of oracle calls that is quadratic in this.
    private const int MostGrouped = 60;

    private readonly Admission _admission = context.Admission;
    private readonly int _elements = context.Problem.Family!.Count;
    private readonly SolutionList _kept = context.Entries.KeptSets;

    public Failure? Find() =>
        (KeptBreakRule() ?? LimitsCross() ?? NothingLeft() ?? Crowding()) is { } reason
            ? Failure.Infeasible($"No portfolio of {context.K} can keep the rules: {reason}.")
            : null;

    private string? KeptBreakRule()
    {
        var broken = _admission.Violation(_kept, _elements, context.Problem.Name, later: context.ToChoose);
        return broken is null ? null : $"with the kept solutions, {broken}";
    }

    private string? LimitsCross() =>
        _admission
            .Wanted.Where(e => _admission.Least(e) > _admission.Most(e))
            .Select(e =>
                $"{context.Problem.Name(e)} must be in at least {_admission.Least(e)} solutions and at most {_admission.Most(e)}"
            )
            .FirstOrDefault();

    private string? NothingLeft()
    {
        var never = Array.FindAll(Sets.All(_elements), e => _admission.Most(e) == 0);
        if (never.Length == 0 || context.ToChoose == 0)
            return null;
        if (!Solve(new(new double[_elements]) { Banned = never, Thorough = true }).IsNone)
            return null;
        return $"the limits on exposure round down to no solution at all for {Sets.Names(never, context.Problem.Name)}, "
            + "and every solution needs one of them";
    }

    // Some elements must appear more often than there is room for, because no solution can hold many of them together.
    private string? Crowding()
    {
        // A solver can find the greatest total of some amounts, but not how many of them a solution can hold.
        if (context.Problem.Family!.HasAmounts)
            return null;
        var uses = Sets.Uses(_kept, _elements);
        int Owed(int e) => _admission.Least(e) - uses[e];
        bool IsCrowded(int[] group) => group.Length > 0 && group.Sum(Owed) > Room(group) * context.ToChoose;

        var owed = Array.FindAll(_admission.Wanted, e => Owed(e) > 0);
        var groups = CompetingGroups(owed.OrderByDescending(Owed).Take(MostGrouped));
        if (groups.Append(owed).FirstOrDefault(IsCrowded) is not { } crowded)
            return null;

        // The message names only the elements that it needs.
        foreach (var e in crowded.Take(MostGrouped))
            if (IsCrowded(crowded.Minus([e])))
                crowded = crowded.Minus([e]);
        return $"{Sets.Names(crowded, context.Problem.Name)} must appear {crowded.Sum(Owed)} times in {context.ToChoose} solutions, "
            + $"and a solution can hold {Room(crowded)} of them";
    }

    // Each element joins the first group to which it adds no room, such as the players of one position.
    private IEnumerable<int[]> CompetingGroups(IEnumerable<int> elements)
    {
        List<(int[] Members, double Room)> groups = [];
        foreach (var e in elements)
        {
            var at = groups.FindIndex(group => Room(group.Members.With([e])) == group.Room);
            if (at >= 0)
                groups[at] = (groups[at].Members.With([e]), groups[at].Room);
            else
                groups.Add(([e], Room([e])));
        }
        return groups.Select(group => group.Members);
    }

    // The most of these elements that one solution can hold.
    private double Room(int[] group)
    {
        const double Rounding = 1e-6;
        var counting = Array.ConvertAll(Sets.All(_elements), e => group.Has(e) ? 1.0 : 0);
        return Math.Floor(Solve(new(counting)).Ceiling + Rounding);
    }

    private Answer Solve(Query query) => context.Problem.Family!.Solve(query, context.Listing.Meter);
}
