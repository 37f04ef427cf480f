namespace Portfolio.Functional;

/// <summary>The best portfolio so far, part of the way through a solve.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveStep<T>
    where T : notnull
{
    // An exact value and a bound that it meets can differ by this much, relative to their size.
    private const double Rounding = 1e-10;

    private readonly SolveRequest<T> _request;
    private readonly Incumbent _incumbent;
    private readonly CancellationToken _cancellation;

    internal SolveStep(SolveRequest<T> request, Incumbent incumbent, CancellationToken cancellation)
    {
        _request = request;
        _incumbent = incumbent;
        _cancellation = cancellation;
    }

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Done => _incumbent.Done;

    /// <summary>A rough value for a progress display. Its draws helped to choose the portfolio, so do not report it.</summary>
    public double ProvisionalValue => _request.Problem.ToCaller(_incumbent.Value);

    /// <summary>
    /// Stops here: values the portfolio on fresh draws, and bounds the optimum. It usually takes under a second. Once the
    /// solve is cancelled, a user's oracle is not called, so the bound is loose. Each conclusion spends again the calls that are set aside
    /// for bounds and values, so a limit on calls holds for a solve that is concluded once.
    /// </summary>
    public SolveResult<T> Conclude()
    {
        var problem = _request.Problem;
        var context = _request.Context(_cancellation);
        var pool = _incumbent.Program?.Pool ?? [];
        if (_incumbent.Program is { } findings)
            context = context with
            {
                Instance = context.Instance.Knowing([.. findings.Portfolio, .. pool], findings.Ceiling),
            };

        // The bounds and the checks are about the problem itself. Values are found where amounts have become plain elements.
        var own = context.Instance;
        var scoring = own.Scoring([.. _incumbent.Points, .. own.Goal.IsScore ? [] : pool]);
        var (instance, seed) = (scoring.Instance, context.Seed);
        var workers = context.Workers with { Ledger = null };
        var ordering = seed.Split(Streams.Selection).Split(Races.Ordering);
        var unordered = scoring.Sets[.._incumbent.Portfolio.Length];
        var portfolio = SolutionOrder.Greedy(instance, unordered, own.Entries.Count, ordering, workers);
        foreach (var solution in instance.Entries.Chosen(portfolio).Take(context.Budget.Calls.Checks))
            if (!workers.Cancelled)
                instance.Oracle.Confirm(solution, context.Name);

        // Some bounds can use only one thread, so the value is found beside them.
        var (value, bound) = workers.Both(
            () => Estimator.Final(instance, portfolio, seed, workers),
            () => _incumbent.IsOptimal ? null : Certificate.Tightest(context, _incumbent.Relaxation, workers)
        );
        bound ??= value.Exact
            ? new(value.Mean, "enumeration")
            : Certificate.Tightest(context, _incumbent.Relaxation, workers);
        (bound, var warning) = Certificate.Audited(
            bound,
            value,
            [.. portfolio, .. _incumbent.Listed],
            context,
            workers
        );
        var meetsBound =
            value.Exact
            && Math.Abs(value.Mean - bound.Value) <= Rounding * Math.Min(Math.Abs(value.Mean), Math.Abs(bound.Value));

        var isBestSingle = context.K == 1 && own.Entries.Count == 0 && _request.Options.Method == Method.Auto;
        SolutionList inHand = [.. portfolio, .. _incumbent.Listed, .. scoring.Sets[portfolio.Length..]];
        var bestSingle = isBestSingle ? portfolio : Methods.BestSingle(context with { Instance = instance }, inHand);
        var single = isBestSingle ? value : Estimator.Beside(instance, bestSingle, seed, workers);
        var isRevalued = SamplerDraws.NeedFreshValues(_request, workers);
        if (isRevalued)
        {
            var fresh = SamplerDraws.FreshValues(_request, scoring.Terms, [portfolio, bestSingle], workers);
            (value, single) = (fresh[0], fresh[1]);
            bound = bound with { Estimated = true };
        }
        return new(
            _request,
            problem.ToCallerInPlaces(portfolio.Select(scoring.Terms.PointOf).Select(_request.InWhole)),
            problem.ToCaller(value),
            problem.ToCaller(single),
            bound with
            {
                Value = problem.ToCaller(meetsBound && !isRevalued ? value.Mean : bound.Value),
            }
        )
        {
            Finished = Done >= 1 && !((context.Budget.Calls.IsLimited || isRevalued) && workers.Cancelled),
            Shortfall =
                portfolio.Length < context.K ? Shortfall(context, portfolio.Length, isExact: warning is null) : null,
            Warning = warning,
            Plan = StepsTaken(),
        };
    }

    private Frozen<PlanStep> StepsTaken()
    {
        var total = (double)_incumbent.Log.Sum(record => record.Work);
        return new(
            _incumbent.Log.Select(record => new PlanStep(record.Step)
            {
                Value = record.Value is { } value ? _request.Problem.ToCaller(value) : null,
                WorkShare = total > 0 ? record.Work / total : 1.0 / _incumbent.Log.Length,
            })
        );
    }

    private string Shortfall(SearchContext context, int count, bool isExact)
    {
        var found = $"only {Checks.Format(count)} distinct solution{(count == 1 ? "" : "s")}";
        var fewer = $"fewer than k = {context.K}";
        return (_incumbent.IsLargest && isExact, context.Admission.IsFree) switch
        {
            (true, false) => $"The rules on the portfolio leave room for {found}, {fewer}.",
            (false, false) =>
                $"The search gave up with {found} within the rules on the portfolio, {fewer}. More may fit.",
            (true, true) when context.Instance.Oracle.OmitsDominated =>
                $"The portfolio has {found}, {fewer}: the others cannot help, since they never do better than these.",
            (true, true) => $"The problem has {found}, {fewer}.",
            _ => $"The method found {found}, {fewer}.",
        };
    }
}
