namespace Portfolio.Functional;

/// <summary>A portfolio, what it is worth, and how far from optimal it can be.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveResult<T>
    where T : notnull
{
    internal SolveResult(
        Plan<T> plan,
        SolutionPortfolio<T> portfolio,
        Estimate value,
        Estimate single,
        Bound bound,
        bool finished,
        string? shortfall
    )
    {
        Plan = plan with { Options = plan.Options with { Threads = null } };
        (Portfolio, Value, Single, Bound, Finished, Shortfall) = (portfolio, value, single, bound, finished, shortfall);
    }

    /// <summary>
    /// Distinct solutions: the kept ones, then the rest with the most useful first. If there are fewer than k,
    /// <see cref="Shortfall"/> says why.
    /// </summary>
    public SolutionPortfolio<T> Portfolio { get; }

    /// <summary>Why there are fewer than k solutions, as a sentence; null if there are k.</summary>
    public string? Shortfall { get; }

    /// <summary>The portfolio's value: exact, or from draws that played no part in choosing it.</summary>
    public Estimate Value { get; }

    /// <summary>The best single solution's value. For a target or a user's sampler, that solution is the best found and not proved.</summary>
    public Estimate Single { get; }

    /// <summary>The tightest bound found on the value of any portfolio of k solutions.</summary>
    public Bound Bound { get; }

    /// <summary>
    /// The share of the best possible value that is certified, using the interval's worse end: value over bound, or bound
    /// over value for costs. Null when the bound is only estimated, or the two are not both positive.
    /// </summary>
    public double? CertifiedRatio =>
        Bound.Estimated ? null
        : Value.Exact && Math.Abs(Value.Mean - Bound.Value) <= 1e-9 * Math.Abs(Bound.Value) ? 1
        : Value.Low <= 0 || Bound.Value <= 0 ? null
        : Math.Min(1, Plan.Problem.ValueIsCost ? Bound.Value / Value.High : Value.Low / Bound.Value);

    /// <summary>Whether the value is measured on the scenarios that the portfolio was fitted to, which flatters it.</summary>
    public bool InSample => Plan.Problem.Instance.Model.Scenarios is not null;

    /// <summary>False when the solve was concluded before its last step.</summary>
    public bool Finished { get; }

    /// <summary>The problem that was solved.</summary>
    public Problem<T> Problem => Plan.Problem;

    /// <summary>The number of solutions asked for.</summary>
    public int K => Plan.K;

    /// <summary>The seed that reproduces this result.</summary>
    public Seed Seed => Plan.Seed;

    /// <summary>The method that chose the portfolio.</summary>
    public Method Method => Plan.Options.Method;

    private Plan<T> Plan { get; }
}

/// <summary>Everything that decides a solve.</summary>
internal sealed record Plan<T>(Problem<T> Problem, int K, Seed Seed, SolveOptions Options)
    where T : notnull
{
    public Job Job(CancellationToken cancellation) =>
        new(Problem.Instance, K, Seed, Options, cancellation) { Name = Problem.Family.Ground.Name };
}
