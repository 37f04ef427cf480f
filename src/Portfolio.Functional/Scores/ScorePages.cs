using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// The known scores of some solutions. A search meets millions and drops most after a few scores, so a solution's page is a stretch
/// of a shared array and not an object that the collector must trace. It is not safe for two threads at once.
/// </summary>
/// <param name="rows">The number of scenarios.</param>
/// <param name="comparer">When two solutions are the same.</param>
internal sealed class ScorePages<TSolution>(int rows, IEqualityComparer<TSolution> comparer)
{
    private const int LongestShared = 1 << 14;

    private readonly Dictionary<Key, ScorePage> _pages = new(
        EqualityComparer<Key>.Create(
            (a, b) => Candidate<TSolution>.AreSame(comparer, a.Solution, b.Solution),
            key => key.Hash
        )
    );
    private double[] _shared = [];
    private int _used;

    public int Count => _pages.Count;

    /// <summary>A solution's page, with room for so many more scores. It is valid until the next call.</summary>
    public ref ScorePage Open(Candidate<TSolution> solution, int more)
    {
        ref var page = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _pages,
            new(solution.Solution, solution.GetHashCode()),
            out _
        );
        if (page.LengthFor(more, rows) is var length && length > page.Length)
            page.MoveTo(Take(length), isWhole: length == rows);
        return ref page;
    }

    /// <summary>Forgets all but the pages that are kept.</summary>
    public void Trim()
    {
        var kept = _pages.Where(page => page.Value.IsKept).ToArray();
        _pages.Clear();
        (_shared, _used) = ([], 0);
        foreach (var (key, page) in kept)
            _pages[key] = page.Detached();
    }

    private ArraySegment<double> Take(int length)
    {
        if (length > LongestShared / 16)
            return new double[length];
        if (_used + length > _shared.Length)
            (_shared, _used) = (
                GC.AllocateUninitializedArray<double>(Math.Clamp(2 * _shared.Length, length, LongestShared)),
                0
            );
        _used += length;
        return new(_shared, _used - length, length);
    }

    private readonly record struct Key(TSolution Solution, int Hash);
}

/// <summary>
/// One solution's scores, with NaN for those that are not known. It is a hash table of rows and scores, side by side, until a whole
/// column would be no longer. So memory stays in proportion to the calls.
/// </summary>
internal struct ScorePage
{
    private ArraySegment<double> _cells;
    private int _count;
    private bool _isWhole;

    public bool IsKept { get; set; }

    public readonly int Length => _cells.Count;

    /// <summary>The cells that it needs with so many more scores, of so many rows.</summary>
    public readonly int LengthFor(int more, int rows) =>
        _isWhole ? rows : (int)Math.Min(rows, 2L * BitOperations.RoundUpToPowerOf2((uint)((_count + more) * 1.2)));

    /// <summary>The place of a row's score, which is made if there is none.</summary>
    [MethodImpl(Lanes.Inline)]
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public ref double At(int row)
    {
        var cells = _cells.AsSpan();
        if (_isWhole)
            return ref cells[row];
        var at = (int)((uint)row * 0x9E3779B9 >> 8) * 2 & (cells.Length - 1);
        while (cells[at] != row && !double.IsNaN(cells[at]))
            at = (at + 2) & (cells.Length - 1);
        _count += cells[at] == row ? 0 : 1;
        cells[at] = row;
        return ref cells[at + 1];
    }

    public void MoveTo(ArraySegment<double> cells, bool isWhole)
    {
        var old = _cells.AsSpan();
        cells.AsSpan().Fill(double.NaN);
        (_cells, _count, _isWhole) = (cells, 0, isWhole);
        for (var at = 0; at < old.Length; at += 2)
            if (!double.IsNaN(old[at]))
                At((int)old[at]) = old[at + 1];
    }

    /// <summary>The same page in an array of its own, so that it keeps no others alive.</summary>
    public readonly ScorePage Detached() =>
        Length == _cells.Array?.Length ? this : this with { _cells = _cells.AsSpan().ToArray() };
}
