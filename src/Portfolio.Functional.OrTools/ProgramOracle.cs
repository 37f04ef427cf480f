using System.Collections.Concurrent;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// The solutions of a linear or integer program. A first solve, on the program's own objective, shows how dear a call is.
/// </summary>
internal sealed class ProgramOracle : Oracle
{
    private const double ThoroughWork = 3e10;

    // A search's call on the whole program may take a few times the first, within these.
    private const double BriefMultiple = 4;
    private const double LeastBrief = 4e8;
    private const double MostBrief = 2e9;

    // A search is limited by its work. These calls for each solution end it sooner where calls are very quick.
    private const int CallsEach = 400;

    // Thorough answers are remembered, since regret asks for each scenario's best again and again. This many weights are kept in all.
    private const long MostWeightsRemembered = 20_000_000;

    private readonly ElementMap _map;
    private readonly Engine _engine;
    private readonly Calls _calls;
    private readonly CancellationToken _cancellation;
    private readonly ConcurrentDictionary<(Point Weights, double Work), Answer> _remembered = [];

    // Solutions that the solver has completed. Asking again would give the same answer, slowly.
    private readonly ConcurrentDictionary<Point, bool> _feasible = [];

    /// <param name="map">The program and its elements.</param>
    /// <param name="engine">Its solver.</param>
    /// <param name="weights">The program's own objective, to be maximised.</param>
    /// <param name="cancellation">Cuts short every call.</param>
    public ProgramOracle(ElementMap map, Engine engine, double[] weights, CancellationToken cancellation)
        : base(map.Columns.Length)
    {
        _map = map;
        _engine = engine;
        _calls = new(map, engine);
        _cancellation = cancellation;
        var meter = Meter.Unlimited;
        var own = Optimize(new(weights) { Thorough = true, Work = ProgramTraits.FirstLook }, meter);
        CallCost = Math.Min(meter.Spent, MostBrief);

        // Other costs may bound a program that its own do not, so any solution will do to show that there is one.
        First = own.IsUnbounded ? Best(new double[Count]) : own;
        if (First.Point is null)
            return;
        var needsSolver = map.HidesVariables || !engine.HasOnlyRows;
        Program = new(_calls.Integers, IsHard: meter.Spent >= ProgramTraits.FirstLook)
        {
            MostAmounts = map.HasAmounts ? MostAmounts() : null,
            RelaxationCost = engine.Relax(_calls.For(new(weights)))?.Work,
            Rows = engine.HasOnlyRows ? Rows() : null,
            All = ProgramLister.All(map, needsSolver, candidate =>
                Complete(candidate, ProgramTraits.FirstLook, cancellation)
            ),
        };
    }

    /// <summary>Some solution, or the reason that there is none.</summary>
    public Answer First { get; }

    public override double CallCost { get; }

    public override ProgramTraits? Program { get; }

    // Rows can keep sets apart only if every element is binary.
    protected override bool Separates => !_map.HasAmounts;

    protected override object?[] Parts => [_engine];

    public override int? CallBudget(int k) => CallsEach * k;

    public override string? Violation(int[] set, Func<int, string> name) => Violation(new Point(set), name);

    public override string? Violation(Point point, Func<int, string> name)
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
        return answer.IsNone
            ? "no values of the other variables keep the program's rows"
            : "the solver gave up before it found values for the other variables";
    }

    /// <summary>The values of all the variables in a solution, or null if the solver finds none.</summary>
    public double[]? Variables(Point point) => Complete(point, ThoroughWork, default).Point?.Variables;

    /// <summary>Solutions with amounts are not sets, so they cannot be listed as such.</summary>
    public override IEnumerable<int[]> Enumerate(Meter meter)
    {
        if (!_map.HasAmounts)
            return base.Enumerate(meter);
        meter.GiveUp();
        return [];
    }

    protected override Answer Optimize(Query query, Meter meter)
    {
        if (!query.Thorough)
            return Ask(query, query.Work ?? Math.Clamp(BriefMultiple * CallCost, LeastBrief, MostBrief), meter);

        // The key borrows a point's equality for the weights.
        var key = (new Point([], query.Weights), query.Work ?? ThoroughWork);
        var isPlain = query is { FixesElements: false, Apart: null, Start: null };
        if (isPlain && _remembered.TryGetValue(key, out var known))
            return known;
        var answer = Ask(query, key.Item2, meter);
        if (answer is { Point: null, IsNone: false, IsUnbounded: false } && key.Item2 < ThoroughWork)
            answer = Ask(query, ThoroughWork, meter);
        if (answer is { Point: null, IsNone: false, IsUnbounded: false })
            return First.Point is { } any && query.Allows(any.Elements) ? Answer.Of(any, answer.Ceiling) : answer;

        // A call that was cut short must not stand in for one that is not.
        if (
            isPlain
            && !meter.Cancellation.IsCancellationRequested
            && (long)_remembered.Count * Count < MostWeightsRemembered
        )
            _remembered[key] = answer;
        return answer;
    }

    private Answer Ask(Query query, double work, Meter meter)
    {
        var whole = _calls.For(query);
        if (!meter.TryCall())
            return Answer.GaveUp(CeilingWithoutCall(whole, meter));
        var call = query.Near is { } near ? _calls.Within(whole, near, meter) : whole;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(_cancellation, meter.Cancellation);
        var solved = _engine.Solve(call with { Work = work, IsThorough = query.Thorough }, either.Token);
        meter.Charge(solved.Work);
        if (solved.IsUnbounded)
            return Answer.Unbounded;
        var needsCeiling = double.IsPositiveInfinity(solved.Ceiling) && query.Near is null;
        var ceiling = needsCeiling ? CeilingWithoutCall(whole, meter) : solved.Ceiling;

        // A locked variable is made positive, but a negative amount would keep the lock too, so the ceiling must allow for that.
        if (query.Locked.Any(e => _map[e] is { Lower: < 0, Upper: > 0, IsBinary: false }))
            ceiling = CeilingWithoutCall(_calls.For(query with { Locked = [] }), meter);
        if (solved.Values is not { } values)
            return Answer.GaveUp(ceiling);
        var found = Note(_map.PointOf(values));
        var weight = found.Total(query.Weights);
        return Answer.Of(found, ceiling == solved.Ceiling && solved.IsOptimal ? weight : Math.Max(ceiling, weight)) with
        {
            Passed = [.. solved.Passed.Select(_map.PointOf).Where(point => !point.Equals(found)).Select(Note)],
        };
    }

    // The linear relaxation's value, or failing that, what the variables' own bounds allow.
    private double CeilingWithoutCall(Call call, Meter meter)
    {
        var relaxed = _engine.Relax(call);
        meter.Charge(relaxed?.Work ?? 0);
        var byBounds = call.Weights.Select(
            (weight, j) => weight == 0 ? 0 : weight * (weight > 0 ? call.Upper[j] : call.Lower[j])
        );
        return Math.Min(relaxed?.Ceiling ?? double.PositiveInfinity, byBounds.Sum());
    }

    private Answer Complete(Point point, double work, CancellationToken cancellation)
    {
        var values = _map.ByColumn(point.Dense(Count));
        if (_engine.HasOnlyRows && !_map.HidesVariables)
            return _map.Program.Violation(values) is null ? Answer.Of(_map.PointOf(values), 0) : Answer.None;
        var solved = _engine.Solve(_calls.Completing(point, isExact: true) with { Work = work }, cancellation);
        if (solved.Values is null && _map.Columns.Any(j => values[j] != Math.Round(values[j])))
            solved = _engine.Solve(_calls.Completing(point, isExact: false) with { Work = work }, cancellation);
        if (solved.Values is not { } completed)
            return Answer.GaveUp(solved.Ceiling);
        foreach (var j in _map.Columns)
            completed[j] = values[j];
        return Answer.Of(Note(_map.PointOf(completed)), 0);
    }

    private Point Note(Point feasible)
    {
        if (_map.HidesVariables || !_engine.HasOnlyRows)
            _feasible[new(feasible.Elements, feasible.Amounts)] = true;
        return feasible;
    }

    private ProgramRows Rows()
    {
        const double WorkPerCoefficient = 5;
        var program = _map.Program;

        // A search that could use the solver's tolerance would gain by breaking rows a little, again and again.
        const double ShareOfTolerance = 1e-4;
        Point? PointOf(double[] values)
        {
            var fits = Array.TrueForAll(program.Rows, row => row.Holds(values, program.Columns, ShareOfTolerance));
            return fits && program.Cleaned(values) is { } cleaned ? Note(_map.PointOf(cleaned)) : null;
        }
        return new(
            Array.ConvertAll(program.Columns, column => column.Lower),
            Array.ConvertAll(program.Columns, column => column.Upper),
            PointOf,
            WorkPerCoefficient * (program.NonZeros + 2 * program.Columns.Length)
        );
    }

    private double[] MostAmounts()
    {
        var (lower, upper) = BoundPropagation.Of(_map.Program);
        return Array.ConvertAll(_map.Columns, j => lower[j] < 0 ? double.PositiveInfinity : upper[j]);
    }
}
