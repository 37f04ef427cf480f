using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Time and memory on generated inputs, at full size and with the elements, scenarios, rules or k at a tenth.</summary>
internal static class Scale
{
    public static int Run(string only)
    {
        var folder = Directory.CreateTempSubdirectory("portfolio-scale").FullName;
        string Measure(Func<string>? arguments)
        {
            if (arguments is null)
                return "";
            var run = Tool.Run(folder, $"solve {arguments()} --seed 1");
            return $"{run.Seconds:F2} s, {run.Megabytes:F0} MB, {run.Certified}";
        }
        Console.WriteLine("| Input | Full size | A tenth of the input | About a tenth of k |\n|---|--:|--:|--:|");
        foreach (var size in Sizes(new(folder, new(2025))).Where(size => Regex.IsMatch(size.Name, only)))
            Console.WriteLine(
                $"| {size.Name} | {Measure(size.Full)} | {Measure(size.Smaller)} | {Measure(size.Fewer)} |"
            );
        Directory.Delete(folder, true);
        return 0;
    }

    private static Size[] Sizes(Inputs inputs) =>
        [
            new("subset: 10 elements, size 3, k = 3", () => inputs.Subset(10, 3, 3)),
            new(
                "subset: 1,000,000 elements, size 100, k = 256",
                () => inputs.Subset(1_000_000, 100, 256),
                () => inputs.Subset(100_000, 100, 256),
                () => inputs.Subset(1_000_000, 100, 26)
            ),
            new(
                "tree: 100,000 edges, 10,000 vertices, k = 16",
                () => inputs.Tree(100_000, 16),
                () => inputs.Tree(10_000, 16),
                () => inputs.Tree(100_000, 2)
            ),
            new(
                "baskets: 1,000,000 scenarios, 1,000 elements, size 20, k = 16",
                () => inputs.Baskets(1_000_000, 16),
                () => inputs.Baskets(100_000, 16),
                () => inputs.Baskets(1_000_000, 2)
            ),
            new(
                "route: 100,000 arcs, 200 scenarios, k = 5",
                () => inputs.Roads(100_000, 5),
                () => inputs.Roads(10_000, 5)
            ),
            new("subset: 200 elements, size 10, k = 10,000, quick, one thread", () =>
                $"{inputs.Subset(200, 10, 10_000)} --effort quick --threads 1"
            ),
            new("rules: 100 on 500 elements, size 10, k = 20", () => inputs.Ruled(100), () => inputs.Ruled(10)),
            new("pool: 13 matches, k = 1,000", () => inputs.Pool(1000), Fewer: () => inputs.Pool(100)),
        ];

    private sealed record Size(
        string Name,
        Func<string> Full,
        Func<string>? Smaller = null,
        Func<string>? Fewer = null
    );
}
