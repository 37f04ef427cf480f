namespace Portfolio.Functional.IO;

/// <summary>What a table calls its scenarios, in the distribution's order. The repetitions of a scenario share a label.</summary>
/// <param name="File">The table's name.</param>
/// <param name="Labels">One for each scenario.</param>
/// <param name="AreNumbered">Whether the table has no labels, so that these are its scenarios' numbers from 1.</param>
internal sealed record ScenarioLabels(string File, string[] Labels, bool AreNumbered = false)
{
    public static ScenarioLabels Numbered(string file, int count) =>
        new(file, [.. Enumerable.Range(1, count).Select(number => NumberText.Write(number))], AreNumbered: true);
}
