using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Inequalities by element, so that testing a point costs as much as its own elements' terms.</summary>
internal sealed class InequalityIndex
{
    // Relative to a row's largest coefficient. It is well above the relaxation's own, so that no row is added twice.
    private const double Tolerance = 1e-6;

    private readonly Inequality[] _rows;
    private readonly double[] _sizes;
    private readonly (int Row, double Coefficient)[][] _terms;

    // The rows that even the empty set breaks.
    private readonly int[] _demanding;

    public InequalityIndex(IEnumerable<Inequality> rows, int count)
    {
        _rows = [.. rows];
        _sizes = Array.ConvertAll(_rows, row => row.Coefficients.DefaultIfEmpty(1).Max(Math.Abs));
        _demanding = Array.FindAll(Sets.All(_rows.Length), i => _rows[i].Limit < 0);
        var owners = Sets.Owners(Array.ConvertAll(_rows, row => row.Elements), count);
        _terms = Array.ConvertAll(Sets.All(count), e => Array.ConvertAll(owners[e], i => (i, _rows[i].Total([e]))));
    }

    public bool Holds(int[] set) => Broken(set, null, 0) is null;

    /// <summary>The few that a point breaks by most.</summary>
    public IEnumerable<Inequality> Worst(int[] elements, double[] values, int wanted) =>
        Broken(elements, values, Tolerance)
            ?.OrderByDescending(row => row.Excess)
            .Take(wanted)
            .Select(row => _rows[row.Row])
        ?? [];

    [MethodImpl(Lanes.Hot)]
    private List<(int Row, double Excess)>? Broken(int[] elements, double[]? values, double tolerance)
    {
        var totals = _rows.Length <= 2048 ? stackalloc double[_rows.Length] : new double[_rows.Length];
        for (var i = 0; i < elements.Length; i++)
            foreach (var (row, coefficient) in _terms[elements[i]])
                totals[row] += coefficient * (values?[i] ?? 1);
        List<(int, double)>? broken = null;
        foreach (var row in _demanding)
            Test(row, totals, tolerance, ref broken);
        foreach (var e in elements)
        foreach (var (row, _) in _terms[e])
            Test(row, totals, tolerance, ref broken);
        return broken;
    }

    [MethodImpl(Lanes.Inline)]
    private void Test(int row, Span<double> totals, double tolerance, ref List<(int, double)>? broken)
    {
        if (totals[row] - _rows[row].Limit is var excess && excess > tolerance * _sizes[row])
            (broken ??= []).Add((row, excess / _sizes[row]));
        totals[row] = double.NegativeInfinity;
    }
}
