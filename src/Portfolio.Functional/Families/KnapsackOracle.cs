using System.Runtime.InteropServices;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// The 0/1 knapsack. The oracle is dynamic programming over undominated packings, on a core that grows outwards from the
/// first item that the greedy packing leaves out (Pisinger, 1997). It needs no whole-number costs.
/// </summary>
internal sealed class KnapsackOracle(Budget budget) : Oracle(budget.Costs.Length)
{
    // Packings kept over a whole call.
    private const int BriefPackings = 20_000;
    private const int ThoroughPackings = 20_000_000;

    private readonly Predicate<Packing> _fits = packing => packing.Cost <= budget.Room;

    public override double CallCost => Cost.Knapsack(Count);

    protected override object?[] Parts => [budget];

    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        var limit = query.Thorough ? ThoroughPackings : BriefPackings;
        if (!query.FixesElements)
            return Pack(query.Weights, limit);
        var spent = query.Locked.Total(budget.Costs);
        if (spent > budget.Room)
            return Answer.None;
        double[] others = [.. query.Weights];
        foreach (var e in query.Locked.Concat(query.Banned))
            others[e] = 0;
        var (rest, ceiling) = new KnapsackOracle(budget.Less(spent)).Pack(others, limit);
        return new(rest!.With(query.Locked), ceiling + query.Locked.Total(query.Weights));
    }

    public override Either<Failure, Oracle> For(Sense sense, bool nonNegative) =>
        sense == Sense.Minimize
            ? Failure.NotApplicable(
                "A knapsack cannot be minimised: the empty one would always be feasible. Negate the values to maximise their opposite."
            )
            : this;

    public override IEnumerable<Inequality> Inequalities() => [budget.Inequality()];

    public override string? Violation(int[] set, Func<int, string> name) => budget.Violation(set);

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(CallCost + Cost.Exchanges(Count));
        var weights = query.Forced();
        var (items, ratios, fitting) = Rank(weights);
        var price = fitting < items.Length ? ratios[fitting] : 0;
        var appeal = new double[Count];
        for (var e = 0; e < Count; e++)
            appeal[e] = weights[e] - price * budget.Costs[e];
        return budget.Exchanges(solution, weights, appeal, null, wanted);
    }

    // The useful items by falling weight per cost, and how many of them fit in a row.
    private (int[] Items, double[] Ratios, int Fitting) Rank(double[] weights)
    {
        var items = Array.FindAll(Sets.All(Count), e => weights[e] > 0 && budget.Costs[e] <= budget.Room);
        var ratios = Array.ConvertAll(items, e => -weights[e] / budget.Costs[e]);
        Array.Sort(ratios, items);
        var fitting = 0;
        for (var spent = 0.0; fitting < items.Length && (spent += budget.Costs[items[fitting]]) <= budget.Room; )
            fitting++;
        return (items, Array.ConvertAll(ratios, ratio => -ratio), fitting);
    }

    private Answer Pack(double[] weights, int workLimit)
    {
        var (items, ratios, fitting) = Rank(weights);
        var greedy = items[..fitting];
        var best = new Packing(greedy.Total(budget.Costs), greedy.Total(weights), LastFlip: -1);
        var (left, right) = (fitting - 1, fitting);
        double Promise(Packing packing) =>
            packing.Cost <= budget.Room
                ? packing.Weight + (right < items.Length ? Math.Max(0, budget.Limit - packing.Cost) * ratios[right] : 0)
            : left >= 0 ? packing.Weight - (packing.Cost - budget.Room) * ratios[left]
            : double.NegativeInfinity;

        // Each flip is a link back to the one before it, so that packings need no objects of their own.
        List<(int Item, int Before)> flips = [];
        List<Packing> packings = [best],
            merged = [];
        for (
            var work = 0;
            packings.Count > 0 && (left >= 0 || right < items.Length) && work < workLimit && packings.Count < 1_000_000;
            work += packings.Count
        )
        {
            var adding = right < items.Length && (left < 0 || right - fitting <= fitting - 1 - left);
            var (item, sign) = adding ? (items[right++], 1) : (items[left--], -1);
            Merge(CollectionsMarshal.AsSpan(packings), sign * budget.Costs[item], sign * weights[item], merged);
            Packing Linked(Packing packing)
            {
                if (!packing.IsFlipped)
                    return packing;
                flips.Add((item, packing.LastFlip));
                return new(packing.Cost, packing.Weight, flips.Count - 1);
            }
            var heaviest = merged.FindLastIndex(_fits);
            if (heaviest >= 0 && merged[heaviest].Weight > best.Weight)
                best = Linked(merged[heaviest]);
            packings.Clear();
            foreach (var packing in merged)
                if (Promise(packing) > best.Weight * (1 + 1e-14))
                    packings.Add(Linked(packing));
        }
        var chosen = greedy.ToHashSet();
        for (var flip = best.LastFlip; flip >= 0; flip = flips[flip].Before)
            if (!chosen.Remove(flips[flip].Item))
                chosen.Add(flips[flip].Item);
        return new(Sets.Sorted(chosen), packings.Select(Promise).Append(best.Weight).Max());
    }

    // Each packing with and without an item flipped, by rising cost, keeping only those heavier than all cheaper ones.
    private static void Merge(ReadOnlySpan<Packing> packings, double cost, double weight, List<Packing> merged)
    {
        merged.Clear();
        var heaviest = double.NegativeInfinity;
        for (int same = 0, flipped = 0; same < packings.Length || flipped < packings.Length; )
        {
            var keep =
                flipped == packings.Length
                || (same < packings.Length && packings[same].Cost <= packings[flipped].Cost + cost);
            var from = packings[keep ? same++ : flipped++];
            var next = keep ? from : new(from.Cost + cost, from.Weight + weight, from.LastFlip, IsFlipped: true);
            if (next.Weight <= heaviest)
                continue;
            merged.Add(next);
            heaviest = next.Weight;
        }
    }

    private readonly record struct Packing(double Cost, double Weight, int LastFlip, bool IsFlipped = false);
}
