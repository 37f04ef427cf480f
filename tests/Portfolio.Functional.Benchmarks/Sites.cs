namespace Portfolio.Functional.Benchmarks;

/// <summary>A real slate under rules and against fields, and brackets against a million.</summary>
internal static class Sites
{
    private const string Slate = "lineup dk-nfl-2025w16.csv --seed 1";
    private const string Field = "--popularity ownership-2025w16.csv --field";
    private const string Common = "--samples 4000000";
    private const string Brackets =
        "bracket ../bench/ncaa-2023.csv --rating-scale 13.13 --seed 1 -k 5 --popularity picks-2023.csv --field";

    public static int Run(string folder)
    {
        var scratch = Directory.CreateTempSubdirectory("portfolio-sites").FullName;
        var (saved, winning) = (Path.Combine(scratch, "points.json"), Path.Combine(scratch, "winning.json"));
        Console.WriteLine("| Case | Value | Seconds | MB |\n|---|--:|--:|--:|");
        foreach (
            var (name, arguments) in new[]
            {
                ("150 NFL line-ups, stacked and capped", $"solve {Slate} -k 150 --stack QB:WR/TE:1 --max-exposure 0.4"),
                ("20 line-ups, for points", $"solve {Slate} -k 20 --out \"{saved}\""),
                ("20 line-ups, against 10,000", $"solve {Slate} -k 20 {Field} 10000 --out \"{winning}\""),
                ("the first against 10,000", $"evaluate {Slate} --portfolio \"{saved}\" {Field} 10000 {Common}"),
                ("the second, on the same draws", $"evaluate {Slate} --portfolio \"{winning}\" {Field} 10000 {Common}"),
                ("20 line-ups against 1,000", $"solve {Slate} -k 20 {Field} 1000"),
                ("20 line-ups against 1,000,000", $"solve {Slate} -k 20 {Field} 1000000"),
                ("5 brackets against 1,000,000", $"solve {Brackets} 1000000"),
            }
        )
        {
            var run = Tool.Run(folder, arguments);
            Console.WriteLine(
                $"| {name} | {run.Mean:G5} ± {2 * run.StandardError:G2} | {run.Seconds:F1} | {run.Megabytes:F0} |"
            );
        }
        Directory.Delete(scratch, true);
        return 0;
    }
}
