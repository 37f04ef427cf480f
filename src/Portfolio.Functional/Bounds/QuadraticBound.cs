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
    private const int MostSteps = 400;
    private const int FewestSteps = 60;

    // The bound must be worked out once on the whole table. It is given up if that takes this many times the work allowed.
    private const double MostOverrun = 50;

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
    private readonly int[][] _rowsOf;
    private readonly HeaviestPairs _pairs;

    // Each row's values in descending order. It is empty if the values are all equal, and so need no sorting.
    private readonly double[][] _descending;

    private QuadraticBound(ScenarioModel table, Oracle family, int greatestSize, int k)
    {
        _table = table;
        _cells = table.Sparse!;
        _family = family;
        _greatestSize = greatestSize;
        _k = k;
        _rowsOf = table.Sparse!.RowsOfElements();
        _pairs = new(_cells, _rowsOf, Math.Max(0, greatestSize - 1), HeaviestPairs.SuitsMatrix(_cells));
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
        var passCost = Sets.All(table.Rows).Sum(row => RowCost(table.Sparse!.Elements(row).Length));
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

    private static double RowCost(int length) => Cost.Step * (length + RowOverhead) * (length + RowOverhead);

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
        return At(a.Pick(classOf), b.Pick(classOf)).Bound;
    }

    // Numbers the classes in the order of their first rows. A row's popularity is the sum of its elements' means.
    private (int[] ClassOf, int Classes) Classify()
    {
        var numbers = new Dictionary<(int Length, int Grade), int>();
        var classOf = new int[_table.Rows];
        for (var row = 0; row < classOf.Length; row++)
        {
            var popularity = Tiny;
            foreach (var e in _cells.Elements(row))
                popularity += _table.Means[e];
            var length = Math.Min(LongestDistinctLength, _cells.Elements(row).Length);
            var grade = (int)Math.Floor(GradesPerDoubling * Math.Log2(popularity));
            numbers.TryAdd((length, grade), numbers.Count);
            classOf[row] = numbers[(length, grade)];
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
        var best = (Bound: double.PositiveInfinity, A: a.Values, B: b.Values);
        for (var step = 0; step < steps; step++)
        {
            var (bound, slopes) = At(a.Values.Pick(classOf), b.Values.Pick(classOf));
            if (bound < best.Bound)
                best = (bound, [.. a.Values], [.. b.Values]);
            a.Step(SumByClass(slopes.InA, classOf, classes), step, steps);
            b.Step(SumByClass(slopes.InB, classOf, classes), step, steps);
        }
        return best;
    }

    [MethodImpl(Lanes.Hot)]
    private double[] SumByClass(double[] slopes, int[] classOf, int classes)
    {
        var sums = new double[classes];
        for (var row = 0; row < classOf.Length; row++)
            sums[classOf[row]] += _table.Weights[row] * slopes[row];
        return sums;
    }

    // The bound at each scenario's a and b, and its slopes in them.
    [MethodImpl(Lanes.Hot)]
    private (double Bound, Slopes Slopes) At(double[] a, double[] b)
    {
        var slopes = new Slopes(new double[a.Length], new double[a.Length]);
        var meanU = 0.0;
        var weights = new double[_table.Count];

        // What each row adds to half the term of any pair that it holds.
        var halfPairTerms = new double[a.Length];
        for (var row = 0; row < a.Length; row++)
        {
            var chance = _table.Weights[row] / _table.TotalWeight;
            var elements = _cells.Elements(row);
            ReadOnlySpan<double> values = _cells.Values(row);
            var (u, slopeInA, slopeInB) = LeastU(_descending.Length > 0 ? _descending[row] : values, a[row], b[row]);
            meanU += chance * u;
            slopes.InA[row] = slopeInA;
            slopes.InB[row] = slopeInB;
            for (var i = 0; i < values.Length; i++)
                weights[elements[i]] += chance * a[row] * values[i];
            halfPairTerms[row] = chance * b[row] / 2;
        }
        var partners = _pairs.AddTo(weights, halfPairTerms);
        var (solution, ceiling) = _family.Solve(new(weights), Meter.Unlimited);
        AddSlopesOfSolution(solution ?? [], partners, slopes);
        return (meanU + _k * ceiling, slopes);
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
    private void AddSlopesOfSolution(int[] solution, int[][] partners, Slopes slopes)
    {
        var slopeOfPairWith = new double[_table.Count];
        foreach (var e in solution)
        {
            foreach (var f in partners[e])
                slopeOfPairWith[f] = _k / 2.0;
            foreach (var row in _rowsOf[e])
            {
                var elements = _cells.Elements(row);
                for (var i = 0; i < elements.Length; i++)
                {
                    if (elements[i] == e)
                        slopes.InA[row] += _k * _cells.Values(row)[i];
                    slopes.InB[row] += slopeOfPairWith[elements[i]];
                }
            }
            foreach (var f in partners[e])
                slopeOfPairWith[f] = 0;
        }
    }

    /// <summary>The bound's slopes in each scenario's a and b, each divided by the scenario's probability.</summary>
    private readonly record struct Slopes(double[] InA, double[] InB);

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
