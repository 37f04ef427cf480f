namespace Portfolio.Functional.IO;

/// <summary>
/// Tells the user how near simulated opponents come to the shares that were given: the rules on a solution can put those out
/// of reach. It draws a field, so it is a step of its own after loading.
/// </summary>
internal static class FieldCheck
{
    // In a smaller field, the noise of the draw would hide the gap.
    private const int FewestOpponents = 5_000;
    private const int MostOpponentsDrawn = 20_000;

    // Most elements are hardly ever picked, and would bring the average gap near 0.
    private const int MostElementsCompared = 50;

    /// <summary>The gap in words; null if no shares were given or the field is small.</summary>
    public static string? Run(Loaded loaded)
    {
        if (loaded.Terms is not { Shares: { } share, Field: >= FewestOpponents })
            return null;
        if (loaded.Problem.DrawField(default, MostOpponentsDrawn).Value() is not { } drawn)
            return null;
        var picks = drawn.SelectMany(solution => solution).CountBy(id => id).ToDictionary();
        string[] popular = [.. loaded.Problem.Family.Elements.OrderByDescending(share).Take(MostElementsCompared)];
        var gap = popular.Average(id => Math.Abs((double)picks.GetValueOrDefault(id) / drawn.Count - share(id)));
        var points = NumberText.Write(Math.Round(100 * gap, 1));
        return $"opponents' picks are {points} points from the given shares, on average over the most popular {popular.Length}.";
    }
}
