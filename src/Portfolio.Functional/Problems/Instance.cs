namespace Portfolio.Functional;

/// <summary>The solution of greatest expected score, and a limit on any solution's.</summary>
internal sealed record Optimum(int[] Elements, double Ceiling);

/// <summary>A problem over element positions, always maximised: costs and their target have been negated.</summary>
/// <param name="oracle">The solutions that respect the locks, bans and rules.</param>
/// <param name="model">The values, in the family's order.</param>
/// <param name="goal">What a best score is worth.</param>
/// <param name="kept">Solutions that every portfolio starts with.</param>
/// <param name="rules">What the solutions must do together.</param>
/// <param name="single">The best single solution, if it has been found already.</param>
internal sealed class Instance(
    Oracle oracle,
    ValueModel model,
    Goal goal,
    int[][] kept,
    PortfolioRules rules,
    Optimum? single = null
) : ComparedByValue
{
    public Oracle Oracle => oracle;

    public ValueModel Model => model;

    public Goal Goal => goal;

    public int[][] Kept => kept;

    public PortfolioRules Rules => rules;

    public Optimum Single =>
        single ??= oracle.Best(model.Means) is var best ? new(best.Solution!, best.Ceiling) : null!;

    /// <summary>The paper's setting: a matroid of independent elements that all pay the same.</summary>
    public (MatroidOracle Matroid, PayoffModel Model)? PaperSetting =>
        oracle is MatroidOracle matroid && model is PayoffModel { Unit: not null } payoffs ? (matroid, payoffs) : null;

    /// <summary>Roughly how many elements a solution has, for budgets.</summary>
    public int Size => Math.Max(1, Single.Elements.Length);

    protected override object?[] Parts => [oracle, model, goal, kept, rules];

    /// <summary>Whether the optimum is simply <see cref="Single"/>.</summary>
    public bool HasLinearOptimum(int k) => k == 1 && kept.Length == 0 && goal.IsScore && model.MeansExact;

    /// <summary>The choice of one solution from a family, with nothing kept and no rule on the portfolio.</summary>
    public Instance Alone(Oracle family) => new(family, model, goal, [], PortfolioRules.None, Single);

    /// <summary>The same problem under other values. If the oracle gives up on them, the old best solution stands in.</summary>
    public Instance Under(ValueModel other) =>
        new(
            oracle,
            other,
            goal,
            kept,
            rules,
            oracle.Best(other.Means) is var best ? new(best.Solution ?? Single.Elements, best.Ceiling) : null
        );

    public Instance ForScore() => new(oracle, model, new BestScore(), kept, rules, Single);

    public Estimate Value(int[][] portfolio, Trial trial) => goal.Value(model, [portfolio], trial)[0];

    /// <summary>Where the scores of the best solution and of a few others lie.</summary>
    public ScoreScale Scale(int[][] solutions, Seed seed)
    {
        var (narrow, few) = Valuation.Narrow(
            model,
            [
                [Single.Elements, .. solutions.Take(4)],
            ]
        );
        var tally = default(Tally);
        if (narrow.Count > 0)
        {
            var (sample, scores) = (narrow.Draw(Sample.Grain, seed, Workers.One), new float[Sample.Grain]);
            foreach (var solution in few[0])
            {
                sample.Score(solution, solution.Total(narrow.Means), scores);
                foreach (var score in scores)
                    tally += Tally.Of(score);
            }
        }
        const double Tiny = 1e-30;
        var spread = Math.Sqrt(tally.Variance);
        return new(
            Single.Elements,
            Single.Elements.Total(model.Means),
            spread > Tiny ? spread : Math.Max(Tiny, model.Means.Max(Math.Abs))
        );
    }
}
