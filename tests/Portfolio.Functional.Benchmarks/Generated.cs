using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>
/// Solves instances that no build has seen with this build and with another, and values both portfolios on the same draws. A
/// change that buys speed with value shows here, where the reference cases may have been tuned around it.
/// </summary>
internal static class Generated
{
    // This build must keep all but this share of the other's gain over a single solution, give or take two standard errors.
    private const double Tolerance = 0.002;

    public static int Run(string otherTool, string only, ulong seed)
    {
        var folder = Directory.CreateTempSubdirectory("portfolio-generated").FullName;
        Console.WriteLine($"Seed {seed}\n");
        Console.WriteLine("| Instance | Gain | Other's gain | Ratio | ± 2 s.e. | Seconds | Other's seconds | |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|---|");
        var losses = 0;
        foreach (var shape in Shapes(new(seed)).Where(shape => Regex.IsMatch(shape.Name, only)))
        {
            File.WriteAllLines(Path.Combine(folder, "input.csv"), shape.Lines);
            var solve = $"solve {shape.Arguments} -k {shape.K} --seed {seed}";
            var ours = Tool.Run(folder, $"{solve} --out ours.json");
            var other = Tool.RunOther(otherTool, folder, $"{solve} --out other.json");
            var single = ours.Json.GetProperty("single").GetDouble();
            Tool Valued(string saved) =>
                Tool.Run(folder, $"evaluate {shape.Arguments} --portfolio {saved} --samples {shape.Draws}");
            var (value, otherValue) = (Valued("ours.json"), Valued("other.json"));
            var otherGain = otherValue.Mean - single;
            var ratio = (value.Mean - single) / otherGain;
            var margin = 2 * double.Hypot(value.StandardError, otherValue.StandardError) / otherGain;
            var isLoss = ratio + margin < 1 - Tolerance;
            losses += isLoss ? 1 : 0;
            Console.WriteLine(
                $"| {shape.Name} | {value.Mean - single:F4} | {otherGain:F4} | {ratio:F4} | {margin:F4} "
                    + $"| {ours.Seconds:F1} | {other.Seconds:F1} | {(isLoss ? "loss" : "")} |"
            );
        }
        Directory.Delete(folder, true);
        return losses == 0 ? 0 : 1;
    }

    private static Shape[] Shapes(Seed seed)
    {
        double Uniform(int stream, int e) => seed.Split(stream).Uniform(e);
        int Below(int bound, int stream, int e) => (int)(bound * Uniform(stream, e));
        double Beta(double b, int e) => 1 - Math.Pow(1 - Uniform(0, e), 1 / b);
        IEnumerable<string> Table(string header, int rows, Func<int, string> row) =>
            Enumerable.Range(0, rows).Select(e => $"e{e},{row(e)}").Prepend($"id,{header}");
        IEnumerable<string> Graph(int edges, int vertices) =>
            Table("from,to,p", edges, e => $"{Below(vertices, 1, e)},{Below(vertices, 2, e)},{Uniform(0, e):F4}");
        return
        [
            new(
                "rare: 2,000 of Beta(1, 150), size 40, k = 100",
                "subset input.csv --size 40",
                100,
                60_000_000,
                Table("p", 2000, e => $"{Beta(150, e):F6}")
            ),
            new(
                "rare: 5,000 of Beta(1, 60), size 15, k = 40",
                "subset input.csv --size 15",
                40,
                100_000_000,
                Table("p", 5000, e => $"{Beta(60, e):F6}")
            ),
            new(
                "likely: 300 of Beta(1, 2), size 25, k = 12",
                "subset input.csv --size 25",
                12,
                200_000_000,
                Table("p", 300, e => $"{Beta(2, e):F4}")
            ),
            new(
                "groups: 60 of 6, k = 24",
                "groups input.csv",
                24,
                200_000_000,
                Table("group,p", 360, e => $"g{e / 6},{Beta(3, e):F4}")
            ),
            new("tree: 1,500 edges, 200 vertices, k = 10", "tree input.csv", 10, 100_000_000, Graph(1500, 200)),
            new("tree: 6,000 edges, 1,500 vertices, k = 40", "tree input.csv", 40, 10_000_000, Graph(6000, 1500)),
            new("tree: 20,000 edges, 1,000 vertices, k = 4", "tree input.csv", 4, 50_000_000, Graph(20_000, 1000)),
            new(
                "tree: 100,000 edges, 10,000 vertices, k = 16",
                "tree input.csv",
                16,
                8_000_000,
                Graph(100_000, 10_000)
            ),
            new(
                "knapsack: 150 normals, k = 8",
                "knapsack input.csv --budget 400",
                8,
                50_000_000,
                Table("cost,mean,sd", 150, e =>
                    $"{10 + Below(50, 1, e)},{20 + Below(50, 1, e) + 10 * Uniform(2, e):F2},{5 + 20 * Uniform(3, e):F2}"
                )
            ),
        ];
    }

    private sealed record Shape(string Name, string Arguments, int K, long Draws, IEnumerable<string> Lines);
}
