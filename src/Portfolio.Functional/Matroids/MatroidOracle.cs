using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Which independent sets of a matroid are solutions.</summary>
internal enum Fullness
{
    /// <summary>All of them.</summary>
    Any,

    /// <summary>All of them, but no value is negative, so only bases are worth searching.</summary>
    BasesSuffice,

    /// <summary>Only bases.</summary>
    BasesOnly,
}

/// <summary>A matroid as a family: the locked elements together with an independent set of <see cref="Free"/>.</summary>
internal sealed class MatroidOracle(Independence free, Fullness fullness, int[] locked, bool feasible = true)
    : Oracle(free.Count)
{
    /// <summary>The matroid of the choices left, in which locked and banned elements are loops.</summary>
    public Independence Free => free;

    public int[] Locked => locked;

    public Fullness Fullness => fullness;

    public override double CallCost => free.GreedyCost;

    public override Trust Trust => free.IsClaimed ? Trust.Claimed : Trust.Proved;

    public override bool OmitsDominated => fullness == Fullness.BasesSuffice;

    protected override object?[] Parts => [free, fullness, locked, feasible];

    public int[] WithLocked(int[] independent) => locked.Length == 0 ? independent : independent.Exchange([], locked);

    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        var (weights, order) = (query.Weights, Sets.Descending(query.Weights));
        if (fullness == Fullness.Any)
            order = order.TakeWhile(e => weights[e] >= 0);
        if (query.FixesElements)
            order = query.Locked.Minus(locked).Concat(order.Where(e => !query.Locked.Has(e) && !query.Banned.Has(e)));
        var chosen = WithLocked(free.Greedy(order));
        return
            feasible
            && query.Allows(chosen)
            && (fullness != Fullness.BasesOnly || chosen.Length == locked.Length + free.Rank)
            ? Answer.Optimal(chosen, weights)
            : Answer.None;
    }

    /// <summary>Where bases suffice, the sets that a ban makes maximal are left out too.</summary>
    public override IEnumerable<int[]> Enumerate(Meter meter) =>
        fullness == Fullness.BasesSuffice
            ? new MatroidOracle(free, Fullness.BasesOnly, locked, feasible).Enumerate(meter)
            : base.Enumerate(meter);

    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative) =>
        new MatroidOracle(
            free,
            sense == Sense.Minimize || fullness == Fullness.BasesOnly ? Fullness.BasesOnly
                : nonNegative ? Fullness.BasesSuffice
                : Fullness.Any,
            locked
        );

    public override Oracle WithDominated() =>
        OmitsDominated ? new MatroidOracle(free, Fullness.Any, locked, feasible) : this;

    public override Oracle Pin(int[] locked, int[] banned)
    {
        var source = Sets.All(Count);
        foreach (var e in locked.Concat(banned))
            source[e] = -1;
        var minor = new MinorMatroid(free, source, locked);
        return new MatroidOracle(
            minor,
            fullness,
            locked,
            free.IsIndependent(locked) && (fullness != Fullness.BasesOnly || minor.Rank + locked.Length == free.Rank)
        );
    }

    public override IEnumerable<Inequality> Inequalities() =>
        free.Capacities()
            .Concat(Inequality.Exactly(Sets.All(Count), free.Rank).Take(fullness == Fullness.BasesOnly ? 2 : 1));

    // No independent set holds more of a closure than its rank.
    public override Inequality Cut(int[] set)
    {
        var fits = set.TakeWhile(free.Start().TryAdd).Count();
        if (fits == set.Length)
            return base.Cut(set);

        // The first element that does not fit closes a circuit. No solution holds more of the circuit's span than its rank.
        var circuit = free.Circuit(set[..fits], set[fits]);
        return Inequality.AtMost(free.Span(circuit), circuit.Length - 1);
    }

    public override string? Violation(int[] set, Func<int, string> name)
    {
        var grower = free.Start();
        var fits = set.TakeWhile(grower.TryAdd).Count();
        if (fits < set.Length)
            return free.Obstacle(set[..fits], set[fits], name);
        return fullness == Fullness.BasesOnly && set.Length < free.Rank
            ? $"it has {set.Length} elements where a full solution has {free.Rank}"
            : null;
    }

    /// <summary>Single swaps, and single additions and removals where a solution need not be a base.</summary>
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(Cost.Swaps(Count, free.Rank, wanted));
        var weights = query.Forced();
        var members = solution.Minus(locked);

        // The first few outsiders usually fit, so they are ranked only as they are needed.
        using var ranking = Sets.Descending(weights)
            .Where(e => !solution.Has(e))
            .Take(16 * wanted + 4 * members.Length)
            .GetEnumerator();
        List<int> outside = [];
        bool HasOutsider(int i)
        {
            if (i == outside.Count && ranking.MoveNext())
                outside.Add(ranking.Current);
            return i < outside.Count;
        }

        var moves = new List<(int Out, int In)>();
        var grower = free.Start();
        foreach (var dropped in rng.Choose(members, 2 * wanted).Concat(members.Length < free.Rank ? [-1] : []))
        {
            grower.Reset(members, dropped);
            var found = 0;
            for (var i = 0; found < Math.Max(wanted / 4, wanted / (members.Length + 1) + 1) && HasOutsider(i); i++)
            {
                if (!grower.CanAdd(outside[i]))
                    continue;
                moves.Add((dropped, outside[i]));
                found++;
            }
            if (dropped >= 0 && fullness == Fullness.Any)
                moves.Add((dropped, -1));
        }
        meter.Charge(grower.Work);
        var gains = new double[moves.Count];
        for (var i = 0; i < gains.Length; i++)
            gains[i] = (moves[i].In < 0 ? 0 : weights[moves[i].In]) - (moves[i].Out < 0 ? 0 : weights[moves[i].Out]);
        return Sets.Descending(gains)
            .Take(wanted)
            .Select(i =>
                solution.Exchange(moves[i].Out < 0 ? [] : [moves[i].Out], moves[i].In < 0 ? [] : [moves[i].In])
            );
    }
}
