using FsCheck.Xunit;
using LanguageExt;

namespace Portfolio.Functional.Testing;

/// <summary>A seeded property. PORTFOLIO_LONG=1 runs a hundred times the cases, and PORTFOLIO_REPLAY sets the seed.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LawAttribute : PropertyAttribute
{
    public LawAttribute(int cases = 100)
    {
        Cases = cases;
        MaxTest = cases * (Environment.GetEnvironmentVariable("PORTFOLIO_LONG") == "1" ? 100 : 1);
        Replay = Environment.GetEnvironmentVariable("PORTFOLIO_REPLAY") ?? "(20250107,12345)";
        QuietOnSuccess = true;
    }

    public int Cases { get; }
}

/// <summary>A test on the reference data, which is not part of the repository.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() =>
        Skip = Directory.Exists(Folders.Reference) ? null : "The reference data in ../shared/bench is absent.";
}

public static class Folders
{
    public static string Root { get; } = Above(new(AppContext.BaseDirectory));

    public static string Examples => Path.Combine(Root, "docs", "examples");

    public static string Reference => Path.GetFullPath(Path.Combine(Root, "..", "shared", "bench"));

    private static string Above(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Portfolio.Functional.sln"))
            ? folder.FullName
            : Above(folder.Parent!);
}

public static class Outcomes
{
    public static T Ok<T>(this Either<Failure, T> result) => result.OrThrow();

    public static Failure Failed<T>(this Either<Failure, T> result) =>
        result.IsLeft
            ? (Failure)result
            : throw new InvalidOperationException($"Expected a failure, and got {(T)result}.");

    /// <summary>Asserts low ≤ high, to within rounding.</summary>
    public static void AtMost(this double low, double high, double rounding = 1e-9) =>
        Assert.True(low <= high + rounding, $"{low:R} exceeds {high:R}");
}

/// <summary>A test that needs Linux's signals, links and devices.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}

/// <summary>The same for a test with several cases.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}
