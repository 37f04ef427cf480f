namespace Portfolio.Functional;

/// <summary>Which way a score is better.</summary>
public enum Sense
{
    /// <summary>Values are gains, and the highest score counts.</summary>
    Maximize,

    /// <summary>Values are costs, and the lowest score counts.</summary>
    Minimize,
}

/// <summary>What a portfolio is worth: its expected best score, or the chance that its best score meets a target.</summary>
public sealed record Objective
{
    private Objective(Sense sense, double? target) => (Sense, Target) = (sense, target);

    /// <summary>The greatest expected highest score.</summary>
    public static Objective Maximize { get; } = new(Sense.Maximize, null);

    /// <summary>The least expected lowest score. A matroid's solutions are then its bases, so the empty set cannot win.</summary>
    public static Objective Minimize { get; } = new(Sense.Minimize, null);

    /// <summary>Whether high or low scores are good.</summary>
    public Sense Sense { get; }

    /// <summary>The score to meet, or null when the objective is the expected best score.</summary>
    public double? Target { get; }

    /// <summary>The greatest chance that the best score reaches the target, or stays within it when minimising.</summary>
    public Objective WithTarget(double target) => new(Sense, target) { Constant = Constant };

    /// <summary>What every score has beside its elements' values.</summary>
    public double Constant { get; private init; }

    /// <summary>The same objective with this added to every score, such as a fixed cost. Targets and reported values include it.</summary>
    public Objective WithConstant(double constant) => this with { Constant = constant };
}
