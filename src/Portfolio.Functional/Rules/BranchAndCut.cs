namespace Portfolio.Functional;

/// <summary>
/// One call of an oracle under rules: finds the heaviest set that satisfies some linear inequalities, by branch and cut
/// (Padberg and Rinaldi, 1991).
/// <para>
/// The linear relaxation lets each element be taken by any fraction from 0 to 1, so its optimum bounds the weight of every
/// set. It starts with no inequalities, and one joins it, as a cut, only when its optimum breaks that one. If the optimum is
/// fractional, a depth-first search takes one fractional element and then leaves it out. A branch ends when its bound cannot
/// beat the best solution found.
/// </para>
/// <para>
/// An element's reduced weight is its weight less the prices that the relaxation puts on the inequalities that it uses. Taking
/// an element whose reduced weight is negative, or leaving out one whose reduced weight is positive, lowers the bound by at
/// least its size. So the search branches only on a core of the elements whose reduced weights are nearest 0, and fixes the
/// rest (Balas and Zemel, 1980). The core grows until changing any element outside it would lose too much to beat the best
/// solution. If the work runs out first, the answer's ceiling is the bound on what was not searched.
/// </para>
/// </summary>
/// <param name="query">The weights and the fixed elements.</param>
/// <param name="broken">Some inequalities that a point breaks, given its positive elements and their values.</param>
/// <param name="refusal">For a set that breaks none of those: an inequality that shuts it out, or null if it is a solution.</param>
/// <param name="meter">The work allowed.</param>
internal sealed class BranchAndCut(
    Query query,
    Func<int[], double[], IEnumerable<Inequality>> broken,
    Func<int[], Inequality?> refusal,
    Meter meter
)
{
    // The size of the first core, and each later one's over the one before, so that the last takes most of the work.
    private const int FirstCore = 48;
    private const int CoreGrowth = 3;

    // A pivot's work grows with the tableau's rows, so beyond this many the inequalities that do not bind are dropped.
    private const int MostRows = 48;

    // Keeps the recursion within the stack.
    private const int MostDepth = 2000;

    // A relaxation goes on adding cuts after the work has run out, but only up to this multiple of the work.
    private const double MostOverrun = 2;

    // A value this near 0 or 1 counts as whole.
    private const double Integrality = 1e-6;

    // Relative to the largest weight: the most that the simplex method adds to a weight to break ties, and the least gain
    // that counts.
    private const double Perturbation = 1e-12;
    private const double Precision = 1e-9;

    // With whole weights, a better solution is better by at least 1. Asking for half of that leaves room for rounding.
    private const double LeastWholeGain = 0.5;

    // Added to the two factors of an element's priority for branching, so that neither alone can make it 0. The second is
    // relative to the largest weight.
    private const double FractionFloor = 0.1;
    private const double WeightFloor = 0.01;

    // Prices on the meter, beside the work that grows with the size: for adding an inequality, in steps, and for seeking cuts,
    // in lookups.
    private const double StepsPerInequality = 3 * Cost.Lookup;
    private const int LookupsPerPoint = 20;
    private const int LookupsPerElement = 3;

    private readonly double _scale = ScaleOf(query.Weights);
    private readonly bool _wholeWeights = Array.TrueForAll(query.Weights, double.IsInteger);
    private int[]? _best;
    private double _bestWeight = double.NegativeInfinity;

    // Whether some branch was left before its bound ruled it out.
    private bool _gaveUp;

    private double[] Weights => query.Weights;

    private Meter Meter => meter;

    /// <summary>The best solution found, and a ceiling on every solution's weight.</summary>
    /// <param name="known">A solution to beat, if there is one.</param>
    public Answer Run(int[]? known)
    {
        if (known is not null)
        {
            _best = known;
            _bestWeight = known.Total(query.Weights);
        }
        var free = Sets.All(query.Weights.Length).Minus(query.Locked).Minus(query.Banned);
        var root = new Relaxation(this, free, query.Locked);
        var (bound, _) = root.Solve();
        if (!CanBeat(bound))
            return new(_best, _bestWeight);

        var reduced = root.Simplex.Reduced;
        var binding = root.Simplex.Binding.ToArray();
        var favoured = Array.FindAll(Sets.All(reduced.Length), j => reduced[j] > 0);

        // What going against each column's reduced weight does to the bound, at best.
        var change = Array.ConvertAll(reduced, weight => -Math.Abs(weight));
        var ceiling = bound;
        for (long size = FirstCore; CanBeat(ceiling) && meter.HasWork; size *= CoreGrowth)
        {
            // The core, and after it the cheapest column to change outside it, if any is worth changing.
            int[] cheapest =
            [
                .. Sets.Descending(change)
                    .TakeWhile(j => CanBeat(bound + change[j]))
                    .Take((int)Math.Min(size + 1, int.MaxValue)),
            ];
            var core = Sets.Sorted(cheapest.Take((int)Math.Min(size, int.MaxValue)));
            var taken = free.Pick(favoured.Minus(core)).With(query.Locked);
            var overCore = new Relaxation(this, free.Pick(core), taken);
            if (overCore.TryAddAll(binding))
                Branch(overCore, depth: 0);
            if (_gaveUp)
                break;
            ceiling = cheapest.Length > size ? bound + change[cheapest[^1]] : double.NegativeInfinity;
        }
        return new(_best, CanBeat(ceiling) ? ceiling : _bestWeight);
    }

    private static double ScaleOf(double[] weights)
    {
        var largest = weights.Max(Math.Abs);
        return largest > 0 ? largest : 1;
    }

    private bool CanBeat(double bound)
    {
        var noise = _scale * (Precision + Perturbation * (_best?.Length ?? 0));
        return bound > _bestWeight + Math.Max(_wholeWeights ? LeastWholeGain : 0, noise);
    }

    private void Branch(Relaxation relaxation, int depth)
    {
        if (!meter.HasWork || depth > MostDepth)
        {
            _gaveUp = true;
            return;
        }
        var (bound, branchColumn) = relaxation.Solve();
        if (!CanBeat(bound))
            return;
        if (branchColumn is not { } column)
        {
            _gaveUp = true;
            return;
        }

        // Below this node, a column stays where its reduced weight puts it if moving it would lose too much.
        var simplex = relaxation.Simplex;
        List<int> fixedHere = [column];
        for (var j = 0; j < relaxation.Columns; j++)
        {
            if (j == column || !simplex.IsFree(j) || CanBeat(bound - Math.Abs(simplex.Reduced[j])))
                continue;
            fixedHere.Add(j);
            simplex.Fix(j, simplex.Reduced[j] > 0 ? 1 : 0);
        }
        for (var value = 1; value >= 0 && CanBeat(bound); value--)
        {
            simplex.Fix(column, value);
            Branch(relaxation, depth + 1);
        }
        foreach (var j in fixedHere)
            simplex.Free(j);
    }

    // Some inequalities that a point breaks. A whole point that breaks none is a solution, and is kept if it is the best yet.
    private Inequality[] CutOrAccept(int[] point, double[] values, bool isWhole)
    {
        meter.Charge(Cost.Lookup * (LookupsPerPoint + LookupsPerElement * point.Length));
        Inequality[] cuts = [.. broken(point, values)];
        if (cuts.Length > 0 || !isWhole)
            return cuts;
        var set = Sets.Sorted(point);
        if (refusal(set) is { } cut)
            return [cut];
        var weight = set.Total(query.Weights);
        if (weight > _bestWeight)
        {
            _best = set;
            _bestWeight = weight;
        }
        return [];
    }

    /// <summary>The linear relaxation with a column for each of some elements, with some others taken and the rest left out.</summary>
    private sealed class Relaxation(BranchAndCut search, int[] elements, int[] taken)
    {
        private readonly double _takenWeight = taken.Total(search.Weights);

        public int Columns => elements.Length;

        public DualSimplex Simplex { get; } =
            new(search.Weights.Pick(elements), Perturbation * search._scale, search.Meter);

        /// <summary>Adds inequalities in turn. Returns false, and stops, at one that no point can satisfy.</summary>
        public bool TryAddAll(Inequality[] rows) => Array.TrueForAll(rows, TryAdd);

        /// <summary>Solves and adds cuts until none is broken. Returns a true bound, and a column to branch on.</summary>
        public (double Bound, int? BranchColumn) Solve()
        {
            Simplex.Prune(MostRows);
            while (true)
            {
                var (boundOnColumns, solved) = Simplex.Solve();
                var bound = boundOnColumns + _takenWeight;
                if (!search.CanBeat(bound))
                    return (bound, null);
                var (point, values, fractional) = Point();
                var cuts = solved ? search.CutOrAccept(point, values, isWhole: fractional is null) : [];
                if (!TryAddAll(cuts))
                    return (double.NegativeInfinity, null);
                if (cuts.Length == 0 || search.Meter.Progress > MostOverrun)
                    return (bound, fractional ?? FirstFreeColumn());
            }
        }

        private bool TryAdd(Inequality row)
        {
            // Both lists of elements are sorted, so one pass finds those in common.
            List<int> columns = [];
            List<double> coefficients = [];
            for (int i = 0, j = 0; i < row.Elements.Length && j < elements.Length; )
            {
                var inRow = row.Elements[i];
                var inColumn = elements[j];
                if (inRow == inColumn)
                {
                    columns.Add(j);
                    coefficients.Add(row.Coefficients[i]);
                }
                i += inRow <= inColumn ? 1 : 0;
                j += inRow >= inColumn ? 1 : 0;
            }
            search.Meter.Charge(Cost.Step * (row.Elements.Length + elements.Length + StepsPerInequality));
            return Simplex.TryAdd(row, [.. columns], [.. coefficients], row.Limit - row.Total(taken));
        }

        private int? FirstFreeColumn()
        {
            for (var j = 0; j < elements.Length; j++)
                if (Simplex.IsFree(j))
                    return j;
            return null;
        }

        // The positive elements of the current point, their values, and the fractional column to branch on. Heavy elements
        // decide most, so that is the one with the greatest product of its weight and its distance from a whole number.
        private (int[] Elements, double[] Values, int? Fractional) Point()
        {
            var point = new List<int>(taken);
            var values = new List<double>(Sets.Filled(taken.Length, 1));
            int? fractional = null;
            var highestPriority = 0.0;
            for (var j = 0; j < elements.Length; j++)
            {
                var value = Simplex.Value(j);
                if (value <= Integrality)
                    continue;
                point.Add(elements[j]);
                values.Add(value);
                if (value >= 1 - Integrality || !Simplex.IsFree(j))
                    continue;
                var fraction = Math.Min(value, 1 - value) + FractionFloor;
                var weight = Math.Abs(search.Weights[elements[j]]) + WeightFloor * search._scale;
                if (fraction * weight > highestPriority)
                {
                    fractional = j;
                    highestPriority = fraction * weight;
                }
            }
            return ([.. point], [.. values], fractional);
        }
    }
}
