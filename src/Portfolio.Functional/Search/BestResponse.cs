namespace Portfolio.Functional;

/// <summary>Improves one entry while the others stand still. The state values every proposal, and the best is taken if it gains.</summary>
internal sealed class BestResponse<TSolution>(SearchContext<TSolution> context, IProposer<TSolution> proposer)
    where TSolution : class, ISolution
{
    private readonly SearchState<TSolution> _state = proposer.State;

    /// <summary>What the entry's own locks, and the other entries, leave open to it.</summary>
    public Query Limits { get; private set; } = new([]);

    /// <summary>Turns to an entry. It must fit beside all the others, or only beside these if they are given.</summary>
    public void Focus(int place, TSolution[]? others = null)
    {
        _state.Focus(place);
        if (!context.Admission.IsFree)
            Limits = context.LimitsAt(place, others ?? _state.Others(place), _state.Meter);
    }

    /// <summary>Takes up to so many steps, while they gain. Returns whether the draft changed.</summary>
    public bool Improve(int steps, bool exchange)
    {
        var taken = 0;
        while (
            taken < steps
            && proposer.HasWork
            && proposer.Responses(Limits, exchange).Any(batch => TakeBest(batch, _state.MinimumGain))
        )
            taken++;
        return taken > 0;
    }

    /// <summary>Makes the draft keep its limits and do without these elements, whatever the loss. Returns whether it can.</summary>
    public bool Evict(int[] elements)
    {
        Limits = Limits.Fixing([], elements);
        return Limits.Allows(_state.Draft.Elements) || TakeBest(proposer.Repairs(Limits), double.NegativeInfinity);
    }

    // Makes the best proposal the draft, if it gains more than the least.
    private bool TakeBest(IEnumerable<TSolution> proposals, double least)
    {
        TSolution[] others = [.. proposals.Where(solution => !solution.Equals(_state.Draft))];
        if (others.Length == 0)
            return false;
        var gains = _state.Gains(others);
        if (gains.Max() <= least)
            return false;
        _state.Redraft(others[Array.IndexOf(gains, gains.Max())]);
        return true;
    }
}
