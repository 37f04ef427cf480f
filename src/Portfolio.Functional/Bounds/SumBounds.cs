namespace Portfolio.Functional;

/// <summary>A distribution or a goal that brings bounds of its own.</summary>
internal interface IOwnBounds
{
    /// <summary>Arguments to try, each of which gives null where it does not apply.</summary>
    IEnumerable<Func<Bound?>> Bounds(Instance instance, int k, double effort, Workers workers);
}

/// <summary>Limits on the optimum where scores are sums.</summary>
internal static class SumBounds
{
    /// <summary>
    /// The bounds that limit any solution's excess over a level, and that more work can therefore tighten. Each stops by itself once it
    /// no longer improves, and gives what it has proved if it is cancelled.
    /// </summary>
    /// <param name="instance">The problem, with any solutions that are known.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="calls">The calls that a slow oracle may get at the usual effort.</param>
    /// <param name="workers">The threads.</param>
    /// <returns>The bounds for a multiple of their usual work. Each call may build on the last.</returns>
    public static Func<double, Bound[]> ByExcess(Instance instance, int k, int calls, Workers workers)
    {
        var rows = new RowBounds(instance, k);
        int Calls(double effort) => (int)Math.Min(int.MaxValue, effort * calls);
        return effort =>
            Bound.InOrder([
                SaddlepointBound.Tighter(instance, k, effort, Calls(effort), workers),
                FenceBound.Of(instance, k, effort, Calls(effort), workers),
                rows.With(effort, workers),
            ]);
    }

    /// <summary>
    /// Tries each argument on its own, and lists those that apply: the proved before the estimated, and then tightest first.
    /// They all ignore the rules on the portfolio, which can only lower the optimum.
    /// </summary>
    public static Bound[] Of(Instance instance, int k, int calls, Seed seed, Workers workers, double effort = 1)
    {
        if (instance.BestMeanIsOptimal(k))
            return Bound.InOrder([Bound.Proved("oracle", instance.Single.Ceiling)]);
        if (instance.Goal is RiskGoal risk)
        {
            // No tail is better than the mean.
            var ofMean = risk.Regret is null
                ? Of(instance.ForScore().Knowing(instance.Known), k, calls, seed, workers, effort)
                : [];
            return Bound.InOrder([Bound.Proved("hindsight", RiskHindsight.Of(instance, risk, workers)), .. ofMean]);
        }

        (var fence, calls) = FenceBound.First(instance, k, effort, calls, workers);
        var countsCalls = instance.Oracle.IsSlow;
        var entropyBoundsScore = instance.Goal.IsScore && instance.Model is { Tilted: not null, IsCertain: false };
        var budget = BoundsBudget.For(instance, calls, effort, workers.Cancelled);
        Meter EntropyMeter() => countsCalls ? workers.Meter(calls: budget.EntropyCalls) : Meter.Unlimited;

        // Hindsight calls the oracle on every draw. A stopped solve does not wait for dear calls if it has another bound.
        Bound? Hindsight(Bound? rival = null) =>
            workers.Cancelled && entropyBoundsScore && !countsCalls && BoundsBudget.HasDearCalls(instance.Oracle)
                ? null
                : HindsightBound.Of(
                    instance,
                    budget.HindsightWork,
                    budget.HindsightCalls,
                    seed.Split(Streams.Bound),
                    workers,
                    rival?.Value ?? double.PositiveInfinity
                );
        Bound? Relaxation() => HindsightBound.OfRelaxation(instance, seed.Split(Streams.Bound), workers);

        // The other arguments count elements, and so do not hold for amounts.
        if (instance.Oracle.HasAmounts)
            return Bound.InOrder([fence, Hindsight(), Relaxation()]);

        var rows = new RowBounds(instance, k);

        // Only a solve has a portfolio in hand.
        var isSolve = instance.Known.Length > 0;
        Func<Bound?>[] arguments =
        [
            .. new object[] { instance.Model, instance.Goal }
                .OfType<IOwnBounds>()
                .SelectMany(own => own.Bounds(instance, k, effort, workers)),
            () => SaddlepointBound.Of(instance, k, budget, EntropyMeter()),
            () => Bound.Proved("quadratic", QuadraticBound.Of(instance, k, budget.QuadraticWork)),
            () => fence,
            () => isSolve ? rows.FirstLook(effort, workers) : rows.With(effort, workers),
            Relaxation,
            () => Bound.Proved("independent-copies", CountingBounds.IndependentCopies(instance, k)),
            () => Bound.Proved("chernoff", EntropyBound.Chernoff(instance, k, EntropyMeter())),
        ];
        var threads = budget.IsWorthThreads ? workers : workers.Alone;
        var found = threads.Map(arguments.Length, i => arguments[i]());

        // A solve reports only the tightest, so the dear arguments go on only where they might be that.
        Bound? Rival() => isSolve && Bound.InOrder(found)[0] is { Estimated: false } tightest ? tightest : null;
        found = [.. found, Hindsight(Rival())];
        return Bound.InOrder([.. found, isSolve ? rows.Further(Rival(), effort, workers) : null]);
    }
}
