namespace Portfolio.Functional.Cli;

/// <summary>
/// Finds the file that a path names, as the system does. The runtime cancels ".." against the name before it, even if that
/// is a link.
/// </summary>
internal static class Paths
{
    private const int MostLinks = 40;

    /// <summary>An absolute path to the same file. Its last part may still be a link.</summary>
    public static string Full(string path, string folder)
    {
        if (!Parts(path).Contains("..") || OperatingSystem.IsWindows())
            return Path.GetFullPath(path, folder);
        var parent = Follow(Path.GetDirectoryName(path)!, folder).Target;
        return Path.GetFullPath(Path.GetFileName(path), parent);
    }

    /// <summary>
    /// Where a path leads once every link is followed, and whether it names a file that a process has open, as /dev/stdout
    /// does.
    /// </summary>
    public static (string Target, bool IsDescriptor) Follow(string path, string folder)
    {
        var absolute = OperatingSystem.IsWindows() ? Path.GetFullPath(path, folder) : Path.Combine(folder, path);
        var resolved = Path.GetPathRoot(absolute)!;
        var left = new Stack<string>(Parts(absolute[resolved.Length..]).Reverse());
        var links = 0;
        var isDescriptor = false;
        while (left.TryPop(out var part))
        {
            isDescriptor |= left.Count == 0 && ListsDescriptors(resolved);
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
            foreach (var linked in Parts(target[root.Length..]).Reverse())
                left.Push(linked);
        }
        return (resolved, isDescriptor);
    }

    private static bool ListsDescriptors(string folder) =>
        folder.Split('/') is ["", "dev", "fd"] or ["", "proc", .., "fd"];

    private static string[] Parts(string path) =>
        path.Split(
            [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar],
            StringSplitOptions.RemoveEmptyEntries
        );
}
