using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Lays some of a sample's elements out in tiles, for <see cref="TileKernel"/>. A tile has a row for each of those elements,
/// which holds its values on <see cref="TileKernel.Draws"/> consecutive draws.
/// </summary>
internal sealed class Tiling
{
    // Packing a tile costs about as much as scoring this many solutions on it.
    private const int FewestForPacking = 48;

    private readonly int[] _elements;

    public Tiling(int[] elements, int count)
    {
        _elements = elements;
        RowOf = new int[count];
        for (var row = 0; row < elements.Length; row++)
            RowOf[elements[row]] = row;
    }

    /// <summary>Each element's row. It means nothing for an element that is not laid out.</summary>
    public int[] RowOf { get; }

    /// <summary>Each row's element.</summary>
    public int[] Elements => _elements;

    public int Rows => _elements.Length;

    /// <summary>How many values one tile holds.</summary>
    public int Size => Rows * TileKernel.Draws;

    /// <summary>Fills a tile with the draws from this one on, less their shifts.</summary>
    public void Lay(Sample sample, int firstDraw, Span<float> tile)
    {
        for (var row = 0; row < _elements.Length; row++)
        {
            var values = tile.Slice(row * TileKernel.Draws, TileKernel.Draws);
            values.Clear();
            sample.Add(_elements[row], 1, firstDraw, values);
        }
    }

    /// <summary>What scores about so many solutions on a tile. The room is the caller's own, and one thread's.</summary>
    public TileScorer Scorer(ReadOnlySpan<float> tile, Baseline baseline, int solutions, Vector512<byte>[] room) =>
        new(tile[..Size], RowOf, baseline, solutions >= FewestForPacking && baseline.Shifts is null ? room : []);

    public Vector512<byte>[] NewRoom() => new Vector512<byte>[Rows];

    /// <summary>
    /// A sample draws an element's values when they are first read. This reads each once, so that threads do not repeat
    /// that work.
    /// </summary>
    public void Prepare(Sample sample, Workers workers) =>
        workers.For(_elements.Length, row => sample.Add(_elements[row], 1, 0, stackalloc float[TileKernel.Draws]));
}

/// <summary>
/// The part of every score that is the same on all of a sample's draws. It is added in double precision and measured from one
/// solution's, so that scores near a million can still be told apart.
/// </summary>
internal sealed class Baseline(Sample sample, int[] reference)
{
    /// <summary>The elements' shifts, or null if they are all 0.</summary>
    public double[]? Shifts { get; } = sample.Shifts.AsSpan().ContainsAnyExcept(0) ? sample.Shifts : null;

    public double Origin { get; } = reference.Total(sample.Shifts);

    /// <summary>How far the rounding of those sums can move a score. It is above 0.</summary>
    public float Rounding { get; } = (float)(1e-14 * reference.Sum(e => Math.Abs(sample.Shifts[e]))) + float.Epsilon;
}
