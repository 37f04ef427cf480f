namespace Portfolio.Functional;

/// <summary>The locks, bans and rules that each solution must meet beyond its family, and the messages for when none can.</summary>
internal sealed record Demands(int[] Locked, int[] Banned, Constraint[] Rules)
{
    // The locks and bans that are tried for removal from a conflict. Each try is an oracle call.
    private const int MostTries = 500;

    public static Demands None { get; } = new([], [], []);

    public bool AreNone => Locked.Length + Banned.Length + Rules.Length == 0;

    public bool Equals(Demands? other) =>
        other is not null
        && Locked.SequenceEqual(other.Locked)
        && Banned.SequenceEqual(other.Banned)
        && Rules.SequenceEqual(other.Rules);

    public override int GetHashCode() =>
        HashCode.Combine(Sets.Comparer.GetHashCode(Locked), Sets.Comparer.GetHashCode(Banned), Rules.Length);

    /// <summary>The failure if some elements are both locked and banned, and otherwise null.</summary>
    public Failure? Clash(Func<int, string> name) =>
        Array.FindAll(Locked, Banned.Has) is [_, ..] both
            ? Functional.Failure.Infeasible($"{Sets.Names(both, name)} cannot be both locked and banned.")
            : null;

    /// <summary>The family's solutions that meet them.</summary>
    public Oracle On(Oracle family)
    {
        var ruled = RuledOracle.Of(family, Rules);
        return Locked.Length + Banned.Length == 0 ? ruled : ruled.Pin(Locked, Banned);
    }

    /// <summary>Why a solution of the family does not meet them, or null when it does.</summary>
    public string? Violation(int[] set, Func<int, string> name)
    {
        var missing = Locked.Minus(set);
        if (missing.Length > 0)
            return $"it lacks the locked {Sets.Names(missing, name)}";
        var present = Array.FindAll(Banned, set.Has);
        if (present.Length > 0)
            return $"it holds the banned {Sets.Names(present, name)}";
        var broken = Array.Find(Rules, rule => !rule.Holds(set));
        return broken is null ? null : $"it breaks {broken.Name}";
    }

    /// <summary>
    /// The failure for an answer with no solution. If the answer proves that there is none, it names a minimal conflict, found
    /// by a deletion filter: each demand is dropped in turn, and stays out if there is still no solution.
    /// </summary>
    public Failure Failure(Oracle family, Answer answer, Func<int, string> name)
    {
        if (!answer.IsNone)
            return Functional.Failure.GaveUp(
                $"The search gave up before it found a solution that can {Words(name)}. One may exist: keeping one would show it."
            );

        // The family's own rules may be part of the conflict.
        var bare = family;
        var conflict = this;
        if (family is RuledOracle ruled)
        {
            bare = ruled.Inner;
            conflict = this with { Rules = [.. ruled.Rules, .. Rules] };
        }
        bool IsInfeasible(Demands demands) => demands.On(bare).Best(new double[bare.Count]).IsNone;
        var allRules = conflict.Rules;
        foreach (var rule in allRules)
        {
            var fewer = conflict with { Rules = Array.FindAll(conflict.Rules, other => !ReferenceEquals(other, rule)) };
            if (IsInfeasible(fewer))
                conflict = fewer;
        }
        foreach (var e in Locked.Concat(Banned).Take(MostTries))
        {
            var fewer = conflict with { Locked = conflict.Locked.Minus([e]), Banned = conflict.Banned.Minus([e]) };
            if (IsInfeasible(fewer))
                conflict = fewer;
        }
        return Functional.Failure.Infeasible($"No solution can {conflict.Words(name)}{conflict.Shortage(name)}.");
    }

    private string Words(Func<int, string> name)
    {
        List<string> clauses = [];
        if (Locked.Length > 0)
            clauses.Add($"hold the locked {Sets.Names(Locked, name)}");
        if (Banned.Length > 0)
            clauses.Add($"do without the banned {Sets.Names(Banned, name)}");
        clauses.AddRange(Rules.Select(rule => $"keep {rule.Name}"));
        return string.Join(" and ", clauses);
    }

    // Explains the conflict if, given the locks, a rule needs more elements of some set than the bans leave. Otherwise empty.
    private string Shortage(Func<int, string> name)
    {
        foreach (var rule in Rules)
        foreach (var row in rule.Inequalities)
        {
            // An inequality asks for a number of elements from a set by giving each a coefficient of −1.
            int[] counted = [.. row.Elements.Where((_, i) => row.Coefficients[i] < 0)];
            if (counted.Length == 0 || row.Total(counted) != -counted.Length)
                continue;
            var needed = row.Total(Locked.Minus(counted)) - row.Limit;
            var left = counted.Minus(Banned).Length;
            if (needed <= left)
                continue;
            var supply = left < counted.Length ? $"the bans leave {left}" : $"there are {left}";
            return $": {rule.Name} needs {Checks.Format(needed)} of {Sets.Names(counted, name)}, and {supply}";
        }
        return "";
    }
}
