using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Opens inputs, and writes outputs whole or not at all.</summary>
internal sealed class Files(Host host)
{
    private const int MostLinks = 40;
    private const int MostNeighbours = 5000;
    private const long LargeHeap = 200_000_000;

    private bool _inputTaken;

    /// <summary>Frees what reading a large file has left, before the next stage adds to it. The runtime would wait.</summary>
    public static void Reclaim()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    public Either<Failure, T> Read<T>(string path, Func<Stream, string, Either<Failure, T>> read)
    {
        if (path == "-")
        {
            if (_inputTaken)
                return Faults.Invalid("Standard input can be only one of the files.");
            _inputTaken = true;
            return Attempt("standard input", "read", () => read(host.Input(), "standard input"));
        }
        return Attempt(path, "read", () =>
        {
            if (Directory.Exists(Full(path)))
                return Faults.Invalid($"{path} is a folder, not a file.");
            if (!File.Exists(Full(path)))
                return Faults.Invalid(
                    $"{path} does not exist.{Faults.Suggestion(Path.GetFileName(path), Neighbours(path))}"
                );
            // A spreadsheet may still have it open.
            using var stream = new FileStream(Full(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var content = read(stream, path);
            Reclaim();
            return content;
        });
    }

    public bool Exists(string path) => path.Length > 0 && File.Exists(Full(path));

    /// <summary>Finds out now, and not after a long solve, whether a path can be written without losing an input.</summary>
    public Either<Failure, Unit> Probe(string path, IEnumerable<string> inputs) => Attempt<Unit>(path, "written", () =>
        {
            if (inputs.Any(input => input.Length > 0 && AreSame(input == "-" ? "/dev/stdin" : input, path)))
                return Faults.Invalid($"{path} is an input, and would be overwritten.");
            if (Directory.Exists(Full(path)))
                return Faults.Invalid($"{path} is a folder, not a file.");
            if (!Directory.Exists(Path.GetDirectoryName(Full(path))))
                return Faults.Invalid($"{path} cannot be written: its folder does not exist.");
            if (File.Exists(Full(path)))
                File.Open(Full(path), FileMode.Open, FileAccess.Write).Dispose();
            File.Create(Temporary(path), 1, FileOptions.DeleteOnClose).Dispose();
            return Unit.Default;
        });

    public Either<Failure, Unit> Write(string path, string text) => Attempt<Unit>(path, "written", () =>
        {
            var temporary = Temporary(path);
            try
            {
                File.WriteAllText(temporary, text);
                if (!OperatingSystem.IsWindows() && File.Exists(Target(path)))
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(Target(path)));
                File.Move(temporary, Target(path), overwrite: true);
            }
            finally
            {
                File.Delete(temporary);
            }
            return Unit.Default;
        });

    private static Either<Failure, T> Attempt<T>(string path, string verb, Func<Either<Failure, T>> action)
    {
        try
        {
            return path.Length == 0 ? Faults.Invalid("A file's name is empty.") : action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Faults.Invalid(
                $"{path} cannot be {verb}: {(error is UnauthorizedAccessException ? "permission is denied." : error.Message)}"
            );
        }
    }

    private string Full(string path) => Path.GetFullPath(path, host.Folder);

    public bool AreSame(string first, string second) =>
        Target(first)
            .Equals(
                Target(second),
                OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            );

    // Writing through a link keeps the link. Any folder on the way may be one too.
    private string Target(string path)
    {
        var resolved = Path.GetPathRoot(Full(path))!;
        var links = 0;
        static IEnumerable<string> Backwards(string parts) =>
            parts
                .Split(
                    [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar],
                    StringSplitOptions.RemoveEmptyEntries
                )
                .Reverse();
        var left = new Stack<string>(Backwards(Full(path)[resolved.Length..]));
        while (left.TryPop(out var part))
        {
            var next = Path.GetFullPath(Path.Combine(resolved, part));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                resolved = next;
                continue;
            }
            if (++links > MostLinks)
                throw new IOException("its links go round in a circle.");
            var root = Path.GetPathRoot(target) ?? "";
            resolved = root.Length > 0 ? root : resolved;
            foreach (var linked in Backwards(target[root.Length..]))
                left.Push(linked);
        }
        return resolved;
    }

    private string Temporary(string path) =>
        Path.Combine(Path.GetDirectoryName(Target(path))!, $".portfolio-{Path.GetRandomFileName()}.tmp");

    private IEnumerable<string> Neighbours(string path) =>
        Path.GetDirectoryName(Full(path)) is { } folder && Directory.Exists(folder)
            ? Directory
                .EnumerateFiles(folder)
                .Take(MostNeighbours)
                .Select(file => Path.GetFileName(file))
                .Order(StringComparer.Ordinal)
            : [];
}
