namespace Portfolio.Functional;

/// <summary>
/// Limits the expected best score by the fact that choosing among k solutions reveals at most ln k about the values.
/// <para>
/// Let v be the random values, S a solution with indicator vector 1_S, λ any positive number and y any vector with a number
/// for each element. The best of k scores is at most y·v + λ ln Σ exp((1_S − y)·v / λ), with the sum over the k solutions.
/// Taking means, Jensen's inequality gives OPT ≤ y·E v + λ ln k + λ × the greatest, over S, of ln E exp((1_S − y)·v / λ).
/// The term y·v takes out the luck that all good solutions share, which choosing among them cannot exploit.
/// </para>
/// <para>
/// When the elements are independent, that logarithm is a sum over them, so one oracle call finds the greatest. Every λ and y
/// give a true bound, so the search for good ones needs no proof. With y = 0 this is the usual bound on a maximum by moment
/// generating functions; the form with y is this project's own. The <see cref="SaddlepointBound"/> starts from this fit.
/// </para>
/// </summary>
internal static class EntropyBound
{
    /// <summary>The limit on Frank-Wolfe steps, at the usual effort.</summary>
    public const int UsualSteps = 1500;

    // At the usual effort, a fall of less than this share of the gain is no progress. Early steps may all be worse than the first.
    private const double Tolerance = 0.001;
    private const int FewestSteps = 100;

    private const double Patience = 0.3;

    // Chernoff's θ is sought between these, over the deviation of a score. For a normal score, the best θ in those units is
    // the target's distance from the mean in deviations.
    private const double LeastTheta = 0.01;
    private const double MostTheta = 30;

    // Added to the logarithm of Chernoff's bound, so that rounding cannot take it below a chance that it equals.
    private const double RoundingAllowance = 1e-9;

    // The work of the logarithms and exponentials for one element in one step.
    private const double WorkPerElement = 70;

    // Beside known solutions: the work that a call may take, and that of fitting λ and y before it. The calls end once an answer
    // beats the known ones by less than this share of a score's deviation.
    private const double WorkOfCall = 4e9;
    private const double WorkOnKnown = 3e7;
    private const double SmallSurprise = 0.15;

    // Frank-Wolfe's usual step size is 2 / (step + 2). A later start keeps half of the first solution in the mix.
    private const int StepOffset = 4;

    // The slope in λ is a finite difference, from λ to this multiple of it.
    private const double LambdaProbe = 1.001;

    // Each step multiplies λ by a power of the ratio of the information used to that allowed. These damp it: the ratio is
    // clamped, and the power is a multiple of the step size, up to a limit.
    private const double MostRatio = 2;
    private const double PowerPerStepSize = 3;
    private const double MostPower = 0.3;

    /// <summary>Fits λ and y for a model that is tilted. Null if nothing varies, or if nothing was proved.</summary>
    /// <param name="instance">The problem.</param>
    /// <param name="information">ln k, or whatever is proved to serve in its place.</param>
    /// <param name="work">The work allowed.</param>
    /// <param name="steps">The most steps, each of which calls the oracle.</param>
    /// <param name="meter">Counts the work and the calls.</param>
    public static Fit? Fitted(Instance instance, double information, double work, int steps, Meter meter)
    {
        if (TypicalDeviation(instance) == 0)
            return null;
        var fit = FitsToKnown(instance)
            ? FittedToKnown(instance, information, meter)
            : FittedByOracle(instance, information, work, steps, meter);
        return fit is not null && double.IsFinite(fit.Proved) ? fit : null;
    }

    /// <summary>Whether the family is a program that has been searched.</summary>
    public static bool FitsToKnown(Instance instance) => instance is { Known.Length: > 0, Oracle: SolverOracle };

    /// <summary>
    /// Limits the chance of reaching a target t. For any θ &gt; 0, Chernoff's bound says that a solution reaches it with chance
    /// at most E exp(θ × (score − t)). For independent elements, one oracle call finds the greatest such mean of any solution,
    /// and by the union bound k solutions have at most k times that chance. A line search finds θ.
    /// </summary>
    public static double? Chernoff(Instance instance, int k, Meter meter)
    {
        if (instance is not { Goal.Threshold: { } target, Model.Tilted: { } tilted })
            return null;
        var deviation = TypicalDeviation(instance);
        if (!(deviation > 0))
            return null;
        double LogChance(double theta)
        {
            var logMoments = Array.ConvertAll(Sets.All(instance.Model.Count), e => tilted.LogMoment(e, theta));
            return instance.Oracle.Solve(new(logMoments), meter).Ceiling - theta * target + RoundingAllowance;
        }
        var least = LineSearch.ByRatios(LeastTheta / deviation, MostTheta / deviation, LogChance).Least;
        return Math.Min(1, k * Math.Exp(least));
    }

    private static Fit? FittedByOracle(Instance instance, double information, double work, int steps, Meter meter)
    {
        var (proved, promising, isSettled) = Descend(instance, instance.Oracle, information, work, steps, meter);
        if (promising is null)
            return null;
        if (isSettled)
            return new(proved, promising.Lambda, promising.Y);

        // An oracle that stops early proves only its ceiling, so the step that promised the least bound is solved again.
        var ceiling = instance.Oracle.Solve(new(promising.Weights) { Thorough = true }, meter).Ceiling;
        return new(Math.Min(proved, promising.Constant + ceiling), promising.Lambda, promising.Y);
    }

    /// <summary>
    /// A program's calls are dear, so λ and y are fitted to the solutions that its search found, and only then is it called.
    /// An answer that is far better than those shows the fit to be poor, and joins them.
    /// </summary>
    public static Fit? FittedToKnown(Instance instance, double information, Meter meter)
    {
        Fit? best = null;
        List<Point> known = [.. instance.Known];
        while (meter.HasCalls)
        {
            var listed = new ListOracle(instance.Model.Count, known.ToArray());
            var form = Descend(instance, listed, information, WorkOnKnown, UsualSteps, Meter.Unlimited).Promising;
            if (form is null)
                break;
            var start = known.MaxBy(point => point.Total(form.Weights))!;
            var answer = instance.Oracle.Solve(
                new(form.Weights)
                {
                    Start = start,
                    Thorough = true,
                    Work = WorkOfCall,
                },
                meter
            );
            if (best is null || form.Constant + answer.Ceiling < best.Proved)
                best = new(form.Constant + answer.Ceiling, form.Lambda, form.Y);
            var surprise = (answer.Point ?? start).Total(form.Weights) - start.Total(form.Weights);
            if (surprise <= SmallSurprise * TypicalDeviation(instance))
                break;
            known.Add(answer.Point!);
        }
        return best;
    }

    // The best y answers a mixture of solutions, which matters only through each element's share of it. The Frank-Wolfe method
    // finds the shares: each step sets y from them, calls the oracle, and moves them toward its answer. Meanwhile λ moves to
    // where the bound's slope in λ is zero, which is where the information used equals that allowed, ln k.
    // It returns the least bound proved for this family, the step whose solution promised the least, and whether that step proved it.
    private static (double Proved, LinearForm? Promising, bool IsSettled) Descend(
        Instance instance,
        Oracle family,
        double information,
        double work,
        int mostSteps,
        Meter meter
    )
    {
        var (means, tilted) = (instance.Model.Means, instance.Model.Tilted!);
        var stepWork = family.CallCost + WorkPerElement * means.Length;
        var steps = (int)Math.Min(mostSteps, work / stepWork);

        // This λ is the best one for normal scores and y = 0.
        var lambda = TypicalDeviation(instance) / Math.Sqrt(2 * information);
        var shares = new double[means.Length];
        foreach (var e in instance.Single.Elements)
            shares[e] = 1;

        var proved = double.PositiveInfinity;
        var leastPromised = double.PositiveInfinity;
        LinearForm? promising = null;
        var isSettled = false;
        var stopping = new StoppingRule(Patience).For(steps * stepWork);
        var (single, lastGain, promisedThen) = (instance.Single.Ceiling, 1.0 / steps, double.PositiveInfinity);
        var (weights, centres) = (new double[means.Length], new double[means.Length]);
        for (var step = 0; step < steps && meter.HasCalls && meter.Spent < work; step++)
        {
            var form = Linearise(tilted, means, shares, lambda, information, weights, centres);
            meter.Charge(WorkPerElement * means.Length);
            var (found, ceiling) = family.Solve(new(form.Weights), meter);
            var solution = found ?? instance.Single.Elements;
            var weight = solution.Total(form.Weights);
            proved = Math.Min(proved, form.Constant + ceiling);
            if (form.Constant + weight < leastPromised)
            {
                leastPromised = form.Constant + weight;
                (weights, centres) = (
                    promising?.Weights ?? new double[means.Length],
                    promising?.Y ?? new double[means.Length]
                );
                promising = form;
                isSettled = ceiling <= weight;
            }
            if (
                promisedThen - leastPromised
                > Tolerance * Math.Min(1, (double)UsualSteps / mostSteps) * (leastPromised - single)
            )
                (lastGain, promisedThen) = ((step + 1.0) / steps, leastPromised);
            if (step >= FewestSteps && stopping.Stops(lastGain, (step + 1.0) / steps))
                break;

            var stepSize = 2.0 / (step + StepOffset);
            for (var e = 0; e < shares.Length; e++)
                shares[e] *= 1 - stepSize;
            foreach (var e in solution)
                shares[e] += stepSize;
            var ratio = Math.Clamp(form.InformationUsed / information, 1 / MostRatio, MostRatio);
            lambda *= Math.Pow(ratio, Math.Min(MostPower, PowerPerStepSize * stepSize));
        }
        return (proved, promising, isSettled);
    }

    // The bound at this λ, and at the y that is best for these shares. It is written into the two arrays.
    private static LinearForm Linearise(
        ITilted tilted,
        double[] means,
        double[] shares,
        double lambda,
        double information,
        double[] weights,
        double[] centres
    )
    {
        var constant = lambda * information;
        var probe = LambdaProbe * lambda;
        var fallAtProbe = 0.0;
        for (var e = 0; e < means.Length; e++)
        {
            var y = centres[e] = tilted.Centre(e, shares[e], lambda);
            var ifChosen = lambda * tilted.LogMoment(e, (1 - y) / lambda);
            var ifLeftOut = lambda * tilted.LogMoment(e, -y / lambda);
            weights[e] = ifChosen - ifLeftOut;
            constant = constant + y * means[e] + ifLeftOut;
            if (shares[e] > 0)
            {
                var fallIfChosen = ifChosen - probe * tilted.LogMoment(e, (1 - y) / probe);
                var fallIfLeftOut = ifLeftOut - probe * tilted.LogMoment(e, -y / probe);
                fallAtProbe += shares[e] * fallIfChosen + (1 - shares[e]) * fallIfLeftOut;
            }
        }
        return new(lambda, centres, constant, weights, InformationUsed: fallAtProbe / (probe - lambda));
    }

    // The standard deviation of the best single solution's score, or of the most variable element if that is more.
    private static double TypicalDeviation(Instance instance)
    {
        var variances = instance.Model.Variances!;
        return Math.Sqrt(Math.Max(instance.Single.Elements.Total(variances), variances.Max()));
    }

    /// <summary>The least bound that was proved, with the λ and y that promised the least.</summary>
    public sealed record Fit(double Proved, double Lambda, double[] Y);

    /// <summary>At one λ and y, the bound is the constant plus the greatest total weight of a solution.</summary>
    /// <param name="Lambda">That λ.</param>
    /// <param name="Y">That y.</param>
    /// <param name="Constant">The terms that do not depend on the solution.</param>
    /// <param name="Weights">What choosing each element adds.</param>
    /// <param name="InformationUsed">How fast the terms other than λ ln k fall as λ rises.</param>
    private sealed record LinearForm(
        double Lambda,
        double[] Y,
        double Constant,
        double[] Weights,
        double InformationUsed
    );
}
