namespace Portfolio.Functional;

/// <summary>
/// Limits the expected best score for independent normal values, with or without amounts.
/// <para>
/// For any number t and centre y, take the level g = t + y·(v − μ). The best of k scores is at most g plus their excesses over
/// g, so OPT ≤ t + k × the greatest mean excess of a solution. A solution x less g is normal, with mean μ·x − t and variance
/// Σ σ²(x − y)², and its excess rises with both. The oracle's ceiling on mean + a × variance is a straight rail that every
/// solution lies behind, and a few rails make a <see cref="Fence"/>. Its answers only guide the choice of y, t and a.
/// </para>
/// </summary>
internal sealed class FenceBound
{
    // At an effort of 1: the work for a slow oracle, and for another the work for each pair of elements, its limits, and the
    // calls that are afforded besides.
    private const double SlowWork = 3e9;
    private const double WorkPerPair = 1e4;
    private const double LeastWork = 5e6;
    private const double MostWork = 1.5e8;
    private const int AffordedCalls = 60;

    // One call to a solver may at first take this share of the work.
    private const double CallShare = 0.08;

    // The share of the gain that is not worth chasing at an effort of 1, with a slow oracle and with another.
    private const double SlowTolerance = 0.02;
    private const double UsualTolerance = 0.006;

    // After this share of the work or the calls, the centre stays, so that its fence can be finished.
    private const double Settling = 0.55;

    // A fence is left after so many calls that taught nothing. Each halves the slices, and doubles the work of a call.
    private const int MostStalls = 3;

    // Shares of the size of a sum's terms, which allow for rounding and for a solver's tolerances.
    private const double Rounding = 1e-11;
    private const double SolverTolerance = 1e-6;

    private readonly Oracle _oracle;
    private readonly double[] _means;
    private readonly double[] _variances;
    private readonly double[] _most;
    private readonly int _k;
    private readonly double _top;
    private readonly Meter _meter;
    private readonly Fence _fence;
    private readonly FenceCentre _centre;
    private readonly Secants _secants;

    private FenceBound(Instance instance, int k, Meter meter)
    {
        (_oracle, _means, _variances) = (instance.Oracle, instance.Model.Means, instance.Model.Variances!);
        (_k, _meter) = (k, meter);
        double[] most = _oracle.MostAmounts ?? Sets.Filled(_means.Length, 1);

        // An element that is certain adds no variance, whatever its amount.
        _most = [.. most.Select((limit, e) => _variances[e] > 0 ? limit : 0)];
        _top = instance.Single.Ceiling + Allowance * Math.Abs(instance.Single.Ceiling);
        (_fence, _centre, _secants) = (new(_top), new(_means, _variances, k), new(_most));
        foreach (var point in instance.Known.Prepend(instance.Single.Point))
            _centre.Meet(point);
    }

    private double Allowance => _oracle.IsSlow || _oracle.BranchesAndCuts ? SolverTolerance : Rounding;

    private SolverOracle? Bending => _oracle is SolverOracle { Solver.Traits.TakesBends: true } solver ? solver : null;

    /// <summary>The bound, or null if it does not apply. Only a slow oracle is held to the calls.</summary>
    public static Bound? Of(Instance instance, int k, double effort, int calls, Workers workers) =>
        Counted(instance, k, effort, calls, workers).Bound;

    /// <summary>The same as the first of several bounds. It leaves them a quarter of the calls, and any that it does not need.</summary>
    public static (Bound? Bound, int CallsLeft) First(
        Instance instance,
        int k,
        double effort,
        int calls,
        Workers workers
    )
    {
        var (bound, made) = Counted(instance, k, effort, calls - calls / 4, workers);
        return (bound, calls - made);
    }

    private static (Bound? Bound, int Calls) Counted(
        Instance instance,
        int k,
        double effort,
        int calls,
        Workers workers
    )
    {
        if (!Applies(instance, k))
            return (null, 0);
        var (oracle, count) = (instance.Oracle, instance.Model.Count);
        var work = oracle.IsSlow
            ? SlowWork
            : Math.Clamp(WorkPerPair * count * count, LeastWork, MostWork) + AffordedCalls * oracle.CallCost;
        calls = oracle.IsSlow ? calls : int.MaxValue;
        var search = new FenceBound(instance, k, workers.Meter(effort * work, calls));
        var proved = search.Prove(
            (oracle.IsSlow ? SlowTolerance : UsualTolerance) / Math.Sqrt(effort),
            CallShare * effort * work,
            calls
        );
        return (double.IsFinite(proved) ? new(proved, "fence") : null, search._meter.CallsMade);
    }

    // An amount with no limit can have any excess.
    private static bool Applies(Instance instance, int k) =>
        k > 1
        && instance is { Goal.IsScore: true, Model: NormalModel { IsCertain: false } model }
        && double.IsFinite(instance.Single.Ceiling)
        && instance.Oracle.MostAmounts?.Where((_, e) => model.Variances[e] > 0).All(double.IsFinite) != false;

    // Each round fits a centre to the solutions met, and fences about it.
    private double Prove(double share, double callWork, int calls)
    {
        var proved = double.PositiveInfinity;
        while (_meter.HasWork)
        {
            double[] old = [.. _centre.Amounts];
            var (promised, met) = (_centre.Fit(_meter), _centre.Points.Count);
            var tolerance = share * Math.Max(promised - _top, _centre.Scale / 4);
            if (proved <= promised + tolerance)
                break;
            _fence.Move(_centre.DistanceFrom(old), (1 + Allowance) * _centre.Widest(_most));
            var level = AddRails(tolerance, callWork, calls);
            proved = Math.Min(
                proved,
                LineSearch.OverLevels(_k, level, each => _fence.Worst(each, _meter).Excess).Least
            );
            if (_centre.Points.Count == met)
                break;
        }
        return proved + Rounding * (Math.Abs(proved) + Math.Abs(proved - _top));
    }

    // Adds rails where the fence is worst, until it is close to the solutions met. It gives their best level.
    private double AddRails(double tolerance, double callWork, int calls)
    {
        var (reached, level) = _centre.OfMet(_meter);
        var (fitted, mean) = (reached, _centre.Worst(level).Total(_means));
        for (var stalls = 0; stalls < (Bending is null ? 1 : MostStalls) && _meter.HasWork; )
        {
            var wanted = (reached - level + tolerance) / _k;
            double Slack() => NormalExcess.Of(mean - level, _fence.Widest(mean, mean)).Mean - wanted;
            var (before, slope) = (Slack(), Rail.SlopeAt(mean - level, wanted, _centre.Scale));
            bool Call(Meter meter) => Ask(slope, mean, stalls, tolerance, Math.ScaleB(callWork, stalls), meter);

            // A relaxation is far cheaper than a call, and often serves for solutions with poor means.
            if (_oracle.RelaxationCost is not null)
            {
                var noCalls = new Meter(double.PositiveInfinity, calls: 0);
                Call(noCalls);
                _meter.Charge(noCalls.Spent);
            }
            var isServed = before > 0 && Slack() < before / 2;
            if (!isServed && !Call(_meter) && !(_k * (before - Slack()) > tolerance / 4))
                stalls++;
            (reached, level) = _centre.OfMet(_meter);

            // While the answers are still surprising, the centre is poor and its fence is not worth finishing.
            var isSettling = _meter.Progress > Settling || _meter.CallsMade >= Settling * calls;
            (var excess, mean) = _fence.Worst(level, _meter);
            if (level + _k * excess <= reached + Math.Max(tolerance, isSettling ? 0 : 2 * (reached - fitted)))
                break;
        }
        return level;
    }

    // One call, for a rail that is near the solutions around this mean. It says whether the answer taught anything.
    private bool Ask(double slope, double mean, int stalls, double tolerance, double work, Meter meter)
    {
        var squares = Array.ConvertAll(_variances, variance => slope * variance);
        double Height(Point point) => point.Total(_means) + slope * _centre.Variance(point);
        var reach = Math.ScaleB(_top - mean + _centre.Scale, -stalls);
        var slice = Bending is null
            ? Slice.Whole
            : Slice.Around(mean, reach, [.. _centre.Points.Select(point => (point.Total(_means), Height(point)))]);
        var start = _centre.Points.Where(point => slice.Holds(point.Total(_means))).MaxBy(Height);
        if (Bending is not null && start is not null)
            _secants.Refine(start, squares, tolerance / 4);

        double[] weights =
        [
            .. _means.Select((each, e) => each + squares[e] * (_secants.FirstSlope(e) - 2 * _centre.Amounts[e])),
        ];
        var query = new Query(weights) { Start = start, Work = work };
        var answer = Bending is { } solver
            ? solver.Solve(
                query,
                request =>
                    request with
                    {
                        Bends = _secants.Bends(squares),
                        Rules = [.. request.Rules, .. slice.Rows(_means, Allowance)],
                        Gap = tolerance / 2,
                    },
                meter
            )
            : _oracle.Solve(query, meter);
        var constant = slope * _centre.AtOrigin;
        var limit = answer.IsNone
            ? answer.Ceiling
            : answer.Ceiling + constant + Allowance * (Math.Abs(answer.Ceiling) + constant + _centre.Scale);
        _fence.Add(new(slope, limit, slice.Low, slice.High));
        if (answer.Point is not { } found)
            return false;
        var hasNewBreak = Bending is not null && _secants.Refine(found, squares, tolerance / 4);
        return _centre.Meet(found) || hasNewBreak;
    }
}
