using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Inequalities by element, so that testing a point costs as much as its own elements' terms.</summary>
internal sealed class InequalityIndex
{
    // Relative to a row's largest coefficient. It is well above the relaxation's own, so that no row is added twice.
    private const double Tolerance = 1e-6;

    // So many rows' totals take 16 KB, which is safe on the stack.
    private const int MostOnStack = 2048;

    private readonly Inequality[] _rows;

    // The size of each row's largest coefficient.
    private readonly double[] _sizes;

    // For each element, the rows that it appears in.
    private readonly (int Row, double Coefficient)[][] _terms;

    // These must be tested even when a point has none of their elements.
    private readonly int[] _brokenByEmptySet;

    public InequalityIndex(IEnumerable<Inequality> rows, int count)
    {
        _rows = [.. rows];
        _sizes = Array.ConvertAll(_rows, row => row.Coefficients.DefaultIfEmpty(1).Max(Math.Abs));
        _brokenByEmptySet = Array.FindAll(Sets.All(_rows.Length), i => _rows[i].Limit < 0);
        var owners = Sets.Owners(Array.ConvertAll(_rows, row => row.Elements), count);
        _terms = Array.ConvertAll(Sets.All(count), e => Array.ConvertAll(owners[e], i => (i, _rows[i].Total([e]))));
    }

    public bool Holds(int[] set) => Broken(set, values: null, tolerance: 0) is null;

    /// <summary>At most so many of the inequalities that a point breaks, the most broken first.</summary>
    public IEnumerable<Inequality> Worst(int[] elements, double[] values, int wanted)
    {
        if (Broken(elements, values, Tolerance) is not { } broken)
            return [];
        return broken.OrderByDescending(row => row.Excess).Take(wanted).Select(row => _rows[row.Row]);
    }

    // Without values, each element counts once. It returns null if no row is broken, so that the usual case allocates nothing.
    [MethodImpl(Lanes.Hot)]
    private List<(int Row, double Excess)>? Broken(int[] elements, double[]? values, double tolerance)
    {
        var totals = _rows.Length <= MostOnStack ? stackalloc double[_rows.Length] : new double[_rows.Length];
        for (var i = 0; i < elements.Length; i++)
            foreach (var (row, coefficient) in _terms[elements[i]])
                totals[row] += coefficient * (values?[i] ?? 1);
        List<(int, double)>? broken = null;
        foreach (var row in _brokenByEmptySet)
            Test(row, totals, tolerance, ref broken);
        foreach (var e in elements)
        foreach (var (row, _) in _terms[e])
            Test(row, totals, tolerance, ref broken);
        return broken;
    }

    [MethodImpl(Lanes.Inline)]
    private void Test(int row, Span<double> totals, double tolerance, ref List<(int, double)>? broken)
    {
        var excess = totals[row] - _rows[row].Limit;
        if (excess > tolerance * _sizes[row])
        {
            broken ??= [];
            broken.Add((row, excess / _sizes[row]));
        }

        // A row is met once for each of its elements in the point. This keeps it from being listed again.
        totals[row] = double.NegativeInfinity;
    }
}
