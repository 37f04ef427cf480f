using System.Text.Json;
using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Tests;

/// <summary>Schedules and features on the command line.</summary>
public partial class SchedulesAndFeatures : Sandbox
{
    private const string Schedule = "schedule past.csv --cutoff 60";
    private const string Guided = "--features known.csv --for new.csv";

    // Only a solves the small tasks, in 40 seconds, and only b the large ones, in 45. So no one schedule solves both.
    public SchedulesAndFeatures()
    {
        Write("past.csv", "task,a,b\n" + Rows(size => size <= 20 ? $"t{size},40,timeout" : $"t{size},timeout,45"));
        Write(
            "known.csv",
            "task,size,colour,took\n" + Rows(size => $"t{size},{size},{(size % 2 == 0 ? "red" : "")},2")
        );
        Write("new.csv", "task,size,colour,took\nsmall,3,blue,1.5\nlarge,37,,4\nlate,3,red,60\n");
        Write("later.csv", "task,a,b\nsmall,10,timeout\nlarge,timeout,20\nlate,1,1\nother,30,timeout\n");
    }

    [Fact]
    public void A_saved_schedule_is_played_in_its_order()
    {
        Write("mine.json", """{"format": 1, "solutions": [["b"], ["a"]], "seconds": [25, 35]}""");
        Write("mine.csv", "solution,id,seconds\n1,b,25\n2,a,35\n");
        foreach (var saved in new[] { "mine.json", "mine.csv" })
        {
            var ran = Run($"evaluate schedule later.csv --cutoff 60 --portfolio {saved} --json");
            Assert.Equal(((35 + 20 + 1 + 55) / 4.0, 1), (ran.Mean, ran.Json.GetProperty("solved").GetDouble()));
            Assert.Equal(
                [2, 1, 1, 2],
                Run($"pick --portfolio {saved} --scenarios later.csv --json")
                    .Json.GetProperty("picks")
                    .EnumerateArray()
                    .Select(pick => pick.GetProperty("solution").GetInt32())
            );
            Assert.Contains(
                "ends after 60 seconds, and the cut-off is 50",
                Run($"evaluate schedule later.csv --cutoff 50 --portfolio {saved}").Error
            );
        }
    }

    [Theory]
    [InlineData("", "a", 320)]
    [InlineData("--failed 100", "a", 70)]
    [InlineData("--ban a", "b", 322.5)]
    public void An_unsolved_task_costs_ten_cut_offs_or_what_is_said(string options, string solver, double mean)
    {
        var ran = Run($"solve {Schedule} -k 1 {options} --json");
        Assert.Equal((solver, mean), (ran.Solutions.Single().Single(), ran.Mean));
    }

    [Theory]
    [InlineData("plans.json")]
    [InlineData("plans.csv")]
    public void Each_new_task_gets_its_own_schedule_which_can_be_valued_once_its_runs_are_known(string saved)
    {
        var ran = Run($"solve {Schedule} {Guided} --feature-time took --json --out {saved} --report page.html");
        Assert.Equal(["small: a 58.5", "large: b 56", "late: "], Plans(ran));
        var unseen = ran.Json.GetProperty("newData");
        Assert.Equal(
            unseen.GetProperty("withoutFeatures").GetDouble() - unseen.GetProperty("mean").GetDouble(),
            unseen.GetProperty("added").GetProperty("mean").GetDouble(),
            1e-9
        );
        Assert.InRange(unseen.GetProperty("mean").GetDouble(), 44.5, 90);
        Assert.Contains("<th>large</th><td>b 56</td>", File.ReadAllText(At("page.html")));

        var played = Run($"evaluate schedule later.csv --cutoff 60 --portfolio {saved} --json")
            .Json.GetProperty("forValue");
        Assert.Equal(
            ((11.5 + 24 + 600 + 30) / 4, 3),
            (played.GetProperty("mean").GetDouble(), played.GetProperty("scenarios").GetInt32())
        );
        Assert.Matches(@"large +1 +24 +b\n +late +none", Run($"pick --portfolio {saved} --scenarios later.csv").Output);
    }

    [Theory]
    [InlineData("plans.json")]
    [InlineData("plans.csv")]
    public void Each_new_task_gets_its_own_portfolio(string saved)
    {
        const string List = "--minimize --failed 100";
        Assert.Equal(
            ["small: a", "large: b", "late: a"],
            Plans(Run($"solve list past.csv {List} -k 1 {Guided} --json --out {saved}"))
        );
        var again = Run($"evaluate list later.csv {List} --portfolio {saved} --json");
        Assert.Equal(
            (141 / 4.0, 61 / 4.0),
            (again.Mean, again.Json.GetProperty("forValue").GetProperty("mean").GetDouble())
        );
        Assert.Equal(
            ["small: a", "large: b", "late: a"],
            Plans(Run($"evaluate list past.csv {List} --portfolio {saved} {Guided} --json"))
        );
    }

    [Fact]
    public void A_result_with_features_may_replace_the_one_that_it_starts_from()
    {
        var solve = $"solve list past.csv --minimize --failed 100 -k 1 {Guided} --out plans.json";
        Assert.Equal((0, 0), (Run(solve).Status, Run($"{solve} --start plans.json").Status));
    }

    [Fact]
    public void Routes_follow_the_weather()
    {
        Write("ways.csv", "id,from,to\nford,A,B\nbridge,A,B\n");
        Write(
            "days.csv",
            "scenario,id,value\n" + Rows(day => $"d{day},ford,{(day % 2 == 0 ? 50 : 5)}\nd{day},bridge,20")
        );
        Write("sky.csv", "day,sky\n" + Rows(day => $"d{day},{(day % 2 == 0 ? "rain" : "sun")}"));
        Write("next.csv", "day,sky\nmon,sun\ntue,rain\n");
        var ran = Run(
            "solve route ways.csv --scenarios days.csv --from A --to B -k 1 --features sky.csv --for next.csv --json"
        );
        Assert.Equal(["mon: ford", "tue: bridge"], Plans(ran));
        Assert.Equal(12.5, ran.Json.GetProperty("newData").GetProperty("mean").GetDouble(), 1e-9);
    }

    [Fact]
    public void Features_that_cost_more_than_they_give_are_not_used()
    {
        Write("known.csv", "task,size,colour,took\n" + Rows(size => $"t{size},{size},red,30"));
        var ran = Run($"solve {Schedule} {Guided} --feature-time took --folds 0 --json");
        Assert.False(ran.Json.GetProperty("usesFeatures").GetBoolean());
        Assert.Equal(["small: a 60", "large: a 60", "late: a 60"], Plans(ran));
        Assert.False(ran.Json.TryGetProperty("newData", out _));
    }

    [Fact]
    public void The_files_of_ASlib_are_read_as_they_are()
    {
        string Runs(int size, int repetition) =>
            $"'sat/t{size}.cnf',{repetition},a,{(size <= 20 ? "40,ok" : "60,timeout")}\nsat/t{size}.cnf,{repetition},b,{(size <= 20 ? "0.1,crash" : "45,ok")}";
        const string Head = "@RELATION r\n\n@ATTRIBUTE instance_id STRING\n@ATTRIBUTE repetition NUMERIC\n";
        Write(
            "algorithm_runs.arff",
            $"{Head}@ATTRIBUTE algorithm STRING\n@ATTRIBUTE runtime NUMERIC\n@ATTRIBUTE runstatus {{ok, timeout, crash}}\n\n@DATA\n{Rows(size => Runs(size, 1))}{Rows(size => Runs(size, 2))}"
        );
        const string Columns =
            $"{Head}@attribute nvars numeric\n@attribute ratio numeric\n@attribute states numeric\n\n@DATA\n";
        Write(
            "feature_values.arff",
            Columns + Rows(size => $"sat/t{41 - size}.cnf,1,{41 - size},.5,1.2e+40\nsat/t{41 - size}.cnf,2,?,?,Inf")
        );
        Write("new.arff", Columns + "x.cnf,1,2,?,3\nx.cnf,2,4,?,3\ny.cnf,1,38,.25,?\n");

        var ran = Run(
            "solve schedule algorithm_runs.arff --cutoff 60 --features feature_values.arff --for new.arff --json"
        );
        Assert.Equal(["x.cnf: a 60", "y.cnf: b 60"], Plans(ran));
        Assert.Contains("3 features of 40 tasks", ran.Error);
        Assert.Equal(320, ran.Mean);
    }

    [Fact]
    public void Rows_and_columns_are_joined_by_name()
    {
        Write(
            "known.csv",
            ",task,size,colour\n" + Rows(size => $"{size - 1},t{42 - size},{42 - size},red") + "40,t2,2,red\n"
        );
        Write("new.csv", "colour,notes,size,task\nred,x,3,small\nred,y,37,large\n");
        var ran = Run($"solve {Schedule} {Guided} --as-is --json");
        Assert.Equal(["small: a 60", "large: b 60"], Plans(ran));
        Assert.Contains("has no row for 1 scenario, such as 't1'", ran.Error);
        Assert.Contains("has nothing for 1 task, such as 't41'", ran.Error);
    }

    [Fact]
    public void A_solver_that_solves_only_a_few_easy_tasks_is_a_solver()
    {
        string Row(int size) => size <= 4 ? $"t{size},timeout,timeout,0.{size}" : $"t{size},{size}.5,50.25,timeout";
        Write("weak.csv", "task,a,b,weak\n" + Rows(Row));
        Assert.Equal(1, Run("solve schedule weak.csv --cutoff 60 --json").Json.GetProperty("solved").GetDouble(), 1e-9);
    }

    [Fact]
    public void A_run_that_took_the_whole_cut_off_is_asked_about()
    {
        Write("capped.csv", "task,a,b\n" + Rows(size => size <= 20 ? $"t{size},40,60" : $"t{size},60,45"));
        var asked = Run("solve schedule capped.csv --cutoff 60");
        Assert.Equal(2, asked.Status);
        Assert.Contains("stopped:\n    portfolio solve schedule capped.csv --cutoff 60 --failed 600\n", asked.Error);
        Assert.Contains("succeeded:\n    portfolio solve schedule capped.csv --cutoff 60 --as-is\n", asked.Error);
        Assert.Equal(320, Run("solve schedule capped.csv --cutoff 60 --failed 600 --json").Mean);

        // The second flag may answer another question.
        Assert.Equal(320, Run("solve schedule capped.csv --cutoff 60 --failed 600 --as-is --json").Mean);
        Assert.Equal(50, Run("solve schedule capped.csv --cutoff 60 --as-is --json").Mean);
        Assert.Contains("40 runs took 60, and none took longer", Run("solve schedule capped.csv --cutoff 90").Error);
    }

    [Fact]
    public void One_run_at_the_cut_off_succeeded_if_the_table_marks_its_timeouts()
    {
        Write("marked.csv", "task,a,b\nx,60,timeout\ny,10,timeout\nz,20,timeout\n");
        Assert.Equal(30, Run("solve schedule marked.csv --cutoff 60 --json").Mean);
        Write("crashed.csv", File.ReadAllText(At("marked.csv")).Replace("timeout", "crash"));
        Assert.Contains("1 run took exactly the cut-off", Run("solve schedule crashed.csv --cutoff 60").Error);
    }

    [Theory]
    [InlineData("known.csv", "t7,7,,2\n", "t7,7,,2\nt7,8,,2\n", "'t7' has other features on line 8")]
    [InlineData("known.csv", "t7,7,", "t7,seven,", "line 8, column 2 (size): 'seven' is not a number")]
    [InlineData("known.csv", "t7,7,,2", "t7,7,,", "no time for them")]
    [InlineData("known.csv", "t7,7,,2", "t7,7,,-2", "cannot be below 0")]
    [InlineData("known.csv", "t7,", "T7,", "If they are the same, spell them alike")]
    [InlineData("known.csv", "t17,", "t177,", "such as 't17'. Did you mean 't177'?")]
    [InlineData("known.csv", "t7,7,,2\n", "", "If nothing is known of such a scenario:")]
    [InlineData("known.csv", "\nt", "\nu", "No label of known.csv")]
    [InlineData("known.csv", "colour", "size", "two columns are called 'size'")]
    [InlineData("new.csv", "size", "sizes", "there is no column 'size', which known.csv has. Did you mean 'sizes'?")]
    [InlineData("new.csv", "took", "spent", "new.csv has no column 'took'")]
    [InlineData("new.csv", "37", "many", "'many' is not a number")]
    [InlineData("new.csv", "late", "small", "'small' has other features")]
    [InlineData("past.csv", "t7,40", "t0,-2,5\nt7,-3", "a time below 0")]
    public void Bad_files_are_errors_that_name_the_cause(string file, string old, string written, string error)
    {
        Write(file, File.ReadAllText(At(file)).Replace(old, written));
        var ran = Run($"solve {Schedule} {Guided} --feature-time took");
        Assert.True(ran.Status == 2 && ran.Error.Contains(error, StringComparison.Ordinal), ran.ToString());
    }

    [Theory]
    [InlineData("solve schedule past.csv", "schedule needs --cutoff")]
    [InlineData("solve schedule past.csv --cutoff 0", "--cutoff must be above 0")]
    [InlineData($"solve {Schedule} --failed 5", "cannot be less than the cut-off")]
    [InlineData($"solve {Schedule} --tail 0.1", "--tail does not apply to schedule")]
    [InlineData($"solve {Schedule} --lock a", "--lock does not apply to schedule")]
    [InlineData($"solve {Schedule} --for new.csv", "--for needs --features")]
    [InlineData($"solve {Schedule} {Guided} --out new.csv", "is an input")]
    [InlineData("solve list past.csv --minimize -k 1 --cutoff 5", "--cutoff does not apply to list")]
    [InlineData(
        $"solve list past.csv --minimize -k 1 {Guided} --feature-time took",
        "--feature-time does not apply to list"
    )]
    [InlineData($"solve list past.csv --minimize -k 1..2 {Guided}", "does not combine with a range")]
    [InlineData($"solve subset items.csv --size 2 -k 1 {Guided}", "--features needs a table of scenarios")]
    [InlineData($"evaluate {Schedule} --portfolio plain.csv", "plain.csv is not a schedule")]
    public void Options_that_do_not_apply_are_errors(string command, string error)
    {
        Write("plain.csv", "solution,id\n1,a\n");
        var ran = Run(command);
        Assert.True(ran.Status == 2 && ran.Error.Contains(error, StringComparison.Ordinal), ran.ToString());
    }

    [Fact]
    public void The_library_reads_and_saves_as_the_command_does()
    {
        static Stream Bytes(string text) => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text));
        Table Open(string name) => Table.Read(Bytes(File.ReadAllText(At(name))), name).Ok();
        var options = new ProblemOptions
        {
            Cutoff = 60,
            Features = Open("known.csv"),
            For = Open("new.csv"),
            FeatureTime = "took",
        };
        var read = ScheduleFile.Open(Open("past.csv"), options).Ok();
        var plans = Policy
            .Fit(read.Runs, read.Features!.Past, default)
            .Bind(policy => policy.ForEach(read.Features.New!))
            .Ok();
        Assert.Equal(["[a 58.5 s]", "[b 56 s]", "[]"], plans.Select(plan => plan.ToString()));

        Schedule<string> odd = new([new("=1+1", 0.1 + 0.2), new("b, c", 1.234), new("d", 1e-7)]);
        Assert.All([ScheduleFile.ToJson(odd), ScheduleFile.ToCsv(odd)], text =>
            Assert.Equal(odd, ScheduleFile.Read(Bytes(text), "saved").Ok())
        );
    }

    private static string Rows(Func<int, string> row) =>
        string.Concat(Enumerable.Range(1, 40).Select(size => row(size) + "\n"));

    private static IEnumerable<string> Plans(Ran ran) =>
        ran
            .Json.GetProperty("for")
            .EnumerateArray()
            .Select(plan =>
            {
                var turns = plan.GetProperty("solutions")
                    .Deserialize<string[][]>()!
                    .Select(
                        (solution, j) =>
                            string.Join('+', solution)
                            + (plan.TryGetProperty("seconds", out var seconds) ? $" {seconds[j]}" : "")
                    );
                return $"{plan.GetProperty("scenario")}: {string.Join(", ", turns)}";
            });
}
