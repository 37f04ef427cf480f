using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The Lagrangian bound of k-median (Cornuéjols, Fisher and Nemhauser, 1977), and branch and bound on it. For any level in
/// each outcome, a portfolio is worth at most the levels' mean plus its solutions' separate gains above them. The first
/// levels tried are a good portfolio's own, which gives its value plus the k largest marginal gains.
/// </summary>
internal sealed class MedianRelaxation
{
    private readonly Enumeration _list;
    private readonly int _count;
    private readonly double _levelsMean;
    private readonly int[] _order;

    // Running totals of the gains, in that order.
    private readonly double[] _gainsBefore;
    private readonly int[] _best;
    private readonly double _bestValue;

    /// <param name="list">The problem.</param>
    /// <param name="count">How many solutions to add to the kept ones.</param>
    /// <param name="work">What to spend on the levels.</param>
    [MethodImpl(Lanes.Hot)]
    public MedianRelaxation(Enumeration list, int count, double work)
    {
        (_list, _count) = (list, Math.Min(count, list.Solutions.Length));
        _best = list.Swapped(
            list.Greedy(_count),
            (int)Math.Min(10, work / (1 + _count * (list.Cells + _count * list.Weights.Length)))
        );
        var levels = list.Best(_best);
        (_bestValue, Bound) = (list.Mean(levels), double.PositiveInfinity);
        var (gains, slope, pace, stalled) = (Array.Empty<double>(), new double[levels.Length], 1.0, 0);
        for (
            var step = 0;
            step < Math.Clamp(work / (1 + list.Cells), 1, 600) && pace > 1e-4 && !Closed(Bound, _bestValue);
            step++
        )
        {
            var found = Array.ConvertAll(Sets.All(list.Solutions.Length), j => list.Gain(j, levels));
            int[] top = [.. Sets.Descending(found).Take(_count)];
            var bound = list.Mean(levels) + top.Total(found);
            if (bound < Bound)
                (Bound, gains, _levelsMean, stalled) = (bound, found, list.Mean(levels), 0);
            else if (++stalled % 12 == 0)
                pace /= 2;
            if (list.Mean(list.Best(top)) is var value && value > _bestValue)
                (_best, _bestValue) = (top, value);

            // Polyak's subgradient step: raise the levels that several solutions pass, and lower those that none does.
            Array.Fill(slope, -1);
            foreach (var j in top)
                for (var s = 0; s < slope.Length; s++)
                    slope[s] += list.Worth[j][s] > levels[s] ? 1 : 0;
            var length = pace * (bound - _bestValue) / Math.Max(1e-12, list.Mean(Array.ConvertAll(slope, x => x * x)));
            for (var s = 0; s < slope.Length; s++)
                levels[s] = Math.Max(list.Floor[s], levels[s] + length * slope[s]);
        }
        _order = [.. Sets.Descending(gains)];
        var total = 0.0;
        _gainsBefore = [0, .. _order.Select(j => total += gains[j])];
        Bound = Math.Max(Bound, _bestValue);
    }

    /// <summary>No portfolio is worth more.</summary>
    public double Bound { get; }

    /// <summary>The best solutions to add that are known so far.</summary>
    public int[][] Known => Array.ConvertAll(_best, j => _list.Solutions[j]);

    /// <summary>Whether <see cref="Optimum"/> would take no more than this work. It counts the nodes without visiting their outcomes.</summary>
    public bool IsProvable(double work)
    {
        var left = (long)(work / (60 + _list.Weights.Length));
        bool Fits(int from, int wanted, double bound)
        {
            for (var i = from; wanted > 0 && IsOpen(i, wanted, bound, _bestValue); i++)
                if (--left < 0 || !Fits(i + 1, wanted - 1, bound + Gains(i, 1)))
                    return false;
            return true;
        }
        return Fits(0, _count, _levelsMean);
    }

    /// <summary>The best solutions to add, proved so unless cancelled.</summary>
    public int[][] Optimum(CancellationToken cancellation = default)
    {
        var (chosen, best, bestValue) = (new int[_count], _best, _bestValue);
        var levels = Array.ConvertAll(Sets.All(_count + 1), _ => _list.Floor.ToArray());
        void Branch(int from, int depth, double bound)
        {
            var value = depth == _count - 1 ? _list.Mean(levels[depth]) : 0;
            for (
                var i = from;
                depth < _count && !cancellation.IsCancellationRequested && IsOpen(i, _count - depth, bound, bestValue);
                i++
            )
            {
                chosen[depth] = _order[i];
                if (depth < _count - 1)
                {
                    _list.Raise(_order[i], levels[depth], levels[depth + 1]);
                    Branch(i + 1, depth + 1, bound + Gains(i, 1));
                }
                else if (value + _list.Gain(_order[i], levels[depth]) is var whole && whole > bestValue)
                {
                    (best, bestValue) = ([.. chosen], whole);
                }
            }
        }
        Branch(0, 0, _levelsMean);
        return Array.ConvertAll(best, j => _list.Solutions[j]);
    }

    private double Gains(int from, int count) => _gainsBefore[from + count] - _gainsBefore[from];

    private bool IsOpen(int from, int wanted, double bound, double known) =>
        from + wanted <= _order.Length && !Closed(bound + Gains(from, wanted), known);

    private static bool Closed(double bound, double known) => bound <= known + 1e-12 * Math.Abs(known);
}
