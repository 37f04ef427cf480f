using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>Tables of runs. Each case values the choice b alone, and a bar stands for the end of a line.</summary>
public class Runs : Sandbox
{
    private const string Crash = "instance,solver,time,status|x,a,40,ok|x,b,1,crash|y,a,60,ok|y,b,10,ok";

    [Theory]
    [InlineData("--minimize", Crash, 35, "1 run failed (1 with status 'crash'). Each counts as 60, the worst")]
    [InlineData("--minimize --failed 100", Crash, 55, "as --failed says")]
    [InlineData("--maximize", Crash, 5.5, "--failed")]
    [InlineData("--minimize", "instance,solver,time,status|x,a,90,timeout|x,b,1,|y,a,6,OK|y,b,10,SAT", 50, "2 runs")]
    [InlineData("--minimize", "instance,solver,time,status|x,a,40,|x,b,1,crash|y,a,60,|y,b,10,", 35, "1 run")]
    [InlineData("--minimize", "instance,solver,wall,solved|x,a,40,1|x,b,1,0|y,a,60,1|y,b,10,1", 35, "solved '0'")]
    [InlineData("--minimize", "instance,solver,time,timeout|x,a,40,no|x,b,1,yes|y,a,60,no|y,b,10,no", 35, "1 run")]
    [InlineData("--minimize", "instance,solver,time,timeout|x,a,40,99|x,b,2,99", 2, "ignored: timeout")]
    [InlineData("--minimize", "instance,solver,time,exit code|x,a,40,0|x,b,1,139", 40, "'139'")]
    [InlineData(
        "--minimize --column status=how --solved ok",
        "instance,solver,time,how|x,a,40,ok|x,b,1,bad",
        40,
        "'bad'"
    )]
    [InlineData("", "instance,solver,solved|x,a,1|x,b,0|y,a,0|y,b,1", 0.5, "solved as value")]
    [InlineData("", "instance,solver,failed|x,a,0|x,b,1|y,a,1|y,b,0|z,a,0|z,b,0|w,a,1|w,b,0", 0.75, "counts as 0")]
    [InlineData("", "instance,solver,exit code|x,a,0|x,b,139|y,a,0|y,b,0", 0.5, "counts as 0")]
    [InlineData("", "instance,solver,status|x,a,ok|x,b,crash|y,a,ok|y,b,ok", 0.5, "counts as 0")]
    [InlineData("--minimize", "instance,solver,time|x,a,40|x,b,|y,a,60|y,b,10", 35, "1 blank")]
    [InlineData("--minimize", "instance,solver,time|x,a,40|y,a,60|y,b,10", 35, "1 run is missing")]
    [InlineData("", "task,model,score|x,a,-4|y,a,-6|y,b,-1", -3.5, "--failed")]
    [InlineData("", "task,model,score|x,a,4|y,a,6|y,b,8", 4, "worth 0")]
    [InlineData("", "task,model,score|x,a,4|x,b,|y,a,6|y,b,8", 6, "counts as 4")]
    [InlineData("--failed 2", "task,model,score|x,a,4|y,a,6|y,b,8", 5, "counts as 2")]
    [InlineData("--minimize", "instance,a,b|x,40,|y,60,10", 35, "1 blank")]
    [InlineData("--minimize", "instance,a,b|x,40,NA|y,60,timeout|z,5,inf|w,1,20", 50, "3 runs failed")]
    [InlineData("--minimize", "instance,a,b|x,40,timeout|y,60,timeout", 60, "2 'timeout'")]
    [InlineData("--failed -9", "instance,a,b|x,4,|y,6,", -9, "a column with no values")]
    [InlineData("--minimize", "instance,a,b|x,4,2|y,,", 3, "(line 3)")]
    [InlineData("--minimize", "instance,a,a_status,b,b_status|x,40,ok,1,crash|y,60,ok,10,ok", 35, "b_status 'crash'")]
    [InlineData("--minimize", "instance,a,b,status|x,4,1,crash|y,60,10,ok", 35, "2 runs failed")]
    [InlineData("--minimize", "@relation r|@attribute a real|@attribute b real|@data|40,?|60,10", 35, "1 blank")]
    public void A_failed_or_missing_run_takes_the_worst_value_or_the_one_given(
        string options,
        string table,
        double value,
        string told
    ) => AssertValue(options, table, value, told);

    [Theory]
    [InlineData("", "task,model,score|x,a,1|x,b,2|x,b,4|y,a,1|y,b,9", 6, "averaged")]
    [InlineData("--minimize --failed 10", "task,model,time|x,a,1|x,b,2|x,b,|y,a,1|y,b,8", 7, "averaged")]
    [InlineData("--as-is", "task,model,score,split|x,a,1,dev|x,b,2,dev|x,b,4,test", 3, "averaged")]
    [InlineData("", "task,seed,model,score|x,11,a,1|x,12,b,2|x,13,b,4|y,14,a,1|y,15,b,9", 6, "averaged")]
    [InlineData(
        "",
        "task,seed,fold,model,score|x,1,1,a,1|x,1,1,b,2|x,1,2,a,1|x,1,2,b,4|y,2,1,a,1|y,2,1,b,9",
        5,
        "3 scenarios in 2 groups"
    )]
    [InlineData("", "task,a,b|x,1,2|x,1,4|y,1,9", 6, "averaged")]
    [InlineData("", "task,run,a,b|x,1,1,2|x,2,1,4|y,1,1,9", 5, "3 scenarios in 2 groups by task")]
    [InlineData("", "weather,a,b|wet,1,2|wet,1,4|dry,1,9", 5, "--column scenario=weather")]
    [InlineData("--column scenario=graph", "graph,a,b|x,1,2|x,1,4|y,1,9", 6, "averaged")]
    public void Repeated_runs_are_averaged_unless_a_column_tells_them_apart(
        string options,
        string table,
        double value,
        string told
    ) => AssertValue(options, table, value, told);

    [Theory]
    [InlineData("task,fold,type,result,params|x,0,binary,1,a|x,0,binary,2,b|y,0,multi,3,a|y,0,multi,6,b")]
    [InlineData("task,log,info,params,result|x,p,slow,a,1|x,q,,b,2|y,r,,a,3|y,s,,b,6")]
    public void The_choices_are_the_column_that_tells_a_scenarios_rows_apart(string table) =>
        AssertValue("", table, 4, "the choices are taken from 'params'");

    [Theory]
    [InlineData(
        "--fold-by size",
        "instance,size,a,b|x,10,1,2|y,10,1,4|z,20,1,9",
        "2 choices on 3 scenarios in 2 groups"
    )]
    [InlineData("--fold-by size", "task,size,model,wall|x,1,b,2|y,1,b,4|z,2,b,9|z,2,a,1", "in 2 groups by size")]
    public void The_column_of_groups_holds_no_values(string options, string table, string told) =>
        AssertValue(options, table, 5, told);

    [Theory]
    [InlineData("", "task,a,b|x,1,2|y,3,4o", "'4o' is not a number")]
    [InlineData("", "task,a,b|x,1,2|y,3,inf", "'inf' is not a number")]
    [InlineData("", "task,a,b|x,1,2|Source: our cluster", "looks like a note")]
    [InlineData("", "task,a,b|x,1,2|```", "looks like a note")]
    [InlineData("", "task,a,b|x,,", "no run has a value")]
    [InlineData("--minimize", "task,model|x,a|x,b", "no column of costs")]
    [InlineData("--fold-by famly", "task,family,b|x,f,1|y,g,2", "Did you mean 'family'?")]
    [InlineData("--fold-by family", "task,family,b|x,f,1|y,,2", "the cell is empty")]
    [InlineData("--fold-by family", "task,family,b|x,f,1|y,f,2", "two groups or more")]
    [InlineData("--fold-by seed", "task,seed,b|x,1,1|x,2,2|y,1,3|y,2,4", "Its rows stay together")]
    public void What_cannot_be_told_gets_one_line(string options, string table, string advice)
    {
        var ran = Evaluate(options, table);
        Assert.Equal(2, ran.Status);
        Assert.Contains(advice, Assert.Single(ran.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Theory]
    [InlineData("subset items.csv --size 1 --fold-by id", "--fold-by needs a table of scenarios")]
    [InlineData("pool matches.csv --fold-by match", "--fold-by does not apply to pool")]
    [InlineData("subset items.csv --size 1 --failed 0", "--failed does not apply to subset")]
    public void The_options_are_refused_where_they_have_no_meaning(string arguments, string advice) =>
        Assert.Contains(advice, Run($"solve {arguments} -k 1").Error);

    // Each family has a choice that scores on it alone, so a portfolio is worth nothing on a family that it has not seen.
    [Theory]
    [InlineData("list wide.csv --fold-by family")]
    [InlineData("list long.csv --fold-by family")]
    [InlineData("list wide.csv --column scenario=family")]
    [InlineData("list long.csv --column scenario=family")]
    [InlineData("subset ids.csv --size 1 --scenarios wide.csv --fold-by family")]
    [InlineData("subset ids.csv --size 1 --scenarios long.csv --fold-by family")]
    [InlineData("subset ids.csv --size 1 --scenarios long.csv --column scenario=family")]
    public void Related_rows_are_held_out_together(string arguments)
    {
        string[] ids = ["a", "b", "c", "d", "e"];
        var rows = (
            from id in ids
            from run in Enumerable.Range(1, 6)
            select (Id: id, Labels: $"{id}{run},{id},{run}")
        ).ToArray();
        var wide = rows.Select(row => $"{row.Labels},{string.Join(',', ids.Select(id => id == row.Id ? 1 : 0))}");
        File.WriteAllLines(At("ids.csv"), ids.Prepend("id"));
        File.WriteAllLines(At("wide.csv"), wide.Prepend("instance,family,run,a,b,c,d,e"));
        var runs = from row in rows from id in ids select $"{row.Labels},{id},{(id == row.Id ? 1 : 0)}";
        File.WriteAllLines(At("long.csv"), runs.Prepend("instance,family,run,id,value"));

        double OnNewData(string problem) =>
            Run($"solve {problem} -k 4 --json").Json.GetProperty("newData").GetProperty("mean").GetDouble();
        Assert.Equal(0, OnNewData(arguments));
        Assert.True(OnNewData("list wide.csv") > 0.4);
    }

    [Fact]
    public void The_library_refuses_a_failed_value_that_is_no_number()
    {
        var table = Table.Read(new MemoryStream("a,b\n1,\n2,3"u8.ToArray()), "t").Ok();
        var failure = (Failure)ProblemFile.Read("list", table, new ProblemOptions { Failed = double.NaN });
        Assert.Contains("--failed must be a number", failure.Message);
    }

    private void AssertValue(string options, string table, double value, string told)
    {
        var ran = Evaluate(options, table);
        Assert.Equal(value, ran.Mean, 1e-9);
        Assert.True(ran.Error.Contains(told), ran.Error);
    }

    private Ran Evaluate(string options, string table)
    {
        Write("b.json", """{"format": 1, "solutions": [["b"]]}""");
        return Run($"evaluate list {Write("x.csv", table.Replace('|', '\n'))} --portfolio b.json --json {options}");
    }
}
