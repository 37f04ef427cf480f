using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A problem whose scores are sums over elements, as the engine sees it.</summary>
/// <param name="Instance">The family, the values and the goal.</param>
/// <param name="Objective">What the caller asked for.</param>
/// <param name="Names">Names an element.</param>
internal sealed record SumProblem(Instance Instance, Objective Objective, Func<int, string> Names) : IProblem<Point>
{
    // Above so many values, one held-out share is precise enough, or is all that there is time for.
    private const int ManyCells = 300_000;

    // For valuing one batch of held-out rows, where that takes draws. There are some dozens.
    private const double WorkPerBatch = 2e6;

    /// <summary>A user's sampler, if the instance's values are only what is known of that.</summary>
    public SamplerDraws? Sampler { get; init; }

    /// <summary>The caller's starts and moves, if there are any.</summary>
    public SumExtensions? Own { get; init; }

    public bool RestsOnDraws => Sampler is not null;

    public bool HasOwnSearch => Own is not null;

    public Entries Entries => Instance.Entries;

    public PortfolioRules Rules => Instance.Rules;

    public Oracle Family => Instance.Oracle;

    public bool ValueIsCost => !Instance.Goal.DrawsMore && Objective.ValueIsCost;

    public bool IsDear => Family.IsSlow;

    public bool SearchesForSingle => !Instance.Goal.IsScore && (Instance.Goal.DrawsMore || !Instance.Model.IsCertain);

    public int[][]? RowGroups => Instance.Model.Scenarios?.RowGroups();

    public (bool IsLarge, double Effort) Folding => (Instance.Model.Scenarios?.Cells > ManyCells, 0.15);

    public string Name(int element) => Names(element);

    public Estimate ToCaller(Estimate value) => Instance.Goal.DrawsMore ? value : Objective.ToCaller(value);

    public SolveBudget Budget(int k, SolveOptions options, double share)
    {
        var effort = share * options.Multiple;
        return new(
            effort * SumWork.Search(Instance, k),
            effort,
            CallBudget.For(Family, k, options.OracleCalls, effort, SearchesForSingle && (k > 1 || Entries.Count > 0))
        );
    }

    public SearchPlan<Point> Plan(int k, Workers workers)
    {
        var usual = SumPlans.For(Instance, k, workers);
        return Own?.Extend(usual, Instance) ?? usual;
    }

    public Either<Failure, Func<Point[]>> Recipe(Method method, SearchContext<Point> context) =>
        method == Method.Paper ? PaperRecipes.Candidates(Instance, context) : PaperRecipes.Disjoint(Instance, context);

    public Estimate[] Value(Point[][] portfolios, Trial trial) => Instance.Value(portfolios, trial);

    public Estimate Report(Point[] portfolio, Seed seed, Workers workers, bool isAside = false, long? draws = null)
    {
        Estimate? OnOwnDraws() =>
            Sampler?.NeedsOwnDraws(workers) == true ? Sampler.Value(portfolio, seed, workers) : null;
        if (OnOwnDraws() is { } own)
            return own;
        var value = Instance.Value([portfolio], SumWork.Report(portfolio.AsSets(), seed, workers, isAside, draws))[0];

        // After a stop in the middle, remembered draws of a sampler have stood in for new ones.
        return OnOwnDraws() ?? value;
    }

    public ScoreTable Tabulate(Point[] solutions, int mostDraws, Seed seed, Workers workers) =>
        SumTables.Of(Instance, solutions, mostDraws, seed, workers);

    public Either<Failure, Enumeration<Point>> List(double work, Meter meter, Workers workers, Seed? draws = null) =>
        SumTables.List(this, work, meter, workers, draws);

    public IEnumerable<Point> Alternatives(Point[] portfolio, Rng rng, Meter meter) =>
        Family is SolverOracle
            ? NextBest.BySolver(Instance, portfolio, rng, meter)
            : NextBest.ByMoves(Instance, portfolio, rng, meter);

    public void Confirm(Point[] portfolio) => Own?.Confirm(portfolio);

    public double Mean(Point solution) => solution.Total(Instance.Model.Means);

    public Point BestMean(Point[] inHand) => inHand.Prepend(Instance.Single.Point).MaxBy(Mean)!;

    public IEnumerable<Bound> Bounds(SearchContext<Point> context, Point[] inHand) =>
        SumCertificate.Bounds(Instance.Knowing(inHand), context, isAudited: inHand.Length > 0);

    // A caller's limit on calls has been spent by now.
    public Func<double, Bound[]> Tighter(SearchContext<Point> context, Point[] inHand) =>
        (Family.IsSlow && context.Options.OracleCalls is not null) || Instance.Goal is RiskGoal { Regret: not null }
            ? _ => []
            : SumBounds.ByExcess(
                (Instance.Goal is RiskGoal ? Instance.ForScore() : Instance).Knowing(inHand),
                context.K,
                CallBudget.UsualForBounds,
                context.Workers
            );

    public Certificate Audit(
        Bound bound,
        Estimate value,
        Point[] portfolio,
        Point[] inHand,
        SearchContext<Point> context
    )
    {
        var audited = SumCertificate.Audited(Instance, bound, value, portfolio, inHand, context);
        return Sampler?.NeedsOwnDraws(context.Workers) == true
            ? audited with
            {
                Bound = audited.Bound with { Estimated = true },
            }
            : audited;
    }

    public IProblem<Point> Alone() => this with { Instance = Instance.Alone() };

    public IProblem<Point> OnRows(int[] rows) =>
        this with
        {
            Instance = Instance.Under(Instance.Model.Scenarios!.Select(rows)),
            Own = Own?.ForFolds(),
        };

    public (double[] Weights, double[] Worths) WorthsIn(int[] rows, Point[] portfolio, Seed seed, Workers workers)
    {
        var table = Instance.Model.Scenarios!;
        if (Instance.Goal.DrawsMore)
        {
            var held = table.Select(rows);
            var trial = new Trial(WorkPerBatch, seed, Workers.One) { IsReported = true };
            return ([held.TotalWeight], [Instance.Under(held).Value([portfolio], trial)[0].Mean]);
        }
        var scores = SumTables.OnRows(table, rows, portfolio, Instance.Goal, workers);
        return (table.Weights.Pick(rows), scores.Worths(ScoreTable.Best(scores.Scores)));
    }
}
