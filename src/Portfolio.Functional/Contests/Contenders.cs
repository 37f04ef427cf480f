using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The draws on which a portfolio's best entry can still win a prize, each with the number of opponents that have beaten or
/// tied with it so far. Opponents are scored a batch at a time. A draw is dropped once enough of them beat the entry to take
/// every paid place, so in a contest that pays few places, most opponents are scored on few draws.
/// </summary>
/// <param name="tiling">The elements that a draw holds.</param>
/// <param name="baseline">What the tiles leave out of every score.</param>
/// <param name="entries">How many of the best entries are followed.</param>
/// <param name="paid">The places that win something.</param>
internal sealed class Contenders(Tiling tiling, Baseline baseline, int entries, int paid)
{
    private const int Draws = TileKernel.Draws;

    // After the rows of the elements' values, a tile has four parts, each with a row for every entry that could take a paid
    // place, best first. Two are bars just above and just below the entry's score. The other two count the opponents over each
    // bar: those that beat the entry, and those that beat it or tie. A last part has every entry's upper bar, for ties among them.
    private const int UpperBars = 0;
    private const int LowerBars = 1;
    private const int Beaten = 2;
    private const int BeatenOrTied = 3;
    private const int AllBars = 4;

    // A screen costs as much to make as scoring some hundred opponents. It is given up if it passes more than these few and a third.
    private const int FewestForScreen = 400;
    private const int FewPassed = 128;

    private readonly int _placed = Math.Min(entries, paid);
    private readonly List<float[]> _tiles = [];
    private readonly float[] _room = tiling.NewRoom();

    /// <summary>The number of draws that are left.</summary>
    public int Count { get; private set; }

    /// <summary>Replaces the draws with a sample's. Scores within the slack of each other tie.</summary>
    public void Load(Sample sample, int[][] portfolio, float slack)
    {
        for (Count = 0; Count < sample.Count; Count += Draws)
        {
            var tile = Tile(Count).AsSpan();
            tiling.Lay(sample, Count, tile);
            var upper = tile[Start(UpperBars)..Start(LowerBars)];
            var lower = tile[Start(LowerBars)..Start(Beaten)];
            var scores = tile[Start(AllBars)..];
            scores.Fill(float.NegativeInfinity);
            TileKernel.Highest(tiling.Scorer(tile, baseline, portfolio.Length, _room), portfolio, scores);
            for (var s = 0; s < scores.Length; s++)
            {
                var score = scores[s];
                var margin = slack + Sample.Rounding * Math.Abs(score) + baseline.Rounding;
                scores[s] = score + margin;
                if (s < upper.Length)
                    (upper[s], lower[s]) = (score + margin, score - margin);
            }
            tile[Start(Beaten)..Start(AllBars)].Clear();
        }
    }

    /// <summary>Scores these opponents on every draw that is left, and counts those that beat the entry or tie.</summary>
    public void Face(ReadOnlySpan<int[]> opponents)
    {
        for (var first = 0; first < Count; first += Draws)
        {
            var tile = Tile(first);
            var bars = tile.AsSpan(Start(UpperBars)..Start(Beaten));
            var counts = tile.AsSpan(Start(Beaten)..Start(AllBars));
            var scorer = tiling.Scorer(tile, baseline, opponents.Length, _room);
            var faced =
                scorer.IsPacked || opponents.Length < FewestForScreen ? 0 : FaceScreened(tile, scorer, opponents);
            TileKernel.CountAbove(scorer, opponents[faced..], bars, counts);
        }
    }

    /// <summary>The same for opponents with these settled scores, lowest first.</summary>
    public void FaceScores(double[] scores)
    {
        int Above(double bar)
        {
            var (low, high) = (0, scores.Length);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = scores[middle] > bar ? (low, middle) : (middle + 1, high);
            }
            return scores.Length - low;
        }
        for (var first = 0; first < Count; first += Draws)
        {
            var tile = Tile(first);
            for (var bar = 0; bar < Start(Beaten) - Start(UpperBars); bar++)
                tile[Start(Beaten) + bar] += Above(baseline.Origin + tile[Start(UpperBars) + bar]);
        }
    }

    /// <summary>Drops the draws on which the paid places are all taken. The last draw that stays fills each gap.</summary>
    public void Retire()
    {
        for (var s = 0; s < Count; s++)
        {
            while (Count > s && At(Beaten, 0, Count - 1) >= paid)
                Count--;
            if (s < Count && At(Beaten, 0, s) >= paid)
            {
                Count--;
                Copy(this, from: Count, to: s);
            }
        }
    }

    /// <summary>Drops every draw, and keeps their room.</summary>
    public void Clear() => Count = 0;

    /// <summary>Adds another's draws after these, so that tiles stay full as draws are dropped.</summary>
    public void Append(Contenders other)
    {
        for (var s = 0; s < other.Count; s++)
            Copy(other, from: s, to: Count + s);
        Count += other.Count;
    }

    /// <summary>The sum of the entries' takings over the draws that are left, and on how many of them those exceed a sum.</summary>
    public (Takings Takings, int Exceeding) Winnings(Prizes prizes, double? sum)
    {
        var (total, winning, exceeding) = (0.0, 0, 0);
        for (var s = 0; s < Count; s++)
        {
            var won = 0.0;
            for (var above = 0; above < _placed && At(Beaten, above, s) + above < paid; )
            {
                var together = 1;
                while (
                    above + together < entries
                    && At(AllBars, above + together, s) >= (At(UpperBars, above, s) + At(LowerBars, above, s)) / 2
                )
                    together++;
                var beating = (int)At(Beaten, above, s);
                won +=
                    together
                    * prizes.Of(beating + above, tied: (int)At(BeatenOrTied, above, s) - beating + together - 1);
                winning += together;
                above += together;
            }
            total += won;
            exceeding += Prizes.Exceeds(won, sum) ? 1 : 0;
        }
        return (new(0, total, winning), exceeding);
    }

    // Scores only the opponents that may reach an entry on a draw that is still open, and returns how many it has dealt with.
    [MethodImpl(Lanes.Hot)]
    private int FaceScreened(float[] tile, in TileScorer scorer, ReadOnlySpan<int[]> opponents)
    {
        var bars = tile.AsSpan(Start(UpperBars)..Start(Beaten));
        var counts = tile.AsSpan(Start(Beaten)..Start(AllBars));
        Span<float> lowest = stackalloc float[Draws];
        bars[^Draws..].CopyTo(lowest);
        var screen = new TileScreen(tile, tiling, baseline, lowest, Tiling.InBytes(_room));
        var faced = 0;
        for (var passed = 0; faced < opponents.Length && passed <= FewPassed + faced / 3; passed++)
        {
            for (var s = 0; s < Draws; s++)
                if (counts[s] >= paid)
                    lowest[s] = float.MaxValue;
            faced += screen.FirstThatMayReach(opponents[faced..], screen.Lowered(lowest));
            if (faced < opponents.Length)
                TileKernel.CountAbove(scorer, opponents.Slice(faced++, 1), bars, counts);
        }
        return faced;
    }

    private int Start(int part) => tiling.Size + part * _placed * Draws;

    private float At(int part, int entry, int s) => Tile(s)[Start(part) + entry * Draws + s % Draws];

    [MethodImpl(Lanes.Hot)]
    private void Copy(Contenders source, int from, int to)
    {
        var read = source.Tile(from);
        var written = Tile(to);
        var offset = to % Draws - from % Draws;
        for (var at = from % Draws; at < read.Length; at += Draws)
            written[at + offset] = read[at];
    }

    // The tile that holds this draw, which is made if there is none yet.
    private float[] Tile(int s)
    {
        while (_tiles.Count <= s / Draws)
            _tiles.Add(new float[Start(AllBars) + entries * Draws]);
        return _tiles[s / Draws];
    }
}
