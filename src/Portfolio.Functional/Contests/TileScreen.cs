using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Rules out solutions that reach a bar on none of a tile's draws, as nearly all opponents of a winning entry do. Each value is
/// rounded up to a whole number of units and held in a byte, so a limit on 64 scores takes a quarter of the work of the scores.
/// </summary>
internal readonly ref struct TileScreen
{
    private const int Vectors = TileKernel.Draws / Lanes.Floats;

    // The highest bar, in units. Sums stop at 255, which is above every bar.
    private const float HighestBar = 250;

    private readonly ReadOnlySpan<Vector512<byte>> _rows;
    private readonly int[] _rowOf;
    private readonly float _origin;
    private readonly float _perUnit;

    /// <param name="tile">The values.</param>
    /// <param name="tiling">Whose they are.</param>
    /// <param name="baseline">What the tile leaves out of them.</param>
    /// <param name="bars">Each draw's bar, from the baseline's origin.</param>
    /// <param name="room">At least a vector for each row.</param>
    [MethodImpl(Lanes.Hot)]
    public TileScreen(
        ReadOnlySpan<float> tile,
        Tiling tiling,
        Baseline baseline,
        ReadOnlySpan<float> bars,
        Span<Vector512<byte>> room
    )
    {
        var highest = float.NegativeInfinity;
        foreach (var bar in bars)
            highest = Math.Max(highest, bar);
        _rows = room;
        _rowOf = tiling.RowOf;
        _origin = (float)baseline.Origin;

        // Without a positive bar, every bar becomes 0 and nothing is ruled out.
        _perUnit = HighestBar / (_origin + highest) is > 0 and < float.PositiveInfinity and var perUnit ? perUnit : 0;
        var values = ScoreKernel.Read(tile);
        for (var row = 0; row < tiling.Rows; row++)
            room[row] = InUnits(
                values.Slice(row * Vectors, Vectors),
                (float)(baseline.Shifts?[tiling.Elements[row]] ?? 0),
                1
            );
    }

    /// <summary>The bars in units, rounded down with a unit to spare for the floats' own rounding.</summary>
    public Vector512<byte> Lowered(ReadOnlySpan<float> bars) => InUnits(ScoreKernel.Read(bars), _origin, -1);

    /// <summary>The position of the first solution that may reach one of the lowered bars, or the number of solutions.</summary>
    [MethodImpl(Lanes.Hot)]
    public int FirstThatMayReach(ReadOnlySpan<int[]> solutions, Vector512<byte> bars)
    {
        var rows = _rows;
        var rowOf = _rowOf;
        for (var i = 0; i < solutions.Length; i++)
        {
            Vector256<byte> lower = default;
            Vector256<byte> upper = default;
            foreach (var e in solutions[i])
            {
                ref readonly var row = ref rows[rowOf[e]];
                lower = Vector256.AddSaturate(lower, row.GetLower());
                upper = Vector256.AddSaturate(upper, row.GetUpper());
            }
            var reaching =
                Vector256.GreaterThanOrEqual(lower, bars.GetLower())
                | Vector256.GreaterThanOrEqual(upper, bars.GetUpper());
            if (reaching != Vector256<byte>.Zero)
                return i;
        }
        return solutions.Length;
    }

    // The four bytes of a 32-bit lane hold that lane of the row's four vectors.
    [MethodImpl(Lanes.Inline)]
    private Vector512<byte> InUnits(ReadOnlySpan<Vector512<float>> row, float shift, float extra)
    {
        Vector512<int> packed = default;
        for (var quarter = 0; quarter < Vectors; quarter++)
        {
            var units = (row[quarter] + Vector512.Create(shift)) * _perUnit + Vector512.Create(extra);
            units = Vector512.MinNative(Vector512.MaxNative(units, default), Vector512.Create((float)byte.MaxValue));
            packed |= Vector512.ConvertToInt32Native(units) << (8 * quarter);
        }
        return packed.AsByte();
    }
}
