namespace Portfolio.Functional;

/// <summary>What is asked of each solution beyond its family, and the words for why that cannot be had.</summary>
internal sealed record Demands(int[] Locked, int[] Banned, Constraint[] Rules)
{
    // Each try is an oracle call.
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

    /// <summary>The family's solutions that meet them.</summary>
    public Oracle On(Oracle family) =>
        RuledOracle.Of(family, Rules) is var ruled && Locked.Length + Banned.Length == 0
            ? ruled
            : ruled.Pin(Locked, Banned);

    /// <summary>Why a solution of the family does not meet them, or null when it does.</summary>
    public string? Violation(int[] set, Func<int, string> name) =>
        Locked.Minus(set) is { Length: > 0 } missing ? $"it lacks the locked {Sets.Names(missing, name)}"
        : Array.FindAll(Banned, set.Has) is { Length: > 0 } present ? $"it holds the banned {Sets.Names(present, name)}"
        : Array.Find(Rules, rule => !rule.Holds(set)) is { } broken ? $"it breaks {broken.Name}"
        : null;

    /// <summary>The failure for an answer with no solution. After a proof, it names demands of which none can be spared.</summary>
    public Failure Failure(Oracle family, Answer answer, Func<int, string> name)
    {
        if (!answer.IsNone)
            return Functional.Failure.GaveUp(
                $"The search gave up before it found a solution that can {Words(name)}. One may exist: keeping one would show it."
            );

        // The family's own rules may be part of the conflict.
        var (bare, fewest) = family is RuledOracle ruled
            ? (ruled.Inner, this with { Rules = [.. ruled.Rules, .. Rules] })
            : (family, this);
        void Try(Demands fewer) => fewest = fewer.On(bare).Best(new double[bare.Count]).IsNone ? fewer : fewest;
        foreach (var rule in fewest.Rules)
            Try(fewest with { Rules = Array.FindAll(fewest.Rules, other => !ReferenceEquals(other, rule)) });
        foreach (var e in Locked.Concat(Banned).Take(MostTries))
            Try(fewest with { Locked = fewest.Locked.Minus([e]), Banned = fewest.Banned.Minus([e]) });
        return Functional.Failure.Infeasible($"No solution can {fewest.Words(name)}{fewest.Shortage(name)}.");
    }

    private string Words(Func<int, string> name) =>
        string.Join(
            " and ",
            (string[])
                [
                    .. Locked.Length == 0 ? [] : new[] { $"hold the locked {Sets.Names(Locked, name)}" },
                    .. Banned.Length == 0 ? [] : new[] { $"do without the banned {Sets.Names(Banned, name)}" },
                    .. Rules.Select(rule => $"keep {rule.Name}"),
                ]
        );

    // A count that the locks call for and too few elements can make up.
    private string Shortage(Func<int, string> name)
    {
        foreach (var (rule, row) in Rules.SelectMany(rule => rule.Inequalities.Select(row => (rule, row))))
        {
            int[] counted = [.. row.Elements.Where((_, i) => row.Coefficients[i] < 0)];
            var (needed, left) = (row.Total(Locked.Minus(counted)) - row.Limit, counted.Minus(Banned).Length);
            if (counted.Length > 0 && row.Total(counted) == -counted.Length && needed > left)
                return $": {rule.Name} needs {Checks.Format(needed)} of {Sets.Names(counted, name)}, and {(left < counted.Length ? "the bans leave" : "there are")} {left}";
        }
        return "";
    }
}
