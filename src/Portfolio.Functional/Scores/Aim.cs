namespace Portfolio.Functional;

/// <summary>What one entry is trying to do: to be high in some rows. In each, its height counts between a level and a cap.</summary>
/// <param name="Rows">The rows that matter.</param>
/// <param name="Levels">For every row: what the portfolio has there without this entry.</param>
/// <param name="Cap">The height beyond which more is worth nothing, such as a target or the edge of a tail.</param>
internal sealed record Aim(int[] Rows, double[] Levels, double Cap)
{
    /// <summary>The best mean in these rows, as if there were no other entries.</summary>
    public static Aim Alone(int[] rows, int count) =>
        new(rows, Sets.Filled(count, double.NegativeInfinity), double.PositiveInfinity);

    /// <summary>To add most above these levels. A row that is at the cap already needs nothing.</summary>
    public static Aim Above(double[] levels, double cap) =>
        new(Array.FindAll(Sets.All(levels.Length), row => levels[row] < cap), levels, cap);

    public double Counted(int row, double height) => Math.Min(Cap, Math.Max(Levels[row], height));
}
