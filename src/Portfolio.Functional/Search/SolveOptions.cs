namespace Portfolio.Functional;

/// <summary>How a portfolio is chosen.</summary>
public enum Method
{
    /// <summary>The best available: a proof for a small problem, and otherwise candidates improved by search. It applies to every problem.</summary>
    Auto,

    /// <summary>The paper as published, with no improvement, for independent elements of equal payoff on a matroid.</summary>
    Paper,

    /// <summary>The first k disjoint greedy bases of a matroid: the baseline of the paper's section 3.1.</summary>
    Disjoint,

    /// <summary>Greedy over a list of all solutions, which gets 1 − 1/e of the best possible gain.</summary>
    Greedy,

    /// <summary>Branch and bound over all solutions and outcomes, which proves the optimum.</summary>
    Exact,
}

/// <summary>The most that a solve may search. It stops sooner once more has stopped paying. Work is counted, and not time, so results do not depend on the machine.</summary>
public enum Effort
{
    /// <summary>Seconds, for the sizes that people usually bring.</summary>
    Normal,

    /// <summary>A tenth of the normal work.</summary>
    Quick,

    /// <summary>Up to ten times the normal work, for gains a tenth as large.</summary>
    Thorough,
}

/// <summary>The choices that have defaults.</summary>
public sealed record SolveOptions
{
    /// <summary>The automatic method at normal effort, on all cores.</summary>
    public static SolveOptions Default { get; } = new();

    /// <summary>How the portfolio is chosen.</summary>
    public Method Method { get; init; }

    /// <summary>How much the automatic method searches.</summary>
    public Effort Effort { get; init; }

    /// <summary>The most threads to use, or null for all cores. It never changes the result.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The most calls that a solve, its bounds included, may make to a user's oracle. If null, the effort decides: normally
    /// 2,000 and 200 for each solution, and up to 4,000 more for the bounds. Built-in families ignore it, and so does a matroid from a test of independence, whose tests are not counted.
    /// </summary>
    public int? OracleCalls { get; init; }

    /// <summary>
    /// The most calls that a solve of a scored problem, its valuing included, may make to the score. If null, the effort decides:
    /// normally eight million times the square root of k, and a list is scored whole. Other problems ignore it.
    /// </summary>
    public long? ScoreCalls { get; init; }

    /// <summary>
    /// The most calls that a solve, its valuing included, may make to a user's sampler; at least 16. The portfolio is then fitted to one
    /// sample and valued on another, and its bound is only estimated. If null, the effort decides. Built-in distributions ignore it.
    /// </summary>
    public long? SamplerCalls { get; init; }

    /// <summary>
    /// After the search, go on tightening the bound until this share of the gain, from 0 to 1, is certified, until nothing more can be,
    /// or until the solve is cancelled. The portfolio stays as it is. A hard problem may never get there, so pass a deadline.
    /// </summary>
    public double? Certify { get; init; }

    /// <summary>The effort as a multiple of a normal solve's.</summary>
    internal double Multiple =>
        Effort switch
        {
            Effort.Quick => 0.1,
            Effort.Thorough => 10,
            _ => 1,
        };

    /// <summary>The options for a solve within this one, which gets this share of each limit on calls.</summary>
    internal SolveOptions Part(double share) =>
        this with
        {
            OracleCalls = (int?)(share * OracleCalls),
            ScoreCalls = (long?)(share * ScoreCalls),
        };
}
