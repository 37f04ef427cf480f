using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Benchmarks;

/// <summary>A row of a file of cases. Files differ in their columns, so most may be absent.</summary>
internal sealed record Case
{
    public string Name { get; init; } = "";

    public string Arguments { get; init; } = "";

    public double? Single { get; init; }

    public double BestKnown { get; init; }

    public string? Source { get; init; }

    public double? Target { get; init; }

    public double? Seconds { get; init; }
}

/// <summary>Runs a file of cases through the tool, each as a whole process, and prints a Markdown table.</summary>
internal static class Cases
{
    public static Case[] Read(string file)
    {
        using var csv = new CsvReader(
            new StreamReader(file),
            new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture)
            {
                PrepareHeaderForMatch = header => header.Header.Replace("_", "").ToUpperInvariant(),
                HeaderValidated = null,
                MissingFieldFound = null,
            }
        );
        return [.. csv.GetRecords<Case>()];
    }

    /// <summary>
    /// A case passes if every seed is within two standard errors of its target and, at normal effort, within its seconds. At
    /// thorough effort the target is the best known value.
    /// </summary>
    public static int Run(string file, string only, int seeds, string effort)
    {
        var (folder, missed) = (Path.GetDirectoryName(Path.GetFullPath(file))!, 0);
        Console.WriteLine(
            "| Case | Worst value | ± 2 s.e. | Target | Best known | Certified | Most seconds | Budget | |\n|---|--:|--:|--:|--:|--:|--:|--:|---|"
        );
        foreach (var known in Read(file).Where(known => Regex.IsMatch(known.Name, only)))
        {
            var runs = Enumerable
                .Range(1, seeds)
                .Select(seed => Tool.Run(folder, $"solve {known.Arguments} --seed {seed} --effort {effort}"))
                .ToArray();
            var sign = runs[0].Json.GetProperty("sense").GetString() == "max" ? 1 : -1;
            var (worst, seconds) = (runs.MinBy(run => sign * run.Mean)!, runs.Max(run => run.Seconds));
            var goal = effort == "thorough" && known.Source == "search" ? known.BestKnown : known.Target;
            var verdict =
                runs.Any(run => sign * (run.Mean - goal) + 2 * run.StandardError < 0) ? "missed"
                : effort == "normal" && seconds > known.Seconds ? "too slow"
                : "";
            missed += verdict.Length > 0 ? 1 : 0;
            Console.WriteLine(
                $"| {known.Name} | {worst.Mean:F4} | {(worst.StandardError == 0 ? "exact" : $"{2 * worst.StandardError:F4}")} | {known.Target} | {known.BestKnown} "
                    + $"| {worst.Certified} | {seconds:F1} | {known.Seconds} | {verdict} |"
            );
        }
        return missed == 0 ? 0 : 1;
    }

    /// <summary>Times the bounds and the whole solve in this process, for the cases of independent elements on a matroid.</summary>
    public static int TimeBounds(string file, string only)
    {
        Console.WriteLine("| Case | Bounds, seconds | Solve, seconds |\n|---|--:|--:|");
        foreach (var known in Read(file).Where(known => Regex.IsMatch(known.Name, only)))
        {
            var parts = Regex.Match(known.Arguments, @"^(subset|groups|tree) (\S+)(?: --size (\d+))? -k (\d+)$").Groups;
            if (!parts[0].Success)
                continue;
            int? Number(int group) =>
                parts[group].Success ? int.Parse(parts[group].Value, CultureInfo.InvariantCulture) : null;
            using var input = File.OpenRead(
                Path.Combine(Path.GetDirectoryName(Path.GetFullPath(file))!, parts[2].Value)
            );
            var problem =
                (Problem<string>)
                    Table
                        .Read(input, known.Name)
                        .Bind(table => ProblemFile.Read(parts[1].Value, table, new() { Size = Number(3) }));
            var clock = Stopwatch.StartNew();
            Bounds.All(problem, Number(4)!.Value, new Seed(1));
            var bounding = clock.Elapsed.TotalSeconds;
            Solver.Solve(problem, Number(4)!.Value, new Seed(1));
            Console.WriteLine($"| {known.Name} | {bounding:F2} | {clock.Elapsed.TotalSeconds - bounding:F2} |");
        }
        return 0;
    }
}
