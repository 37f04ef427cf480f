namespace Portfolio.Functional;

/// <summary>
/// One call of an oracle under rules: the heaviest set that satisfies some inequalities, which join the relaxation only when
/// they are broken. Most elements are settled by the first relaxation, so it branches on a core of the doubtful ones, and
/// widens the core until no element outside it could do better.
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
    private const int FirstCore = 48;
    private const int CoreGrowth = 3;
    private const int MostRows = 48;
    private const int MostDepth = 2000;

    // A value this near 0 or 1 is whole.
    private const double Whole = 1e-6;

    // Relative to the largest weight: what breaks ties, and the least gain that counts.
    private const double Nudge = 1e-12;
    private const double Precision = 1e-9;

    private readonly double _scale = query.Weights.Max(Math.Abs) is > 0 and var largest ? largest : 1;
    private readonly bool _wholeWeights = Array.TrueForAll(query.Weights, double.IsInteger);
    private int[]? _best;
    private double _bestWeight = double.NegativeInfinity;
    private bool _complete;

    /// <param name="known">A solution to beat, if there is one.</param>
    public Answer Run(int[]? known)
    {
        if (known is not null)
            (_best, _bestWeight) = (known, known.Total(query.Weights));
        var root = new Relaxation(
            this,
            Sets.All(query.Weights.Length).Minus(query.Locked).Minus(query.Banned),
            query.Locked
        );
        var (bound, _) = root.Solve();
        if (!CanBeat(bound))
            return new(_best, _bestWeight);

        // Moving an element off the side that its reduced weight favours costs at least that much of the bound.
        var (reduced, binding) = (root.Simplex.Reduced, root.Simplex.Binding.ToArray());
        var doubt = Array.ConvertAll(reduced, weight => -Math.Abs(weight));
        var ceiling = bound;
        for (long size = FirstCore; CanBeat(ceiling) && meter.HasWork; size *= CoreGrowth)
        {
            int[] order =
            [
                .. Sets.Descending(doubt)
                    .TakeWhile(j => CanBeat(bound + doubt[j]))
                    .Take((int)Math.Min(size + 1, int.MaxValue)),
            ];
            var core = Sets.Sorted(order.Take((int)Math.Min(size, int.MaxValue)));
            var taken = root.Elements.Pick(Array.FindAll(Sets.All(reduced.Length), j => reduced[j] > 0).Minus(core));
            var part = new Relaxation(this, root.Elements.Pick(core), taken.With(query.Locked));
            _complete = true;
            if (binding.All(part.Add))
                Branch(part, 0);
            if (!_complete)
                break;
            ceiling = order.Length > size ? bound + doubt[order[^1]] : double.NegativeInfinity;
        }
        return new(_best, CanBeat(ceiling) ? ceiling : _bestWeight);
    }

    private bool CanBeat(double bound) =>
        bound > _bestWeight + Math.Max(_wholeWeights ? 0.5 : 0, _scale * (Precision + Nudge * (_best?.Length ?? 0)));

    private void Branch(Relaxation part, int depth)
    {
        if (!meter.HasWork || depth > MostDepth)
        {
            _complete = false;
            return;
        }
        var (simplex, (bound, fractional)) = (part.Simplex, part.Solve());
        if (!CanBeat(bound))
            return;
        if (fractional is not { } chosen)
        {
            _complete = false;
            return;
        }
        List<int> settled = [chosen];
        for (var j = 0; j < part.Elements.Length; j++)
        {
            if (j == chosen || !simplex.IsFree(j) || CanBeat(bound - Math.Abs(simplex.Reduced[j])))
                continue;
            settled.Add(j);
            simplex.Limit(j, simplex.Reduced[j] > 0 ? 1 : 0, simplex.Reduced[j] > 0 ? 1 : 0);
        }
        for (var value = 1; value >= 0 && CanBeat(bound); value--)
        {
            simplex.Limit(chosen, value, value);
            Branch(part, depth + 1);
        }
        foreach (var j in settled)
            simplex.Limit(j, 0, 1);
    }

    /// <summary>The linear relaxation over some elements, with some others taken and the rest left out.</summary>
    private sealed class Relaxation(BranchAndCut search, int[] elements, int[] taken)
    {
        private readonly double _takenWeight = taken.Total(search.Weights);

        public int[] Elements => elements;

        public DualSimplex Simplex { get; } = new(search.Weights.Pick(elements), Nudge * search._scale, search.Meter);

        public bool Add(Inequality row)
        {
            var (columns, coefficients) = (new List<int>(), new List<double>());
            for (int i = 0, j = 0; i < row.Elements.Length && j < elements.Length; )
            {
                var (own, other) = (row.Elements[i], elements[j]);
                if (own == other)
                {
                    columns.Add(j);
                    coefficients.Add(row.Coefficients[i]);
                }
                (i, j) = (i + (own <= other ? 1 : 0), j + (own >= other ? 1 : 0));
            }
            search.Meter.Charge(Cost.Step * (row.Elements.Length + elements.Length + Cost.Lookup * 3));
            return Simplex.Add(row, [.. columns], [.. coefficients], row.Limit - row.Total(taken));
        }

        /// <summary>Solves, adding what is broken, and notes any solution. Returns a true bound, and a column to branch on.</summary>
        public (double Bound, int? Fractional) Solve()
        {
            Simplex.Prune(MostRows);
            while (true)
            {
                var (bound, solved) = Simplex.Solve();
                if (!search.CanBeat(bound += _takenWeight))
                    return (bound, null);
                var (point, values, fractional) = Point();
                var cuts = solved ? search.Cuts(point, values, fractional is null) : [];
                if (!Array.TrueForAll(cuts, Add))
                    return (double.NegativeInfinity, null);
                if (cuts.Length == 0 || search.Meter.Progress > 2)
                    return (
                        bound,
                        fractional
                            ?? Enumerable
                                .Range(0, elements.Length)
                                .Where(Simplex.IsFree)
                                .Select(j => (int?)j)
                                .FirstOrDefault()
                    );
            }
        }

        // Heavy elements decide most, so the one to branch on is the heaviest for how far it is from whole.
        private (int[] Elements, double[] Values, int? Fractional) Point()
        {
            var (point, values) = (new List<int>(taken), new List<double>(Sets.Filled(taken.Length, 1)));
            var (fractional, most) = ((int?)null, 0.0);
            for (var j = 0; j < elements.Length; j++)
            {
                if (Simplex.Value(j) is var value && value <= Whole)
                    continue;
                point.Add(elements[j]);
                values.Add(value);
                if (
                    value < 1 - Whole
                    && Simplex.IsFree(j)
                    && (Math.Min(value, 1 - value) + 0.1)
                        * (Math.Abs(search.Weights[elements[j]]) + 0.01 * search._scale)
                        is var merit
                    && merit > most
                )
                    (fractional, most) = (j, merit);
            }
            return ([.. point], [.. values], fractional);
        }
    }

    private double[] Weights => query.Weights;

    private Meter Meter => meter;

    private Inequality[] Cuts(int[] point, double[] values, bool whole)
    {
        meter.Charge(Cost.Lookup * (20 + 3 * point.Length));
        Inequality[] cuts = [.. broken(point, values)];
        if (cuts.Length > 0 || !whole)
            return cuts;
        var set = Sets.Sorted(point);
        if (refusal(set) is { } cut)
            return [cut];
        if (set.Total(query.Weights) > _bestWeight)
            (_best, _bestWeight) = (set, set.Total(query.Weights));
        return [];
    }
}
