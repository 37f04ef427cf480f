namespace Portfolio.Functional;

/// <summary>What any solve says of its portfolio: what it is worth, and how far from optimal it can be.</summary>
public abstract record PortfolioResult
{
    private protected PortfolioResult(Figures figures, bool inSample) => (Figures, InSample) = (figures, inSample);

    /// <summary>Why there are fewer than k solutions, as a sentence; null if there are k.</summary>
    public string? Shortfall => Figures.Shortfall;

    /// <summary>The portfolio's value: exact, or from draws that played no part in choosing it.</summary>
    public Estimate Value => Figures.Value;

    /// <summary>
    /// The best single solution's value. Unless the problem was listed, or the objective is the expected score of exact means, that
    /// solution is the best found and not proved.
    /// </summary>
    public Estimate Single => Figures.Single;

    /// <summary>
    /// The share of the best possible value that is certified, using the interval's worse end: value over bound, or bound over
    /// value for costs. Null when there is no proved bound, there is a <see cref="Warning"/>, or the two are not both positive.
    /// </summary>
    public double? CertifiedRatio => Warning is null ? Figures.Bound.Certifies(Value, Figures.ValueIsCost) : null;

    /// <summary>
    /// The share of the possible gain over the best single solution that is certified: (value − single) / (bound − single), with the value at
    /// its interval's worse end. It is 1 when the bound is met, and null when there is no proved bound or there is a <see cref="Warning"/>.
    /// </summary>
    public double? CertifiedGain => Figures.CertifiedGain;

    /// <summary>
    /// Null, unless the family rests on a function that is a heuristic, or that this solve has seen not to be exact. It then says so,
    /// with the evidence, and the bound is a loose one that does not depend on that function.
    /// </summary>
    public string? Warning => Figures.Warning;

    /// <summary>Whether the value is measured on the scenarios that the portfolio was fitted to, which flatters it.</summary>
    public bool InSample { get; }

    /// <summary>False when the solve was concluded before its last step.</summary>
    public bool Finished => Figures.Finished;

    /// <summary>The number of solutions asked for.</summary>
    public int K => Figures.K;

    /// <summary>The seed that reproduces this result.</summary>
    public Seed Seed => Figures.Seed;

    /// <summary>The method that chose the portfolio.</summary>
    public Method Method => Figures.Options.Method;

    /// <summary>
    /// The steps that the solve took, in order, each with the rough value that it reached, on draws that the search saw, and its
    /// share of the work.
    /// </summary>
    public IReadOnlyList<PlanStep> Plan => Figures.Plan;

    private protected Figures Figures { get; }

    private protected string Summary(int count) =>
        $"A portfolio of {count}, worth {Checks.Format(Value.Mean)} ({Figures.Bound.By} bound {Checks.Format(Figures.Bound.Value)})";
}

/// <summary>The result for a <see cref="Problem{T}"/>.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveResult<T> : PortfolioResult
    where T : notnull
{
    internal SolveResult(Problem<T> problem, SolutionPortfolio<T> portfolio, Figures figures)
        : base(figures, inSample: problem.Instance.Model.Scenarios is not null) =>
        (Problem, Portfolio) = (problem, portfolio);

    /// <summary>Distinct solutions: the kept ones, then the rest with the most useful first. If there are fewer than k, the shortfall says why.</summary>
    public SolutionPortfolio<T> Portfolio { get; }

    /// <summary>The tightest bound found on the value of any portfolio of k solutions.</summary>
    public Bound Bound => Figures.Bound;

    /// <summary>The problem that was solved.</summary>
    public Problem<T> Problem { get; }

    /// <summary>One line with the value and the bound. The solutions are in <see cref="Portfolio"/>.</summary>
    public override string ToString() => Summary(Portfolio.Count);
}

/// <summary>The result for a <see cref="ScoredProblem{TSolution, TScenario}"/>.</summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
public sealed record ScoredResult<TSolution> : PortfolioResult
{
    internal ScoredResult(
        IEnumerable<TSolution> portfolio,
        Figures figures,
        bool inSample,
        Estimate score,
        long scoreCalls
    )
        : base(figures, inSample) =>
        (Portfolio, Score, ScoreCalls) = (new Frozen<TSolution>(portfolio), score, scoreCalls);

    /// <summary>Distinct solutions: the kept ones, then the rest with the most useful first. If there are fewer than k, the shortfall says why.</summary>
    public IReadOnlyList<TSolution> Portfolio { get; }

    /// <summary>A limit on any portfolio's value. There is one only on scenarios, with a space that was listed or an exact best response.</summary>
    public Bound? Bound => double.IsFinite(Figures.Bound.Value) ? Figures.Bound : null;

    /// <summary>The expected best score, which differs from the value under a target, a tail or a regret.</summary>
    public Estimate Score { get; }

    /// <summary>The calls that were made to the score.</summary>
    public long ScoreCalls { get; }

    /// <summary>One line with the value and the bound. The solutions are in <see cref="Portfolio"/>.</summary>
    public override string ToString() => Summary(Portfolio.Count);
}
