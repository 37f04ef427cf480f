using System.Runtime;

namespace Portfolio.Functional.Cli;

/// <summary>
/// Has an idle core compile the methods that the last run of the same command needed. The list is kept beside the program,
/// holds no user data, and is done without where it cannot be written.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string _shared;

    // The runtime rewrites its file in place, so each process has its own, lest another read half of one.
    private readonly string _own;

    public StartupProfile(string verb, string kind)
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "startup");
        _shared = Path.Combine(folder, verb + "-" + kind);
        _own = Path.Combine(folder, Path.GetRandomFileName());
        Attempt(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(_shared))
                File.Copy(_shared, _own);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(_own));
            File.Delete(_own);
        });
    }

    /// <summary>Whether the run went well enough to guide the next.</summary>
    public bool Keep { get; set; }

    /// <summary>The profile for a command line that starts with two plain words, such as <c>solve pool</c>.</summary>
    public static StartupProfile? For(string[] arguments) =>
        arguments is [var verb, var kind, ..] && IsWord(verb) && IsWord(kind) ? new(verb, kind) : null;

    public void Dispose() =>
        Attempt(() =>
        {
            ProfileOptimization.StartProfile(null);
            if (Keep)
                File.Move(_own, _shared, overwrite: true);
            else
                File.Delete(_own);
        });

    private static bool IsWord(string text) => text.Length is > 0 and < 16 && text.All(char.IsAsciiLetterLower);

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (Files.IsFileFault(failure))
        {
            // The run only starts more slowly.
        }
    }
}
