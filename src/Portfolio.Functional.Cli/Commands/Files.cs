using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Opens inputs, and writes outputs whole or not at all.</summary>
internal sealed class Files(Host host, string? encoding)
{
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

    /// <summary>Reads a file whose text, if it is text, is in the user's encoding.</summary>
    public Either<Failure, T> ReadText<T>(string path, Func<TextFile, Either<Failure, T>> read) =>
        Read(path, (stream, name) => TextFile.Read(stream, name, encoding).Bind(read));

    /// <summary>Reads a table. A workbook's sheet is the one that follows a # in the path, or else this one.</summary>
    public Either<Failure, Table> ReadTable(string path, string? sheet = null)
    {
        var (file, own) = Split(path);
        return OnSheet(ReadText(file, Table.Read), own ?? sheet);
    }

    /// <param name="path">The file.</param>
    /// <param name="keepsUnfilled">Whether each entry of a site's entries file keeps its place, even if it has no line-up yet.</param>
    public Either<Failure, SavedFile> ReadSaved(string path, bool keepsUnfilled = false)
    {
        var (file, sheet) = Split(path);
        Either<Failure, SavedFile> Of(TextFile text)
        {
            var grid = keepsUnfilled ? OnSheet(Table.Read(text), sheet).Value()?.Grids[0] : null;
            if (grid is not null && UploadFile.Read(grid, keepsUnfilled) is { Count: > 0 } lineups)
                return new SavedFile(new(lineups, null), Risk: null);
            return Saved(text, sheet);
        }
        return ReadText(file, Of);
    }

    public static Either<Failure, SavedFile> Saved(TextFile text, string? sheet) =>
        sheet is null ? PortfolioFile.Open(text) : OnSheet(Table.Read(text), sheet).Bind(PortfolioCsv.Read);

    public static Either<Failure, Table> OnSheet(Either<Failure, Table> table, string? sheet) =>
        sheet is null ? table : table.Bind(book => book.OnSheet(sheet));

    /// <summary>The file and the sheet in a path like BOOK.xlsx#NAME. A file's own name may hold a #, and so may a sheet's.</summary>
    public (string File, string? Sheet) Split(string path)
    {
        for (var at = path.IndexOf('#'); at > 0 && !IsFile(path); at = path.IndexOf('#', at + 1))
            if (IsFile(path[..at]))
                return (path[..at], path[(at + 1)..]);
        return (path, null);
    }

    public bool Exists(string path) => IsFile(Split(path).File);

    /// <summary>
    /// Whether the system refused to read or write. The runtime reports a file that has outgrown its limit as a bad
    /// argument.
    /// </summary>
    public static bool IsFileFault(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    public static string Cause(Exception fault) =>
        fault switch
        {
            UnauthorizedAccessException => "permission is denied.",
            ArgumentOutOfRangeException => "the file would be larger than the system allows.",
            _ => fault.Message,
        };

    /// <summary>Finds out now, and not after a long solve, whether a path can be written without losing an input.</summary>
    public Either<Failure, Unit> Probe(string path, IEnumerable<string> inputs) => Attempt<Unit>(path, "written", () =>
        {
            if (inputs.Any(input => input.Length > 0 && AreSame(input == "-" ? "/dev/stdin" : input, path)))
                return Faults.Invalid($"{path} is an input, and would be overwritten.");
            if (Directory.Exists(Full(path)))
                return Faults.Invalid($"{path} is a folder, not a file.");
            if (!Directory.Exists(Path.GetDirectoryName(Full(path))))
                return Faults.Invalid($"{path} cannot be written: its folder does not exist.");

            // Opening a pipe would wait for its reader, and closing it would send the reader away.
            if (IsWrittenThrough(path))
                return new FileInfo(Target(path)) is { Exists: true, IsReadOnly: true }
                    ? Faults.Invalid($"{path} cannot be written: permission is denied.")
                    : Unit.Default;
            if (File.Exists(Full(path)))
                File.Open(Full(path), FileMode.Open, FileAccess.Write).Dispose();
            File.Create(Temporary(path), 1, FileOptions.DeleteOnClose).Dispose();
            return Unit.Default;
        });

    public Either<Failure, Unit> Write(string path, string text) => Attempt<Unit>(path, "written", () =>
        {
            if (IsWrittenThrough(path))
            {
                using var stream = new FileStream(Full(path), FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                if (stream.CanSeek)
                    stream.Seek(0, SeekOrigin.End);
                stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
                return Unit.Default;
            }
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
        catch (Exception error) when (IsFileFault(error))
        {
            return Faults.Invalid($"{path} cannot be {verb}: {Cause(error)}");
        }
    }

    private bool IsFile(string path) => Attempt<bool>(path, "read", () => File.Exists(Full(path))).IfLeft(false);

    private string Full(string path) => Paths.Full(path, host.Folder);

    private string Target(string path) => Paths.Follow(path, host.Folder).Target;

    // A pipe or a device has no length. An empty file has none either, and nothing to lose.
    private bool IsWrittenThrough(string path)
    {
        var (target, isDescriptor) = Paths.Follow(path, host.Folder);
        return isDescriptor || new FileInfo(target) is { Exists: true, Length: 0 };
    }

    public bool AreSame(string first, string second) =>
        Target(first)
            .Equals(
                Target(second),
                OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            );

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
