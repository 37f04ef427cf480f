using System.Text.Json;

namespace Portfolio.Functional.Tests;

/// <summary>What people ask of a result: which k, what each member is worth, and which one serves each row.</summary>
public sealed class Asking : Sandbox
{
    private const string Singles = "subset chances.csv --size 1";
    private const string Routes = "route roads.csv --scenarios times.csv --from Home --to Work";

    public Asking() => Write("chances.csv", "id,p\na,0.5\nb,0.4\nc,0.2\nd,0.1\n");

    private static double[] Each(JsonElement list, params string[] path) =>
        [
            .. list.EnumerateArray()
                .Select(item => Math.Round(path.Aggregate(item, (at, name) => at.GetProperty(name)).GetDouble(), 6)),
        ];

    private static string Picks(Ran ran) =>
        string.Join(
            "; ",
            ran.Json.GetProperty("picks")
                .EnumerateArray()
                .Select(pick => string.Join(' ', pick.EnumerateObject().Select(field => field.Value)))
        );

    [Fact]
    public void A_range_of_k_gives_the_value_of_each()
    {
        var ran = Run($"solve {Singles} -k 1..3 --json --report page.html");
        var curve = ran.Json.GetProperty("curve");
        Assert.Equal([1, 2, 3], Each(curve, "k"));
        Assert.Equal([0.5, 0.7, 0.76], Each(curve, "value", "mean"));
        Assert.Equal(
            [
                ["a"],
                ["b"],
            ],
            curve[1].GetProperty("solutions").Deserialize<string[][]>()
        );
        Assert.Equal(Run($"solve {Singles} -k 3 --json").Solutions, ran.Solutions);
        Assert.Contains("A portfolio was chosen for each number", File.ReadAllText(At("page.html")));
        Assert.Matches(@"k +expected best\n2 +0.7\n3 +0.76\n", Run($"solve {Singles} -k 2..3").Output);
    }

    // Each choice alone scores on a third of the rows, by 3, 2 and 1, so every fold takes them in that order.
    [Fact]
    public void A_range_of_k_is_valued_on_new_data()
    {
        Write(
            "thirds.csv",
            "scenario,a,b,c\n"
                + string.Concat(Enumerable.Range(0, 100).Select(i => $"x{i},3,0,0\ny{i},0,2,0\nz{i},0,0,1\n"))
        );
        var ran = Run("solve list thirds.csv --maximize -k 1..3 --json");
        Assert.Equal([1, 1.666667, 2], Each(ran.Json.GetProperty("curve"), "newData", "mean"));
        Assert.Equal(
            Run($"solve {Routes} -k 2 --json").Json.GetProperty("newData").ToString(),
            Run($"solve {Routes} -k 1..2 --json").Json.GetProperty("newData").ToString()
        );
    }

    [Fact]
    public void Each_size_of_a_programs_curve_has_all_its_amounts()
    {
        Write("x.lp", "Maximize\n 2 x\nSubject To\n a: x <= 1\n b: w - x = 6\nEnd\n");
        var point = Run("solve program x.lp -k 1..1 --json").Json.GetProperty("curve")[0];
        Assert.Equal(
            new() { ["x"] = 1, ["w"] = 7 },
            point.GetProperty("amounts")[0].Deserialize<Dictionary<string, double>>()
        );
    }

    [Theory]
    [InlineData("-k 3..1", "a range from a smaller")]
    [InlineData("-k 0..2", "a range from a smaller")]
    [InlineData("-k 1...2", "a range from a smaller")]
    [InlineData("-k 1..", "a range from a smaller")]
    [InlineData("-k 1..1e9", "10,000")]
    [InlineData("-k 2 --within 10", "or a percentage")]
    [InlineData("-k 2 --start other.json", "nothing to start from")]
    [InlineData("-k 1 --start other.json --out other.json", "would be lost")]
    public void Bad_requests_are_refused(string options, string cause)
    {
        Write("other.json", """{"format": 1, "solutions": [["x"], ["y"]]}""");
        var ran = Run($"solve {Singles} {options}");
        Assert.Equal(2, ran.Status);
        Assert.Contains(cause, ran.Error);
    }

    [Fact]
    public void Members_have_their_own_figures()
    {
        Write("days.csv", "scenario,a,b\nmon,4,0\ntue,4,0\nwed,4,0\nthu,0,8\n");
        var json = Run("solve list days.csv --maximize -k 2 --json").Json;
        var members = json.GetProperty("members");
        Assert.Equal([3, 2], Each(members, "mean"));
        Assert.Equal([0.75, 0.25], Each(members, "isBest"));
        Assert.Equal([3, 5], Each(members, "soFar"));
        Assert.Equal(1, json.GetProperty("gainRatio").GetDouble());
    }

    [Fact]
    public void Within_leaves_out_poor_solutions_and_the_json_has_the_notices()
    {
        var ran = Run($"solve {Singles} -k 3 --within 25% --json --out near.json");
        Assert.Equal(
            [
                ["a"],
                ["b"],
            ],
            ran.Solutions
        );
        var notice = Assert.Single(ran.Json.GetProperty("notices").EnumerateArray()).GetString();
        Assert.Contains("fewer than k = 3", notice);
        Assert.Contains($"notice: {notice}\n", ran.Error);
        Assert.Equal(ran.Output, File.ReadAllText(At("near.json")));
    }

    [Fact]
    public void A_start_may_change_and_a_kept_solution_makes_the_bound_conditional()
    {
        Write("old.json", """{"format": 1, "solutions": [["d"], ["gone"]]}""");
        var started = Run($"solve {Singles} -k 2 --start old.json --json --out old.json");
        Assert.Equal(0.7, started.Mean, 9);
        Assert.Contains("has no 'gone'", started.Error);
        Assert.Equal(0, Run($"solve {Singles} -k 2 --start old.json --out old.json").Status);
        Assert.Contains(
            "warm start",
            Run("solve tree network.csv -k 4 --effort quick --explain --start " + SavedTrees()).Error
        );

        var keeping = $"solve {Singles} -k 1..2 --keep {Write("poor.csv", "solution,id\n1,d\n")}";
        Assert.Contains("conditional on the kept", Run(keeping).Output);
        Assert.True(Run($"{keeping} --json").Json.GetProperty("bound").GetProperty("conditional").GetBoolean());
        Assert.DoesNotContain("conditional", started.Output);
    }

    [Theory]
    [InlineData("day,a,b,c,spare\nmon,1,2,4,0\ntue,5,5,4,0\n", "", "mon 1 3; tue 2 4")]
    [InlineData("a,b,c\n1,2,4\n5,5,4\n", "", "1 1 3; 2 2 4")]
    [InlineData("day,a,b,c\nmon,1,2,4\ntue,5,5,4\n", "--maximize", "mon 2 4; tue 1 10")]
    [InlineData("day,a,b,c\nmon,1,,4\ntue,1,1,4\n", "--absent 99", "mon 2 4; tue 1 2")]
    [InlineData("scenario,id,value\nmon,a,1\ntue,c,4\nmon,b,2\nmon,c,4\ntue,a,5\ntue,b,5\n", "", "mon 1 3; tue 2 4")]
    [InlineData("instance,solver,runtime\nmon,a,1\nmon,b,2\nmon,c,4\n", "", "mon 1 3")]
    [InlineData("scenario,id\nmon,a\nmon,b\ntue,c\ntue,z\n", "--maximize", "mon 1 2; tue 2 1")]
    [InlineData("scenario,id,value,status\nmon,a,4,ok\nmon,b,2,ok\nmon,c,1,crash\n", "--absent 99", "mon 1 6")]
    [InlineData("scenario,a,b,c,c status\nmon,4,2,1,crash\ntue,4,2,1,ok\n", "--absent 99", "mon 1 6; tue 2 1")]
    public void The_best_member_is_picked_in_each_row(string table, string options, string expected) =>
        Assert.Equal(expected, Picks(Pick(table, options)));

    [Theory]
    [InlineData("day,a,b\nmon,1,2\n", "", "no value for 'c'")]
    [InlineData("day,x\nmon,1\n", "--absent 0", "no column is an id")]
    [InlineData("day,a,b,c\nmon,1,,4\n", "", "empty")]
    [InlineData("scenario,id,value\nmon,a,1\nmon,c,4\n", "", "has no value for 'b'")]
    [InlineData("scenario,id,value,status\nmon,a,4,ok\nmon,b,2,ok\nmon,c,1,crash\n", "", "failed")]
    [InlineData("a,b,c\n1,2,3\n", "--values today.csv", "Use one")]
    public void A_row_that_lacks_a_value_is_an_error(string table, string options, string cause)
    {
        var ran = Pick(table, options);
        Assert.Equal(2, ran.Status);
        Assert.Contains(cause, ran.Error);
    }

    private string SavedTrees()
    {
        Assert.Equal(0, Run("solve tree network.csv -k 4 --effort quick --out trees.csv").Status);
        return "trees.csv";
    }

    private Ran Pick(string table, string options)
    {
        Write("costs.json", """{"format": 1, "sense": "min", "solutions": [["a", "b"], ["c"]]}""");
        return Run($"pick --portfolio costs.json --scenarios {Write("rows.csv", table)} --json {options}");
    }
}
