using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Branches on elements, where no value is negative and no solution has more than so many. In each branch <see cref="Chords"/>
/// gives the candidates weights, and the heaviest that fit limit what can still be added to the excess.
/// </summary>
internal sealed class SetExcess(RowTable table, Oracle family, int size) : ExcessSearch
{
    private Chords _chords = null!;

    protected override void Prepare(double[] levels) => _chords = new(table, levels, size);

    protected override void Search(Meter meter)
    {
        _chords.Begin(meter);
        Explore([], _chords.ExcessOfNone, Sets.All(table.Count), meter);
    }

    // Takes one candidate after another, and each time goes on without it.
    [MethodImpl(Lanes.Hot)]
    private void Explore(int[] chosen, double excess, Span<int> others, Meter meter)
    {
        var (depth, room) = (chosen.Length, size - chosen.Length);
        Span<int> candidates = room == 0 ? [] : others.ToArray();
        Span<double> weights = new double[candidates.Length];
        if (
            Closes(excess + Weigh(depth, candidates, weights, meter), meter)
            || Closes(excess + Ceiling(chosen, candidates, weights, meter), meter)
        )
            return;
        Meet(chosen, excess);
        while (candidates.Length > 0)
        {
            // The branch would close if no candidate weighed more than this.
            var even = (Bar - excess) / room;
            for (var i = 0; i < candidates.Length; i++)
                _chords.Lighten(depth, candidates[i], weights[i] - even, meter);
            var next = MostPressing(depth, candidates, weights);
            var e = candidates[next];
            candidates[next] = candidates[^1];
            candidates = candidates[..^1];
            weights = weights[..^1];
            _chords.Drop(depth, e, meter);
            Explore(chosen.With([e]), excess + _chords.Take(depth, e, meter), candidates, meter);
            if (Closes(excess + Weigh(depth, candidates, weights, meter), meter))
                return;
        }
    }

    // A candidate of low priority is heavy only because it has taken weight from the others.
    private int MostPressing(int depth, Span<int> candidates, Span<double> weights)
    {
        var most = (At: 0, Weight: 0.0);
        for (var i = 0; i < candidates.Length; i++)
            if (weights[i] * _chords.Priority(depth, candidates[i]) is var weight && weight >= most.Weight)
                most = (i, weight);
        return most.At;
    }

    // Sorts the candidates by rising weight, and returns the total of the heaviest that fit.
    private double Weigh(int depth, Span<int> candidates, Span<double> weights, Meter meter)
    {
        _chords.Settle(depth, meter);
        for (var i = 0; i < candidates.Length; i++)
            weights[i] = _chords.Weight(depth, candidates[i], meter);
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
