namespace Portfolio.Functional;

/// <summary>A problem over element positions, always maximised: costs and their target have been negated.</summary>
/// <param name="structure">The solutions that respect the locks and bans.</param>
/// <param name="model">The values, in the family's order.</param>
/// <param name="target">The score to reach, if the objective is a probability.</param>
/// <param name="kept">Solutions that every portfolio starts with.</param>
internal sealed class Instance(Structure structure, ValueModel model, double? target, int[][] kept) : Structural
{
    public Structure Structure => structure;

    public ValueModel Model => model;

    public double? Target => target;

    public int[][] Kept => kept;

    /// <summary>The solution of greatest expected score.</summary>
    public Optimum Single => field ??= structure.Best(model.Means)!;

    /// <summary>The paper's setting: a matroid of independent elements that all pay the same.</summary>
    public (MatroidStructure Matroid, PayoffModel Model)? PaperSetting =>
        structure is MatroidStructure matroid && model is PayoffModel { Unit: not null } payoffs ? (matroid, payoffs) : null;

    /// <summary>Roughly how many elements a solution has, for budgets.</summary>
    public int Size => Math.Max(1, Single.Elements.Length);

    protected override object?[] Parts => [structure, model, target, kept];

    /// <summary>Whether the optimum is simply <see cref="Single"/>.</summary>
    public bool HasLinearOptimum(int k) => k == 1 && kept.Length == 0 && target is null && model.MeansExact;

    /// <summary>The least score that meets a target, which is a little below it so that 0.1 + 0.7 reaches 0.8.</summary>
    public static double Reaching(double target) => target - 1e-12 * Math.Abs(target) - 1e-13;

    /// <summary>What a best score is worth.</summary>
    public double Worth(double score) =>
        target is not { } goal ? score
        : score >= Reaching(goal) ? 1
        : 0;
}
