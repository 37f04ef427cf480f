using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A portfolio of a program's solutions on one sample. It prices the swap of a newcomer for each entry in one pass.</summary>
internal sealed class PointPortfolio
{
    // A gain below this share of the value is rounding.
    private const double Rounding = 1e-10;

    private readonly PointDraws _draws;
    private readonly ScoredPoint[] _entries;

    // On each draw: the entry that scores most, and the next, or -1 if there is only one.
    private readonly int[] _leader;
    private readonly int[] _runnerUp;
    private Tuple<double[], double[]>? _twoBest;

    public PointPortfolio(PointDraws draws, ScoredPoint[] entries)
    {
        _draws = draws;
        _entries = entries;
        _leader = new int[draws.Weights.Length];
        _runnerUp = new int[draws.Weights.Length];
        var best = new double[draws.Weights.Length];
        for (var draw = 0; draw < best.Length; draw++)
        {
            var (first, second) = (0, -1);
            for (var place = 1; place < entries.Length; place++)
            {
                var score = entries[place].Scores[draw];
                if (score > entries[first].Scores[draw])
                    (first, second) = (place, first);
                else if (second < 0 || score > entries[second].Scores[draw])
                    second = place;
            }
            _leader[draw] = first;
            _runnerUp[draw] = second;
            best[draw] = entries[first].Worths[draw];
        }
        var tail = draws.Instance.Goal.Tail;
        Value = Tails.Mean(best, draws.Weights, tail);
        Edge =
            tail < 1
                ? Tails.Quantile(best, draws.Weights, Math.Min(1, tail + draws.Weights.Max()))
                : double.PositiveInfinity;
    }

    public double Value { get; }

    /// <summary>The worth above which a draw is safely outside the tail. It is infinite for a mean.</summary>
    public double Edge { get; }

    public Point[] Points => Array.ConvertAll(_entries, entry => entry.Point);

    public ScoredPoint this[int place] => _entries[place];

    /// <summary>The best of the other entries on a draw, or null if there is none.</summary>
    public ScoredPoint? Rival(int place, int draw)
    {
        var rival = _leader[draw] == place ? _runnerUp[draw] : _leader[draw];
        return rival < 0 ? null : _entries[rival];
    }

    public bool IsBetterThan(PointPortfolio other) => Value > other.Value + Rounding * Math.Abs(other.Value);

    public PointPortfolio With(int place, ScoredPoint newcomer)
    {
        ScoredPoint[] entries = [.. _entries];
        entries[place] = newcomer;
        return new(_draws, entries);
    }

    /// <summary>
    /// For each place, what the mean worth would gain if the newcomer took it. Worths count only up to the edge of a tail.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Gains(ScoredPoint newcomer)
    {
        var gains = new double[_entries.Length];
        var whereverItGoes = 0.0;
        var (best, second) = _twoBest ??= TwoBest();
        var weights = _draws.Weights;
        for (var draw = 0; draw < best.Length; draw++)
        {
            var offered = double.MinNative(Edge, newcomer.Worths[draw]);
            whereverItGoes += weights[draw] * double.MaxNative(0, offered - best[draw]);
            gains[_leader[draw]] -=
                weights[draw] * double.MaxNative(0, best[draw] - double.MaxNative(second[draw], offered));
        }
        return Array.ConvertAll(gains, gain => gain + whereverItGoes);
    }

    // The leader's and the runner-up's worth on each draw, up to the edge.
    private Tuple<double[], double[]> TwoBest()
    {
        double[] Worths(int[] places)
        {
            var worths = GC.AllocateUninitializedArray<double>(places.Length);
            for (var draw = 0; draw < worths.Length; draw++)
                worths[draw] =
                    places[draw] < 0 ? double.NegativeInfinity : Math.Min(Edge, _entries[places[draw]].Worths[draw]);
            return worths;
        }
        return new(Worths(_leader), Worths(_runnerUp));
    }
}
