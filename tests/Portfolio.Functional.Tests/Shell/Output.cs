using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Portfolio.Functional.Tests;

public class Output : Sandbox
{
    [Theory]
    [MemberData(nameof(Examples))]
    public Task Each_kind(string example)
    {
        var (text, json) = (Run($"solve {example} --out saved.csv"), Run($"solve {example} --json"));
        Assert.All(text.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        // The last digits of a double depend on the platform's logarithm.
        return Verify(
                $"{text}\n{File.ReadAllText(At("saved.csv"))}\n{Regex.Replace(Regex.Replace(json.Output, @"\n {4,}|\n  (?=[\]}])", " "), @"\d+\.\d{7,}", Rounded)}"
            )
            .UseFileName(example.Split(' ')[0]);
    }

    [Fact]
    public void Explain_names_each_step_on_standard_error_and_changes_nothing_else()
    {
        var items = Write(
            "many.csv",
            "id,p\n" + string.Concat(Enumerable.Range(1, 40).Select(e => $"e{e},0.{e + 10}\n"))
        );
        var command = $"solve subset {items} --size 8 -k 4 --effort quick --json";
        var explained = Run($"{command} --explain");
        Assert.Equal(Run(command).Output, explained.Output);
        Assert.Matches(
            @"(?s)1. start, the paper's candidates: value 4\.\d+;.*stage, swaps: value 4\.\d+; \d+% of the work",
            explained.Error
        );
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void What_is_saved_evaluates_to_the_same_value(string example)
    {
        foreach (var file in new[] { "saved.json", "saved.csv" })
        {
            var solved = Run($"solve {example} --seed 3 --json --out {file} --report page.html");
            var again = Run(
                $"evaluate {Regex.Replace(example, @" (-k|--effort) \w+", "")} --seed 3 --json --portfolio {file}"
            );
            Assert.Equal(solved.Solutions, again.Solutions);
            Assert.Equal(solved.Mean, again.Mean, 1e-9);
        }
        var page = File.ReadAllText(At("page.html"));
        Assert.Equal(
            example.StartsWith("schedule", StringComparison.Ordinal) ? 1 : 4,
            Regex
                .Matches(page, "<svg.*?</svg>", RegexOptions.Singleline)
                .Count(chart => XElement.Parse(chart.Value).Descendants().Count() > 10)
        );
        Assert.DoesNotMatch("<script|(src|href)=\"http", page);
    }

    [Fact]
    public Task Steering_holdout_targets_and_picking() =>
        Verify(
                string.Join(
                    '\n',
                    Run("solve bracket teams.csv -k 2 --lock Newts@2 --ban Otters@3"),
                    Run(
                        "solve route roads.csv --scenarios times.csv --from Home --to Work -k 2 --holdout 0.25 --out routes.csv"
                    ),
                    Run("pick --portfolio routes.csv --values today.csv"),
                    Run("pick --portfolio routes.csv --values today.csv --json"),
                    Run(
                        "solve route roads.csv --scenarios times.csv --from Home --to Work -k 9 --keep routes.csv --target 27"
                    ),
                    Run("evaluate route roads.csv --scenarios times.csv --from Home --to Work --portfolio routes.csv"),
                    Run("solve subset shelf.csv --scenarios baskets.csv --size 3 -k 2 --method greedy"),
                    Run("solve groups menu.csv --size 2 -k 30 --method paper")
                )
            )
            .UseFileName("steering");

    [Fact]
    public void Help_has_an_example_of_each_kind() =>
        Assert.All(["", "--help", "solve --help"], line =>
            Assert.Equal(11, Regex.Count(Run(line).Output, @"portfolio solve \w+ \w+\.(csv|mps)"))
        );

    [Fact]
    public void Users_text_stays_text()
    {
        string[] ids = ["=1+1", "<b>x</b>", "[red]y", "007", "Zoë", "x^{2}", "a\u001b[2Jb"];
        Write("odd.csv", "id,p\n" + string.Concat(ids.Select(id => $"{id},0.5\n")));
        var shown = Run("solve subset odd.csv --size 7 -k 1 --out saved.csv --report page.html", colour: true).Output;
        Assert.Contains("=1+1, <b>x</b>, [red]y, 007, Zoë, x^{2}, a\uFFFD[2Jb", shown);
        Assert.Contains("\u001b[1m", shown);
        Assert.Contains("1,'=1+1\n", File.ReadAllText(At("saved.csv")));
        Assert.DoesNotContain("<b>", File.ReadAllText(At("page.html")));
        Assert.Equal([ids], Run("evaluate subset odd.csv --size 7 --portfolio saved.csv --json").Solutions);
    }

    [Theory]
    [InlineData("--size 12 -k 30 --time-limit 0.001", "the time limit came")]
    [InlineData("--size 4 -k 4 --target 3 --effort quick", "no bound can be tightened further")]
    [InlineData("--size 4 -k 1", null)]
    public void A_certificate_that_falls_short_says_why(string options, string? reason) =>
        Assert.Equal(
            reason is null ? [] : [$"notice: --certify 100% was not reached: {reason}."],
            Run($"solve subset {Coins()} {options} --certify 100%")
                .Error.Split('\n')
                .Where(line => line.Contains("--certify"))
        );

    [Fact]
    public void A_time_limit_returns_a_whole_portfolio_and_says_so()
    {
        var stopped = Run($"solve subset {Coins()} --size 12 -k 30 --effort thorough --time-limit 0.001 --json");
        Assert.Contains("stopped early at the time limit", stopped.Error);
        Assert.Equal((false, 30), (stopped.Json.GetProperty("finished").GetBoolean(), stopped.Solutions.Length));
    }

    [Theory]
    [InlineData("subset coins.csv --size 12 -k 5")]
    [InlineData("lineup players.csv --slots G,F,G/F/C --budget 20000 --spread 0.3 -k 14")]
    [InlineData("bracket field.csv -k 2 --target 50")]
    public void The_bytes_are_the_same_on_any_threads_and_vectors(string arguments)
    {
        Coins();
        Write(
            "field.csv",
            "team,rating\n" + string.Concat(Enumerable.Range(0, 32).Select(team => $"t{team},{team * 37 % 32 * 15}\n"))
        );
        var command = $"solve {arguments} --effort quick --json";
        foreach (var variable in new[] { "DOTNET_EnableAVX512", "DOTNET_EnableHWIntrinsic" })
        {
            using var process = Process.Start(
                new ProcessStartInfo(
                    "dotnet",
                    $"\"{Path.Combine(AppContext.BaseDirectory, "Portfolio.Functional.Cli.dll")}\" {command} --threads 2"
                )
                {
                    WorkingDirectory = Folder,
                    RedirectStandardOutput = true,
                    Environment = { [variable] = "0" },
                }
            )!;
            Assert.Equal(Run($"{command} --threads 1").Json.GetRawText() + "\n", process.StandardOutput.ReadToEnd());
        }
    }

    private static string Rounded(Match number) =>
        double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("0.######", CultureInfo.InvariantCulture);

    private string Coins() =>
        Write("coins.csv", "id,p\n" + string.Concat(Enumerable.Range(0, 60).Select(e => $"c{e},{e * 37 % 60 + 1}%\n")));
}
