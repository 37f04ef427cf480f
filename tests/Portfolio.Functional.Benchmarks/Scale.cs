using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Time and memory on generated inputs, at full size and with the elements, scenarios, rules or k at a tenth.</summary>
internal static class Scale
{
    private static readonly Seed Draws = new(2025);

    public static int Run(string only)
    {
        var folder = Directory.CreateTempSubdirectory("portfolio-scale").FullName;
        string Write(string name, string header, IEnumerable<string> rows)
        {
            File.WriteAllLines(Path.Combine(folder, name), rows.Prepend(header));
            return name;
        }
        string Subset(int n, int k) =>
            $"subset {Write("s.csv", "id,p", Each(n, e => $"e{e},{0.5 * Math.Pow(Draws.Uniform(e), 3):F6}"))} --size 100 -k {k}";
        string Tree(int edges, int k) =>
            $"tree {Write("t.csv", "id,from,to,p", Each(edges, e => $"e{e},{Below(edges / 10, 0, e)},{Below(edges / 10, 1, e)},{Draws.Uniform(e):F4}"))} -k {k}";
        // Baskets of about eight items, from a theme's neighbourhood and from the popular few.
        string Baskets(int scenarios, int k) =>
            $"subset {Write("i.csv", "id", Each(1000, e => $"i{e}"))} --size 20 -k {k} --scenarios "
            + Write(
                "b.csv",
                "scenario,id",
                Enumerable
                    .Range(0, scenarios)
                    .SelectMany(s =>
                        Each(8, i =>
                                $"{s},i{((i < 5 ? 25 * Below(40, 0, s) : 0) + (int)(1000 * Math.Pow(Draws.Split(s).Uniform(i), 5))) % 1000}"
                            )
                            .Distinct()
                    )
            );
        // A square grid with arcs both ways, whose times rise together in each of 64 districts.
        string Roads(int arcs, int k)
        {
            var side = (int)Math.Ceiling(0.5 + Math.Sqrt(arcs / 4.0));
            (int From, int To)[] all =
            [
                .. Enumerable
                    .Range(0, side * side)
                    .SelectMany(v =>
                        new[] { v % side + 1 < side ? v + 1 : -1, v + side }
                            .Where(w => w >= 0 && w < side * side)
                            .SelectMany(w => new[] { (v, w), (w, v) })
                    ),
            ];
            int Time(int s, int a) =>
                (int)(
                    (20 + 40 * Draws.Uniform(a))
                    * (
                        0.7
                        + 0.6 * Draws.Split(s).Uniform(a)
                        + 2
                            * Math.Pow(
                                Draws
                                    .Split(~s)
                                    .Uniform(all[a].From % side * 8 / side + all[a].From / side * 8 / side * 8),
                                3
                            )
                    )
                );
            return $"route {Write("r.csv", "id,from,to", Each(all.Length, a => $"a{a},{all[a].From},{all[a].To}"))} --from 0 --to {side * side - 1} -k {k} --scenarios "
                + Write(
                    "w.csv",
                    string.Join(',', Each(all.Length, a => $"a{a}")),
                    Each(200, s => string.Join(',', Each(all.Length, a => $"{Time(s, a)}")))
                );
        }
        // Each rule caps a random tenth of the elements at what a solution would hold on average, plus one.
        string Ruled(int rules) =>
            $"subset {Write("u.csv", "id,mean,sd," + string.Join(',', Each(rules, r => $"g{r}")), Each(500, e => $"e{e},{10 + 5 * Draws.Uniform(e):F3},3," + string.Join(',', Each(rules, r => Below(10, r, e) == 0 ? "in" : "out"))))} --size 10 -k 20 "
            + string.Join(' ', Each(rules, r => $"--at-most 2:g{r}=in"));
        string Pool(int k) =>
            $"pool {Write("p.csv", "match,1,X,2", Each(13, m => Math.Round(0.15 + 0.45 * Draws.Uniform(m), 2) is var home ? $"m{m},{home},0.26,{0.74 - home:F2}" : ""))} -k {k}";

        (string Name, Func<string> Full, Func<string>? Smaller, Func<string>? Fewer)[] cases =
        [
            ("subset: 10 elements, size 3, k = 3", () => Subset(10, 3).Replace("--size 100", "--size 3"), null, null),
            (
                "subset: 1,000,000 elements, size 100, k = 256",
                () => Subset(1_000_000, 256),
                () => Subset(100_000, 256),
                () => Subset(1_000_000, 26)
            ),
            (
                "tree: 100,000 edges, 10,000 vertices, k = 16",
                () => Tree(100_000, 16),
                () => Tree(10_000, 16),
                () => Tree(100_000, 2)
            ),
            (
                "baskets: 1,000,000 scenarios, 1,000 elements, size 20, k = 16",
                () => Baskets(1_000_000, 16),
                () => Baskets(100_000, 16),
                () => Baskets(1_000_000, 2)
            ),
            ("route: 100,000 arcs, 200 scenarios, k = 5", () => Roads(100_000, 5), () => Roads(10_000, 5), null),
            (
                "subset: 200 elements, size 10, k = 10,000, quick, one thread",
                () => Subset(200, 10_000).Replace("--size 100", "--size 10 --effort quick --threads 1"),
                null,
                null
            ),
            ("rules: 100 on 500 elements, size 10, k = 20", () => Ruled(100), () => Ruled(10), null),
            ("pool: 13 matches, k = 1,000", () => Pool(1000), null, () => Pool(100)),
        ];
        string Measure(Func<string>? arguments) =>
            arguments is null ? ""
            : Tool.Run(folder, $"solve {arguments()} --seed 1") is var run
                ? $"{run.Seconds:F2} s, {run.Megabytes:F0} MB, {run.Certified}"
            : "";
        Console.WriteLine("| Input | Full size | A tenth of the input | About a tenth of k |\n|---|--:|--:|--:|");
        foreach (var (name, full, smaller, fewer) in cases.Where(known => Regex.IsMatch(known.Name, only)))
            Console.WriteLine($"| {name} | {Measure(full)} | {Measure(smaller)} | {Measure(fewer)} |");
        Directory.Delete(folder, true);
        return 0;
    }

    private static IEnumerable<string> Each(int count, Func<int, string> row) => Enumerable.Range(0, count).Select(row);

    private static int Below(int bound, int stream, int index) =>
        (int)(bound * Draws.Split(long.MinValue + stream).Uniform(index));
}
