using System.Diagnostics;
using System.Text.Json;

namespace Portfolio.Functional.Benchmarks;

/// <summary>One whole process: what it printed, how long it took, and the most memory that it was seen to hold.</summary>
internal sealed record Tool(JsonElement Json, double Seconds, double Megabytes)
{
    // The copy beside the benchmarks is not compiled ahead of time.
    private static string Built =>
        Path.Combine(
            AppContext.BaseDirectory,
            "../../../../../src/Portfolio.Functional.Cli/bin/Release/net10.0/Portfolio.Functional.Cli.dll"
        );

    public double Mean => Value("mean");

    public double StandardError => (Value("high") - Value("low")) / 2 / 1.96;

    public string Certified => Json.TryGetProperty("ratio", out var ratio) ? $"{100 * ratio.GetDouble():F1}%" : "none";

    /// <summary>Runs this build's tool, or the one that PORTFOLIO_TOOL names, for measuring side by side.</summary>
    public static Tool Run(string folder, string arguments, params (string Name, string Value)[] environment) =>
        Process(
            "dotnet",
            $"\"{Environment.GetEnvironmentVariable("PORTFOLIO_TOOL") ?? Built}\" {arguments} --json",
            folder,
            environment
        );

    /// <summary>Runs another build's tool.</summary>
    public static Tool RunOther(string tool, string folder, string arguments) =>
        Process("dotnet", $"\"{Path.GetFullPath(tool)}\" {arguments} --json", folder);

    public static Tool Process(
        string program,
        string arguments,
        string folder,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        var clock = Stopwatch.StartNew();
        using var process = System.Diagnostics.Process.Start(start)!;
        var (output, peak) = (process.StandardOutput.ReadToEndAsync(), 0L);
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, Peak(process));
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new(JsonElement.Parse(output.Result), seconds, peak / 1e6)
            : throw new InvalidOperationException($"{program} {arguments} exited with {process.ExitCode}.");
    }

    private double Value(string name) => Json.GetProperty("value").GetProperty(name).GetDouble();

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
            return 0;
        }
    }
}
