namespace Portfolio.Functional;

/// <summary>A portfolio, what it is worth, and how far from optimal it can be.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveResult<T>
    where T : notnull
{
    internal SolveResult(
        SolveRequest<T> request,
        SolutionPortfolio<T> portfolio,
        Estimate value,
        Estimate single,
        Bound bound
    )
    {
        // Threads never change a result, so they are no part of its equality.
        Request = request with
        {
            Options = request.Options with { Threads = null },
            Searched = null,
            Shortlist = null,
        };
        Portfolio = portfolio;
        Value = value;
        Single = single;
        Bound = bound;
    }

    /// <summary>
    /// Distinct solutions: the kept ones, then the rest with the most useful first. If there are fewer than k,
    /// <see cref="Shortfall"/> says why.
    /// </summary>
    public SolutionPortfolio<T> Portfolio { get; }

    /// <summary>Why there are fewer than k solutions, as a sentence; null if there are k.</summary>
    public string? Shortfall { get; internal init; }

    /// <summary>The portfolio's value: exact, or from draws that played no part in choosing it.</summary>
    public Estimate Value { get; }

    /// <summary>
    /// The best single solution's value. Unless the objective is the expected score of exact means, that solution is the
    /// best found and not proved.
    /// </summary>
    public Estimate Single { get; }

    /// <summary>The tightest bound found on the value of any portfolio of k solutions.</summary>
    public Bound Bound { get; }

    /// <summary>
    /// The share of the best possible value that is certified, using the interval's worse end: value over bound, or bound
    /// over value for costs. Null when the bound is only estimated, there is a <see cref="Warning"/>, or the two are not both positive.
    /// </summary>
    public double? CertifiedRatio => Warning is null ? Bound.Certifies(Value, Problem.ValueIsCost) : null;

    /// <summary>
    /// Null, unless the family rests on a function that is a heuristic, or that this solve has seen not to be exact. It then says so,
    /// with the evidence, and <see cref="Bound"/> is a loose one that does not depend on that function.
    /// </summary>
    public string? Warning { get; internal init; }

    /// <summary>Whether the value is measured on the scenarios that the portfolio was fitted to, which flatters it.</summary>
    public bool InSample => Request.Problem.Instance.Model.Scenarios is not null;

    /// <summary>False when the solve was concluded before its last step.</summary>
    public bool Finished { get; internal init; }

    /// <summary>The problem that was solved.</summary>
    public Problem<T> Problem => Request.Problem;

    /// <summary>The number of solutions asked for.</summary>
    public int K => Request.K;

    /// <summary>The seed that reproduces this result.</summary>
    public Seed Seed => Request.Seed;

    /// <summary>The method that chose the portfolio.</summary>
    public Method Method => Request.Options.Method;

    /// <summary>
    /// The steps that the solve took, in order, each with the rough value that it reached, on draws that the search saw,
    /// and its share of the work.
    /// </summary>
    public IReadOnlyList<PlanStep> Plan { get; internal init; } = [];

    private SolveRequest<T> Request { get; }

    /// <summary>One line with the value and the bound. The solutions are in <see cref="Portfolio"/>.</summary>
    public override string ToString() =>
        $"A portfolio of {Portfolio.Count}, worth {Checks.Format(Value.Mean)} ({Bound.By} bound {Checks.Format(Bound.Value)})";
}
