using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Lists the heavy sets that satisfy some inequalities, in one tree of branch and bound. Unlike <see cref="BranchAndCut"/>, it goes on
/// below a solution, and ends a branch only when its bound is under a floor. Each node starts from the last one's basis, so it takes
/// microseconds where a solver's call takes milliseconds. It branches by pseudo-costs (Bénichou et al., 1971).
/// </summary>
internal sealed class HeaviestSets
{
    // Beyond this many rows of the tableau, the inequalities that do not bind are dropped. So many broken ones join at a time.
    private const int MostRows = 24;
    private const int RowsAtOnce = 8;

    // A value this near 0 or 1 counts as whole, and a row that is broken by this share of its largest coefficient as kept.
    private const double Tolerance = 1e-6;

    // Relative to the largest weight: what breaks the simplex method's ties, and the least loss that branching expects.
    private const double Perturbation = 1e-12;
    private const double LeastLoss = 1e-6;

    private readonly double[] _weights;
    private readonly Inequality[] _rows;
    private readonly double[] _rowSizes;
    private readonly (int Row, double Coefficient)[][] _terms;
    private readonly double[] _excess;
    private readonly double _scale;
    private readonly int _most;

    // For each value and element: the bound lost for each unit that branches have moved it there, and how often they have.
    private readonly (double Sum, int Count)[][] _losses;
    private readonly List<int[]> _found = [];
    private readonly HashSet<int[]> _seen = new(Sets.Comparer);
    private Meter _meter = Meter.Unlimited;
    private double _floor;
    private bool _gaveUp;

    /// <param name="weights">One for each element.</param>
    /// <param name="rows">What every set must satisfy.</param>
    /// <param name="most">It gives up once it has found so many sets.</param>
    public HeaviestSets(double[] weights, Inequality[] rows, int most)
    {
        (_weights, _rows, _most) = (weights, rows, most);
        _rowSizes = Array.ConvertAll(rows, row => row.Coefficients.Append(double.Epsilon).Max(Math.Abs));
        var terms = Array.ConvertAll(weights, _ => new List<(int, double)>());
        for (var i = 0; i < rows.Length; i++)
        for (var at = 0; at < rows[i].Elements.Length; at++)
            terms[rows[i].Elements[at]].Add((i, rows[i].Coefficients[at]));
        _terms = Array.ConvertAll(terms, own => own.ToArray());
        _excess = new double[rows.Length];
        _scale = weights.Append(double.Epsilon).Max(Math.Abs);
        _losses = [new (double, int)[weights.Length], new (double, int)[weights.Length]];
    }

    /// <summary>The sets that have been found, heaviest first. They keep the rows to within a tolerance.</summary>
    public IEnumerable<int[]> Found => _found.OrderByDescending(set => set.Total(_weights));

    /// <summary>Adds the sets that weigh more than a finite floor, and says whether it has found them all.</summary>
    public bool ListAbove(double floor, Meter meter)
    {
        (_floor, _meter, _gaveUp) = (floor, meter, false);
        Branch(new(_weights, Perturbation * _scale, _meter));
        return !_gaveUp;
    }

    // Searches below a node. Returns its bound, or the floor if that is more.
    [MethodImpl(Lanes.Hot)]
    private double Branch(DualSimplex simplex)
    {
        var bound = Relax(simplex);
        if (bound <= _floor)
            return _floor;
        var fractional = Fractional(simplex);

        // Below this node, an element stays where its reduced weight puts it if moving it would lose too much.
        List<int> fixedHere = [];
        for (var e = 0; e < _weights.Length; e++)
        {
            if (!simplex.IsFree(e) || bound - Math.Abs(simplex.Reduced[e]) > _floor)
                continue;
            fixedHere.Add(e);
            simplex.Fix(e, simplex.Reduced[e] > 0 ? 1 : 0);
        }

        if ((fractional ?? RecordAndPickFree(simplex)) is { } element)
        {
            fixedHere.Add(element);
            var relaxed = simplex.Value(element);
            var first = relaxed >= 0.5 ? 1 : 0;
            for (var turn = 0; turn < 2; turn++)
            {
                var value = first ^ turn;
                simplex.Fix(element, value);
                var loss = bound - Branch(simplex);
                if (fractional is not null)
                    Learn(ref _losses[value][element], loss / Math.Abs(value - relaxed));
            }
        }
        foreach (var e in fixedHere)
            simplex.Free(e);
        return bound;
    }

    private static void Learn(ref (double Sum, int Count) losses, double loss) =>
        losses = (losses.Sum + loss, losses.Count + 1);

    // The bound once no row is broken. It is −∞ if nothing is feasible, or if the search has to give up.
    [MethodImpl(Lanes.Hot)]
    private double Relax(DualSimplex simplex)
    {
        simplex.Prune(MostRows);
        while (!_gaveUp && _meter.HasWork && _found.Count < _most)
        {
            var (bound, isSolved) = simplex.Solve(_floor);
            if (bound <= _floor)
                return bound;
            if (!isSolved)
                break;
            MeasureRows(simplex);
            var added = 0;
            for (; added < RowsAtOnce && TakeMostBroken() is { } row; added++)
                if (!simplex.TryAdd(row, row.Elements, row.Coefficients, row.Limit))
                    return double.NegativeInfinity;
            if (added == 0)
                return bound;
        }
        _gaveUp = true;
        return double.NegativeInfinity;
    }

    [MethodImpl(Lanes.Hot)]
    private void MeasureRows(DualSimplex simplex)
    {
        var steps = 2 * _rows.Length + 4 * _weights.Length;
        for (var i = 0; i < _rows.Length; i++)
            _excess[i] = -_rows[i].Limit;
        for (var e = 0; e < _weights.Length; e++)
        {
            var value = simplex.Value(e);
            if (value == 0)
                continue;
            steps += _terms[e].Length;
            foreach (var (row, coefficient) in _terms[e])
                _excess[row] += coefficient * value;
        }
        _meter.Charge(Cost.Step * steps);
    }

    [MethodImpl(Lanes.Hot)]
    private Inequality? TakeMostBroken()
    {
        var (worst, share) = (-1, Tolerance);
        for (var i = 0; i < _rows.Length; i++)
            if (_excess[i] > share * _rowSizes[i])
                (worst, share) = (i, _excess[i] / _rowSizes[i]);
        if (worst < 0)
            return null;
        _excess[worst] = 0;
        return _rows[worst];
    }

    // The fractional element with the greatest product of the losses that its two branches are expected to bring.
    [MethodImpl(Lanes.Hot)]
    private int? Fractional(DualSimplex simplex)
    {
        var (chosen, greatest) = (default(int?), double.NegativeInfinity);
        for (var e = 0; e < _weights.Length; e++)
        {
            var value = simplex.Value(e);
            if (value is <= Tolerance or >= 1 - Tolerance || !simplex.IsFree(e))
                continue;
            var product = Expected(_losses[0][e], value) * Expected(_losses[1][e], 1 - value);
            if (product > greatest)
                (chosen, greatest) = (e, product);
        }
        return chosen;
    }

    // A branch that has never been tried is expected to lose much, so that it soon is.
    private double Expected((double Sum, int Count) losses, double move) =>
        LeastLoss + move * (losses.Count == 0 ? 1 : losses.Sum / losses.Count / _scale);

    // Records the whole point, and gives an element that is still free. Those in the set come first, since they are fewer.
    private int? RecordAndPickFree(DualSimplex simplex)
    {
        var all = Sets.All(_weights.Length);
        var set = Array.FindAll(all, e => simplex.Value(e) > 0.5);
        _meter.Charge(Cost.Lookup * set.Length + 4 * Cost.Step * all.Length);
        if (_seen.Add(set))
            _found.Add(set);
        var free = Array.FindIndex(set, simplex.IsFree) is >= 0 and var at
            ? set[at]
            : Array.FindIndex(all, simplex.IsFree);
        return free < 0 ? null : free;
    }
}
