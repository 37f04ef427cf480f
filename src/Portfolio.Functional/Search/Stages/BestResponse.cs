namespace Portfolio.Functional;

/// <summary>
/// Improves one entry while the others stand still. The state's guide turns "what would help here" into linear weights, and
/// the family turns those into proposals: first its best solution for them, then neighbours of the draft. The state values
/// every proposal, and the best is taken if it gains.
/// </summary>
internal sealed class BestResponse(Instance instance, Oracle family, Admission admission, SearchState state, Rng rng)
{
    /// <summary>Enough steps to settle.</summary>
    public const int MostSteps = 40;

    // Neighbours valued at each step.
    private const int NeighboursPerStep = 16;

    // Weights hold only near the draft, so a proposal that changes this many elements may overshoot.
    private const int LongJump = 3;

    private readonly Meter _meter = state.Meter;
    private readonly OracleRation _oracle = new(family, state.Meter);

    public IGuide Guide { get; } = state.Guide(rng);

    /// <summary>What the entry's own locks, and the other entries, leave open to it.</summary>
    public Query Limits { get; private set; } = new([]);

    /// <summary>Turns to an entry. It must fit beside all the others, or only beside these if they are given.</summary>
    public void Focus(int place, SolutionList? others = null)
    {
        state.Focus(place);
        if (!admission.IsFree)
            Limits = admission.LimitsAt(place, others ?? state.Others(place), instance, _meter);
    }

    /// <summary>Takes up to so many steps, while they gain. Returns whether the draft changed.</summary>
    /// <param name="steps">The most steps.</param>
    /// <param name="exchange">Whether to try neighbours when the oracle's own answer does not gain.</param>
    public bool Improve(int steps, bool exchange)
    {
        var taken = 0;
        while (taken < steps && _meter.HasWork)
        {
            var weights = Guide.Weights();
            var asksOracle = !exchange || _oracle.AllowsCall;
            var gained =
                (asksOracle && TakeBest(OracleProposals(weights), state.MinimumGain))
                || (exchange && TakeBest(ExchangeProposals(weights), state.MinimumGain));
            if (!gained)
                break;
            taken++;
        }
        return taken > 0;
    }

    /// <summary>Makes the draft keep its limits and do without these elements, whatever the loss. Returns whether it can.</summary>
    public bool Evict(int[] elements)
    {
        Limits = Limits.Fixing([], elements);
        if (Limits.Allows(state.Draft))
            return true;
        var weights = Guide.Weights();
        return TakeBest(
            Neighbours(weights, NeighboursPerStep).Concat(OracleProposals(weights)),
            double.NegativeInfinity
        );
    }

    /// <summary>Makes the best proposal the draft, if it gains more than the least. Returns whether it did.</summary>
    public bool TakeBest(IEnumerable<int[]> proposals, double least)
    {
        var (solutions, gains) = Valued(proposals);
        if (gains.Length == 0 || gains.Max() <= least)
            return false;
        state.Redraft(solutions[Array.IndexOf(gains, gains.Max())]);
        return true;
    }

    /// <summary>A few neighbours of the draft, and their gains.</summary>
    public (SolutionList Solutions, double[] Gains) SomeNeighbours() =>
        Valued(Neighbours(Guide.ExploringWeights(), NeighboursPerStep / 2));

    // The best solution for the weights. If that is a long jump, a shorter one is tried too, by a bonus for staying.
    private IEnumerable<int[]> OracleProposals(double[] weights)
    {
        var draft = state.Draft;
        if (Solve(weights) is not { } jump)
            yield break;
        yield return jump;
        var changes = draft.Minus(jump).Length;

        // Only weights from derivatives, which need the elements' variances, are precise enough to be worth a second call.
        if (changes < LongJump || instance.Model.Variances is null)
            yield break;

        // If the changes' gains are roughly exponential, this bonus leaves about the square root of their number.
        var meanGain = (jump.Total(weights) - draft.Total(weights)) / changes;
        var bonus = meanGain * Math.Max(1, Math.Log(changes) / 2);
        double[] favouringDraft = [.. weights];
        foreach (var e in draft)
            favouringDraft[e] += bonus;
        if (Solve(favouringDraft) is { } step)
            yield return step;
    }

    private IEnumerable<int[]> ExchangeProposals(double[] plainWeights)
    {
        var weights = Guide.CanExplore ? Guide.ExploringWeights() : plainWeights;
        var neighbours = Neighbours(weights, NeighboursPerStep);
        if (Guide.WeightsBoundGains)
        {
            var draftWeight = state.Draft.Total(weights);
            return neighbours.Where(other => other.Length != state.Draft.Length || other.Total(weights) > draftWeight);
        }
        return Guide.CanExplore && _oracle.AllowsCall ? neighbours.Concat(OracleProposals(weights)) : neighbours;
    }

    private int[]? Solve(double[] weights) =>
        _oracle.Solve(Limits with { Weights = weights, Hint = state.Draft }).Solution;

    private IEnumerable<int[]> Neighbours(double[] weights, int wanted) =>
        family.Neighbours(state.Draft, Limits with { Weights = weights }, wanted, rng, _meter);

    private (SolutionList Solutions, double[] Gains) Valued(IEnumerable<int[]> proposals)
    {
        SolutionList solutions = [.. proposals.Where(solution => !Sets.Comparer.Equals(solution, state.Draft))];
        return (solutions, state.Gains(solutions));
    }
}
