namespace Portfolio.Functional.Benchmarks;

/// <summary>Draws a second when valuing a saved portfolio, beside NumPy. The tool's start-up counts against it, and NumPy's does not.</summary>
internal static class Evaluation
{
    private const long Draws = 1_000_000_000;

    public static int Run(string folder)
    {
        var numpy = Tool.Process(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
            $"\"{Path.Combine(AppContext.BaseDirectory, "numpy_baseline.py")}\" skewed-1000.csv skewed-1000-portfolio.json",
            folder,
            ("OPENBLAS_NUM_THREADS", "1")
        ).Json;
        var baseline = numpy.GetProperty("rate").GetDouble();
        Console.WriteLine(
            $"| | Million draws a second | Times NumPy | Value |\n|---|--:|--:|--:|\n| NumPy, one thread | {baseline / 1e6:F1} | 1 | {numpy.GetProperty("mean").GetDouble():F4} |"
        );
        foreach (
            var (name, threads, wide) in new[]
            {
                ("One thread", 1, "1"),
                ("Two threads", 2, "1"),
                ("One thread, without AVX-512", 1, "0"),
            }
        )
        {
            var run = Tool.Run(
                folder,
                $"evaluate subset skewed-1000.csv --size 20 --portfolio skewed-1000-portfolio.json --samples {Draws} --threads {threads}",
                ("DOTNET_EnableAVX512", wide)
            );
            Console.WriteLine(
                $"| {name} | {Draws / run.Seconds / 1e6:F1} | {Draws / run.Seconds / baseline:F1} | {run.Mean:F4} |"
            );
        }
        return 0;
    }
}
