namespace Portfolio.Functional;

/// <summary>
/// A small contest in which every prize counts, written out in full. One more entry adds at most what it would win alone,
/// since the others can only push it down, and it can only push them down. So the best entries' lone prizes bound any
/// portfolio, and branch and bound uses that.
/// </summary>
internal sealed class WinningsChoice
{
    private const double MostCells = 4e6;

    // The work of one entry in one row.
    private const double CellCost = 25;

    // A portfolio must beat the best so far by this share of it.
    private const double Rounding = 1e-12;

    private readonly Instance _instance;
    private readonly Placing _placing;
    private readonly double[] _weights;
    private readonly double[] _tolerances;

    // The kept solutions, and then the others by falling lone prize. Each has that prize, and its score and rank in every row.
    private readonly Listed[] _all;
    private readonly Dictionary<(Rank, int, int), double> _prizes = [];

    private WinningsChoice(Instance instance, Placing placing, ScenarioModel table, Ladder[] ladders, SolutionList open)
    {
        _instance = instance;
        _placing = placing;
        _weights = Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight);
        _tolerances = Array.ConvertAll(ladders, ladder => ladder.Tolerance);
        Listed Of(int[] solution)
        {
            var scores = ExactValue.ByRow(table, [solution], (_, score) => score);
            Rank[] ranks = [.. scores.Select((score, row) => ladders[row].RankOf(score))];
            return new(
                solution,
                scores,
                ranks,
                ranks.Select((rank, row) => _weights[row] * Prize(rank, 0, 1, Meter.Unlimited)).Sum()
            );
        }
        _all = [.. instance.Entries.KeptSets.Select(Of), .. open.Select(Of).OrderByDescending(listed => listed.Alone)];
    }

    /// <summary>The contest, or null if it is too large to list.</summary>
    public static WinningsChoice? Of(Instance instance, PrizeByPlace contest, Meter meter, Workers workers)
    {
        // Partly filled entries may repeat a solution, which the bound does not allow for.
        if (instance.Entries.Partial > 0)
            return null;
        if (contest.Listed(instance.Model, workers) is not ({ } table, { } ladders))
            return null;
        var family = instance.Oracle;
        var most = (int)(MostCells / table.Rows);
        SolutionList all = [.. family.Enumerate(meter).TakeWhile(_ => meter.HasWork).Take(most + 1)];
        if (all.Length > most || meter.GaveUp || !meter.HasWork || family.OmitsDominated)
            return null;
        return new(
            instance,
            contest.Placing,
            table,
            ladders,
            [.. all.Except(instance.Entries.KeptSets, Sets.Comparer)]
        );
    }

    /// <summary>No portfolio of k wins more.</summary>
    public double Bound(int k) => _all.Take(k).Sum(listed => listed.Alone);

    /// <summary>The best solutions for the places that are not kept. Null if the meter runs out, or no k keep the rules.</summary>
    public SolutionList? Best(Admission admission, Meter meter)
    {
        var kept = _instance.Entries.KeptSets.Length;
        var k = admission.K;
        if (_all.Length < k)
            return null;
        List<Listed> held = [.. _all[..kept]];
        SolutionList? best = null;
        var bestValue = double.NegativeInfinity;
        void Branch(int from)
        {
            SolutionList solutions = [.. held.Select(listed => listed.Solution)];
            meter.Charge(Cost.Lookup * (held.Count + _instance.Model.Count));
            if (admission.Violation(solutions, _instance.Model.Count, _ => "", later: k - held.Count) is not null)
                return;
            var value = Total(held, meter);
            if (held.Count == k && value > bestValue)
                (best, bestValue) = (solutions[kept..], value);
            for (var next = from; held.Count < k && next <= _all.Length - (k - held.Count) && meter.HasWork; next++)
            {
                var bound = value + _all.Skip(next).Take(k - held.Count).Sum(listed => listed.Alone);
                if (bound <= bestValue * (1 + Rounding))
                    return;
                held.Add(_all[next]);
                Branch(next + 1);
                held.RemoveAt(held.Count - 1);
            }
        }
        Branch(kept);
        return meter.HasWork ? best : null;
    }

    private double Total(List<Listed> entries, Meter meter)
    {
        meter.Charge(Cost.Lookup * entries.Count + CellCost / 5 * entries.Count * _weights.Length);
        var total = 0.0;
        for (var row = 0; row < _weights.Length; row++)
        {
            foreach (var entry in entries)
            {
                if (entry.Ranks[row].Above > _placing.ExactDepth)
                    continue;
                var (above, together) = (0, 0);
                foreach (var other in entries)
                {
                    var lead = other.Scores[row] - entry.Scores[row];
                    above += lead > _tolerances[row] ? 1 : 0;
                    together += Math.Abs(lead) <= _tolerances[row] ? 1 : 0;
                }
                meter.Charge(CellCost);
                total += _weights[row] * Prize(entry.Ranks[row], above, together, meter);
            }
        }
        return total;
    }

    // Against a random field a prize is a long sum, and the same few come up again and again.
    private double Prize(Rank rank, int ownAbove, int together, Meter meter)
    {
        if (_placing is KnownPlacing)
            return _placing.Prize(rank, ownAbove, together, meter);
        var key = (rank, ownAbove, together);
        return _prizes.TryGetValue(key, out var known)
            ? known
            : _prizes[key] = _placing.Prize(rank, ownAbove, together, meter);
    }

    private sealed record Listed(int[] Solution, double[] Scores, Rank[] Ranks, double Alone);
}
