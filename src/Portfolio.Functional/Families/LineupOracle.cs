namespace Portfolio.Functional;

/// <summary>Line-ups: the bases of a transversal matroid that fill every slot, within a budget.</summary>
internal sealed class LineupOracle : Oracle
{
    // Branches taken over a whole call.
    private const int BriefNodes = 2_000;
    private const int ThoroughNodes = 20_000_000;

    // Past this many sets of slots, the rest are found one line-up at a time.
    private const int MostHallSets = 500;

    private readonly int[][] _slotsOf;
    private readonly string[] _slotNames;
    private readonly Budget _budget;
    private readonly TransversalMatroid _matroid;
    private readonly int[] _byCost;
    private readonly int[] _cheapest;

    // Elements that fit the same slots, cheapest first.
    private readonly int[][] _roles;

    // For each element, 64 random bits that stand for its role, so that their sum stands for a set's roles.
    private readonly ulong[] _roleCodes;

    public LineupOracle(int[][] slotsOf, string[] slotNames, Budget budget)
        : base(slotsOf.Length)
    {
        (_slotsOf, _slotNames, _budget) = (slotsOf, slotNames, budget);
        _matroid = new(slotsOf, slotNames.Length);
        _byCost = [.. Sets.Descending(budget.Costs.Pick(Sets.All(Count), -1))];
        _cheapest = _matroid.Greedy(_byCost);
        _roles =
        [
            .. _byCost
                .Where(e => slotsOf[e].Length > 0)
                .GroupBy(e => slotsOf[e], Sets.Comparer)
                .Select(role => role.ToArray()),
        ];
        _roleCodes = Array.ConvertAll(slotsOf, slots =>
            slots.Aggregate(default(Seed), (seed, slot) => seed.Split(slot)).Bits(0)
        );
    }

    public override double CallCost => Cost.Lineup(Count, _slotNames.Length);

    public Budget Budget => _budget;

    /// <summary>For each slot, the elements that fit it.</summary>
    public int[][] Candidates => Sets.Owners(_slotsOf, _slotNames.Length);

    protected override object?[] Parts => [_slotsOf, _slotNames, _budget];

    /// <summary>Why no line-up exists, or null when one does.</summary>
    public string? Shortage() =>
        EmptySlots(_cheapest) is { } empty ? $"No line-up exists: too few elements fit to fill {empty}."
        : _budget.Violation(_cheapest) is null ? null
        : $"No line-up is within the budget of {Checks.Format(_budget.Limit)}: the cheapest costs {Checks.Format(_cheapest.Total(_budget.Costs))}.";

    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        return Search(query)?.Run(query.Thorough ? ThoroughNodes : BriefNodes) ?? Answer.None;
    }

    /// <summary>Hall's condition: the elements that fit only some of the slots cannot outnumber them.</summary>
    public override IEnumerable<Inequality> Inequalities()
    {
        List<int[]> unions =
        [
            [],
            .. _roles.Select(role => _slotsOf[role[0]]),
        ];
        var seen = unions.ToHashSet(Sets.Comparer);
        for (var i = 0; i < unions.Count && unions.Count < MostHallSets; i++)
            unions.AddRange(
                _roles
                    .Select(role => _slotsOf[role[0]])
                    .Where(slots => slots.Shared(unions[i]) > 0)
                    .Select(unions[i].With)
                    .Where(seen.Add)
                    .ToArray()
            );
        return
        [
            .. Inequality.Exactly(Sets.All(Count), _slotNames.Length),
            .. double.IsFinite(_budget.Limit) ? new[] { _budget.Inequality() } : [],
            .. unions.Select(slots =>
                Inequality.AtMost(
                    Array.FindAll(Sets.All(Count), e => _slotsOf[e].Shared(slots) == _slotsOf[e].Length),
                    slots.Length
                )
            ),
        ];
    }

    public override Oracle? Seating(Seat[] seats)
    {
        if (seats.Any(seat => seat.Slot < 0 || seat.Slot >= _slotNames.Length))
            return null;
        var taken = Sets.Sorted(seats.Select(seat => seat.Slot).Distinct());
        var slotsOf = Array.ConvertAll(_slotsOf, slots => slots.Minus(taken));
        foreach (var (element, slot) in seats)
            slotsOf[element] = _slotsOf[element].Has(slot) ? [slot] : [];
        return new LineupOracle(slotsOf, _slotNames, _budget);
    }

    public override int[] Arrange(int[] solution) => Match(solution).Holder;

    public override string? Violation(int[] set, Func<int, string> name) =>
        set.Length != _slotNames.Length ? $"it has {set.Length} elements for {_slotNames.Length} slots"
        : EmptySlots(set) is { } empty ? $"it cannot fill {empty}"
        : _budget.Violation(set);

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(CallCost / 4 + Cost.Exchanges(Count));
        var weights = query.Forced();
        if (Search(query)?.Priced(weights) is not { } appeal)
            return [];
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
        var relative = Sets.Filled(Count, double.NegativeInfinity);
        for (var role = 0; role < _roles.Length; role++)
            foreach (var e in _roles[role])
                relative[e] = appeal[e] - weakest[role];

        // Whether a set fills the slots depends only on its roles, and hundreds of exchanges have the same few.
        var byRoles = new Dictionary<ulong, bool>();
        bool FillsSlots(int[] set)
        {
            var roles = 0UL;
            foreach (var e in set)
                roles += _roleCodes[e];
            if (byRoles.TryGetValue(roles, out var known))
                return known;
            matching.Clear();
            return byRoles[roles] = Array.TrueForAll(set, matching.TryAdd);
        }
        return _budget.Exchanges(solution, weights, relative, next => FillsSlots(next) && query.Allows(next), wanted);
    }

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
    private LineupSearch? Search(Query query)
    {
        bool IsOpen(int e) => !query.FixesElements || !(query.Locked.Has(e) || query.Banned.Has(e));
        var (weights, cheapest) = (
            query.Weights,
            query.FixesElements ? _matroid.Greedy(query.Locked.Concat(_byCost.Where(IsOpen))) : _cheapest
        );
        if (
            cheapest.Length < _slotNames.Length
            || cheapest.Shared(query.Locked) < query.Locked.Length
            || cheapest.Total(_budget.Costs) > _budget.Room
        )
            return null;
        var contenders = new List<int>();
        var heaviest = new PriorityQueue<int, double>();
        foreach (var role in _roles)
        {
            heaviest.Clear();
            foreach (var e in role)
            {
                if (!IsOpen(e))
                    continue;
                if (heaviest.Count < _slotsOf[e].Length)
                    heaviest.Enqueue(e, weights[e]);
                else if (heaviest.EnqueueDequeue(e, weights[e]) == e)
                    continue;
                contenders.Add(e);
            }
        }
        return new(_matroid, _budget, weights, [.. contenders], cheapest, query.Locked);
    }
}
