namespace Portfolio.Functional;

/// <summary>All that a result says beside its solutions, in the caller's terms.</summary>
internal sealed record Figures(
    Estimate Value,
    Estimate Single,
    Bound Bound,
    bool ValueIsCost,
    int K,
    Seed Seed,
    SolveOptions Options
)
{
    public required bool Finished { get; init; }

    public required string? Shortfall { get; init; }

    public required string? Warning { get; init; }

    public required Frozen<PlanStep> Plan { get; init; }

    public double? CertifiedGain => Warning is null ? Bound.CertifiesGain(Value, Single.Mean, ValueIsCost) : null;

    /// <summary>Whether the value is clearly better than a bound allows.</summary>
    public bool Beats(Bound other) =>
        ValueIsCost ? (other with { Value = -other.Value }).IsBeatenBy(Value.Negated()) : other.IsBeatenBy(Value);

    /// <summary>The same figures, with this bound if it is proved and is tighter.</summary>
    public Figures Tightest(Bound other) =>
        double.IsFinite(other.Value)
        && !other.Estimated
        && (Bound.Estimated || (ValueIsCost ? other.Value > Bound.Value : other.Value < Bound.Value))
            ? this with
            {
                Bound = other.IsMetBy(Value) ? other with { Value = Value.Mean } : other,
            }
            : this;
}

/// <summary>Ends a solve at one of its steps: orders the portfolio, values it on fresh draws, and bounds the optimum.</summary>
internal static class Conclusion
{
    public static (TSolution[] Portfolio, Figures Figures) Of<TSolution>(
        Step<TSolution> step,
        SearchContext<TSolution> context
    )
        where TSolution : class, ISolution
    {
        context = context with { Workers = context.Workers with { Ledger = null } };
        var (problem, seed, workers, verdict) = (context.Problem, context.Seed, context.Workers, step.Best.Verdict);
        var wasSearched = step.Log.Length > 0;
        var portfolio = wasSearched ? Ordered(step, context) : step.Best.Portfolio;
        problem.Confirm(portfolio);
        TSolution[] inHand = [.. portfolio.Union(step.Met)];

        // Some bounds can use only one thread, so the value is found beside them.
        var (value, bound) = workers.Both(
            () => problem.Report(portfolio, seed, workers),
            () => verdict.HasFlag(Verdict.Optimal) ? null : Bounds(context, inHand)[0]
        );
        bound ??= value.Exact ? new(value.Mean, "enumeration") : Bounds(context, inHand)[0];
        (bound, var warning) = problem.Audit(
            bound,
            value,
            portfolio,
            [.. inHand, .. context.Listing.ListIfMade?.All ?? []],
            context
        );
        if (bound.IsMetBy(value))
            bound = bound with { Value = value.Mean };

        var isBestSingle = wasSearched && context is { K: 1, Entries.Count: 0, Options.Method: Method.Auto };
        var single = isBestSingle
            ? value
            : problem.Report([BestSingle.Beside(portfolio, inHand, context)], seed, workers, isAside: true);

        // Threads never change a result, so they are no part of its equality.
        var options = context.Options with { Threads = null };
        var figures = new Figures(
            problem.ToCaller(value),
            problem.ToCaller(single),
            problem.ToCaller(bound),
            problem.ValueIsCost,
            context.K,
            seed,
            options
        )
        {
            Finished = step.Best.Done >= 1 && !(workers.Cancelled && (problem.IsDear || bound.Estimated)),
            Shortfall =
                portfolio.Length < context.K
                    ? Shortfall(context, portfolio.Length, verdict.HasFlag(Verdict.Largest) && warning is null)
                    : null,
            Warning = warning,
            Plan = StepsTaken(step.Log, problem),
        };
        return (portfolio, figures);
    }

    /// <summary>
    /// The end of a solve that follows one with more solutions. A bound on those holds for fewer, so only some sizes get their own.
    /// </summary>
    public static (TSolution[] Portfolio, Figures Figures) Below<TSolution>(
        Figures above,
        Step<TSolution> step,
        SearchContext<TSolution> context,
        long? draws
    )
        where TSolution : class, ISolution
    {
        var (problem, verdict, portfolio) = (context.Problem, step.Best.Verdict, step.Best.Portfolio);
        problem.Confirm(portfolio);
        var value = problem.Report(portfolio, context.Seed, context.Workers, draws: draws);
        var inherits = context.Admission.IsFree || above.Warning is not null;
        var own =
            above.Warning is not null ? null
            : verdict.HasFlag(Verdict.Optimal) && value.Exact ? new(value.Mean, "enumeration")
            : int.IsPow2(context.K) || !inherits ? Bounds(context, portfolio)[0]
            : context.Listing.Bound;
        if (own is not null && problem.RestsOnDraws && above.Bound.Estimated)
            own = own with { Estimated = true };
        Bound[] bounds =
        [
            .. inherits ? [above.Bound] : Array.Empty<Bound>(),
            .. own is null ? [] : new[] { problem.ToCaller(own) },
        ];
        return (
            portfolio,
            above with
            {
                K = context.K,
                Value = problem.ToCaller(value),
                Bound = bounds.MinBy(bound => (bound.Estimated, above.ValueIsCost ? -bound.Value : bound.Value))!,
                Finished = above.Finished && step.Best.Done >= 1,
                Shortfall =
                    portfolio.Length < context.K
                        ? Shortfall(
                            context,
                            portfolio.Length,
                            verdict.HasFlag(Verdict.Largest) && above.Warning is null
                        )
                        : null,
                Plan = StepsTaken(step.Log, problem),
            }
        );
    }

    /// <summary>Every bound that the solve knows or can find, in the core's terms, tightest first.</summary>
    public static Bound[] Bounds<TSolution>(SearchContext<TSolution> context, TSolution[] inHand)
        where TSolution : class, ISolution =>
        Bound.InOrder([.. context.Problem.Bounds(context, inHand), .. context.Ceilings, context.Listing.Bound]);

    public static double ToCaller<TSolution>(this IProblem<TSolution> problem, double value)
        where TSolution : class, ISolution => problem.ToCaller(Estimate.Exactly(value)).Mean;

    public static Bound ToCaller<TSolution>(this IProblem<TSolution> problem, Bound bound)
        where TSolution : class, ISolution =>
        bound with
        {
            Value = problem.ToCaller(bound.Value),
            Conditional = problem.Entries.Count > 0,
        };

    public static TSolution[] Ordered<TSolution>(Step<TSolution> step, SearchContext<TSolution> context)
        where TSolution : class, ISolution =>
        SolutionOrder.Greedy(
            context.Problem,
            step.Best.Portfolio,
            context.Seed.Split(Streams.Selection).Split(Races.Ordering),
            context.Workers
        );

    private static Frozen<PlanStep> StepsTaken<TSolution>(StepRecord[] log, IProblem<TSolution> problem)
        where TSolution : class, ISolution
    {
        var total = (double)log.Sum(record => record.Work);
        return new(
            log.Select(record => new PlanStep(record.Step)
            {
                Value = record.Value is { } value ? problem.ToCaller(value) : null,
                WorkShare = total > 0 ? record.Work / total : 1.0 / log.Length,
            })
        );
    }

    private static string Shortfall<TSolution>(SearchContext<TSolution> context, int count, bool isLargest)
        where TSolution : class, ISolution
    {
        var found = $"only {Checks.Format(count)} distinct solution{(count == 1 ? "" : "s")}";
        var fewer = $"fewer than k = {context.K}";
        return (isLargest, context.Admission.IsFree) switch
        {
            (false, _) when context.Workers.Cancelled => $"The solve was stopped with {found}, {fewer}.",
            (true, false) => $"The rules on the portfolio leave room for {found}, {fewer}.",
            (false, false) =>
                $"The search gave up with {found} within the rules on the portfolio, {fewer}. More may fit.",
            (true, true) when context.Problem.Family?.OmitsDominated == true =>
                $"The portfolio has {found}, {fewer}: the others cannot help, since they never do better than these.",
            (true, true) => $"The problem has {found}, {fewer}.",
            _ => $"The method found {found}, {fewer}.",
        };
    }
}
