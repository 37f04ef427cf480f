namespace Portfolio.Functional;

/// <summary>What an oracle is asked for: the heaviest solution within these limits.</summary>
/// <param name="Weights">One for each element.</param>
internal sealed record Query(double[] Weights)
{
    /// <summary>Elements that the solution must hold.</summary>
    public int[] Locked { get; init; } = [];

    /// <summary>Elements that it must do without.</summary>
    public int[] Banned { get; init; } = [];

    /// <summary>Solutions that it must differ from.</summary>
    public Separation? Apart { get; init; }

    /// <summary>A part of the family that the solution must come from. That part's oracle then answers.</summary>
    public Oracle? Within { get; init; }

    /// <summary>A further test that moves must pass. An oracle is never asked to optimise under it.</summary>
    public Func<int[], bool>? Rules { get; init; }

    /// <summary>Whether a hard oracle should work on towards a proof. A search can spare that.</summary>
    public bool Thorough { get; init; }

    /// <summary>A solution that may be a good place to start.</summary>
    public Point? Start { get; init; }

    /// <summary>The work that a program's solver may take, if not its usual.</summary>
    public double? Work { get; init; }

    public bool FixesElements => Locked.Length + Banned.Length > 0;

    public Query Fixing(int[] locked, int[] banned) =>
        locked.Length + banned.Length == 0
            ? this
            : this with
            {
                Locked = Locked.With(locked),
                Banned = Banned.With(banned),
            };

    public bool Allows(int[] solution) =>
        solution.Shared(Locked) == Locked.Length
        && solution.Shared(Banned) == 0
        && Rules?.Invoke(solution) != false
        && Apart?.TooNear(solution) is null
        && Within?.Violation(solution, _ => "") is null;

    /// <summary>The weights, with the fixed elements' made to outweigh all the others together.</summary>
    public double[] Forced()
    {
        if (!FixesElements)
            return Weights;
        var total = 0.0;
        foreach (var weight in Weights)
            total += Math.Abs(weight);

        // The other weights can change a sum by at most their total. A multiple of it leaves room for rounding.
        const int Margin = 4;
        var overwhelming = total > 0 ? Margin * total : 1;
        double[] forced = [.. Weights];
        foreach (var e in Locked)
            forced[e] = overwhelming;
        foreach (var e in Banned)
            forced[e] = -overwhelming;
        return forced;
    }

    /// <summary>A ceiling that needs no oracle: every element that helps, and no other.</summary>
    public double LooseCeiling()
    {
        var total = 0.0;
        foreach (var weight in Weights)
            total += Math.Max(0, weight);
        return total;
    }
}

/// <summary>An oracle's answer: a solution, a proof that there is none, or neither.</summary>
/// <param name="Solution">The best found, if any.</param>
/// <param name="Ceiling">No solution weighs more. It is the solution's own weight unless the oracle met its work limit.</param>
internal readonly record struct Answer(int[]? Solution, double Ceiling)
{
    public static Answer None => new(null, double.NegativeInfinity);

    /// <summary>The solution with its amounts. Only a program sets it.</summary>
    public Point? Point
    {
        get => field ?? (Solution is null ? null : new(Solution));
        init;
    }

    public bool IsNone => double.IsNegativeInfinity(Ceiling);

    /// <summary>Whether a program's solutions can weigh any amount, so that none is the best.</summary>
    public bool IsUnbounded { get; private init; }

    public static Answer Unbounded => new(null, double.PositiveInfinity) { IsUnbounded = true };

    public static Answer Of(Point point, double ceiling) => new(point.Elements, ceiling) { Point = point };

    public static Answer GaveUp(double ceiling) => new(null, ceiling);

    public static Answer Optimal(int[] solution, double[] weights) => new(solution, solution.Total(weights));
}
