namespace Portfolio.Functional;

/// <summary>The best portfolio so far, part of the way through a solve.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveStep<T>
    where T : notnull
{
    // The share of their usual work that bounds get at least.
    private const double Hurried = 0.2;

    private readonly Plan<T> _plan;
    private readonly Incumbent _incumbent;
    private readonly CancellationToken _cancellation;

    internal SolveStep(Plan<T> plan, Incumbent incumbent, CancellationToken cancellation) =>
        (_plan, _incumbent, _cancellation) = (plan, incumbent, cancellation);

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Done => _incumbent.Done;

    /// <summary>A rough value for a progress display. Its draws helped to choose the portfolio, so do not report it.</summary>
    public double ProvisionalValue => _plan.Problem.ToCaller(_incumbent.Value);

    /// <summary>
    /// Stops here: values the portfolio on fresh draws, and bounds the optimum. It usually takes under a second. Once the
    /// solve is cancelled, a user's oracle is not called, so the bound is loose.
    /// </summary>
    public SolveResult<T> Conclude()
    {
        var (problem, job) = (_plan.Problem, _plan.Job(_cancellation));
        var (instance, seed, workers) = (job.Instance, job.Seed, job.Workers);
        var portfolio = Profiler.Order(
            instance,
            _incumbent.Portfolio,
            instance.Entries.Kept.Length,
            seed.Split(Streams.Selection).Split(-1)
        );
        foreach (
            var solution in portfolio
                .Skip(instance.Entries.Kept.Length)
                .Take(job.CheckCalls)
                .TakeWhile(_ => !workers.Cancelled)
        )
            instance.Oracle.Confirm(solution, job.Name);
        Bound Bounded() =>
            Bounds.Of(
                instance,
                job.K,
                _incumbent.Relaxation,
                job.BoundCalls,
                seed,
                workers,
                workers.Cancelled ? Hurried : Math.Max(Hurried, job.Scaled(1))
            )[0];

        // Some bounds can use only one thread, so the value is found beside them.
        var (value, bound) = workers.Both(
            () => Estimator.Final(instance, portfolio, seed, workers),
            () => _incumbent.Proved ? null : Bounded()
        );
        bound ??= value.Exact ? new(value.Mean, "enumeration") : Bounded();

        // An exact value and a bound that it meets can differ by rounding.
        var limit =
            value.Exact && Math.Abs(value.Mean - bound.Value) <= 1e-10 * Math.Abs(bound.Value)
                ? value.Mean
                : bound.Value;
        var single =
            job.K == 1 && instance.Entries.Kept.Length == 0 && _plan.Options.Method == Method.Auto
                ? value
                : Estimator.Final(instance, AutoMethod.BestSingle(job, portfolio), seed, workers);
        return new(
            _plan,
            problem.ToCaller(portfolio),
            problem.ToCaller(value),
            problem.ToCaller(single),
            bound with
            {
                Value = problem.ToCaller(limit),
            },
            Done >= 1 && !(job.HasCallBudget && workers.Cancelled),
            portfolio.Length < job.K ? Shortfall(job, portfolio.Length) : null
        );
    }

    private string Shortfall(Job job, int count)
    {
        var found = $"only {Checks.Format(count)} distinct solution{(count == 1 ? "" : "s")}";
        var fewer = $"fewer than k = {job.K}";
        return (_incumbent.Largest, job.Admission.IsFree) switch
        {
            (true, false) => $"The rules on the portfolio leave room for {found}, {fewer}.",
            (false, false) =>
                $"The search gave up with {found} within the rules on the portfolio, {fewer}. More may fit.",
            (true, true) when job.Instance.Oracle.OmitsDominated =>
                $"The portfolio has {found}, {fewer}: the others cannot help, since they never do better than these.",
            (true, true) => $"The problem has {found}, {fewer}.",
            _ => $"The method found {found}, {fewer}.",
        };
    }
}
