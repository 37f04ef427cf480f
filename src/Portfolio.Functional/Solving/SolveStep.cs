namespace Portfolio.Functional;

/// <summary>The best portfolio so far, part of the way through a solve.</summary>
/// <typeparam name="TResult">What concluding it gives.</typeparam>
public record PortfolioStep<TResult>
    where TResult : PortfolioResult
{
    private readonly Pending<TResult> _pending;

    internal PortfolioStep(Pending<TResult> pending) => _pending = pending;

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Done => _pending.Done;

    /// <summary>A rough value for a progress display. Its draws helped to choose the portfolio, so do not report it.</summary>
    public double ProvisionalValue => _pending.Value;

    /// <summary>
    /// Stops here: values the portfolio on fresh draws, and bounds the optimum. It usually takes under a second. Once the
    /// solve is cancelled, a user's oracle is not called, so the bound is loose. Each conclusion spends again the calls that are set aside
    /// for bounds and values, so a limit on calls holds for a solve that is concluded once.
    /// </summary>
    public TResult Conclude() => Conclusions().Last();

    /// <summary>
    /// The same, as a lazy sequence: the usual result, and then one for each tighter bound that <see cref="SolveOptions.Certify"/> brings.
    /// </summary>
    public IEnumerable<TResult> Conclusions() => _pending.Conclusions();
}

/// <summary>A step of the solve of a <see cref="Problem{T}"/>.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveStep<T> : PortfolioStep<SolveResult<T>>
    where T : notnull
{
    internal SolveStep(Pending<SolveResult<T>> pending)
        : base(pending) { }
}

/// <summary>A step that can be concluded. Steps are equal if they hold one portfolio at one point of equal solves.</summary>
internal sealed class Pending<TResult>(
    object solve,
    object portfolio,
    double done,
    double value,
    Func<IEnumerable<TResult>> conclude
) : ComparedByValue
{
    public double Done => done;

    public double Value => value;

    protected override object?[] Parts => [solve, portfolio, done, value];

    public IEnumerable<TResult> Conclusions() => conclude();
}
