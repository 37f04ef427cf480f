namespace Portfolio.Functional;

/// <summary>Everything that a caller has added to a problem, by position.</summary>
internal sealed record Steering
{
    public int[] Locked { get; init; } = [];

    public int[] Banned { get; init; } = [];

    public int[][] Kept { get; init; } = [];

    public PortfolioRules Together { get; init; } = PortfolioRules.None;

    /// <summary>Whether every solution of the family is allowed.</summary>
    public bool AllowsAll => Locked.Length + Banned.Length == 0;

    public bool Equals(Steering? other) =>
        other is not null
        && Locked.SequenceEqual(other.Locked)
        && Banned.SequenceEqual(other.Banned)
        && Kept.SequenceEqual(other.Kept, Sets.Comparer)
        && Together == other.Together;

    public override int GetHashCode() =>
        HashCode.Combine(Sets.Comparer.GetHashCode(Locked), Sets.Comparer.GetHashCode(Banned), Together);

    /// <summary>The family's solutions that are allowed.</summary>
    public Oracle Narrow(Oracle family)
    {
        var whole = Together.AreNone ? family : family.WithDominated();
        return AllowsAll ? whole : whole.Pin(Locked, Banned);
    }

    /// <summary>The rules on the portfolio. A locked element is in every solution, so the general limit spares it.</summary>
    public PortfolioRules Rules() =>
        Together.MostShare == 1
            ? Together
            : Together with
            {
                Exposures = new([.. Locked.Select(e => new Exposure(e, 0, 1)), .. Together.Exposures]),
            };

    /// <summary>Why a solution of the family is not allowed, or null when it is.</summary>
    public string? Violation(int[] set, Func<int, string> name) =>
        Locked.Minus(set) is { Length: > 0 } missing ? $"it lacks the locked {Sets.Names(missing, name)}"
        : Array.FindAll(Banned, set.Has) is { Length: > 0 } present ? $"it holds the banned {Sets.Names(present, name)}"
        : null;
}
