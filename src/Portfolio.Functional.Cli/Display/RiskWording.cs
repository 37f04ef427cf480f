namespace Portfolio.Functional.Cli;

/// <summary>Words for the value under a tail or a regret.</summary>
internal static class RiskWording
{
    /// <summary>What the value is called; null if the objective has no regret, and no tail short of the whole.</summary>
    public static string? Measure(Objective objective)
    {
        var tail = objective.Tail ?? 1;
        if (objective.Regret is not { } regret)
        {
            return tail switch
            {
                0 => "Worst scenario",
                1 => null,
                _ => $"Mean of the {Worst(tail)}",
            };
        }
        var name = regret switch
        {
            Regret.Relative => "relative regret",
            Regret.Range => "regret by range",
            _ => "regret",
        };
        return tail switch
        {
            0 => $"Worst {name}",
            1 => $"Expected {name}",
            _ => $"Mean {name} in the {Worst(tail)}",
        };
    }

    /// <summary>Such as "worst 5%", or "worst scenario" for a tail of 0.</summary>
    public static string Worst(double tail) => tail == 0 ? "worst scenario" : $"worst {Phrases.Number(100 * tail)}%";
}
