using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

public class Risk : Sandbox
{
    // The highest scores are 20, 10, 10 and 4, and the lowest 5, 5, 5 and 0. The means are 10, 4.75 and 7.
    private const string Plans = """
        scenario,bold,safe,middle
        boom,20,5,12
        fair,10,5,8
        slow,10,5,6
        bust,0,4,2
        """;

    public Risk() => Write("plans.csv", Plans);

    [Theory]
    [InlineData("--tail 1", "bold", 10, 10)]
    [InlineData("--tail 50%", "bold", (0 + 10) / 2.0, 10)]
    [InlineData("--tail 0.375", "safe", (4 + 0.5 * 5) / 1.5, 4.75)]
    [InlineData("--tail 0", "safe", 4, 4.75)]
    [InlineData("--regret absolute", "bold", 4 / 4.0, 10)]
    [InlineData("--regret absolute --tail 0", "bold", 4, 10)]
    [InlineData("--regret relative", "bold", 1 / 4.0, 10)]
    [InlineData("--regret relative --tail 0", "middle", (4 - 2) / 4.0, 7)]
    [InlineData("--regret range --tail 0", "middle", (10 - 6) / 5.0, 7)]
    [InlineData("--minimize --tail 0", "safe", 5, 4.75)]
    [InlineData("--minimize --regret absolute", "safe", 4 / 4.0, 4.75)]
    public void Each_objective_has_its_own_best_choice(string flags, string choice, double value, double score)
    {
        var solved = Run($"solve list plans.csv -k 1 {flags} --json --out saved.json");
        Assert.Equal(
            [
                [choice],
            ],
            solved.Solutions
        );
        Assert.Equal(value, solved.Mean, 1e-9);
        Assert.Equal(score, solved.Json.GetProperty("score").GetDouble(), 1e-9);
        Assert.Equal(flags.Contains("--minimize") ? "min" : "max", solved.Json.GetProperty("sense").GetString());

        var again = Run($"evaluate list plans.csv --portfolio saved.json {flags} --json");
        Assert.Equal(value, again.Mean, 1e-9);
        Assert.DoesNotContain("was saved with", again.Error);
    }

    [Fact]
    public Task Results_and_errors()
    {
        string[] commands =
        [
            "solve list plans.csv -k 2 --tail 50%",
            "solve list plans.csv -k 2 --tail 0",
            "solve list plans.csv -k 2 --regret absolute",
            "solve list plans.csv -k 2 --regret relative --tail 0.5",
            "solve list plans.csv -k 1 --regret range --tail 0 --folds 2 --out range.json --json",
            "evaluate list plans.csv --portfolio range.json",
            "evaluate list plans.csv --portfolio range.json --tail 25%",
            "solve list plans.csv -k 1 --tail 5",
            "solve list plans.csv -k 1 --tail -1% --regret relatve",
            "solve list plans.csv -k 1 --tail 5% --target 3",
            "solve pool matches.csv -k 1 --regret absolute --field 10",
            "solve list plans.csv -k 1 --tail 5% --regret range --rivals range.json",
            "solve subset items.csv --size 2 -k 1 --tail 0",
            "solve list plans.csv -k 1 --minimize --regret relative",
        ];
        return Verify(string.Join('\n', commands.Select(command => Run(command)))).UseFileName("risk");
    }

    // The solutions are put in order on a sample of only their own elements.
    [Fact]
    public void A_tail_is_solved_when_the_portfolio_leaves_elements_out() =>
        Assert.Equal(2, Run("solve list solvers.csv --minimize -k 2 --tail 10% --json").Solutions.Length);

    [Fact]
    public void The_library_saves_what_the_command_prints()
    {
        using var file = File.OpenRead(At("plans.csv"));
        var table = Table.Read(file, "plans.csv").Ok();
        var problem = ProblemFile.Read("list", table, new() { Tail = 0, Regret = Regret.Range }).Ok();
        var saved = PortfolioFile.ToJson(Solver.Solve(problem, 1, new Seed(0)).Ok(), "list");
        Assert.Equal(Run("solve list plans.csv -k 1 --tail 0 --regret range --json").Output, saved);

        var failure = (Failure)ProblemFile.Read("list", table, new() { Tail = double.NaN });
        Assert.Equal("--tail must lie between 0 and 1.", failure.Message);
    }

    [Fact]
    public void A_portfolio_of_least_regret_is_still_picked_by_its_highest_score()
    {
        Run("solve list plans.csv -k 2 --regret absolute --out saved.json");
        Write("values.csv", "id,value\nbold,3\nsafe,9\nmiddle,1\n");
        var ranking = Run("pick --portfolio saved.json --values values.csv --json").Json.GetProperty("ranking");
        Assert.Equal(9, ranking[0].GetProperty("score").GetDouble());
    }

    [Fact]
    public void A_best_score_of_0_is_harmless_if_a_later_solution_reaches_it()
    {
        Write("both.json", """{"format": 1, "solutions": [["safe"], ["bold"]]}""");
        var ran = Run("evaluate list plans.csv --minimize --portfolio both.json --regret relative --report page.html");
        Assert.Contains("Expected relative regret  0% (exact)", ran.Output);
        Assert.DoesNotContain("was saved with", ran.Error);
    }

    [Fact]
    public void A_held_out_best_score_of_0_does_not_lose_the_result()
    {
        Write("zero.csv", "scenario,a,b\n1,0,5\n2,4,2\n3,3,4\n4,2,6\n5,7,3\n");
        var ran = Run("solve list zero.csv --minimize -k 1 --regret relative --holdout 0.6");
        Assert.Equal(0, ran.Status);
        Assert.Contains("the value on the held-out scenarios is not known", ran.Error);
    }

    [Theory]
    [InlineData("--tail 25%", true, "lies in the red band")]
    [InlineData("--tail 0 --minimize", true, "The red line is")]
    [InlineData("--tail 25% --regret absolute", false, "The tail is of regrets and not of scores")]
    public void The_report_marks_only_a_tail_of_scores(string flags, bool isMarked, string note)
    {
        Run($"solve list plans.csv -k 1 {flags} --report page.html");
        var page = File.ReadAllText(At("page.html"));
        Assert.Contains(note, page);
        Assert.Equal(isMarked, page.Contains(">worst "));
    }
}
