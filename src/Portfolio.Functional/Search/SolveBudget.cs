namespace Portfolio.Functional;

/// <summary>
/// How much work a solve gets, and how that is shared out. Work is counted at the prices in <see cref="Cost"/>, in units of
/// about a nanosecond, and never by a clock, so a budget is the same on every machine.
/// </summary>
/// <param name="Search">The search's work, for each of two threads. The smaller tasks get fixed parts of it.</param>
/// <param name="Effort">This solve's work as a multiple of a normal solve's.</param>
/// <param name="Calls">The calls allowed to an oracle that is too slow to be called freely.</param>
internal sealed record SolveBudget(double Search, double Effort, CallBudget Calls)
{
    /// <summary>Enough to list some thousand solutions of a small family, for a solve that can do without the list.</summary>
    public const double ListingInPassing = 4e7;

    // A proof of this much work is made at any effort that a caller can ask for. A fold gets less.
    private const double CheapProof = 3e8;

    /// <summary>Whether the search's work is that of one of the <see cref="Laps"/> before the last.</summary>
    public bool IsEarlyLap { get; init; }

    /// <summary>For listing the solutions and the outcomes.</summary>
    public double Listing { get; private init; } = ListingInPassing;

    /// <summary>For a proof by branch and bound whose nodes can be counted beforehand.</summary>
    public double Proof { get; init; } = ProofAt(Effort);

    /// <summary>For one whose nodes cannot, so that it uses all its work even if it fails.</summary>
    public double UncountedProof { get; private init; } = ProofAt(Effort);

    /// <summary>For choosing among the starts.</summary>
    public double StartRace => Valuing / 20;

    /// <summary>For each rough value that shows progress.</summary>
    public double RoughValue => Valuing / 400;

    /// <summary>For choosing among the portfolios that a search ends with.</summary>
    public double FinalRace => Valuing / 5;

    // A longer search is long for its solver's sake or its input's, and needs no finer values.
    private double Valuing => Math.Min(Search, Effort * 2.5e9);

    /// <summary>A method that cannot do without the list gets far more for it, and all the calls.</summary>
    public SolveBudget For(Method method) =>
        method is Method.Exact or Method.Greedy
            ? this with
            {
                Listing = 6e8,
                Proof = 2e10,
                UncountedProof = 2e9,
                Calls = Calls with { Listing = Calls.Proof },
            }
            : this;

    private static double ProofAt(double effort) => Math.Min(1, 10 * effort) * CheapProof;
}
