namespace Portfolio.Functional;

/// <summary>Improves the entry in hand against the others, among the solutions that they admit.</summary>
internal sealed class BestResponse(
    Instance instance,
    Oracle family,
    Admission admission,
    SearchState portfolio,
    Rng rng
)
{
    /// <summary>Enough steps to settle.</summary>
    public const int MostSteps = 40;

    // Neighbours valued at each step.
    private const int Wanted = 16;

    // A jump of so many elements may overshoot.
    private const int LongJump = 3;

    private readonly Meter _meter = portfolio.Meter;

    public IGuide Slopes { get; } = portfolio.Guide(rng);

    /// <summary>Gains below this are rounding, or too doubtful to take.</summary>
    public double Noise => portfolio.MinimumGain;

    /// <summary>What the other entries leave open to the one in hand.</summary>
    public Query Limits { get; private set; } = new([]);

    /// <summary>Takes an entry in hand. It must fit beside all the others, or beside these if they are given.</summary>
    public void Take(int place, int[][]? others = null)
    {
        portfolio.Focus(place);
        if (admission.IsFree)
            return;
        Limits = admission.Limits(others ?? portfolio.Others(place), family.Count);
        _meter.Charge(Cost.Step * (family.Count + 4.0 * portfolio.Count * instance.Size));
    }

    /// <summary>Steps by the oracle while that helps, then by the family's own moves. Returns whether anything changed.</summary>
    public bool Improve(int steps, bool exchange)
    {
        var taken = 0;
        while (taken < steps && _meter.HasWork)
        {
            var weights = Slopes.Weights();
            if (!TakeBest(Resolved(weights), Noise) && !(exchange && TakeBest(Exchanged(weights), Noise)))
                break;
            taken++;
        }
        return taken > 0;
    }

    /// <summary>Leaves the solution in hand for the best found without these elements, whatever the loss. Returns whether there is one.</summary>
    public bool Evict(int[] elements)
    {
        Limits = Limits.Fixing([], elements);
        if (Limits.Allows(portfolio.Draft))
            return true;
        var weights = Slopes.Weights();
        return TakeBest(Neighbours(weights, Wanted).Concat(Resolved(weights)), double.NegativeInfinity);
    }

    /// <summary>Changes to the best of these if it gains more than the least. Returns whether it did.</summary>
    public bool TakeBest(IEnumerable<int[]> proposals, double least)
    {
        var (solutions, gains) = Valued(proposals);
        var best = -1;
        for (var i = 0; i < gains.Length; i++)
            if (gains[i] > least)
                (best, least) = (i, gains[i]);
        if (best >= 0)
            portfolio.Redraft(solutions[best]);
        return best >= 0;
    }

    /// <summary>A few neighbours of the solution in hand, and their gains.</summary>
    public (int[][] Solutions, double[] Gains) Around() => Valued(Neighbours(Slopes.ExploringWeights(), Wanted / 2));

    // A long jump is also tried with the solution's own elements made harder to give up.
    private IEnumerable<int[]> Resolved(double[] weights)
    {
        var current = portfolio.Draft;
        if (family.Solve(Limits with { Weights = weights, Hint = current }, _meter).Solution is not { } jump)
            yield break;
        yield return jump;
        var changes = current.Minus(jump).Length;
        if (changes < LongJump || instance.Model.Variances is null)
            yield break;
        double[] sticky = [.. weights];

        // If the changes' gains are roughly exponential, this leaves about the root of their number: the rest are mostly noise.
        var hold = (jump.Total(weights) - current.Total(weights)) / changes * Math.Max(1, Math.Log(changes) / 2);
        foreach (var e in current)
            sticky[e] += hold;
        if (family.Solve(Limits with { Weights = sticky, Hint = current }, _meter).Solution is { } step)
            yield return step;
    }

    private IEnumerable<int[]> Exchanged(double[] plain)
    {
        var weights = Slopes.CanExplore ? Slopes.ExploringWeights() : plain;
        var (neighbours, current) = (Neighbours(weights, Wanted), portfolio.Draft.Total(weights));
        if (Slopes.WeightsBoundGains)
            return neighbours.Where(solution =>
                solution.Length != portfolio.Draft.Length || solution.Total(weights) > current
            );
        return Slopes.CanExplore ? neighbours.Concat(Resolved(weights)) : neighbours;
    }

    private IEnumerable<int[]> Neighbours(double[] weights, int wanted) =>
        family.Neighbours(portfolio.Draft, Limits with { Weights = weights }, wanted, rng, _meter);

    private (int[][] Solutions, double[] Gains) Valued(IEnumerable<int[]> proposals)
    {
        int[][] solutions = [.. proposals.Where(solution => !Sets.Comparer.Equals(solution, portfolio.Draft))];
        return (solutions, portfolio.Gains(solutions));
    }
}
