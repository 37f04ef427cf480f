using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Draws opponents' line-ups, independently, so that each element appears in about a given share of them.
/// <para>
/// Each legal way to fill the slots has a chance in proportion to the product of its elements' weights, which is the form of
/// the distribution of greatest entropy with those shares. Costs are counted in whole units, and a dynamic program, as for a
/// knapsack, sums the weight of the ways to fill the remaining slots with each number of units left. Slots are then drawn in
/// turn from those sums. A draw that repeats an element or breaks a rule is rejected and made again.
/// </para>
/// <para>
/// The weights are fitted by iterative scaling: draw many line-ups, and multiply each element's weight by a power of the ratio
/// of its wanted share to its drawn one. Any <see cref="FeatureWeights"/> are fitted in the same rounds.
/// </para>
/// </summary>
internal sealed class LineupPicker
{
    // The budget is at most this many units, which limits the size of the tables.
    private const int MostUnits = 1024;

    // The first rounds of scaling have far to go, and draw few line-ups. The last draw more and take ever shorter steps, which
    // averages their noise out of the weights.
    private const int RoughRounds = 30;
    private const int PicksPerRoughRound = 1000;
    private const int FineRounds = 12;
    private const int PicksPerFineRound = 3000;

    // The power of the ratio. All the weights change at once, so the whole ratio could overshoot.
    private const double Damping = 0.6;

    // Added to the wanted count and the drawn one, so that an element that was never drawn takes a finite step.
    private const int PseudoCount = 2;

    // One round moves the mean cost of a line-up by at most this many of its standard deviations.
    private const double MostCostStep = 0.5;

    // The least logarithm of a weight over the greatest weight, so that no weight underflows to 0.
    private const double LeastLogWeight = -200;

    // Spending more of the budget than this on average would take weights without limit.
    private const double MostSpent = 0.996;

    // If this many tries in a row are illegal, the rules are too strict for this sampler.
    private const int MostTries = 2000;

    // Each slot of a try waits for memory. Where features reject most tries, this many are drawn side by side, to wait together.
    private const int TriesTogether = 8;

    // The price of drawing one slot, with its share of the rejected tries.
    private const double SlotCost = 2.5 * Cost.Lookup;

    // A line-up that is rejected for its features costs this share of one that is tested against the rules.
    private const double RejectedShare = 0.7;

    // The ways to fill the slots that are tried in listing every line-up.
    private const int MostListedWays = 300_000;

    private readonly int[][] _candidates;
    private readonly int[] _costUnits;
    private readonly int _budgetUnits;
    private readonly double[] _weights;
    private readonly Func<int[], bool> _isLegal;
    private readonly int[] _fallback;
    private readonly FeatureWeights _features;

    // By slot and then units left: the total weight of the ways to fill that slot and the later ones, up to a factor for each slot.
    private readonly double[][] _ways;

    // By slot and then units left: the alias table of the slot's candidates, worked out when first needed.
    private readonly (uint, int)[]?[][] _tables;

    private LineupPicker(
        int[][] candidates,
        int[] costUnits,
        int budgetUnits,
        double[] weights,
        Func<int[], bool> isLegal,
        FeatureWeights features,
        int[] fallback
    )
    {
        _candidates = candidates;
        _costUnits = costUnits;
        _budgetUnits = budgetUnits;
        _weights = weights;
        _isLegal = isLegal;
        _fallback = fallback;
        _features = features;
        _tables = Array.ConvertAll(candidates, _ => new (uint, int)[budgetUnits + 1][]);
        _ways = [.. candidates.Select(_ => new double[budgetUnits + 1]), Sets.Filled(budgetUnits + 1, 1)];
        for (var slot = candidates.Length - 1; slot >= 0; slot--)
        {
            var ways = _ways[slot];
            var later = _ways[slot + 1];
            foreach (var e in candidates[slot])
                for (var left = costUnits[e]; left <= budgetUnits; left++)
                    ways[left] += weights[e] * later[left - costUnits[e]];

            // Only ratios within a slot matter, and scaling keeps a long product from underflowing.
            var largest = ways[budgetUnits];
            for (var left = 0; left <= budgetUnits; left++)
                ways[left] /= largest;
        }
    }

    public double PickCost =>
        SlotCost * _candidates.Length * (_features.Count == 0 ? 1 : 1 + _features.Tries * RejectedShare);

    /// <summary>Fits the weights. Null if the family is no line-up, or too few draws are legal.</summary>
    /// <param name="family">The legal line-ups.</param>
    /// <param name="shares">How often each element should be picked, up to a common factor.</param>
    /// <param name="features">How often line-ups should have some features.</param>
    /// <param name="fallback">The line-up to give when every try at a draw is rejected.</param>
    public static LineupPicker? Fit(Oracle family, double[] shares, SetFeature[] features, int[] fallback)
    {
        var ruled = family as RuledOracle;
        if ((ruled?.Inner ?? family) is not LineupOracle lineups)
            return null;
        var budget = lineups.Budget;
        var costs = budget.Costs;
        var candidates = Array.ConvertAll(lineups.Candidates, eligible => Array.FindAll(eligible, e => shares[e] > 0));
        var (costUnits, budgetUnits) = InUnits(budget);
        bool IsLegal(int[] set) => set.Total(costs) <= budget.Room && (ruled is null || ruled.Keeps(set));
        var featureWeights = FeatureWeights.Even(features);
        LineupPicker With(double[] logWeights)
        {
            var highest = logWeights.Max();
            var weights = Array.ConvertAll(logWeights, log => Math.Exp(Math.Max(LeastLogWeight, log - highest)));
            return new(candidates, costUnits, budgetUnits, weights, IsLegal, featureWeights, fallback);
        }

        // A line-up has an element in each slot, so the shares must sum to the number of slots.
        var scale = candidates.Length / shares.Sum();
        var wanted = Array.ConvertAll(shares, share => Math.Min(1, scale * share));
        var wantedCost = Math.Min(wanted.Select((share, e) => share * costs[e]).Sum(), MostSpent * budget.Limit);
        var logs = Array.ConvertAll(wanted, share => Math.Log(share));
        for (var round = 0; round < RoughRounds + FineRounds; round++)
        {
            var picker = With(logs);
            var picks = round < RoughRounds ? PicksPerRoughRound : PicksPerFineRound;
            var step = 1 / (1 + Damping * Math.Max(0, round - RoughRounds));
            var drawn = new int[picks][];
            for (var i = 0; i < picks; i++)
            {
                // The seed is fixed because the weights are part of the problem, and must not vary with a solve's seed.
                if (picker.TryPick(new Seed(0).Split(round).Split(i), withFeatures: false) is not { } lineup)
                    return null;
                drawn[i] = lineup;
            }

            // Weighting each line-up by its chance of being kept costs far less than rejecting most.
            (var chances, featureWeights) = featureWeights.Fit(drawn, step);
            var uses = new double[shares.Length];
            var (costSum, costSquares) = (0.0, 0.0);
            foreach (var (i, lineup) in drawn.Index())
            {
                var weight = chances[i] * featureWeights.Tries;
                var cost = lineup.Total(costs);
                costSum += weight * cost;
                costSquares += weight * cost * cost;
                foreach (var e in lineup)
                    uses[e] += weight;
            }
            var drawnCosts = new Tally(picks, costSum, costSquares);
            var tilt = CostTilt(drawnCosts, wantedCost);
            for (var e = 0; e < logs.Length; e++)
            {
                var ratio = (picks * wanted[e] + PseudoCount) / (uses[e] + PseudoCount);
                logs[e] += step * (Damping * Math.Log(ratio) + tilt * costs[e]);
            }
        }
        return With(logs);
    }

    public int[] Pick(Seed seed) => TryPick(seed, withFeatures: true) ?? _fallback;

    /// <summary>Every line-up with its chance, or null if there are too many.</summary>
    public WeightedPicks? List()
    {
        if (_candidates.Aggregate(1.0, (ways, slot) => ways * slot.Length) > MostListedWays)
            return null;
        var ways = _candidates.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (filled, slot) => filled.SelectMany(start => slot.Except(start).Select(e => (int[])[.. start, e]))
        );
        var distinct = WeightedPicks.Counting(ways.Select(Sets.Sorted), 1);
        var legal = distinct
            .Solutions.Select((lineup, i) => (Pick: lineup, Ways: distinct.Weights[i]))
            .Where(each => _isLegal(each.Pick))
            .Select(each =>
                (
                    each.Pick,
                    Weight: each.Pick.Aggregate(each.Ways, (weight, e) => weight * _weights[e])
                        * _features.ChanceOfKeeping(each.Pick)
                )
            )
            .ToArray();
        var total = legal.Sum(each => each.Weight);
        return legal.Length <= WeightedPicks.Most && total > 0
            ? WeightedPicks.Summing(legal.Select(each => (each.Pick, each.Weight / total)))
            : null;
    }

    // Under a budget, scaling each element by itself barely moves the mean cost, so that gets a Newton step of its own. Adding
    // t × its cost to each element's log weight moves the mean cost by about t × the variance of the cost. This returns t.
    private static double CostTilt(Tally drawnCosts, double wantedCost)
    {
        if (!(drawnCosts.Variance > 0))
            return 0;
        var deviation = Math.Sqrt(drawnCosts.Variance);
        return Math.Clamp((wantedCost - drawnCosts.Mean) / deviation, -MostCostStep, MostCostStep) / deviation;
    }

    // Whole costs are counted exactly if their greatest common divisor is a large enough unit. Otherwise costs are rounded
    // down, which loses no legal line-up, and the true budget is tested after each draw.
    private static (int[] Costs, int Budget) InUnits(Budget budget)
    {
        if (budget.Limit is not (> 0 and < double.PositiveInfinity))
            return (new int[budget.Costs.Length], 0);
        var divisor = BigInteger.Zero;
        if (budget.Costs.All(double.IsInteger))
        {
            foreach (var cost in budget.Costs)
                divisor = BigInteger.GreatestCommonDivisor(divisor, new(cost));
        }
        var unit = (double)divisor * MostUnits >= budget.Limit ? (double)divisor : budget.Limit / MostUnits;

        // Any cost over the budget is as good as another, and this one fits an int.
        const int Unaffordable = 2 * MostUnits;
        var costs = Array.ConvertAll(budget.Costs, cost => (int)Math.Min(Unaffordable, cost / unit));
        return (costs, (int)(budget.Room / unit));
    }

    [MethodImpl(Lanes.Hot)]
    private int[]? TryPick(Seed seed, bool withFeatures)
    {
        var isAffordable = _ways[0][_budgetUnits] > 0;
        if (!isAffordable)
            return null;
        withFeatures &= _features.Count > 0;
        var together = withFeatures && _features.Tries > TriesTogether ? TriesTogether : 1;
        var lineup = new int[_candidates.Length];
        Span<int> lineups = stackalloc int[together * lineup.Length];
        for (var tries = 0; tries < MostTries; tries += together)
        {
            var trySeed = seed.Split(tries);
            Fill(lineups, together, trySeed);
            for (var i = 0; i < together; i++)
            {
                lineups.Slice(i * lineup.Length, lineup.Length).CopyTo(lineup);
                if (HasRepeat(lineup) || (withFeatures && !_features.Accepts(lineup, trySeed.Uniform(~i))))
                    continue;
                Array.Sort(lineup);
                if (_isLegal(lineup))
                    return lineup;
            }
        }
        return null;
    }

    // Fills the slots of so many line-ups, which lie end to end.
    [MethodImpl(Lanes.Hot)]
    private void Fill(Span<int> lineups, int count, Seed seed)
    {
        Span<int> left = stackalloc int[TriesTogether];
        left.Fill(_budgetUnits);
        for (var slot = 0; slot < _candidates.Length; slot++)
        {
            var (tables, candidates) = (_tables[slot], _candidates[slot]);
            for (int i = 0, at = slot; i < count; i++, at += _candidates.Length)
            {
                lineups[at] = candidates[AliasTable.Draw(tables[left[i]] ?? Tabulate(slot, left[i]), seed.Bits(at))];
                left[i] -= _costUnits[lineups[at]];
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static bool HasRepeat(int[] lineup)
    {
        var isRepeat = false;
        for (var slot = 1; slot < lineup.Length; slot++)
        for (var earlier = 0; earlier < slot; earlier++)
            isRepeat |= lineup[earlier] == lineup[slot];
        return isRepeat;
    }

    // A candidate's chance is in proportion to its weight times that of the ways to fill the later slots with what it leaves.
    [MethodImpl(Lanes.Hot)]
    private (uint, int)[] Tabulate(int slot, int left)
    {
        var chances = new double[_candidates[slot].Length];
        for (var i = 0; i < chances.Length; i++)
        {
            var e = _candidates[slot][i];
            chances[i] = _costUnits[e] <= left ? _weights[e] * _ways[slot + 1][left - _costUnits[e]] : 0;
        }
        return _tables[slot][left] = AliasTable.Of(chances);
    }
}
