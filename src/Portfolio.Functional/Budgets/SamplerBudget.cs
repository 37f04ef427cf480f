namespace Portfolio.Functional;

/// <summary>How a caller's limit on the calls to a sampler is shared out.</summary>
internal static class SamplerBudget
{
    /// <summary>The least limit: a few draws to choose on, and a few for an interval.</summary>
    public const int Least = 16;

    /// <summary>A stopped solve is valued on at least this many draws, if the limit allows.</summary>
    public const int StoppedDraws = 32;

    private const double SearchShare = 0.7;

    // The draws are kept in a table, which has at most so many rows and so many cells.
    private const int MostRows = 1 << 17;
    private const int MostCells = 10_000_000;

    /// <summary>The draws that the portfolio is chosen on.</summary>
    public static int Search(long limit, int elements) => Fitting((long)(SearchShare * limit), elements);

    /// <summary>The fresh draws that it is valued on.</summary>
    public static int Valuing(long? limit, int elements) =>
        limit is { } all ? Fitting(all - Search(all, elements), elements) : StoppedDraws;

    private static int Fitting(long draws, int elements) =>
        (int)Math.Min(draws, Math.Clamp(MostCells / elements, Least, MostRows));
}
