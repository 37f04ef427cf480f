namespace Portfolio.Functional;

/// <summary>Says why steering leaves no solution.</summary>
internal static class Conflict
{
    // Each try is an oracle call.
    private const int MostTries = 500;

    /// <summary>Lets go of each demand that the conflict can do without, so that the message names only those at fault.</summary>
    public static Failure Explain(Oracle family, Steering steering, Func<int, string> name)
    {
        bool Conflicts(Steering tried) => tried.Narrow(family).Best(new double[family.Count]).IsNone;
        foreach (var e in steering.Locked.Concat(steering.Banned).Take(MostTries).ToArray())
            if (
                steering with { Locked = steering.Locked.Minus([e]), Banned = steering.Banned.Minus([e]) } is var fewer
                && Conflicts(fewer)
            )
                steering = fewer;
        return Failure.Infeasible($"No solution can {Demands(steering, name)}.");
    }

    public static Failure GaveUp(Steering steering, Func<int, string> name) =>
        Failure.GaveUp(
            $"The search gave up before it found a solution that can {Demands(steering, name)}. One may exist: keeping one would show it."
        );

    private static string Demands(Steering steering, Func<int, string> name) =>
        string.Join(
            " and ",
            (string[])
                [
                    .. steering.Locked.Length == 0 ? [] : new[] { $"hold the locked {Sets.Names(steering.Locked, name)}" },
                    .. steering.Banned.Length == 0 ? [] : new[] { $"do without the banned {Sets.Names(steering.Banned, name)}" },
                ]
        );
}
