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
internal sealed class MatroidStructure(Independence free, Fullness fullness, int[] locked, bool feasible = true)
    : Structure(free.Count)
{
    /// <summary>The matroid of the choices left, in which locked and banned elements are loops.</summary>
    public Independence Free => free;

    public int[] Locked => locked;

    public Fullness Fullness => fullness;

    public override double OracleCost => 300 + 12.0 * Count + 150.0 * Math.Min(Count, 5.0 * free.Rank);

    protected override object?[] Parts => [free, fullness, locked, feasible];

    public int[] WithLocked(int[] independent) => locked.Length == 0 ? independent : independent.Exchange([], locked);

    public override Optimum? Best(double[] weights)
    {
        var order = Sets.Descending(weights);
        return feasible
            ? Exactly(WithLocked(free.Greedy(fullness == Fullness.Any ? order.TakeWhile(e => weights[e] >= 0) : order)), weights)
            : null;
    }

    public override Either<Failure, Structure> For(Sense sense, bool nonNegative) =>
        new MatroidStructure(
            free,
            sense == Sense.Minimize || fullness == Fullness.BasesOnly ? Fullness.BasesOnly
                : nonNegative ? Fullness.BasesSuffice
                : Fullness.Any,
            locked
        );

    public override Structure Pin(int[] locked, int[] banned)
    {
        var source = Sets.All(Count);
        foreach (var e in locked.Concat(banned))
            source[e] = -1;
        var minor = new MinorMatroid(free, source, locked);
        return new MatroidStructure(
            minor,
            fullness,
            locked,
            free.IsIndependent(locked) && (fullness != Fullness.BasesOnly || minor.Rank + locked.Length == free.Rank)
        );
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
    public override IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng)
    {
        var members = solution.Minus(locked);
        int[] outside = [.. Sets.Descending(weights).Where(e => !solution.Has(e)).Take(16 * wanted + 4 * members.Length)];
        var moves = new List<(int Out, int In)>();
        var grower = free.Start();
        foreach (var dropped in rng.Choose(members, 2 * wanted).Append(-1))
        {
            grower.Reset(members, dropped);
            var found = 0;
            for (var i = 0; i < outside.Length && found < Math.Max(wanted / 4, wanted / (members.Length + 1) + 1); i++)
            {
                if (!grower.CanAdd(outside[i]))
                    continue;
                moves.Add((dropped, outside[i]));
                found++;
            }
            if (dropped >= 0 && fullness == Fullness.Any)
                moves.Add((dropped, -1));
        }
        var gains = new double[moves.Count];
        for (var i = 0; i < gains.Length; i++)
            gains[i] = (moves[i].In < 0 ? 0 : weights[moves[i].In]) - (moves[i].Out < 0 ? 0 : weights[moves[i].Out]);
        return Sets.Descending(gains)
            .Take(wanted)
            .Select(i => solution.Exchange(moves[i].Out < 0 ? [] : [moves[i].Out], moves[i].In < 0 ? [] : [moves[i].In]));
    }

    public override double NeighbourCost(int wanted) =>
        2 * OracleCost + 100.0 * Math.Min(Count, 16 * wanted) + 60.0 * wanted * free.Rank;
}
