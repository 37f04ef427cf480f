using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Lays some of a sample's elements out in tiles, for <see cref="TileKernel"/>. A tile has a row for each of those elements,
/// which holds its values on <see cref="TileKernel.Draws"/> consecutive draws.
/// </summary>
internal sealed class Tiling
{
    /// <summary>The work of copying one value into a tile.</summary>
    public const double CopyCost = 4 * Cost.FloatAdd;

    // Packing a tile costs about as much as scoring this many solutions on it.
    private const int FewestForPacking = 48;

    // A packed tile has a place for every element, laid out or not, which saves looking up its row.
    private const int MostElementsPacked = 1 << 14;

    private const int CacheLine = 64;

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

    private bool CanPack => RowOf.Length <= MostElementsPacked;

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
    public TileScorer Scorer(ReadOnlySpan<float> tile, Baseline baseline, int solutions, float[] room) =>
        new(
            tile[..Size],
            this,
            baseline,
            solutions >= FewestForPacking && baseline.Shifts is null && CanPack ? InBytes(room) : []
        );

    /// <summary>Room for a tile in bytes, whether packed or screened.</summary>
    public float[] NewRoom() => new float[((CanPack ? RowOf.Length : Rows) + 1) * Lanes.Floats];

    /// <summary>All but a vector of an array, from the start of a cache line. A vector that lies across two lines takes two loads.</summary>
    public static Span<float> Aligned(float[] array)
    {
        // If the collector moves the array, only speed is lost.
        var address = Unsafe.ByteOffset(ref Unsafe.NullRef<float>(), ref array[0]);
        return array.AsSpan((int)(-address & (CacheLine - 1)) / sizeof(float), array.Length - Lanes.Floats);
    }

    public static Span<Vector512<byte>> InBytes(float[] room) =>
        MemoryMarshal.Cast<float, Vector512<byte>>(Aligned(room));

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
