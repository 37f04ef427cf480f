using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Branches on elements, where no value is negative and no solution has more than so many. In each branch <see cref="Chords"/>
/// gives the candidates weights, and the heaviest that fit limit what can still be added to the excess. Every part takes the first
/// elements in the same order, and opens its own share of their branches.
/// </summary>
internal sealed class SetExcess(RowTable table, Oracle family, int size) : ExcessSearch
{
    // The search takes least work from about 0.5 to 0.7, and at 1 the priorities never settle.
    private const double TowardsLast = 0.6;

    private Chords[] _chords = [];
    private double _excessOfNone;

    protected override int Parts => 4;

    protected override void Prepare(double[] levels)
    {
        var shared = new ChordTable(table, levels, size);
        (_chords, _excessOfNone) = (Array.ConvertAll(Sets.All(Parts), _ => new Chords(shared)), shared.ExcessOfNone);
    }

    protected override void Search(ExcessWalk walk)
    {
        _chords[walk.Part].Begin();
        Explore([], _excessOfNone, Sets.All(table.Count), walk);
    }

    // Takes one candidate after another, and each time goes on without it.
    [MethodImpl(Lanes.Hot)]
    private void Explore(int[] chosen, double excess, Span<int> others, ExcessWalk walk)
    {
        var (chords, meter, depth, room) = (_chords[walk.Part], walk.Meter, chosen.Length, size - chosen.Length);
        Span<int> candidates = room == 0 ? [] : others.ToArray();
        Span<double> weights = new double[candidates.Length];
        var limit = excess + Weigh(chords, depth, candidates, weights, meter);
        if (walk.Closes(limit) || walk.Closes(excess + Ceiling(chosen, candidates, weights, meter)))
            return;
        walk.Meet(chosen, excess);
        for (var turn = 0; candidates.Length > 0; turn++)
        {
            // What one part meets must not change its order at the root.
            var bar = depth == 0 ? walk.FirstBar : walk.Bar;

            // A light candidate is dropped if even the heaviest others could not lift it above the bar.
            var last = weights[Math.Max(0, weights.Length - room)];
            var withoutLast = limit - last;
            while (candidates.Length > room && withoutLast + weights[0] <= bar)
            {
                walk.Leave(withoutLast + weights[0]);
                chords.Drop(depth, candidates[0], meter);
                candidates = candidates[1..];
                weights = weights[1..];
            }

            // The branch would close if no candidate weighed more than its part of what the bar allows. That is seldom in reach, so
            // priorities aim between that and the last weight that counts.
            var even = double.Lerp((bar - excess) / room, last, TowardsLast);
            for (var i = 0; i < candidates.Length; i++)
                chords.Lighten(depth, candidates[i], weights[i] - even, meter);
            var next = MostPressing(chords, depth, candidates, weights);
            var e = candidates[next];
            candidates[(next + 1)..].CopyTo(candidates[next..]);
            candidates = candidates[..^1];
            weights = weights[..^1];
            chords.Drop(depth, e, meter);
            if (depth > 0 || Owner(turn) == walk.Part)
                Explore(chosen.With([e]), excess + chords.Take(depth, e, meter), candidates, walk);
            limit = excess + Weigh(chords, depth, candidates, weights, meter);
            if (walk.Closes(limit))
                return;
        }
    }

    // Branches shrink from turn to turn, so they are dealt forwards and then backwards.
    private int Owner(int turn) => turn / Parts % 2 == 0 ? turn % Parts : Parts - 1 - turn % Parts;

    // A candidate of low priority is heavy only because it has taken weight from the others.
    private static int MostPressing(Chords chords, int depth, Span<int> candidates, Span<double> weights)
    {
        var most = (At: 0, Weight: 0.0);
        for (var i = 0; i < candidates.Length; i++)
            if (weights[i] * chords.Priority(depth, candidates[i]) is var weight && weight >= most.Weight)
                most = (i, weight);
        return most.At;
    }

    // Sorts the candidates by rising weight, and returns the total of the heaviest that fit.
    private double Weigh(Chords chords, int depth, Span<int> candidates, Span<double> weights, Meter meter)
    {
        chords.Settle(depth, meter);
        for (var i = 0; i < candidates.Length; i++)
            weights[i] = chords.Weight(depth, candidates[i], meter);
        meter.Charge(Cost.Lookup * candidates.Length);
        weights.Sort(candidates);
        var total = 0.0;
        foreach (var weight in weights[Math.Max(0, weights.Length - (size - depth))..])
            total += weight;
        return total;
    }

    // The family may allow much less than any set of the size.
    private double Ceiling(int[] chosen, Span<int> candidates, Span<double> weights, Meter meter)
    {
        var byElement = new double[table.Count];
        for (var i = 0; i < candidates.Length; i++)
            byElement[candidates[i]] = weights[i];
        return family.Solve(new(byElement) { Locked = chosen }, meter).Ceiling;
    }
}
