namespace Portfolio.Functional.IO;

/// <summary>A request to read a column from under another header.</summary>
/// <param name="Text">NAME=HEADER as the user wrote it, for messages to quote.</param>
internal sealed record ColumnMapping(string Text)
{
    /// <summary>The two sides; null if the text is malformed.</summary>
    public (string Name, string Header)? Parse() =>
        Text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } header]
            ? (name, header)
            : null;
}
