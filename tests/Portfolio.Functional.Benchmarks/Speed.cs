using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>The solves that people wait for, by this build and by another in turn, and how well a time limit holds.</summary>
internal static class Speed
{
    private const string Slate = "lineup real/dk-nfl-2025w16.csv";
    private const string Field = $"{Slate} --popularity real/ownership-2025w16.csv --field";
    private const string Brackets =
        "bracket bench/ncaa-2023.csv --rating-scale 13.13 --popularity real/picks-2023.csv --field";

    public static int Compare(string otherTool, string shared, string only, ulong seed) => WithInputs(seed, inputs =>
        {
            Console.WriteLine(
                "| Case | Seconds | The other's | Times as fast | MB | The other's | Gain, over the other's |"
            );
            Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
            foreach (var (name, arguments) in Waits(inputs).Where(wait => Regex.IsMatch(wait.Name, only)))
            {
                var solve = $"solve {arguments()} --seed {seed}";
                var ours = Tool.Run(shared, solve);
                var other = Tool.RunOther(otherTool, shared, solve);
                var single = ours.Json.GetProperty("single").GetDouble();
                var otherGain = other.Mean - single;
                var margin = 2 * double.Hypot(ours.StandardError, other.StandardError) / Math.Abs(otherGain);
                Console.WriteLine(
                    $"| {name} | {ours.Seconds:F1} | {other.Seconds:F1} | {other.Seconds / ours.Seconds:F1} | {ours.Megabytes:F0} "
                        + $"| {other.Megabytes:F0} | {(ours.Mean - single) / otherGain:F4} ± {margin:F4} |"
                );
            }
        });

    public static int Limits(string shared, string only, ulong seed) => WithInputs(seed, inputs =>
        {
            (string Name, Func<string> Arguments)[] limited =
            [
                ("5 brackets against 1,000", () => $"{Brackets} 1000 -k 5"),
                ("a tail of 1%", () =>
                    "lineup bench/dk-nba-salaries.csv --slots PG,SG,SF,PF,C,G,F,UTIL --budget 50000 --spread 0.3 -k 60 --tail 1%"
                ),
                ("a far target", () => $"{Slate} -k 50 --target 260"),
                ("regret on draws", () => $"{Slate} -k 20 --regret absolute --tail 10%"),
                ("regret on a table", () => $"{inputs.Roads(20_000, 8)} --regret relative --tail 5%"),
                ("10,000 tickets, capped", () => "pool bench/football-13.csv -k 10000 --max-exposure 0.7"),
                ("20 line-ups against 1,000,000", () => $"{Field} 1000000 -k 20"),
                .. Waits(inputs),
            ];
            Console.WriteLine("| Case | With a limit of 1 s | Solutions | Of 2 s | Solutions |\n|---|--:|--:|--:|--:|");
            foreach (var (name, arguments) in limited.Where(wait => Regex.IsMatch(wait.Name, only)))
            {
                string Within(int seconds)
                {
                    var run = Tool.Run(shared, $"solve {arguments()} --seed {seed} --time-limit {seconds}");
                    return $"{run.Seconds:F1} | {run.Json.GetProperty("solutions").GetArrayLength()}";
                }
                Console.WriteLine($"| {name} | {Within(1)} | {Within(2)} |");
            }
        });

    private static (string Name, Func<string> Arguments)[] Waits(Inputs inputs) =>
        [
            ("150 line-ups, stacked and capped", () => $"{Slate} -k 150 --stack QB:WR/TE:1 --max-exposure 0.4"),
            ("20 line-ups against 10,000", () => $"{Field} 10000 -k 20"),
            ("20 brackets against 1,000", () => $"{Brackets} 1000 -k 20"),
            ("lseu, k = 5", () => "program real/lseu.mps --spread 0.3 -k 5"),
            ("p0201, k = 5", () => "program real/p0201.mps --spread 0.3 -k 5"),
            ("subset of 1,000,000, k = 256", () => inputs.Subset(1_000_000, 100, 256)),
            ("subset of 100,000, k = 256", () => inputs.Subset(100_000, 100, 256)),
            ("1,000,000 baskets", () => inputs.Baskets(1_000_000, 16)),
            ("a route on 100,000 arcs", () => inputs.Roads(100_000, 5)),
        ];

    private static int WithInputs(ulong seed, Action<Inputs> measure)
    {
        var folder = Directory.CreateTempSubdirectory("portfolio-speed").FullName;
        measure(new(folder, new(seed)));
        Directory.Delete(folder, true);
        return 0;
    }
}
