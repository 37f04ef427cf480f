using System.Runtime.CompilerServices;

namespace Portfolio.Functional.Learning;

/// <summary>
/// Shares out the time by local search. It starts with all of it on the best single solver, and takes the best move until none gains.
/// The shortest slice runs first until the shares are settled, and then the order is improved.
/// </summary>
internal sealed class ScheduleSearch(NoisyRuns runs, int most)
{
    private const int MostMoves = 60;

    // A move must save this share of the cost, since smaller savings are rounding or noise.
    private const float LeastGain = 1e-3f;

    // What one solver may be given, from all the others.
    private static readonly float[] Grants = [0.003f, 0.01f, 0.03f, 0.1f, 0.25f, 0.5f];

    // What one member may pass to another, of its own.
    private static readonly float[] Transfers = [1, 0.4f, 0.12f];

    // What the shorter of two slices gains, of its own, when their solvers change places.
    private static readonly float[] Stretches = [0, 1];

    private Slice[] _best = [];
    private float _cost = float.PositiveInfinity;

    /// <summary>The slices in running order. Their shares sum to 1.</summary>
    public Slice[] Run()
    {
        OfferNewcomers([], share: 1, members: []);
        for (var move = 0; move < MostMoves; move++)
            if (!Gains(Grant) && !Gains(Transfer))
                break;
        Reorder();
        return _best;
    }

    private bool Gains(Action<Slice[]> moves)
    {
        var (current, cost) = (_best, _cost);
        _cost *= 1 - LeastGain;
        moves(current);
        if (_best == current)
            _cost = cost;
        return _best != current;
    }

    [MethodImpl(Lanes.Hot)]
    private void Grant(Slice[] current)
    {
        Span<Slice> scaled = new Slice[current.Length],
            trial = new Slice[current.Length];
        foreach (var grant in Grants)
        {
            for (var place = 0; place < current.Length; place++)
                scaled[place] = current[place] with { Share = current[place].Share * (1 - grant) };
            for (var place = 0; place < current.Length && current.Length > 1; place++)
            {
                scaled.CopyTo(trial);
                trial[place] = trial[place] with { Share = trial[place].Share + grant };
                Offer(trial);
            }
            if (current.Length < most)
                OfferNewcomers(scaled, grant, current);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Transfer(Slice[] current)
    {
        Span<Slice> trial = new Slice[current.Length];
        for (var from = 0; from < current.Length; from++)
        {
            var giver = current[from];
            for (var to = 0; to < current.Length; to++)
                foreach (var part in to == from ? [] : Transfers)
                {
                    current.CopyTo(trial);
                    trial[to] = trial[to] with { Share = trial[to].Share + part * giver.Share };
                    trial[from] = giver with { Share = (1 - part) * giver.Share };
                    Offer(trial);
                }

            // Two members may also change places, which no one transfer leads to. The new first may need longer.
            for (var to = 0; to < from; to++)
                foreach (var stretch in Stretches)
                {
                    var added = Math.Min(stretch * current[to].Share, giver.Share / 2);
                    current.CopyTo(trial);
                    trial[from] = new(current[to].Solver, giver.Share - added);
                    trial[to] = new(giver.Solver, current[to].Share + added);
                    Offer(trial);
                }
            OfferNewcomers([.. current.AsSpan(0, from), .. current.AsSpan(from + 1)], giver.Share, current);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Offer(Span<Slice> trial)
    {
        // It is nearly sorted already. A slice that has given up all its time comes first, and is dropped.
        for (var i = 1; i < trial.Length; i++)
        for (var j = i; j > 0 && trial[j].Share < trial[j - 1].Share; j--)
            (trial[j], trial[j - 1]) = (trial[j - 1], trial[j]);
        Keep(trial[0].Share > 0 ? trial : trial[1..]);
    }

    private bool Keep(ReadOnlySpan<Slice> trial)
    {
        var cost = runs.Cost(trial);
        if (cost >= _cost)
            return false;
        (_best, _cost) = ([.. trial], cost);
        return true;
    }

    // Tries each solver that is not a member, with this share beside the others.
    [MethodImpl(Lanes.Hot)]
    private void OfferNewcomers(ReadOnlySpan<Slice> others, float share, Slice[] members)
    {
        var gap = 0;
        while (gap < others.Length && others[gap].Share < share)
            gap++;
        runs.OpenGap(others[..gap], others[gap..]);
        for (var solver = 0; solver < runs.Solvers; solver++)
            if (!Holds(members, solver) && runs.CostWith(new(solver, share)) is var cost && cost < _cost)
                (_best, _cost) = ([.. others[..gap], new(solver, share), .. others[gap..]], cost);
    }

    private static bool Holds(Slice[] slices, int solver)
    {
        foreach (var slice in slices)
            if (slice.Solver == solver)
                return true;
        return false;
    }

    private void Reorder()
    {
        _cost = runs.Cost(_best);
        for (var place = 1; place < _best.Length; place++)
        {
            Slice[] swapped = [.. _best];
            (swapped[place - 1], swapped[place]) = (swapped[place], swapped[place - 1]);
            if (Keep(swapped))
                place = Math.Max(0, place - 2);
        }
    }
}
