namespace Portfolio.Functional;

/// <summary>A portfolio for a <see cref="ScoredProblem{TSolution, TScenario}"/>, what it is worth, and how far from optimal it can be.</summary>
/// <typeparam name="TSolution">The caller's solution type.</typeparam>
public sealed record ScoredResult<TSolution>
{
    private readonly bool _valueIsCost;

    internal ScoredResult(
        IEnumerable<TSolution> solutions,
        Estimate value,
        Estimate single,
        Estimate score,
        bool valueIsCost
    )
    {
        Solutions = new Frozen<TSolution>(solutions);
        Value = value;
        Single = single;
        Score = score;
        _valueIsCost = valueIsCost;
    }

    /// <summary>Distinct solutions: the kept ones, and then the rest with the most useful first.</summary>
    public IReadOnlyList<TSolution> Solutions { get; }

    /// <summary>Why there are fewer than k solutions, as a sentence; null if there are k.</summary>
    public string? Shortfall { get; internal init; }

    /// <summary>The portfolio's value: exact on scenarios, which it was fitted to, and from fresh draws of a simulator.</summary>
    public Estimate Value { get; }

    /// <summary>The value of the best single solution that was found.</summary>
    public Estimate Single { get; }

    /// <summary>The expected best score, which differs from the value under a target, a tail or a regret.</summary>
    public Estimate Score { get; }

    /// <summary>A limit on any portfolio's value. There is one only on scenarios, with a space that was listed or an exact best response.</summary>
    public Bound? Bound { get; internal init; }

    /// <summary>The share of the best possible value that is certified. It is null without a bound, or unless the two are both positive.</summary>
    public double? CertifiedRatio => Bound?.Certifies(Value, _valueIsCost);

    /// <summary>False when the solve was cancelled.</summary>
    public bool Finished { get; internal init; }

    /// <summary>The calls that were made to the score.</summary>
    public long ScoreCalls { get; internal init; }
}
