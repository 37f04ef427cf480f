using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Limits the expected best score on a sparse table of scenarios with no negative value, such as shopping baskets.
/// <para>
/// Give each scenario an a in [0, 1] and a b ≥ 0. Let u be the greatest, over m, of (1 − a) × the sum of its m largest values
/// − b × C(m, 2). A solution that holds m of the scenario's elements then scores at most u + a × its score + b × C(m, 2) there.
/// The last two terms are never negative, so the best of k solutions is at most u plus their sum over all k. Taking means,
/// OPT ≤ E u + k × the greatest mean of those terms for one solution. Only u is counted once, so the bound is tight where few
/// scenarios give any solution more than an element or two.
/// </para>
/// <para>
/// That mean is a quadratic form, with a term for each element and each pair. It is limited as Gilmore and Lawler do: each
/// element gets its own term and half of its r − 1 heaviest pairs, where no solution has more than r elements, and the oracle
/// is called on those weights. Every a and b give a true bound, and subgradient steps look for good ones. The rest of the
/// argument is this project's own: see "Two proofs" in docs/guarantees.md.
/// </para>
/// </summary>
internal sealed class QuadraticBound
{
    // Subgradient steps. If the work does not pay for the fewest on the whole table, they are taken on a sample of its rows.
    private const int MostSteps = 100;
    private const int FewestSteps = 60;

    // The bound must be worked out once on the whole table. It is given up if that takes this many times the work allowed.
    private const double MostOverrun = 125;

    // A row's work is the square of its length plus this, which stands for the work that does not depend on its pairs.
    private const double RowOverhead = 4;

    // On a sample, scenarios of one length and about one popularity form a class, which shares its a and b. Lengths from this
    // on count as one, and popularities are graded on a logarithmic scale.
    private const int LongestDistinctLength = 24;
    private const int GradesPerDoubling = 2;

    // Keeps a logarithm's argument and a divisor from being zero.
    private const double Tiny = 1e-300;

    private readonly ScenarioModel _table;
    private readonly SparseCells _cells;
    private readonly Oracle _family;
    private readonly int _greatestSize;
    private readonly int _k;

    private readonly HeaviestPairs _pairs;

    // What each row adds to half the term of any pair that it holds.
    private readonly double[] _halfPairTerms;

    // Each row's values in descending order. It is empty if the values are all equal, and so need no sorting.
    private readonly double[][] _descending;

    private QuadraticBound(ScenarioModel table, Oracle family, int greatestSize, int k)
    {
        _table = table;
        _cells = table.Sparse!;
        _family = family;
        _greatestSize = greatestSize;
        _k = k;
        _halfPairTerms = new double[table.Rows];
        _pairs = new(_cells, Math.Max(0, greatestSize - 1), HeaviestPairs.SuitsMatrix(_cells));
        _descending = table.Sparse!.AreEqual
            ? []
            : Array.ConvertAll(Sets.All(table.Rows), row =>
                table.Sparse!.Values(row).ToArray().OrderDescending().ToArray()
            );
    }

    /// <summary>The bound, or null if the problem has no such table, its oracle's calls are limited, or it would take too long.</summary>
    public static double? Of(Instance instance, int k, double work)
    {
        var family = instance.Oracle;

        if (
            !instance.Goal.IsScore
            || instance.Model is not ScenarioModel { IsSparse: true, Cells: > 0, NonNegative: true } table
        )
            return null;
        if (family.IsSlow)
            return null;
        var passCost = PassCost(table.Sparse!);
        var callCost = family.CallCost + Cost.Lookup * table.Count;
        var greatestSize = HindsightBound.GreatestSize(family, Meter.Unlimited);
        if (passCost > MostOverrun * work)
            return null;
        var bound = new QuadraticBound(table, family, greatestSize, k);

        // This is the bound at a = 1 and b = 0, which the steps need not reach.
        var kTimesSingle = k * instance.Single.Ceiling;
        if (FewestSteps * passCost > work)
        {
            var stride = (int)Math.Ceiling(FewestSteps * passCost / work);
            return Math.Min(kTimesSingle, bound.FittedOnSample(stride));
        }
        var steps = (int)Math.Clamp(work / (passCost + callCost), FewestSteps, MostSteps);
        return Math.Min(kTimesSingle, bound.Descend(classOf: Sets.All(table.Rows), table.Rows, steps).Bound);
    }

    [MethodImpl(Lanes.Hot)]
    private static double PassCost(SparseCells cells)
    {
        var cost = 0.0;
        for (var row = 0; row < cells.Rows; row++)
        {
            var length = cells.Elements(row).Length + RowOverhead;
            cost += Cost.Step * length * length;
        }
        return cost;
    }

    // Fits each class's a and b on one row in so many, and then works out the bound once on all the rows.
    private double FittedOnSample(int stride)
    {
        var (classOf, classes) = Classify();
        var rows = Array.FindAll(Sets.All(_table.Rows), row => row % stride == 0);
        var sample = _table.Select(rows);
        var a = new double[classes];
        var b = new double[classes];
        if (sample.TotalWeight > 0)
        {
            var onSample = new QuadraticBound(sample, _family, _greatestSize, _k);
            (_, a, b) = onSample.Descend(classOf.Pick(rows), classes, FewestSteps);
        }
        return At(classOf, a, b, slopes: null);
    }

    // Numbers the classes in the order of their first rows. A row's popularity is the sum of its elements' means.
    [MethodImpl(Lanes.Hot)]
    private (int[] ClassOf, int Classes) Classify()
    {
        var numbers = new Dictionary<int, int>();
        var classOf = new int[_table.Rows];
        for (var row = 0; row < classOf.Length; row++)
        {
            var popularity = Tiny;
            foreach (var e in _cells.Elements(row))
                popularity += _table.Means[e];
            var length = Math.Min(LongestDistinctLength, _cells.Elements(row).Length);
            var grade = (int)Math.Floor(GradesPerDoubling * Math.Log2(popularity));
            var key = grade * (LongestDistinctLength + 1) + length;
            if (!numbers.TryGetValue(key, out classOf[row]))
                numbers[key] = classOf[row] = numbers.Count;
        }
        return (classOf, numbers.Count);
    }

    // The least bound that so many subgradient steps meet, and each class's a and b there.
    [MethodImpl(Lanes.Hot)]
    private (double Bound, double[] A, double[] B) Descend(int[] classOf, int classes, int steps)
    {
        // At a b of the highest value, a second element already adds nothing to u, so no more is of use.
        var highest = _table.Highest.Max();
        var a = new Parameters(classes, start: 0, most: 1);
        var b = new Parameters(classes, start: highest / 2, most: highest);
        var best = (Bound: double.PositiveInfinity, A: new double[classes], B: new double[classes]);
        var slopes = new Slopes(new double[classes], new double[classes]);
        for (var step = 0; step < steps; step++)
        {
            Array.Clear(slopes.InA);
            Array.Clear(slopes.InB);
            var bound = At(classOf, a.Values, b.Values, slopes);
            if (bound < best.Bound)
            {
                best.Bound = bound;
                a.Values.CopyTo(best.A, 0);
                b.Values.CopyTo(best.B, 0);
            }
            a.Step(slopes.InA, step, steps);
            b.Step(slopes.InB, step, steps);
        }
        return best;
    }

    // The bound at each class's a and b. Its slopes in them are added up, if they are wanted.
    [MethodImpl(Lanes.Hot)]
    private double At(int[] classOf, double[] a, double[] b, Slopes? slopes)
    {
        var (meanU, total) = (0.0, _table.TotalWeight);
        var weights = new double[_table.Count];
        for (var row = 0; row < classOf.Length; row++)
        {
            var (c, chance) = (classOf[row], _table.Weights[row] / total);
            var elements = _cells.Elements(row);
            var values = _cells.Values(row);
            var (u, slopeInA, slopeInB) = LeastU(_descending.Length > 0 ? _descending[row] : values, a[c], b[c]);
            meanU += chance * u;
            if (slopes is not null)
            {
                slopes.InA[c] += chance * slopeInA;
                slopes.InB[c] += chance * slopeInB;
            }
            for (var i = 0; i < values.Length; i++)
                weights[elements[i]] += chance * a[c] * values[i];
            _halfPairTerms[row] = chance * b[c] / 2;
        }
        var partners = _pairs.AddTo(weights, _halfPairTerms);
        var (solution, ceiling) = _family.Solve(new(weights), Meter.Unlimited);
        if (slopes is not null)
            AddSlopesOfSolution(solution ?? [], partners, classOf, slopes);
        return meanU + _k * ceiling;
    }

    // The u of a scenario with these values, and its slopes in a and b.
    [MethodImpl(Lanes.Inline)]
    private (double U, double SlopeInA, double SlopeInB) LeastU(ReadOnlySpan<double> descending, double a, double b)
    {
        var best = (U: 0.0, SlopeInA: 0.0, SlopeInB: 0.0);
        var score = 0.0;
        for (var m = 1; m <= Math.Min(_greatestSize, descending.Length); m++)
        {
            score += descending[m - 1];
            var needed = (1 - a) * score - b * m * (m - 1) / 2;
            if (needed > best.U)
                best = (needed, -score, -m * (m - 1) / 2.0);
        }
        return best;
    }

    // Adds the slopes of k times the weight of the oracle's solution.
    [MethodImpl(Lanes.Hot)]
    private void AddSlopesOfSolution(int[] solution, int[][] partners, int[] classOf, Slopes slopes)
    {
        var (slopeOfPairWith, total) = (new double[_table.Count], _table.TotalWeight);
        foreach (var e in solution)
        {
            foreach (var f in partners[e])
                slopeOfPairWith[f] = _k / 2.0;
            foreach (var row in _cells.RowsOfElements[e])
            {
                var elements = _cells.Elements(row);
                var (chance, inB) = (_table.Weights[row] / total, 0.0);
                for (var i = 0; i < elements.Length; i++)
                {
                    if (elements[i] == e)
                        slopes.InA[classOf[row]] += chance * _k * _cells.Values(row)[i];
                    inB += slopeOfPairWith[elements[i]];
                }
                slopes.InB[classOf[row]] += chance * inB;
            }
            foreach (var f in partners[e])
                slopeOfPairWith[f] = 0;
        }
    }

    /// <summary>The bound's slopes in each class's a and b.</summary>
    private sealed record Slopes(double[] InA, double[] InB);

    /// <summary>
    /// The a or the b of every class, between 0 and a limit. Each moves against a moving average of its slopes, divided by
    /// the root mean square of all its slopes so far, as in the Adam method. Rare and common classes then move equally fast.
    /// </summary>
    private sealed class Parameters(int classes, double start, double most)
    {
        // The first step, as a share of the range. Later ones shrink evenly to nothing.
        private const double FirstStepSize = 0.05;

        // The weight of the newest slope in the moving average.
        private const double Smoothing = 0.3;

        private readonly double[] _averageSlopes = new double[classes];
        private readonly double[] _summedSquares = new double[classes];

        public double[] Values { get; } = Sets.Filled(classes, start);

        [MethodImpl(Lanes.Hot)]
        public void Step(double[] slopes, int step, int steps)
        {
            var stepSize = most * FirstStepSize * (1 - (double)step / steps);
            for (var c = 0; c < slopes.Length; c++)
            {
                _averageSlopes[c] += Smoothing * (slopes[c] - _averageSlopes[c]);
                _summedSquares[c] += slopes[c] * slopes[c];
                var rootMeanSquare = Math.Sqrt(Tiny + _summedSquares[c] / (step + 1));
                Values[c] = Math.Clamp(Values[c] - stepSize * _averageSlopes[c] / rootMeanSquare, 0, most);
            }
        }
    }
}
