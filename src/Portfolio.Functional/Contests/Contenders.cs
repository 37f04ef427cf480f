using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>The draws on which a portfolio's best entry can still win a prize, with how many opponents have beaten or matched it.</summary>
internal sealed class Contenders(Tiling tiling)
{
    private const int Draws = TileKernel.Draws;

    // After the values, a tile has two rows of bars, just above and just below the entry's score, and two of counts.
    private readonly int _rows = tiling.Rows + 4;
    private readonly List<float[]> _tiles = [];

    public int Count { get; private set; }

    /// <summary>Replaces the draws with a sample's. Scores within the slack of each other tie.</summary>
    public void Load(Sample sample, int[][] portfolio, float slack)
    {
        for (Count = 0; Count < sample.Count; Count += Draws)
        {
            var tile = Tile(Count).AsSpan();
            tiling.Lay(sample, Count, tile);
            Span<float> upper = tile.Slice(tiling.Size, Draws),
                lower = tile.Slice(tiling.Size + Draws, Draws);
            upper.Fill(float.NegativeInfinity);
            TileKernel.Highest(tile, tiling.RowOf, portfolio, upper);
            for (var s = 0; s < Draws; s++)
            {
                var margin = slack + Sample.Rounding * Math.Abs(upper[s]) + float.Epsilon;
                (upper[s], lower[s]) = (upper[s] + margin, upper[s] - margin);
            }
            tile[(tiling.Size + 2 * Draws)..].Clear();
        }
    }

    public void Face(ReadOnlySpan<int[]> opponents)
    {
        for (var first = 0; first < Count; first += Draws)
            TileKernel.CountAbove(
                Tile(first),
                tiling.RowOf,
                opponents,
                Tile(first).AsSpan(tiling.Size),
                Tile(first).AsSpan(tiling.Size + 2 * Draws)
            );
    }

    /// <summary>Drops the draws on which the paid places are all taken, by moving the last of the others into their room.</summary>
    public void Retire(int paid)
    {
        for (var s = 0; s < Count; s++)
        {
            while (Count > s && Above(Count - 1) >= paid)
                Count--;
            if (s < Count && Above(s) >= paid)
                Copy(this, --Count, s);
        }
    }

    public void Append(Contenders other)
    {
        for (var s = 0; s < other.Count; s++)
            Copy(other, s, Count++);
    }

    public double Winnings(Prizes prizes)
    {
        var total = 0.0;
        for (var s = 0; s < Count; s++)
            total += prizes.Of(Above(s), (int)Tile(s)[tiling.Size + 3 * Draws + s % Draws] - Above(s));
        return total;
    }

    private int Above(int s) => (int)Tile(s)[tiling.Size + 2 * Draws + s % Draws];

    [MethodImpl(Lanes.Hot)]
    private void Copy(Contenders source, int from, int to)
    {
        var (read, written) = (source.Tile(from), Tile(to));
        for (var row = 0; row < _rows; row++)
            written[row * Draws + to % Draws] = read[row * Draws + from % Draws];
    }

    private float[] Tile(int s)
    {
        while (_tiles.Count <= s / Draws)
            _tiles.Add(new float[_rows * Draws]);
        return _tiles[s / Draws];
    }
}
