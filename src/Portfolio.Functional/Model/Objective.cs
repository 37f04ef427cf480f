namespace Portfolio.Functional;

/// <summary>Which way a score is better.</summary>
public enum Sense
{
    /// <summary>Values are gains, and the highest score counts.</summary>
    Maximize,

    /// <summary>Values are costs, and the lowest score counts.</summary>
    Minimize,
}

/// <summary>How the shortfall of a portfolio's best score, from the best that any solution has on the same draw, is measured.</summary>
public enum Regret
{
    /// <summary>As it is, in the score's own units.</summary>
    Absolute,

    /// <summary>As a share of the size of that best score. A draw on which that is 0, and something falls short, is an error.</summary>
    Relative,

    /// <summary>As a share of the range from the best solution to the worst, or 0 if there is none. The solutions must be few enough to list.</summary>
    Range,
}

/// <summary>What a portfolio is worth: its expected best score, the chance of meeting a target, or a measure of risk or regret.</summary>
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
    public double? Target { get; private init; }

    /// <summary>The greatest chance that the best score reaches the target, or stays within it when minimising.</summary>
    public Objective WithTarget(double target) => this with { Target = target };

    /// <summary>What every score has beside its elements' values.</summary>
    public double Constant { get; private init; }

    /// <summary>The same objective with this added to every score, such as a fixed cost. Targets and reported values include it.</summary>
    public Objective WithConstant(double constant) => this with { Constant = constant };

    /// <summary>The share of the worst draws whose mean is the value, or null if all count.</summary>
    public double? Tail { get; private init; }

    /// <summary>How regret is measured, or null if the score itself counts.</summary>
    public Regret? Regret { get; private init; }

    /// <summary>
    /// The mean of the worst share of the draws (CVaR). A scenario on the edge counts in part. A share of 1 is the mean. A share
    /// of 0 is the worst scenario, and needs a table of them.
    /// </summary>
    public Objective WithTail(double share) => this with { Tail = share };

    /// <summary>
    /// On each draw, how far the best score falls short of the best feasible solution for that draw. The value is then a regret,
    /// so lower is better in either sense. With a tail of 0, it is the minimax regret.
    /// </summary>
    public Objective WithRegret(Regret regret) => this with { Regret = regret };

    /// <summary>What a best score is worth, or null if it is worth itself.</summary>
    public Func<double, double>? Utility { get; private init; }

    /// <summary>
    /// The greatest expected utility of the best score. The function must be pure, and must never fall as the score gets better, so for
    /// costs it falls as they rise. Several threads may call it at once.
    /// </summary>
    public Objective WithUtility(Func<double, double> utility) => this with { Utility = utility };

    /// <summary>Whether the value is in the score's own units.</summary>
    internal bool IsScore => Target is null && Regret is null && Utility is null;

    /// <summary>Whether it is more than a mean of the best score or of a function of that.</summary>
    internal bool IsRisk => Tail < 1 || Regret is not null;

    /// <summary>The expected best score, in the same sense and with the same constant.</summary>
    internal Objective Plain => new(Sense, null) { Constant = Constant };

    /// <summary>The core always maximises, so it multiplies scores by this.</summary>
    internal int Sign => Sense == Sense.Maximize ? 1 : -1;

    /// <summary>Whether a lower value is better.</summary>
    internal bool ValueIsCost => Regret is not null || (IsScore && Sense == Sense.Minimize);

    /// <summary>A value of the core's in the caller's terms. A chance, a regret or a utility has no constant.</summary>
    internal Estimate ToCaller(Estimate value) => (ValueIsCost ? value.Negated() : value).Plus(IsScore ? Constant : 0);

    /// <param name="checks">Where faults go.</param>
    /// <param name="hasTable">Whether the draws are a table of scenarios.</param>
    internal Checks Check(Checks checks, bool hasTable) =>
        checks
            .Require(
                Checks.IsOrdinary(Target ?? 0),
                "The target must be a number no larger than 1e15 in size.",
                "target"
            )
            .Require(
                Checks.IsOrdinary(Constant),
                "The constant must be a number no larger than 1e15 in size.",
                "constant"
            )
            .Require(
                Tail is null or (>= 0 and <= 1),
                $"The tail is {Checks.Format(Tail ?? 1)}: it must lie between 0 and 1.",
                "tail"
            )
            .Require(
                Tail != 0 || hasTable,
                "A tail of 0 is the worst scenario, so it needs a table of scenarios.",
                "tail"
            )
            .Require(
                Regret is null || Enum.IsDefined(Regret.Value),
                "The regret is not one of those defined.",
                "regret"
            )
            .Require(
                Target is null || !IsRisk,
                "A target is a chance, which has no tail or regret. Choose one.",
                "target"
            )
            .Require(
                Utility is null || (Target is null && !IsRisk),
                "A utility is an objective of its own, with no target, tail or regret. Choose one.",
                "utility"
            );
}
