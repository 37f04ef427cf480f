using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Draws legal line-ups, independently, each with a chance in proportion to the product of its elements' weights. Slots are
/// filled in turn from a table of what each level of the budget can still buy, and a draw that repeats an element or breaks
/// a rule is made again.
/// </summary>
internal sealed class LineupPicker
{
    private const int MostLevels = 1024;
    private const int Fittings = 40;

    // Line-ups drawn in each fitting; the last few take more, to settle.
    private const int PicksEach = 3000;
    private const int Settling = 6;

    // Spending more of the budget than this on average would take weights without limit.
    private const double MostSpent = 0.996;

    // If this many tries in a row are illegal, the rules are too strict for this sampler.
    private const int MostTries = 2000;

    private readonly int[][] _candidates;
    private readonly int[] _levels;
    private readonly int _top;
    private readonly double[] _weights;
    private readonly Func<int[], bool> _isLegal;
    private readonly int[] _usual;

    // For each slot and level: the total weight of the ways to fill it and the later slots, and the running shares of its candidates.
    private readonly double[][] _ways;
    private readonly float[]?[][] _running;

    private LineupPicker(
        int[][] candidates,
        int[] levels,
        int top,
        double[] weights,
        Func<int[], bool> isLegal,
        int[] usual
    )
    {
        (_candidates, _levels, _top, _weights, _isLegal, _usual) = (candidates, levels, top, weights, isLegal, usual);
        _ways = [.. candidates.Select(_ => new double[top + 1]), Sets.Filled(top + 1, 1)];
        _running = Array.ConvertAll(candidates, _ => new float[top + 1][]);
        for (var slot = candidates.Length - 1; slot >= 0; slot--)
        {
            var (ways, later) = (_ways[slot], _ways[slot + 1]);
            foreach (var e in candidates[slot])
                for (var left = levels[e]; left <= top; left++)
                    ways[left] += weights[e] * later[left - levels[e]];
            var largest = ways[top];
            for (var left = 0; left <= top; left++)
                ways[left] /= largest;
        }
    }

    public double PickCost => 2.5 * Cost.Lookup * _candidates.Length;

    /// <summary>Fits the weights by iterative scaling. Null if the family is no line-up, or too few draws are legal.</summary>
    public static LineupPicker? Fit(Oracle family, double[] shares, int[] usual)
    {
        if ((family is RuledOracle ruled ? ruled.Inner : family) is not LineupOracle { Budget: var budget } lineups)
            return null;
        var (costs, candidates) = (
            budget.Costs,
            Array.ConvertAll(lineups.Candidates, fitting => Array.FindAll(fitting, e => shares[e] > 0))
        );
        var (levels, top) = Levels(budget);
        var scale = candidates.Length / shares.Sum();
        var wanted = Array.ConvertAll(shares, share => Math.Min(1, scale * share));
        var spend = Math.Min(wanted.Select((share, e) => share * costs[e]).Sum(), MostSpent * budget.Limit);
        var (logs, picker) = (Array.ConvertAll(wanted, share => Math.Log(share)), (LineupPicker?)null);
        for (var fitting = 0; fitting <= Fittings; fitting++)
        {
            var highest = logs.Max();
            picker = new(
                candidates,
                levels,
                top,
                Array.ConvertAll(logs, log => Math.Exp(Math.Max(-200, log - highest))),
                set => set.Total(costs) <= budget.Room && (family as RuledOracle)?.Keeps(set) != false,
                usual
            );
            var (uses, spent, count) = (
                new double[shares.Length],
                default(Tally),
                fitting < Fittings - Settling ? PicksEach : 4 * PicksEach
            );
            for (var i = 0; i < count && fitting < Fittings; i++)
            {
                if (picker.TryPick(new Seed(0).Split(fitting).Split(i)) is not { } lineup)
                    return null;
                spent += Tally.Of(lineup.Total(costs));
                foreach (var e in lineup)
                    uses[e]++;
            }

            // Under a cap, scaling one element at a time barely moves the spend, so that gets a Newton step of its own.
            var tilt =
                spent.Variance > 0
                    ? Math.Clamp((spend - spent.Mean) / Math.Sqrt(spent.Variance), -0.5, 0.5)
                        / Math.Sqrt(spent.Variance)
                    : 0;
            for (var e = 0; e < logs.Length; e++)
                logs[e] += 0.6 * Math.Log((count * wanted[e] + 2) / (uses[e] + 2)) + tilt * costs[e];
        }
        return picker;
    }

    public int[] Pick(Seed seed) => TryPick(seed) ?? _usual;

    // Whole costs are counted exactly. Others are rounded down, and the true budget is tested afterwards.
    private static (int[] Levels, int Top) Levels(Budget budget)
    {
        if (!(budget.Limit is > 0 and < double.PositiveInfinity))
            return (new int[budget.Costs.Length], 0);
        var unit = budget.Costs.All(double.IsInteger)
            ? (double)
                budget.Costs.Aggregate(BigInteger.Zero, (divisor, cost) =>
                    BigInteger.GreatestCommonDivisor(divisor, new(cost))
                )
            : 0;
        unit = unit * MostLevels >= budget.Limit ? unit : budget.Limit / MostLevels;
        return (
            Array.ConvertAll(budget.Costs, cost => (int)Math.Min(2 * MostLevels, cost / unit)),
            (int)(budget.Room / unit)
        );
    }

    [MethodImpl(Lanes.Hot)]
    private int[]? TryPick(Seed seed)
    {
        var (lineup, position) = (new int[_candidates.Length], 0L);
        for (var tries = 0; tries < MostTries && _ways[0][_top] > 0; tries++)
        {
            var (slot, left) = (0, _top);
            for (; slot < lineup.Length; left -= _levels[lineup[slot++]])
            {
                var (running, drawn) = (
                    _running[slot][left] ??= Running(slot, left),
                    (seed.Bits(position++) >> 40) * (1f / (1 << 24))
                );
                var at = 0;
                for (var span = running.Length; span > 1; span -= span / 2)
                    at += running[at + span / 2 - 1] <= drawn ? span / 2 : 0;
                if (lineup.AsSpan(0, slot).Contains(lineup[slot] = _candidates[slot][at]))
                    break;
            }
            if (slot < lineup.Length)
                continue;
            Array.Sort(lineup);
            if (_isLegal(lineup))
                return lineup;
        }
        return null;
    }

    private float[] Running(int slot, int left)
    {
        var total = 0.0;
        var running = Array.ConvertAll(_candidates[slot], e =>
            total += _levels[e] <= left ? _weights[e] * _ways[slot + 1][left - _levels[e]] : 0
        );
        return Array.ConvertAll(running, sum => (float)(sum / total));
    }
}
