using System.Collections.Concurrent;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// The solutions of a linear or integer program. A first solve, on the program's own objective, shows how dear a call is.
/// </summary>
internal sealed class ProgramSolver : ISolver
{
    private const double ThoroughWork = 3e10;

    // A search's call on the whole program may take a few times the first, within these.
    private const double BriefMultiple = 4;
    private const double LeastBrief = 4e8;
    private const double MostBrief = 2e9;

    // Thorough answers are remembered, since regret asks for each scenario's best again and again. This many numbers are kept in all.
    private const long MostRemembered = 20_000_000;

    private readonly ElementMap _map;
    private readonly Engine _engine;
    private readonly Calls _calls;
    private readonly CancellationToken _cancellation;
    private readonly ConcurrentDictionary<(Point Weights, double Work), Solved> _remembered = [];

    // Solutions that the solver has completed. Asking again would give the same answer, slowly.
    private readonly ConcurrentDictionary<Point, bool> _feasible = [];

    /// <param name="map">The program and its elements.</param>
    /// <param name="engine">Its solver.</param>
    /// <param name="weights">The program's own objective, to be maximised.</param>
    /// <param name="cancellation">Cuts short every call.</param>
    public ProgramSolver(ElementMap map, Engine engine, double[] weights, CancellationToken cancellation)
    {
        _map = map;
        _engine = engine;
        _calls = new(map);
        _cancellation = cancellation;
        var meter = Meter.Unlimited;
        var own = Solve(new(weights) { Thorough = true, Work = Request.FirstLook }, meter);

        // The first look is remembered, unless it was cut short.
        if (_remembered.TryGetValue((new([], _calls.For(new(weights)).Weights), Request.FirstLook), out var first))
            _engine = engine.After(first);
        Traits = new(
            Math.Min(meter.Spent, MostBrief),
            Array.ConvertAll(map.Columns, j => map.Program.Columns[j].IsBinary)
        );

        // Other costs may bound a program that its own do not, so any solution will do to show that there is one.
        First = own.IsUnbounded ? Solve(new(new double[Count]) { Thorough = true }, Meter.Unlimited) : own;
        if (First.Point is null)
            return;

        var needsSolver = map.HidesVariables || !engine.HasOnlyRows;
        Traits = Traits with
        {
            Continuous = Array.FindAll(Positions.UpTo(Count), e => !map[e].IsInteger),
            TakesBends = engine.HasOnlyRows,
            Rows = needsSolver || map.HasAmounts ? null : Rules(),
            IsHard = meter.Spent >= Request.FirstLook,
            MostAmounts = map.HasAmounts ? MostAmounts() : null,
            RelaxationCost = engine.Relax(_calls.For(new(weights)))?.Work,
            All = ProgramLister.All(map, needsSolver, candidate =>
                Complete(candidate, Request.FirstLook, cancellation)
            ),
        };
    }

    /// <summary>Some solution, or the reason that there is none.</summary>
    public Reply First { get; } = new(null, double.PositiveInfinity);

    public SolverTraits Traits { get; }

    public LinearProgram Program => _map.Program;

    /// <summary>The work of a search's call on the whole program.</summary>
    public double BriefWork => Math.Clamp(BriefMultiple * Traits.CallCost, LeastBrief, MostBrief);

    private int Count => _map.Columns.Length;

    public ISolverSearch NewSearch() => new NeighbourhoodSearch(this, _engine);

    public string? Violation(Point point)
    {
        if (_feasible.ContainsKey(point))
            return null;
        var values = _map.ByColumn(point.Dense(Count));
        if (_engine.HasOnlyRows && !_map.HidesVariables)
            return _map.Program.Violation(values);
        if (
            _map
                .Columns.Select(j => _map.Program.BoundViolation(j, values))
                .FirstOrDefault(reason => reason is not null) is
            { } own
        )
            return own;
        var answer = Complete(point, ThoroughWork, default);
        if (answer.Point is not null)
            return null;
        return double.IsNegativeInfinity(answer.Ceiling)
            ? "no values of the other variables keep the program's rows"
            : "the solver gave up before it found values for the other variables";
    }

    /// <summary>The values of all the variables in a solution, or null if the solver finds none.</summary>
    public double[]? Variables(Point point) => Complete(point, ThoroughWork, default).Point?.Variables;

    public Reply Solve(Request request, Meter meter)
    {
        if (!request.Thorough)
            return Ask(request, request.Work ?? BriefWork, meter).Reply;

        static bool GaveUp(Reply reply) =>
            reply is { Point: null, IsUnbounded: false } && !double.IsNegativeInfinity(reply.Ceiling);
        bool IsStopped() => _cancellation.IsCancellationRequested || meter.Cancellation.IsCancellationRequested;
        var work = request.Work ?? ThoroughWork;
        var answer = Ask(request, work, meter).Reply;
        if (GaveUp(answer) && work < ThoroughWork && !IsStopped())
            answer = Ask(request, ThoroughWork, meter).Reply;
        return GaveUp(answer) && First.Point is { } any && request.Allows(any) ? answer with { Point = any } : answer;
    }

    /// <summary>One call, and the worse solutions that it met on the way.</summary>
    /// <param name="request">What is wanted.</param>
    /// <param name="work">The most work.</param>
    /// <param name="meter">Charged for it.</param>
    /// <param name="narrow">Confines it to a part of the program, if not all is to be searched. The ceiling is then only that part's.</param>
    public (Reply Reply, Point[] Passed) Ask(Request request, double work, Meter meter, Func<Call, Call>? narrow = null)
    {
        var (engine, whole) = request.Bends is []
            ? (_engine, _calls.For(request))
            : BentProgram.Of(_map, _calls.For(request), request.Bends, Traits.MostAmounts!);
        if (!meter.TryCall())
            return (new(null, narrow is null ? CeilingWithoutCall(engine, whole, meter) : double.PositiveInfinity), []);

        using var either = CancellationTokenSource.CreateLinkedTokenSource(_cancellation, meter.Cancellation);
        var call = (narrow?.Invoke(whole) ?? whole) with { Work = work, IsThorough = request.Thorough };
        var isPlain =
            narrow is null && request is { Thorough: true, Locked: [], Banned: [], Rules: [], Bends: [], Start: null };
        var solved = isPlain ? Remembered(call, either.Token) : engine.Solve(call, either.Token);
        meter.Charge(solved.Work);
        if (solved.IsUnbounded)
            return (new(null, double.PositiveInfinity) { IsUnbounded = true }, []);
        var ceiling =
            double.IsPositiveInfinity(solved.Ceiling) && narrow is null
                ? CeilingWithoutCall(engine, whole, meter)
                : solved.Ceiling;
        if (solved.Values is not { } values)
            return (new(null, ceiling), []);

        Point PointWithoutBends(double[] all) => _map.PointOf(all[..Program.Columns.Length]);
        var found = Note(PointWithoutBends(values));
        var weight =
            found.Total(request.Weights)
            + request.Bends.Sum(bend => bend.Gain * Math.Max(0, values[_map.Columns[bend.Element]] - bend.At));
        return (
            new(found, ceiling == solved.Ceiling && solved.IsOptimal ? weight : Math.Max(ceiling, weight)),
            [.. solved.Passed.Select(PointWithoutBends).Where(point => !point.Equals(found)).Select(Note)]
        );
    }

    /// <summary>The solution with these values of all the variables, or null if they break a row. The program must have only rows.</summary>
    public Point? PointOf(double[] values)
    {
        // A search that could use the solver's tolerance would gain by breaking rows a little, again and again.
        const double ShareOfTolerance = 1e-4;
        var fits = Array.TrueForAll(Program.Rows, row => row.Holds(values, Program.Columns, ShareOfTolerance));
        return fits && Program.Cleaned(values) is { } cleaned ? Note(_map.PointOf(cleaned)) : null;
    }

    // An answer keeps its work, and is charged for each time, so that no solve's budget depends on the solves before it.
    private Solved Remembered(Call call, CancellationToken cancellation)
    {
        // The key borrows a point's equality for the weights.
        var key = (new Point([], call.Weights), call.Work);
        if (!cancellation.IsCancellationRequested && _remembered.TryGetValue(key, out var known))
            return known;
        var solved = _engine.Solve(call, cancellation) with { Passed = [], ReducedCosts = null };

        // A call that was cut short must not stand in for one that is not.
        if (!cancellation.IsCancellationRequested && 2L * _remembered.Count * call.Weights.Length < MostRemembered)
            _remembered[key] = solved;
        return solved;
    }

    // The linear relaxation's value, or failing that, what the variables' own bounds allow.
    private static double CeilingWithoutCall(Engine engine, Call call, Meter meter)
    {
        var relaxed = engine.Relax(call);
        meter.Charge(relaxed?.Work ?? 0);
        var byBounds = call.Weights.Select(
            (weight, j) => weight == 0 ? 0 : weight * (weight > 0 ? call.Upper[j] : call.Lower[j])
        );
        return Math.Min(relaxed?.Ceiling ?? double.PositiveInfinity, byBounds.Sum());
    }

    private Reply Complete(Point point, double work, CancellationToken cancellation)
    {
        var values = _map.ByColumn(point.Dense(Count));
        if (_engine.HasOnlyRows && !_map.HidesVariables)
            return _map.Program.Violation(values) is null
                ? new(_map.PointOf(values), 0)
                : new(null, double.NegativeInfinity);
        var solved = _engine.Solve(_calls.Completing(point, isExact: true) with { Work = work }, cancellation);
        if (solved.Values is null && _map.Columns.Any(j => values[j] != Math.Round(values[j])))
            solved = _engine.Solve(_calls.Completing(point, isExact: false) with { Work = work }, cancellation);
        if (solved.Values is not { } completed)
            return new(null, solved.Ceiling);
        foreach (var j in _map.Columns)
            completed[j] = values[j];
        return new(Note(_map.PointOf(completed)), 0);
    }

    private Point Note(Point feasible)
    {
        if (_map.HidesVariables || !_engine.HasOnlyRows)
            _feasible[new(feasible.Elements, feasible.Amounts)] = true;
        return feasible;
    }

    // Each finite side of each row, and of each bound that fixes a binary variable.
    private LinearRule[] Rules()
    {
        var bounds = Program.Columns.Select((column, j) => new Row("", column.Lower, column.Upper, [j], [1]));
        List<LinearRule> rules = [];
        foreach (var row in Program.Rows.Concat(bounds.Where(bound => bound.Lower > 0 || bound.Upper < 1)))
        {
            if (double.IsFinite(row.Upper))
                rules.Add(new(row.Columns, row.Coefficients, row.Upper));
            if (double.IsFinite(row.Lower))
                rules.Add(new(row.Columns, Array.ConvertAll(row.Coefficients, each => -each), -row.Lower));
        }
        return [.. rules];
    }

    private double[] MostAmounts()
    {
        const double WholeTolerance = 1e-6;
        var (lower, upper) = BoundPropagation.Of(_map.Program);
        double Most(int j) => Program.Columns[j].IsInteger ? Math.Floor(upper[j] + WholeTolerance) : upper[j];
        return Array.ConvertAll(_map.Columns, j => lower[j] < 0 ? double.PositiveInfinity : Most(j));
    }
}
