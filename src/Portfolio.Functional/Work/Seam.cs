namespace Portfolio.Functional.Solvers;

/// <summary>This namespace is what an outside solver plugs into. It may change in any release.</summary>
internal static class Seam
{
    public const string Diagnostic = "PORTFOLIO001";
}
