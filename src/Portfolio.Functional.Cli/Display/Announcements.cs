namespace Portfolio.Functional.Cli;

internal static class Announcements
{
    /// <summary>Says on standard error what was read from each table, and then what was guessed or assumed.</summary>
    public static void Announce(this Host host, IEnumerable<string> summaries, IEnumerable<string> notices)
    {
        foreach (var summary in summaries)
            host.Error.WriteLine($"read: {Phrases.Printable(summary)}");
        foreach (var notice in notices)
            host.Notice(Phrases.Printable(notice));
    }
}
