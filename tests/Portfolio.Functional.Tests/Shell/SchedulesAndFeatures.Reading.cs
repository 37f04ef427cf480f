namespace Portfolio.Functional.Tests;

// Runs and features as people write them, and what is said of the result.
public partial class SchedulesAndFeatures
{
    [Theory]
    [InlineData("timeout", "5", "60", "--failed 600", 600, 600)]
    [InlineData("60", "10", "20", "--failed 600", 600, 20)]
    [InlineData("60", "10", "20", "--as-is", 35, 20)]
    [InlineData("100", "10", "20", "", 600, 20)]
    [InlineData("60", "10", "100", "", 35, 600)]
    [InlineData("50", "10", "20", "", 30, 20)]
    public void Each_repeat_is_held_to_the_cut_off(
        string first,
        string again,
        string other,
        string options,
        double repeated,
        double single
    )
    {
        Write("mine.csv", "solution,id,seconds\n1,a,60\n");
        Write("wide.csv", $"task,a,b\nx,{first},7\nx,{again},8\ny,{other},9\n");
        Write("long.csv", $"task,solver,runtime\nx,a,{first}\nx,a,{again}\ny,a,{other}\nx,b,7\ny,b,9\n");
        Assert.All(["wide.csv", "long.csv"], table =>
            Assert.Equal(
                (repeated + single) / 2,
                Run($"evaluate schedule {table} --cutoff 60 --portfolio mine.csv {options} --json").Mean
            )
        );
    }

    [Theory]
    [InlineData("True", "False", "TRUE", "\" false \"")]
    [InlineData("1", "3+", "1", "3+")]
    [InlineData("08:15", "17:00", "7:59:30", "6:30 PM")]
    [InlineData("2024-01-31", "2024-07-01 08:15:30", "2023-12-01T10:00:00Z", "2025-01-01")]
    public void Words_times_and_dates_guide_the_plan(string low, string high, string small, string large)
    {
        Write("known.csv", "task,x\n" + Rows(size => $"t{size},{(size <= 20 ? low : high)}"));
        Write("new.csv", $"task,x\nsmall,{small}\nlarge,{large}\n");
        var ran = Run($"solve {Schedule} {Guided} --folds 0 --json");
        Assert.Equal(["small: a 60", "large: b 60"], Plans(ran));
        Assert.DoesNotContain("never has", ran.Error);
    }

    [Fact]
    public void Categories_and_row_numbers_are_named()
    {
        Write(
            "known.csv",
            "id,task,size,colour\n" + Rows(size => $"{size},t{size},{size},{(size % 3 == 0 ? "3+" : $"{size % 3}")}")
        );
        var ran = Run($"solve {Schedule} {Guided} --folds 0");
        Assert.Contains("2 features of 40 tasks; categories: colour; ignored: id", ran.Error);
        Assert.Contains("known.csv never has 'blue', 'red' for 'colour'", ran.Error);
    }

    [Theory]
    [InlineData("", "'many' is not a number", "(4 cells)")]
    [InlineData("8:", "'many' is not a time", "(4 cells)")]
    public void Words_among_many_numbers_are_one_error(string lead, string error, string count)
    {
        Write("known.csv", "task,size\n" + Rows(size => $"t{size},{(size % 10 == 0 ? "many" : $"{lead}{size:00}")}"));
        var ran = Run($"solve {Schedule} --features known.csv");
        Assert.Contains(
            count,
            Assert.Single(ran.Error.Split('\n'), line => line.Contains(error, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("schedule {0} --cutoff 60")]
    [InlineData("list {0} --minimize --failed 100 -k 1")]
    public void A_column_of_the_features_groups_the_folds_as_one_of_the_runs_does(string problem)
    {
        Write(
            "kin.csv",
            "task,family,a,b\n" + Rows(size => $"t{size},f{size / 7},{(size <= 20 ? "40,timeout" : "timeout,45")}")
        );
        Write("both.csv", "task,family,size\n" + Rows(size => $"t{41 - size},f{(41 - size) / 7},{41 - size}"));
        Write("known.csv", "task,size\n" + Rows(size => $"t{size},{size}"));
        Ran Solve(string runs, string options) =>
            Run(
                $"solve {problem.Replace("{0}", runs, StringComparison.Ordinal)} --for new.csv --json --features {options}"
            );
        static string Unseen(Ran ran) => ran.Json.GetProperty("newData").GetRawText();

        var grouped = Unseen(Solve("past.csv", "both.csv --fold-by family"));
        Assert.Equal(Unseen(Solve("kin.csv", "known.csv --fold-by family")), grouped);
        Assert.NotEqual(Unseen(Solve("past.csv", "known.csv")), grouped);
        Assert.Contains(
            "neither past.csv nor both.csv has a column 'famly'. Did you mean 'family'?",
            Solve("past.csv", "both.csv --fold-by famly").Error
        );
    }

    [Fact]
    public void A_saved_schedule_stands_as_the_usual_one()
    {
        Write("mine.csv", "solution,id,seconds\n1,b,25\n2,a,35\n");
        Write("known.csv", "task,size\n" + Rows(size => $"t{size},{size}"));
        Write("new.csv", "task,size\nsmall,3\nunknown,?\n");
        Assert.Equal(
            ["small: a 60", "unknown: b 25, a 35"],
            Plans(Run($"evaluate {Schedule} --portfolio mine.csv {Guided} --json"))
        );
    }

    [Fact]
    public void Plans_for_other_tasks_get_a_notice()
    {
        Run($"solve {Schedule} {Guided} --folds 0 --out plans.json");
        Assert.Contains("Only the usual plan is played", Run($"evaluate {Schedule} --portfolio plans.json").Error);
    }

    [Fact]
    public void Features_that_could_not_be_tested_are_not_said_to_have_failed() =>
        Assert.Contains(
            "could not be tested: a tail of 0",
            Run($"solve list past.csv --minimize --failed 100 -k 1 --tail 0 {Guided}").Output
        );

    [Fact]
    public void The_help_offers_no_range_of_solvers()
    {
        Assert.DoesNotContain("1..N", Run("solve schedule --help").Output);
        Assert.Contains("1..N", Run("solve list --help").Output);
    }
}
