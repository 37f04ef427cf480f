namespace Portfolio.Functional;

/// <summary>Improves one portfolio on one sample: best responses, restarts of one entry, and restarts of a few at once.</summary>
internal sealed class LocalSearch(Instance instance, Board board, double work, Rng rng)
{
    private const int Wanted = 16;
    private const int MostSteps = 40;

    private readonly Slopes _slopes = new(instance.Model, board, rng);
    private readonly Structure _family = instance.Structure;
    private readonly int[] _free = [.. Enumerable.Range(instance.Kept.Length, board.Solutions.Length - instance.Kept.Length)];

    // Gains below this are rounding.
    private readonly double _noise = 1e-6 * Math.Min(board.Ramp.Spread, board.Ramp.Cap - board.Ramp.Floor);

    private bool HasWork => board.Work < work;

    /// <param name="heat">How far into worse portfolios to wander first, from 0 to 1. Fresh draws do this by their noise; a whole table cannot.</param>
    public void Run(double heat)
    {
        if (heat > 0 && board.Sample.IsWhole)
            Anneal(heat);
        Descend(board.Sample.IsWhole ? MostSteps : 2);
        while (HasWork)
        {
            if ((board.Sample.IsWhole || _free.Length <= 4) && rng.Chance(0.5))
                Shake();
            else
                Relocate(_free[rng.Below(_free.Length)]);
        }
    }

    // Takes a neighbour or stays, with Boltzmann's probabilities. The unit of temperature is what the best step away typically loses.
    private void Anneal(double heat)
    {
        var (losses, count) = (0.0, 0);
        while (board.Work < 0.8 * work)
        {
            board.Take(_free[rng.Below(_free.Length)]);
            board.Work += _family.NeighbourCost(Wanted / 2);
            var (near, gains) = Valued(_family.Neighbours(board.InHand, _slopes.Next(bold: true), Wanted / 2, rng));
            if (gains.Length > 0 && gains.Max() < -_noise)
                (losses, count) = (losses - gains.Max(), count + 1);
            var temperature = heat * losses / Math.Max(1, count);
            double Drawn(double gain) => gain - temperature * Math.Log(-Math.Log(1e-300 + rng.Uniform()));
            double[] drawn = [.. gains.Select(Drawn), Drawn(0)];
            if (Array.IndexOf(drawn, drawn.Max()) is var chosen && chosen < near.Length)
                board.Change(near[chosen]);
            board.PutBack();
        }
    }

    private void Descend(int sweeps)
    {
        for (var changed = true; changed && sweeps-- > 0;)
        {
            changed = false;
            foreach (var j in rng.Choose(_free, _free.Length).TakeWhile(_ => HasWork))
            {
                board.Take(j);
                changed |= Respond(board.Sample.IsWhole ? MostSteps : 2, true);
                board.PutBack();
            }
        }
    }

    // Starts one entry again elsewhere, and keeps it if it does better there.
    private void Relocate(int j)
    {
        board.Take(j);
        var before = board.ValueInHand();
        Restart();
        if (board.ValueInHand() > before - (board.Sample.IsWhole ? _noise : -_noise))
            board.PutBack();
    }

    // Starts a few entries again whatever the loss, lets the others adapt, and goes back unless that was no worse.
    private void Shake()
    {
        var (before, saved) = (board.Value(), board.Solutions.ToArray());
        foreach (var j in rng.Choose(_free, 1 + rng.Below(3)))
        {
            board.Take(j);
            Restart();
            board.PutBack();
        }
        Descend(4);
        if (board.Value() >= before - _noise)
            return;
        foreach (var j in _free.Where(j => saved[j] != board.Solutions[j]))
        {
            board.Take(j);
            board.Change(saved[j]);
            board.PutBack();
        }
    }

    private void Restart()
    {
        board.Change(Seeding.Fresh(instance, rng.Chance(0.5) ? board.Solutions[rng.Below(board.Solutions.Length)] : [], rng));
        board.Work += Seeding.Cost(instance);
        Respond(MostSteps, board.Sample.IsWhole);
    }

    // Improves the solution in hand against the others: by the oracle while that helps, then by the family's own moves.
    private bool Respond(int steps, bool exchange)
    {
        var taken = 0;
        while (taken < steps && HasWork)
        {
            var weights = _slopes.Next(bold: false);
            if (!Try(Resolved(weights)) && !(exchange && Try(Exchanged(weights))))
                break;
            taken++;
        }
        return taken > 0;
    }

    // A long jump can overshoot, so it is also tried with the solution's own elements made harder to give up.
    private IEnumerable<int[]> Resolved(double[] weights)
    {
        var current = board.InHand;
        board.Work += _family.OracleCost;
        if (_family.Good(weights) is not { } jump)
            yield break;
        yield return jump;
        var changes = current.Minus(jump).Length;
        if (changes < 3 || instance.Model.Variances is null)
            yield break;
        double[] sticky = [.. weights];
        foreach (var e in current)
            sticky[e] += (jump.Total(weights) - current.Total(weights)) / changes;
        board.Work += _family.OracleCost;
        if (_family.Good(sticky) is { } step)
            yield return step;
    }

    private IEnumerable<int[]> Exchanged(double[] plain)
    {
        var weights = _slopes.Varies ? _slopes.Next(bold: true) : plain;
        board.Work += _family.NeighbourCost(Wanted);
        var neighbours = _family.Neighbours(board.InHand, weights, Wanted, rng);
        var current = board.InHand.Total(weights);
        if (_slopes.Overstates)
            return neighbours.Where(solution => solution.Length != board.InHand.Length || solution.Total(weights) > current);
        return _slopes.Varies ? neighbours.Concat(Resolved(weights)) : neighbours;
    }

    private bool Try(IEnumerable<int[]> proposals)
    {
        var (solutions, gains) = Valued(proposals);
        var (best, gain) = (-1, _noise);
        for (var i = 0; i < gains.Length; i++)
            if (gains[i] > gain)
                (best, gain) = (i, gains[i]);
        if (best >= 0)
            board.Change(solutions[best]);
        return best >= 0;
    }

    private (int[][] Solutions, double[] Gains) Valued(IEnumerable<int[]> proposals)
    {
        int[][] solutions = [.. proposals.Where(solution => !Sets.Comparer.Equals(solution, board.InHand))];
        return (solutions, board.Gains(Array.ConvertAll(solutions, board.MoveTo)));
    }
}
