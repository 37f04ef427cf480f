namespace Portfolio.Functional;

/// <summary>Line-ups: the bases of a transversal matroid that fill every slot, within a budget.</summary>
internal sealed class LineupStructure : Structure
{
    private readonly int[][] _slotsOf;
    private readonly string[] _slotNames;
    private readonly Budget _budget;
    private readonly TransversalMatroid _matroid;
    private readonly int[] _cheapest;

    // Elements that fit the same slots, cheapest first.
    private readonly int[][] _roles;

    public LineupStructure(int[][] slotsOf, string[] slotNames, Budget budget)
        : base(slotsOf.Length)
    {
        (_slotsOf, _slotNames, _budget) = (slotsOf, slotNames, budget);
        _matroid = new(slotsOf, slotNames.Length);
        int[] byCost = [.. Sets.Descending(budget.Costs.Pick(Sets.All(Count), -1))];
        _cheapest = _matroid.Greedy(byCost);
        _roles =
        [
            .. byCost.Where(e => slotsOf[e].Length > 0).GroupBy(e => slotsOf[e], Sets.Comparer).Select(role => role.ToArray()),
        ];
    }

    public override double OracleCost => 2500.0 * _slotNames.Length * _slotNames.Length + 30.0 * Count;

    protected override object?[] Parts => [_slotsOf, _slotNames, _budget];

    /// <summary>Why no line-up exists, or null when one does.</summary>
    public string? Shortage() =>
        EmptySlots(_cheapest) is { } empty ? $"No line-up exists: too few elements fit to fill {empty}."
        : _budget.Violation(_cheapest) is null ? null
        : $"No line-up is within the budget of {Checks.Show(_budget.Limit)}: the cheapest costs {Checks.Show(_cheapest.Total(_budget.Costs))}.";

    public override Optimum Best(double[] weights) => Search(weights).Run(20_000_000);

    public override int[] Good(double[] weights) => Search(weights).Run(2_000).Elements;

    public override double Ceiling(double[] weights) => Search(weights).Run(2_000).Ceiling;

    public override int[] Arrange(int[] solution) => Match(solution).Holder;

    public override string? Violation(int[] set, Func<int, string> name) =>
        set.Length != _slotNames.Length ? $"it has {set.Length} elements for {_slotNames.Length} slots"
        : EmptySlots(set) is { } empty ? $"it cannot fill {empty}"
        : _budget.Violation(set);

    public override IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng)
    {
        var appeal = Search(weights).Priced();
        var matching = _matroid.Start();
        // An outsider appeals by what it would gain over the weakest member that it can replace.
        var weakest = Array.ConvertAll(_roles, _ => double.PositiveInfinity);
        foreach (var e in solution)
        {
            matching.Reset(solution, e);
            for (var role = 0; role < _roles.Length; role++)
                if (matching.CanAdd(_roles[role][0]))
                    weakest[role] = Math.Min(weakest[role], appeal[e]);
        }
        double[] relative = [.. Enumerable.Repeat(double.NegativeInfinity, Count)];
        for (var role = 0; role < _roles.Length; role++)
            foreach (var e in _roles[role])
                relative[e] = appeal[e] - weakest[role];
        return _budget.Exchanges(
            solution,
            weights,
            relative,
            next =>
            {
                matching.Clear();
                return Array.TrueForAll(next, matching.TryAdd);
            },
            wanted
        );
    }

    public override double NeighbourCost(int wanted) => OracleCost / 4 + _budget.ExchangeCost;

    private Matching Match(int[] set)
    {
        var matching = _matroid.Start();
        foreach (var e in set)
            matching.TryAdd(e);
        return matching;
    }

    private string? EmptySlots(int[] set)
    {
        var holder = Match(set).Holder;
        var empty = Array.FindAll(Sets.All(holder.Length), slot => holder[slot] < 0);
        return empty.Length == 0
            ? null
            : $"the slot{(empty.Length > 1 ? "s" : "")} {Sets.Names(empty, slot => _slotNames[slot])}";
    }

    // An element is never needed once its role has, for each of its slots, another that is no dearer and no lighter.
    private LineupSearch Search(double[] weights)
    {
        var contenders = new List<int>();
        var heaviest = new PriorityQueue<int, double>();
        foreach (var role in _roles)
        {
            heaviest.Clear();
            foreach (var e in role)
            {
                if (heaviest.Count < _slotsOf[e].Length)
                    heaviest.Enqueue(e, weights[e]);
                else if (heaviest.EnqueueDequeue(e, weights[e]) == e)
                    continue;
                contenders.Add(e);
            }
        }
        return new(_matroid, _budget, weights, [.. contenders], _cheapest);
    }
}
