namespace Portfolio.Functional;

/// <summary>A distribution whose independent parts are groups of elements, so that it finds its own saddlepoint bound.</summary>
internal interface IOwnSaddlepoint
{
    /// <summary>The bound at a multiple of the usual effort, or null where it does not apply.</summary>
    double? Saddlepoint(Instance instance, int k, double effort, Meter meter);
}

/// <summary>
/// Limits the expected best score of independent payoffs or of normals, by the excess of any one solution over a level.
/// <para>
/// With the level T + y·v, OPT ≤ T + y·E v + k × the greatest, over S, of E ((1_S − y)·v − T)⁺. A positive part is an integral
/// of exponentials, so at the best T, OPT ≤ y·E v + λ (1 + ln(k·A/2)). Here A is the mean, over θ from 0 to π/2, of the greatest
/// modulus of E exp((1 + i·tan θ)(1_S − y)·v / λ). Its logarithm is a sum over the elements, so each interval of the
/// <see cref="Contour"/> takes one oracle call. Normals need no integral: see <see cref="NormalInformation"/>.
/// </para>
/// <para>
/// Every λ and y give a true bound. They come from the <see cref="EntropyBound"/>, whose own value stands where it is lower,
/// as it can be for very few elements. The argument is this project's own: see docs/bounds.md.
/// </para>
/// </summary>
internal static class SaddlepointBound
{
    public const string Name = "saddlepoint";

    // The work of the cosines and logarithms for one element on one interval.
    private const double WorkPerElement = 30;

    // The intervals get this part of the work and of the calls.
    private const int IntervalsPart = 3;

    // More effort than this gains nothing that shows.
    private const double MostEffort = 27;

    /// <summary>The bound at the usual effort.</summary>
    public static Bound? Of(Instance instance, int k, BoundsBudget budget, Meter meter) =>
        Bound.Proved(Name, Of(instance, k, budget.EntropyWork, budget.EntropyCalls, effort: 1, meter));

    /// <summary>The bound at a multiple of the usual effort, for independent matches too.</summary>
    public static Bound? Tighter(Instance instance, int k, double effort, int calls, Workers workers)
    {
        var work = BoundsBudget.For(instance, calls, effort, workers.Cancelled).EntropyWork;
        var meter = workers.Meter(calls: instance.Oracle.IsSlow ? calls : int.MaxValue);
        effort = Math.Min(effort, MostEffort);
        return Bound.Proved(
            Name,
            instance.Model is IOwnSaddlepoint own
                ? own.Saddlepoint(instance, k, effort, meter)
                : Of(instance, k, work, calls, effort, meter)
        );
    }

    /// <summary>The bound for independent payoffs or normals, or null for any other problem.</summary>
    public static double? Of(Instance instance, int k, double work, int calls, double effort, Meter meter)
    {
        if (instance is not { Goal.IsScore: true, Model.Tilted: { } tilted, Oracle.HasAmounts: false })
            return null;
        k = Math.Max(2, k);
        var information = tilted.IsNormal ? NormalInformation.Of(k) : Math.Log(k);
        var intervals = instance.Model is PayoffModel ? Intervals(instance, work, calls, effort) : 0;
        var forFit = effort * work - Math.Min(effort * work / IntervalsPart, intervals * IntervalWork(instance));
        var steps = Math.Min(
            effort * EntropyBound.UsualSteps,
            instance.Oracle.IsSlow ? calls - intervals : int.MaxValue
        );
        if (EntropyBound.Fitted(instance, information, forFit, (int)steps, meter) is not { } fit)
            return null;
        if (intervals == 0)
            return fit.Proved;

        // Calls may be dearer than was planned for, and then the intervals that are left go without.
        var mostSpent = meter.Spent + effort * work;
        var integral = Contour.Least(fit.Lambda, intervals, (lambda, count) =>
            At(instance, k, fit.Y, lambda, count, meter, mostSpent)
        );
        return integral < fit.Proved ? integral : fit.Proved;
    }

    /// <summary>The bound for independent payoffs at any y and λ. It is infinite if the meter allows no call.</summary>
    public static double At(
        Instance instance,
        int k,
        double[] y,
        double lambda,
        int intervals,
        Meter meter,
        double mostSpent = double.PositiveInfinity
    )
    {
        bool MayCall() => meter.HasCalls && meter.Spent < mostSpent;
        if (!MayCall())
            return double.PositiveInfinity;
        var model = (PayoffModel)instance.Model;
        var chosen = Array.ConvertAll(Sets.All(y.Length), e => Factor.Of(model, e, (1 - y[e]) / lambda));
        var leftOut = Array.ConvertAll(Sets.All(y.Length), e => Factor.Of(model, e, -y[e] / lambda));
        double LogModulus(double from, double to)
        {
            meter.Charge(WorkPerElement * y.Length);
            var (constant, weights) = (0.0, new double[y.Length]);
            for (var e = 0; e < y.Length; e++)
            {
                var (ifChosen, ifLeftOut) = (chosen[e].LogModulus(from, to), leftOut[e].LogModulus(from, to));

                // Such an oracle takes no positive weight, and raising a factor is always safe.
                if (instance.Oracle.TakesOnlyCosts)
                    ifLeftOut = Math.Max(ifLeftOut, ifChosen);
                constant += ifLeftOut;
                weights[e] = lambda * (ifChosen - ifLeftOut);
            }
            return constant + instance.Oracle.Solve(new(weights), meter).Ceiling / lambda;
        }

        // Every modulus is greatest at θ = 0, so the first interval's limit holds for all of them.
        var first = double.PositiveInfinity;
        var logMean = Contour.LogMean(k, intervals, (from, to) => from == 0 ? first = LogModulus(from, to)
            : MayCall() && double.IsFinite(to) ? Math.Min(first, LogModulus(from, to))
            : first);
        return double.IsFinite(logMean)
            ? Sets.All(y.Length).Sum(e => y[e] * model.Means[e]) + lambda * logMean
            : double.PositiveInfinity;
    }

    private static double IntervalWork(Instance instance) =>
        instance.Oracle.CallCost + WorkPerElement * instance.Model.Count;

    // A program's fit takes only a few of its dear calls, so it gets intervals only when more effort is asked for.
    private static int Intervals(Instance instance, double work, int calls, double effort)
    {
        if (EntropyBound.FitsToKnown(instance) && effort <= 1)
            return 0;
        var afforded = Math.Min(effort * work / IntervalWork(instance), instance.Oracle.IsSlow ? calls : int.MaxValue);
        var intervals = (int)Math.Min(afforded / IntervalsPart, effort * Contour.UsualIntervals);
        return intervals < Contour.FewestIntervals ? 0 : intervals;
    }

    /// <summary>One element's E exp((1 + iτ) × theta × value).</summary>
    /// <param name="LogMoment">Its logarithm at τ = 0.</param>
    /// <param name="Rate">Theta times the payoff.</param>
    /// <param name="Depth">2q(1 − q), for the tilted chance q. The squared modulus falls by this share times 1 − cos(Rate × τ).</param>
    private readonly record struct Factor(double LogMoment, double Rate, double Depth)
    {
        public static Factor Of(PayoffModel model, int e, double theta)
        {
            var (logMoment, rate) = (model.LogMoment(e, theta), theta * model.Payoffs[e]);
            if (rate == 0 || model.Variances[e] == 0)
                return new(logMoment, rate, 0);
            var unpaid = Math.Min(1, (1 - model.Probabilities[e]) * Math.Exp(-logMoment));
            return new(logMoment, rate, 2 * unpaid * (1 - unpaid));
        }

        public double LogModulus(double from, double to) =>
            Depth == 0
                ? LogMoment
                : LogMoment
                    + Math.Log(1 + Contour.RoundingAllowance - Depth * (1 - Contour.GreatestCosine(Rate, from, to)))
                        / 2;
    }
}
