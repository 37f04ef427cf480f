using System.Runtime.InteropServices;

namespace Portfolio.Functional.Cli;

/// <summary>
/// Keeps native code off standard output. HiGHS 1.12 prints a line of its own whenever it repairs a solution, whatever its
/// options, and that would corrupt <c>--json</c>. The runtime writes to the file descriptor itself, so only C's stream is
/// pointed elsewhere.
/// </summary>
internal static class NativeOutput
{
    /// <summary>Sends C's standard output to its standard error, on Linux and macOS.</summary>
    public static void Divert()
    {
        if (OperatingSystem.IsWindows())
            return;
        var (outputName, errorName) = OperatingSystem.IsMacOS() ? ("__stdoutp", "__stderrp") : ("stdout", "stderr");
        var program = NativeLibrary.GetMainProgramHandle();

        // Only in glibc and macOS are these variables, and OR-Tools runs on nothing else.
        var canAssign = OperatingSystem.IsMacOS() || NativeLibrary.TryGetExport(program, "gnu_get_libc_version", out _);
        if (
            canAssign
            && NativeLibrary.TryGetExport(program, outputName, out var output)
            && NativeLibrary.TryGetExport(program, errorName, out var error)
        )
            Marshal.WriteIntPtr(output, Marshal.ReadIntPtr(error));
    }
}
