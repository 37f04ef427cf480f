namespace Portfolio.Functional;

/// <summary>The solution of greatest expected score, and a limit on any solution's.</summary>
internal sealed record Optimum(Point Point, double Ceiling)
{
    public int[] Elements => Point.Elements;
}

/// <summary>Some solutions as plain sets, and the problem in which those sets have the solutions' scores.</summary>
internal sealed record Scoring(Instance Instance, Terms Terms, SolutionList Sets);

/// <summary>A problem over element positions. It is always maximised: costs and their target have been negated.</summary>
/// <param name="oracle">The solutions that respect the locks, bans and rules.</param>
/// <param name="model">The values, in the family's order.</param>
/// <param name="goal">What a portfolio is worth.</param>
/// <param name="entries">What is already settled about each entry.</param>
/// <param name="rules">What the solutions must do together.</param>
/// <param name="single">The best single solution, if it has been found already.</param>
internal sealed class Instance(
    Oracle oracle,
    ValueModel model,
    Goal goal,
    Entries entries,
    PortfolioRules rules,
    Optimum? single = null
) : ComparedByValue
{
    // Besides the best solution, this many show how far scores spread.
    private const int SolutionsForScale = 4;

    // A spread that stands in for none, since widths are multiples of it.
    private const double LeastSpread = 1e-30;

    public Oracle Oracle => oracle;

    public ValueModel Model => model;

    public Goal Goal => goal;

    public Entries Entries => entries;

    public PortfolioRules Rules => rules;

    public Optimum Single => single ??= FindSingle();

    /// <summary>The solutions that a program's search has found. It is empty before that search, and for any other family.</summary>
    public Point[] Known { get; private init; } = [];

    /// <summary>
    /// Whether <see cref="Admission.IsFree"/> for every k: there are no rules on the portfolio, and no partly filled
    /// entries.
    /// </summary>
    public bool AdmitsFreely => rules.AreNone && entries.Partial == 0;

    /// <summary>The paper's setting: a matroid of independent elements that all pay the same.</summary>
    public (MatroidOracle Matroid, PayoffModel Model)? PaperSetting =>
        oracle is MatroidOracle matroid && model is PayoffModel { Unit: not null } payoffs ? (matroid, payoffs) : null;

    /// <summary>Roughly how many elements a solution has, for budgets.</summary>
    public int Size => Math.Max(1, Single.Elements.Length);

    protected override object?[] Parts => [oracle, model, goal, entries, rules];

    /// <summary>Whether the optimum is simply <see cref="Single"/>.</summary>
    public bool BestMeanIsOptimal(int k) => k == 1 && entries.Count == 0 && goal.IsScore && model.MeansExact;

    /// <summary>The choice of one solution from a family, with nothing settled and no rule on the portfolio.</summary>
    public Instance Alone(Oracle family) => new(family, model, goal, Entries.None, PortfolioRules.None, Single);

    /// <summary>The same problem under other values. If the oracle gives up on them, the old best solution stands in.</summary>
    public Instance Under(ValueModel other)
    {
        var best = oracle.FirstLook(other.Means);
        return new(oracle, other, goal, entries, rules, new(best.Point ?? Single.Point, best.Ceiling));
    }

    /// <summary>
    /// The same problem, with the best single solution replaced if one of these has a better mean, as a hard program's may.
    /// </summary>
    public Instance Knowing(Point[] found, double ceiling)
    {
        var best = found.Prepend(Single.Point).MaxBy(point => point.Total(model.Means))!;
        return new(oracle, model, goal, entries, rules, new(best, Math.Min(ceiling, Single.Ceiling)))
        {
            Known = [.. found.Distinct()],
        };
    }

    /// <summary>What values these solutions. Where there are no amounts, that is this problem and the solutions' own sets.</summary>
    public Scoring Scoring(Point[] points)
    {
        if (!oracle.HasAmounts)
            return new(this, new(model.Count, []), Point.SetsOf(points));
        Point[] all = [.. points, Single.Point];
        var terms = new Terms(model.Count, all);
        var extended = terms.Extend(model);
        var listed = new ListOracle(extended.Count, [.. terms.SetsOf(all).Distinct(Sets.Comparer)]);
        var best = new Optimum(new(terms.SetOf(Single.Point)), Single.Ceiling);
        return new(new(listed, extended, goal, Entries.None, PortfolioRules.None, best), terms, terms.SetsOf(points));
    }

    /// <summary>The same problem, for the expected best score.</summary>
    public Instance ForScore() => For(new BestScore());

    public Instance For(Goal other) => new(oracle, model, other, entries, rules, Single);

    public Estimate Value(SolutionList portfolio, Trial trial) => goal.Value(model, [portfolio], trial)[0];

    /// <summary>Where the scores of the best solution and of a few others lie.</summary>
    public ScoreScale Scale(SolutionList solutions, Seed seed)
    {
        SolutionList few = [Single.Elements, .. solutions.Take(SolutionsForScale)];
        var (narrow, renumbered) = Valuation.Narrow(model, [few]);
        var deviations = default(Tally);
        if (narrow.Count > 0)
        {
            var sample = narrow.Draw(Sample.Grain, seed, Workers.One);
            var scores = new float[Sample.Grain];
            foreach (var solution in renumbered[0])
            {
                sample.Score(solution, solution.Total(narrow.Means), scores);
                foreach (var score in scores)
                    deviations += Tally.Of(score);
            }
        }
        var spread = Math.Sqrt(deviations.Variance);
        if (spread <= LeastSpread)
            spread = Math.Max(LeastSpread, model.Means.Max(Math.Abs));
        return new(Single.Elements, Single.Elements.Total(model.Means), spread);
    }

    // Every family has a solution: its factory has checked that. Under these means, though, a program may have no best one.
    private Optimum FindSingle()
    {
        var best = oracle.FirstLook(model.Means);
        return new(best.Point ?? oracle.Best(new double[oracle.Count]).Point!, best.Ceiling);
    }
}
