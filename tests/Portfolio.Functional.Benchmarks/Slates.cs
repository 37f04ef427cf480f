using System.Globalization;
using System.Text.Json;
using CsvHelper;
using CsvHelper.Configuration.Attributes;

namespace Portfolio.Functional.Benchmarks;

internal sealed record SlatePlayer(
    string Slate,
    string Id,
    string Name,
    string Position,
    string Team,
    string Game,
    double Salary,
    [Default(0.0)] double Projection,
    double ProjectedOwnership,
    [Default(0.0)] double Points
)
{
    public string Opponent => Game.Split(' ')[0].Split('@').First(side => side != Team);
}

/// <summary>Twenty line-ups against 10,000 on real NFL slates: what was predicted from the projections, and what then happened.</summary>
internal static class Slates
{
    private const int MostPopular = 50;

    private static readonly string[] Columns =
    [
        "First place, %",
        "If the crowd is right, %",
        "QB with a receiver, %",
        "With two, %",
        "With an opponent, %",
        "Facing the defence, %",
        "Ownership gap, points",
        "Predicted lead, points",
        "Real lead, points",
        "Really first",
        "Really in the top 1%, %",
        "Seconds",
    ];

    public static int Run(string file)
    {
        using var csv = new CsvReader(
            new StreamReader(file),
            new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture)
            {
                PrepareHeaderForMatch = header => header.Header.Replace("_", "").ToUpperInvariant(),
            }
        );
        Console.WriteLine(
            $"| Slate | {string.Join(" | ", Columns)} |\n|---|{string.Concat(Columns.Select(_ => "--:|"))}"
        );
        static void Print(string name, IEnumerable<double> row) =>
            Console.WriteLine($"| {name} | {string.Join(" | ", row.Select(cell => $"{cell:F2}"))} |");
        List<double[]> rows = [];
        foreach (var slate in csv.GetRecords<SlatePlayer>().GroupBy(player => player.Slate))
        {
            rows.Add(Measure(slate.ToDictionary(player => player.Id)));
            Print(slate.Key, rows[^1]);
        }
        double[] means = [.. Columns.Select((_, i) => rows.Average(row => row[i]))];
        Print("mean", means);
        Print(
            "standard error",
            means.Select(
                (mean, i) => Math.Sqrt(rows.Sum(row => Math.Pow(row[i] - mean, 2)) / (rows.Count - 1) / rows.Count)
            )
        );
        return 0;
    }

    private static double[] Measure(Dictionary<string, SlatePlayer> players)
    {
        var scratch = Directory.CreateTempSubdirectory("portfolio-slates").FullName;
        var export = players.Values.Select(p =>
            FormattableString.Invariant(
                $"{p.Position},{p.Id},{p.Name},{p.Id},{p.Position},{p.Salary},{p.Game},{p.Team},{p.Projection},{p.ProjectedOwnership}%"
            )
        );
        File.WriteAllLines(
            Path.Combine(scratch, "slate.csv"),
            export.Prepend(
                "Position,Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,Projection,Ownership"
            )
        );
        var run = Tool.Run(
            scratch,
            "solve lineup slate.csv -k 20 --field 10000 --popularity slate.csv --seed 1 --field-out field.json"
        );
        SlatePlayer[][] Lineups(JsonElement saved) =>
            [
                .. saved
                    .GetProperty("solutions")
                    .EnumerateArray()
                    .Select(ids => ids.EnumerateArray().Select(id => players[id.GetString()!]).ToArray()),
            ];
        var ours = Lineups(run.Json);
        var field = Lineups(JsonElement.Parse(File.ReadAllText(Path.Combine(scratch, "field.json"))));
        Directory.Delete(scratch, true);

        double Percent(Func<SlatePlayer[], bool> test) => 100.0 * field.Count(test) / field.Length;
        static int Beside(SlatePlayer[] lineup, string anchor, string positions, bool isTeammate)
        {
            var own = lineup.First(player => player.Position == anchor);
            return lineup.Count(player =>
                positions.Split('/').Contains(player.Position) && player.Team == (isTeammate ? own.Team : own.Opponent)
            );
        }
        double Lead(Func<SlatePlayer, double> points) =>
            ours.Average(lineup => lineup.Sum(points)) - field.Average(lineup => lineup.Sum(points));
        double[] real = [.. field.Select(lineup => lineup.Sum(player => player.Points)).OrderDescending()];
        var popular = players.Values.OrderByDescending(player => player.ProjectedOwnership).Take(MostPopular);
        return
        [
            100 * run.Mean,
            100 * run.Json.GetProperty("crowd").GetProperty("mean").GetDouble(),
            Percent(lineup => Beside(lineup, "QB", "WR/TE", isTeammate: true) >= 1),
            Percent(lineup => Beside(lineup, "QB", "WR/TE", isTeammate: true) >= 2),
            Percent(lineup => Beside(lineup, "QB", "RB/WR/TE", isTeammate: false) >= 1),
            Percent(lineup => Beside(lineup, "DST", "QB/RB/WR/TE", isTeammate: false) >= 1),
            popular.Average(player => Math.Abs(Percent(lineup => lineup.Contains(player)) - player.ProjectedOwnership)),
            Lead(player => player.Projection),
            Lead(player => player.Points),
            ours.Any(lineup => lineup.Sum(player => player.Points) > real[0]) ? 1 : 0,
            100.0 * ours.Count(lineup => lineup.Sum(player => player.Points) > real[real.Length / 100]) / ours.Length,
            run.Seconds,
        ];
    }
}
