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
        var best = new Packing(greedy.Total(budget.Costs), greedy.Total(weights), -1, null);
        var (left, right) = (fitting - 1, fitting);
        double Promise(Packing packing) =>
            packing.Cost <= budget.Room
                ? packing.Weight + (right < items.Length ? Math.Max(0, budget.Limit - packing.Cost) * ratios[right] : 0)
            : left >= 0 ? packing.Weight - (packing.Cost - budget.Room) * ratios[left]
            : double.NegativeInfinity;

        List<Packing> packings = [best];
        for (
            var work = 0;
            packings.Count > 0 && (left >= 0 || right < items.Length) && work < workLimit && packings.Count < 1_000_000;
            work += packings.Count
        )
        {
            var adding = right < items.Length && (left < 0 || right - fitting <= fitting - 1 - left);
            var item = adding ? items[right++] : items[left--];
            packings = Merge(
                packings,
                item,
                adding ? budget.Costs[item] : -budget.Costs[item],
                adding ? weights[item] : -weights[item]
            );
            if (
                packings.FindLast(packing => packing.Cost <= budget.Room) is { } heaviest
                && heaviest.Weight > best.Weight
            )
                best = heaviest;
            packings.RemoveAll(packing => Promise(packing) <= best.Weight * (1 + 1e-14));
        }
        var chosen = greedy.ToHashSet();
        for (var step = best; step.Before is not null; step = step.Before)
            if (!chosen.Remove(step.Flipped))
                chosen.Add(step.Flipped);
        return new(Sets.Sorted(chosen), packings.Select(Promise).Append(best.Weight).Max());
    }

    // Each packing with and without the item flipped, by rising cost, keeping only those heavier than all cheaper ones.
    private static List<Packing> Merge(List<Packing> packings, int item, double cost, double weight)
    {
        var merged = new List<Packing>(2 * packings.Count);
        var heaviest = double.NegativeInfinity;
        for (int same = 0, flipped = 0; same < packings.Count || flipped < packings.Count; )
        {
            var keep =
                flipped == packings.Count
                || (same < packings.Count && packings[same].Cost <= packings[flipped].Cost + cost);
            var from = packings[keep ? same++ : flipped++];
            if (from.Weight + (keep ? 0 : weight) <= heaviest)
                continue;
            merged.Add(keep ? from : new(from.Cost + cost, from.Weight + weight, item, from));
            heaviest = merged[^1].Weight;
        }
        return merged;
    }

    private sealed record Packing(double Cost, double Weight, int Flipped, Packing? Before);
}
