namespace Portfolio.Functional.Cli;

/// <summary>The streams, folder and terminal that the shell runs in, so that tests can supply their own.</summary>
internal sealed record Host(TextWriter Output, TextWriter Error, Func<Stream> Input, string Folder)
{
    public const int UsualWidth = 100;

    public int Width { get; init; } = UsualWidth;

    public bool Colour { get; init; }

    public bool ShowsProgress { get; init; }

    public bool AnimatesProgress { get; init; }

    /// <summary>Those that the command has given so far, which its JSON repeats.</summary>
    public List<string> Notices { get; init; } = [];

    public void Notice(string message)
    {
        Notices.Add(message);
        Error.WriteLine($"notice: {message}");
    }

    public void Explain(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Error.WriteLine(line);
    }
}
