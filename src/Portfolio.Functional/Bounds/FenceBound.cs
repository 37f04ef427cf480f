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
        return (double.IsFinite(proved) ? new(proved, "fence") : null, oracle.IsSlow ? search._meter.CallsMade : 0);
    }

    // The least of level + k × excess that golden sections find, and that level. The sum is convex in it.
    private static (double Bound, double Level) Least(int k, double near, Func<double, double> excess)
    {
        const double Golden = 0.6180339887498949;
        const int Sections = 16;
        (double Bound, double Level) At(double level) => (level + k * excess(level), level);
        var first = At(near);
        var (farEnd, nearEnd) = (2 * near - first.Bound, first.Bound);
        var best = At(farEnd + Golden * (nearEnd - farEnd));
        for (var step = 0; step < Sections; step++)
        {
            var probe = At(nearEnd + Golden * (farEnd - nearEnd));
            (farEnd, nearEnd, best) =
                probe.Bound < best.Bound ? (farEnd, best.Level, probe) : (nearEnd, probe.Level, best);
        }
        return first.Bound < best.Bound ? first : best;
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
            var moved = old.Select((y, e) => _variances[e] * Math.Pow(y - _centre.Amounts[e], 2)).Sum();
            _fence.Move(Math.Sqrt(moved), Widest());
            var level = AddRails(tolerance, callWork, calls);
            proved = Math.Min(proved, Least(_k, level, each => _fence.Worst(each, _meter).Excess).Bound);
            if (_centre.Points.Count == met)
                break;
        }
        return proved + Rounding * (Math.Abs(proved) + Math.Abs(proved - _top));
    }

    // Adds rails where the fence is worst, until it is close to the solutions met. It gives their best level.
    private double AddRails(double tolerance, double callWork, int calls)
    {
        var (reached, level) = OfMet();
        var (fitted, mean) = (reached, _centre.Points.MaxBy(point => Excess(point, level))!.Total(_means));
        for (var stalls = 0; stalls < (Bending is null ? 1 : MostStalls) && _meter.HasWork; )
        {
            var wanted = (reached - level + tolerance) / _k;
            double Slack() => NormalExcess.Of(mean - level, _fence.Widest(mean, mean)).Mean - wanted;
            var (before, slope) = (Slack(), SlopeAt(mean - level, wanted));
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
            (reached, level) = OfMet();

            // While the answers are still surprising, the centre is poor and its fence is not worth finishing.
            var isSettling = _meter.Progress > Settling || _meter.CallsMade >= Settling * calls;
            (var excess, mean) = _fence.Worst(level, _meter);
            if (level + _k * excess <= reached + Math.Max(tolerance, isSettling ? 0 : 2 * (reached - fitted)))
                break;
        }
        return level;
    }

    private double Excess(Point point, double level) =>
        NormalExcess.Of(point.Total(_means) - level, _centre.Variance(point)).Mean;

    // What the bound would be at this centre if the solutions met were all.
    private (double Bound, double Level) OfMet()
    {
        (double Mean, double Variance)[] all =
        [
            .. _centre.Points.Select(point => (point.Total(_means), _centre.Variance(point))),
        ];

        // Only a solution with more variance than each one of greater mean can have the greatest excess.
        List<(double Mean, double Variance)> front = [];
        foreach (var each in all.OrderDescending())
            if (front.Count == 0 || each.Variance > front[^1].Variance)
                front.Add(each);
        _meter.Charge(_centre.Points.Sum(point => NormalExcess.Work + 5 * point.Elements.Length));
        return Least(_k, _centre.Level, level =>
        {
            _meter.Charge(NormalExcess.Work * front.Count);
            return front.Max(each => NormalExcess.Of(each.Mean - level, each.Variance).Mean);
        });
    }

    // A limit on the variances that needs no call.
    private double Widest() =>
        (1 + Allowance)
        * _centre.Amounts.Select((y, e) => _variances[e] * Math.Max(y * y, (_most[e] - y) * (_most[e] - y))).Sum();

    // The slope of the rail that touches the curve of this excess at this mean.
    private double SlopeAt(double mean, double excess)
    {
        const double Step = 1.1;

        // A rail must not be level, or it would say nothing of variances.
        const double LeastSlope = 0.01;
        const double LeastVariance = 1e-300;
        var variance = Math.Max(LeastVariance, _centre.Scale * _centre.Scale / 4);
        while (NormalExcess.Of(mean, variance).Mean < excess)
            variance *= Step;
        var (_, chance, density) = NormalExcess.Of(mean, variance);
        return Math.Max(density / (2 * chance), LeastSlope / Math.Sqrt(variance));
    }

    // One call, for a rail that is near the solutions around this mean. It says whether the answer taught anything.
    private bool Ask(double slope, double mean, int stalls, double tolerance, double work, Meter meter)
    {
        var squares = Array.ConvertAll(_variances, variance => slope * variance);
        double Height(Point point) => point.Total(_means) + slope * _centre.Variance(point);
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        if (Bending is not null)
        {
            // A row on the mean makes a call harder, so it is added only on a side where a far-off solution would hold the rail out.
            var reach = Math.ScaleB(_top - mean + _centre.Scale, -stalls);
            var sides = _centre.Points.ToLookup(point =>
                point.Total(_means) < mean - reach ? -1
                : point.Total(_means) > mean + reach / 2 ? 1
                : 0
            );
            var held = sides[0].Select(Height).DefaultIfEmpty(double.NegativeInfinity).Max();
            low = sides[-1].Any(point => Height(point) > held) ? mean - reach : low;
            high = sides[1].Any(point => Height(point) > held) ? mean + reach / 2 : high;
        }
        var start = _centre
            .Points.Where(point => low <= point.Total(_means) && point.Total(_means) <= high)
            .MaxBy(Height);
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
                        Rules = [.. request.Rules, .. Slice(low, high)],
                        Gap = tolerance / 2,
                    },
                meter
            )
            : _oracle.Solve(query, meter);
        var constant = slope * _centre.AtOrigin;
        var limit = answer.IsNone
            ? answer.Ceiling
            : answer.Ceiling + constant + Allowance * (Math.Abs(answer.Ceiling) + constant + _centre.Scale);
        _fence.Add(new(slope, limit, low, high));
        if (answer.Point is not { } found)
            return false;
        var hasNewBreak = Bending is not null && _secants.Refine(found, squares, tolerance / 4);
        return _centre.Meet(found) || hasNewBreak;
    }

    // Rows that allow every mean in the range, and a hair more.
    private IEnumerable<LinearRule> Slice(double low, double high)
    {
        var priced = Array.FindAll(Sets.All(_means.Length), e => _means[e] != 0);
        var unit = _means.Max(Math.Abs);
        LinearRule Row(double sign, double end) =>
            new(priced, _means.Pick(priced, sign / unit), (sign * end + Allowance * Math.Abs(end)) / unit);
        if (double.IsFinite(low))
            yield return Row(-1, low);
        if (double.IsFinite(high))
            yield return Row(1, high);
    }
}
