using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Times <see cref="Workloads"/> through the library, with the runtime's default settings and its code already compiled.</summary>
internal static class Library
{
    // A solve that takes longer than this has had time to compile, and is not repeated.
    private const double LongSeconds = 2;

    public static int Run(string only, ulong seed)
    {
        Console.WriteLine("| Problem | Seconds, for each generator | MB allocated | Gain over one solution |");
        Console.WriteLine("|---|--:|--:|--:|");
        var byGenerator = Enumerable
            .Range(0, Workloads.Generators)
            .Select(generator => new Workloads(new Seed(seed).Split(generator), generator))
            .SelectMany(workloads => workloads.Ordinary.Concat(workloads.Special));
        foreach (var kind in byGenerator.Where(each => Regex.IsMatch(each.Name, only)).GroupBy(each => each.Name))
        {
            var runs = kind.Select(each => Warm(each.Make)).ToArray();
            string Each(Func<Timing, string> figure) => string.Join(", ", runs.Select(figure));
            Console.WriteLine(
                $"| {kind.Key} | {Each(run => $"{run.Seconds:G2}")} | {Each(run => $"{run.Megabytes:F0}")} | {Each(run => $"{run.Gain:G5}")} |"
            );
        }
        return 0;
    }

    private static Timing Warm(Func<Workload> make) =>
        Time(make()) is { Seconds: > LongSeconds } first ? first : Time(make());

    private static Timing Time(Workload workload)
    {
        var (before, clock) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.StartNew());
        var valuing = workload.Solve(SolveOptions.Default);
        var (seconds, bytes) = (clock.Elapsed.TotalSeconds, GC.GetTotalAllocatedBytes(precise: true) - before);
        var (value, single) = valuing();
        return new(seconds, bytes / 1e6, Math.Abs(value.Mean - single));
    }

    private sealed record Timing(double Seconds, double Megabytes, double Gain);
}
