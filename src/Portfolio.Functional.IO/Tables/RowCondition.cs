namespace Portfolio.Functional.IO;

/// <summary>A request to keep only the rows that have one of some values in a column.</summary>
/// <param name="Text">COLUMN=A|B as the user wrote it, for messages to quote.</param>
internal sealed record RowCondition(string Text)
{
    /// <summary>Whether it is written with !=, and so keeps the other rows.</summary>
    public bool IsNegated => Text.Split('=')[0].EndsWith('!');

    /// <summary>The column and its values; null if the text is malformed.</summary>
    public (string Column, string[] Values)? Parse() =>
        Text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } column, var values]
            ? (IsNegated ? column[..^1].TrimEnd() : column, values.Split('|', StringSplitOptions.TrimEntries))
            : null;
}
