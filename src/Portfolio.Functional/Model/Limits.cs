namespace Portfolio.Functional;

/// <summary>The largest requests accepted. Past them the answer is a quick <see cref="FailureKind.TooLarge"/>.</summary>
/// <remarks>Properties and not constants, so that compiled programs see a later release's limits.</remarks>
public static class Limits
{
    /// <summary>Elements in a family or a distribution.</summary>
    public static int Elements => 2_000_000;

    /// <summary>Solutions in a portfolio.</summary>
    public static int Solutions => 10_000;

    /// <summary>Opponents in a contest.</summary>
    public static int Opponents => 1_000_000;

    /// <summary>Cells of a table, non-zero values of a scenario table, or elements summed over a portfolio's solutions.</summary>
    public static int Cells => 60_000_000;

    /// <summary>Draws in one estimate.</summary>
    public static long Draws => 100_000_000_000;

    /// <summary>The size of any value, mean, deviation or cost, which keeps sums clear of overflow.</summary>
    public static double Magnitude => 1e15;
}
