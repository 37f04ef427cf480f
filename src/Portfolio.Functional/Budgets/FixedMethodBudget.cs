namespace Portfolio.Functional;

/// <summary>The limits of the methods that follow a fixed recipe. Past them, a method refuses the problem.</summary>
internal static class FixedMethodBudget
{
    /// <summary>For the Lagrangian bound that the exact method branches on.</summary>
    public const double Relaxation = 3e9;

    /// <summary>For its branch and bound.</summary>
    public const double Proof = 2e10;

    /// <summary>The same under rules on the portfolio, where the work cannot be counted in advance.</summary>
    public const double ProofUnderRules = 2e9;

    /// <summary>For choosing among the paper's candidates.</summary>
    public const double PaperRace = 2e9;

    /// <summary>The elements that all of those candidates may hold together.</summary>
    public const double MostCandidateElements = 1.5e8;

    /// <summary>The elements in the paper's candidates for every prefix, with the work of matching columns in the same unit.</summary>
    public static double CandidateElements(int elements, int rank, int k, bool isUniform) =>
        elements * (isUniform ? (double)k * rank : 3.0 * k + elements / 10.0 + 50.0 * elements / Math.Max(1, rank));
}
