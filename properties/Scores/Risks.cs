namespace Portfolio.Functional.Properties;

/// <summary>An objective's value from first principles, given each solution's score in each of some weighted scenarios.</summary>
public static class Risks
{
    /// <summary>The mean, a target, two tails, and each regret with and without a tail.</summary>
    public static Objective[] Objectives(Objective plain) =>
        [
            plain,
            plain.WithTarget(3),
            plain.WithTail(0.3),
            plain.WithTail(0),
            plain.WithRegret(Regret.Absolute),
            plain.WithRegret(Regret.Absolute).WithTail(0),
            plain.WithConstant(40).WithRegret(Regret.Relative).WithTail(0.5),
            plain.WithRegret(Regret.Range),
        ];

    /// <summary>1 if a larger value is better, and −1 if a smaller.</summary>
    public static int Better(Objective objective) =>
        objective.Regret is not null ? -1
        : objective.Utility is not null ? 1
        : Sign(objective);

    /// <param name="chosen">The portfolio's solutions' scores.</param>
    /// <param name="all">Every solution's.</param>
    /// <param name="chances">The scenarios' probabilities.</param>
    /// <param name="objective">What counts.</param>
    public static double Value(IEnumerable<double[]> chosen, double[][] all, double[] chances, Objective objective)
    {
        var sense = objective.Sense == Sense.Maximize ? 1 : -1;
        double Worth(int s)
        {
            var held = sense * chosen.Max(scores => sense * scores[s]) + objective.Constant;
            if (objective.Utility is { } utility)
                return utility(held);
            if (objective.Regret is not { } regret)
                return objective.Target is { } target ? (sense * held >= sense * target ? 1 : 0) : held;
            var best = sense * all.Max(scores => sense * scores[s]) + objective.Constant;
            var range = all.Max(scores => scores[s]) - all.Min(scores => scores[s]);
            var unit =
                regret == Regret.Absolute ? 1
                : regret == Regret.Relative ? Math.Abs(best)
                : range;
            return unit == 0 ? 0 : Math.Abs(best - held) / unit;
        }
        var worstFirst = Range(chances.Length)
            .Select(s => (Chance: chances[s], Worth: Worth(s)))
            .OrderBy(row => Better(objective) * row.Worth)
            .ToArray();
        var tail = objective.Tail ?? 1;
        var (left, total) = (tail, 0.0);
        foreach (var (chance, worth) in worstFirst)
            (total, left) = (total + Math.Min(left, chance) * worth, left - Math.Min(left, chance));
        return tail == 0 ? worstFirst[0].Worth : total / tail;
    }

    public static double Optimum(double[][] all, int k, double[] chances, Objective objective, double[][]? kept = null)
    {
        double Best(int from, int left, double[][] held) =>
            left == 0 || from == all.Length
                ? Better(objective) * Value(held, all, chances, objective)
                : Enumerable.Range(from, all.Length - from).Max(j => Best(j + 1, left - 1, [.. held, all[j]]));
        return Better(objective) * Best(0, k - (kept?.Length ?? 0), kept ?? []);
    }
}
