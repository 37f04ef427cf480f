using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Portfolio.Functional;

/// <summary>
/// Scores solutions on the 64 draws of one tile. In a bracket or a pool, values are small multiples of one unit, and no score is above
/// 255 units. The tile is then packed into bytes, so that adding an element takes one vector and not four.
/// </summary>
internal readonly ref struct TileScorer
{
    private const int Vectors = TileKernel.Draws / Lanes.Floats;

    private readonly ReadOnlySpan<Floats> _values;
    private readonly int[] _rowOf;
    private readonly double[]? _shifts;
    private readonly double _origin;
    private readonly ReadOnlySpan<Vector512<byte>> _packed;

    // What 1 stands for in a packed row, or 0 if the tile is not packed.
    private readonly float _unit;

    /// <param name="tile">The values.</param>
    /// <param name="tiling">Whose they are.</param>
    /// <param name="baseline">What the tile leaves out of them.</param>
    /// <param name="packed">Room for a vector for every element, or none to leave the tile as it is.</param>
    public TileScorer(ReadOnlySpan<float> tile, Tiling tiling, Baseline baseline, Span<Vector512<byte>> packed)
    {
        _values = ScoreKernel.Read(tile);
        _rowOf = tiling.RowOf;
        (_shifts, _origin) = (baseline.Shifts, baseline.Origin);
        _packed = packed;
        _unit = packed.IsEmpty ? 0 : Pack(_values, tiling.Elements, packed);
    }

    public bool IsPacked => _unit > 0;

    /// <summary>The scores, a quarter of the draws in each vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Score(int[] solution, out Floats a, out Floats b, out Floats c, out Floats d)
    {
        if (_unit > 0)
        {
            var packed = _packed;
            Vector512<byte> sums = default;
            var rest = solution.AsSpan();
            for (; rest.Length >= 4; rest = rest[4..])
                sums += packed[rest[0]] + packed[rest[1]] + (packed[rest[2]] + packed[rest[3]]);
            foreach (var e in rest)
                sums += packed[e];
            var lanes = sums.AsInt32();
            var lowest = Vector512.Create(0xFF);
            a = Vector512.ConvertToSingle(lanes & lowest) * _unit;
            b = Vector512.ConvertToSingle((lanes >>> 8) & lowest) * _unit;
            c = Vector512.ConvertToSingle((lanes >>> 16) & lowest) * _unit;
            d = Vector512.ConvertToSingle(lanes >>> 24) * _unit;
            return;
        }
        a = b = c = d = default;
        var values = _values;
        var rowOf = _rowOf;
        var (shifts, shift) = (_shifts, -_origin);
        foreach (var e in solution)
        {
            shift += shifts?[e] ?? 0;
            var row = values.Slice(rowOf[e] * Vectors, Vectors);
            a += row[0];
            b += row[1];
            c += row[2];
            d += row[3];
        }
        var offset = Vector512.Create((float)shift);
        (a, b, c, d) = (a + offset, b + offset, c + offset, d + offset);
    }

    // Returns the unit, or 0 if the tile does not fit. The unit is a whole number, so that both ways of adding are exact.
    // The four bytes of a 32-bit lane hold that lane of the row's four vectors.
    [MethodImpl(Lanes.Hot)]
    private static float Pack(ReadOnlySpan<Floats> values, int[] elements, Span<Vector512<byte>> packed)
    {
        const float LargestUnit = 1 << 16;
        var least = Vector512.Create(LargestUnit);
        foreach (var value in values)
        {
            if (Vector512.LessThanAny(value, Floats.Zero))
                return 0;
            least = Vector512.MinNative(least, Lanes.Select(Vector512.Equals(value, Floats.Zero), least, value));
        }
        var unit = LargestUnit;
        for (var lane = 0; lane < Lanes.Floats; lane++)
            unit = Math.Min(unit, least[lane]);
        if (!float.IsInteger(unit))
            return 0;

        // No score exceeds the total of all the rows.
        var most = Vector512.Create(byte.MaxValue * unit);
        foreach (var e in elements)
            packed[e] = default;
        for (var quarter = 0; quarter < Vectors; quarter++)
        {
            Floats total = default;
            for (var row = 0; row < elements.Length; row++)
            {
                var value = values[row * Vectors + quarter];
                var units = Vector512.ConvertToInt32Native(value * (1 / unit) + Vector512.Create(0.5f));
                if (Vector512.ConvertToSingle(units) * unit != value)
                    return 0;
                total += value;
                packed[elements[row]] |= (units << (8 * quarter)).AsByte();
            }
            if (Vector512.GreaterThanAny(total, most))
                return 0;
        }
        return unit;
    }
}
