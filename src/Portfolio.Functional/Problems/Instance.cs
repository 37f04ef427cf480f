namespace Portfolio.Functional;

/// <summary>The solution of greatest expected score, and a limit on any solution's.</summary>
internal sealed record Optimum(Point Point, double Ceiling)
{
    public int[] Elements => Point.Elements;
}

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

    /// <summary>The solutions that a search has found, its portfolio first. It is empty before the search.</summary>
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

    /// <summary>Whether no solution has a better mean than <see cref="Single"/>.</summary>
    public bool SingleIsProved =>
        new Bound(Single.Ceiling, "oracle").IsMetBy(Estimate.Exactly(Single.Point.Total(model.Means)));

    /// <summary>The rule on each solution's mean, if there is one. The oracle already keeps it.</summary>
    public NearBest? NearBest { get; init; }

    // A solution that stands in for the best if the oracle gives up.
    private Point? Fallback { get; init; }

    protected override object?[] Parts => [oracle, model, goal, entries, rules];

    /// <summary>Whether the optimum is simply <see cref="Single"/>.</summary>
    public bool BestMeanIsOptimal(int k) => k == 1 && entries.Count == 0 && goal.IsScore && model.MeansExact;

    /// <summary>The choice of one solution, with nothing settled and no rule on the portfolio.</summary>
    public Instance Alone() =>
        new(oracle, model, goal, Entries.None, PortfolioRules.None, Single) { NearBest = NearBest };

    /// <summary>The same problem under other values, perhaps with a solution that is known to have a high mean under them.</summary>
    public Instance Under(ValueModel other, Point? bestMean = null) =>
        NearBest?.Under(other.Means, bestMean) is { } near
            ? new(near.Family, other, goal, entries, rules, new(near.Best, near.Ceiling)) { NearBest = near }
            : new(oracle, other, goal, entries, rules) { Fallback = single?.Point ?? Fallback };

    /// <summary>The same problem, with these solutions known. One may have a better mean than a hard program's first look found.</summary>
    public Instance Knowing(Point[] found)
    {
        var best = found.Prepend(Single.Point).MaxBy(point => point.Total(model.Means))!;
        return new(oracle, model, goal, entries, rules, Single with { Point = best }) { Known = found };
    }

    /// <summary>The same problem, for the expected best score.</summary>
    public Instance ForScore() => For(new BestScore());

    public Instance For(Goal other) => new(oracle, model, other, entries, rules, Single) { NearBest = NearBest };

    /// <summary>The portfolios' values: exact where that is affordable, and otherwise on common draws.</summary>
    public Estimate[] Value(Point[][] portfolios, Trial trial)
    {
        var terms = new Terms(model.Count, portfolios.SelectMany(portfolio => portfolio));
        if (terms.AreNone || model.Scenarios is not { } table)
            return goal.Value(terms.Extend(model), Array.ConvertAll(portfolios, terms.SetsOf), trial);
        double[] BestScores(Point[] portfolio) =>
            ScoreTable.Best(ExactValue.Columns(table, Sets.All(table.Rows), portfolio, trial.Workers));
        return Array.ConvertAll(portfolios, portfolio => goal.OnTable(table, BestScores(portfolio), trial.Workers));
    }

    /// <summary>Where the scores of the best solution and of a few others lie.</summary>
    public ScoreScale Scale(Point[] solutions, Seed seed)
    {
        Point[] few = [Single.Point, .. solutions.Take(SolutionsForScale)];
        var (narrow, renumbered) = Valuation.Narrow(model, [few.AsSets()]);
        var deviations = default(Tally);
        if (narrow.Count > 0)
        {
            var sample = narrow.Draw(Sample.Grain, seed, Workers.One);
            foreach (var (j, solution) in few.Index())
            {
                var mean = solution.Total(model.Means);
                foreach (var score in sample.Scores(new(renumbered[0][j], solution.Amounts)))
                    deviations += Tally.Of(score - mean);
            }
        }

        // Where those scores never vary, the elements' means set the scale: by how they differ, since they may share a huge part.
        var spread = Math.Sqrt(deviations.Variance);
        if (spread <= LeastSpread + 1e-15 * Math.Abs(Single.Point.Total(model.Means)))
            spread = model.Variances?.Max() is > 0 and var most
                ? Math.Sqrt(most)
                : model.Means.Max() - model.Means.Min();
        if (spread <= LeastSpread)
            spread = Math.Max(LeastSpread, model.Means.Max(Math.Abs));
        return new(Single.Point, Single.Point.Total(model.Means), spread);
    }

    // Every family has a solution: its factory has checked that. Under these means, though, a program may have no best one.
    private Optimum FindSingle()
    {
        var best = oracle.FirstLook(model.Means);
        return new(best.Point ?? Fallback ?? oracle.Best(new double[oracle.Count]).Point!, best.Ceiling);
    }
}
