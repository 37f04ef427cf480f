using System.Text.RegularExpressions;

namespace Portfolio.Functional.Tests;

/// <summary>Tables as other tools write them give the value worked by hand, or a question with a command that does.</summary>
public class Doubts : Sandbox
{
    private const string List = "list x --minimize -k 1 --folds 0";
    private const string Route = "route x --from 1 --to 3 -k 1";
    private const string Subset = "subset x --size 1 -k 1";
    private const string ByHour = "from,to,hour,mean\n1,2,8,1\n1,2,9,5\n2,3,8,6\n2,3,9,2\n1,3,8,4\n1,3,9,8\n";

    [Theory]
    [InlineData(List, "0 3e0 6\n3 0 1.5\n6 1.5 0\n", 1.5)]
    [InlineData(List, "a,b,c\n30,31,40\n32,30,41\n31,35,42\n33,30,38\n30,34,39\n0,1,2\n", 26)]
    [InlineData(List, "a,b\na,0,4\nb,2,0\n", 1)]
    [InlineData(List, "\"a b\" \"c\"\n\"x y\" 1 4\n\"z\" 2 5\n", 1.5)]
    [InlineData(List, "task,a,b\nx,4 ms,1.5 ms\ny,6 ms,2.5 ms\n", 2)]
    [InlineData(List, "task,a,b\nx,4 ± 1,1.5(0.2)\ny,6 +/- 1,2.5\n", 2)]
    [InlineData(Subset, "id,mean\na,\"1,200.5 km\"\nb,3 km\n", 1200.5)]
    [InlineData(Subset, "id, mean\r\n#a, 2\r \"b, c\", 3\n", 3)]
    [InlineData(
        Subset,
        "@relation r\n@attribute\u00a0id\u00a0string\n@attribute\u00a0p\u00a0real\n@data\na,0.5\n",
        0.5
    )]
    [InlineData(Route, "u,v,mean\n1,2,1\n2,3,2\n1,3,4\n", 3)]
    [InlineData(Route, "from,to,directed,mean\n2,1,0,1\n2,3,1,2\n1,3,1,4\n3,1,1,1\n", 3)]
    [InlineData(Route, "from,to,oneway,mean\n2,1,False,1\n1,2,False,9\n2,3,True,2\n", 11)]
    [InlineData("bracket x -k 1", "team,F2,Champ\nA,0.75,0.5\nB,0.25,0.1\nC,0.5,0.2\nD,0.5,0.2\n", 2.25)]
    public void A_table_with_one_reading_is_read(string command, string table, double value)
    {
        Write("x", table);
        Assert.Equal(value, Run($"solve {command} --json").Mean, 1e-9);
    }

    [Theory]
    [InlineData(List, "task,a,b\nx,4 ms,1 s\ny,6 ms,2 s\n", "one unit")]
    [InlineData(List, "task,a,b\nx,4 ms,1 ms\ny,6 s,2 ms\n", "one unit")]
    [InlineData("list x -k 1", "task,solver,PAR10 score\nx,a,1\nx,b,9\ny,a,2\ny,b,7\n", "--minimize")]
    [InlineData(List + " --regret range", "task,a,b,c\nx,1,2,crash\ny,2,3,9\n", "--failed")]
    [InlineData(
        List,
        "task,solver,time,status\nx,a,1,finished without error\nx,b,9,ok\ny,a,2,ok\ny,b,7,ok\n",
        "--solved"
    )]
    [InlineData(List, "task,a\nx,0,5\ny,1,5\n", "more cells")]
    [InlineData(Subset, "id,mean\na,5k\nb,6k\n", "not a number")]
    [InlineData(Subset, "id,mean\na,5 ± 2\nb,6 ± 1\n", "'sd'")]
    [InlineData(Subset, "id,mean\n\"a\nb\",1\nc,\"2\nd,3\n", "line 4, column 2: a quotation mark")]
    [InlineData("bracket x -k 1", "team,rating\nA,1900\nB,1800\nC,1500\nD,1300\n", "'seed'")]
    [InlineData("bracket x -k 1", "team,seed,rating\nA,1,1900\nB,2,1500\nC,,1800\nD,4,1300\n", "no seed")]
    [InlineData("subset ids --scenarios x --size 1 -k 1", "scenario,id,value\ns,a,-5\ns,b,-9\nt,a,-5\n", "'t'")]
    public void A_table_that_no_option_settles_is_refused(string command, string table, string cause)
    {
        Write("ids", "id\na\nb\n");
        Write("x", table);
        var ran = Run($"solve {command}");
        Assert.Equal(2, ran.Status);
        Assert.Contains(cause, ran.Error);
    }

    [Theory]
    [InlineData(Route, "source,target,weight\n1,2,1\n2,3,2\n1,3,4\n", new[] { 3.0 })]
    [InlineData(Route, ByHour, new[] { 6.0, 4, 7 })]
    [InlineData("bracket x -k 1", "team,rating\nA,93.13\nB,80\n", new[] { 10.0 / 11, 0.518886 })]
    public void Each_reading_is_offered_as_a_command(string command, string table, double[] values)
    {
        Write("x", table);
        var offered = Regex.Matches(Run($"solve {command} --json").Error, "^ +portfolio (.*)$", RegexOptions.Multiline);
        Assert.Equal(values, offered.Select(line => Run(line.Groups[1].Value).Mean), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Scenarios_may_name_a_road_by_its_ends()
    {
        Write("x", "id,from,to\na,1,2\nb,2,3\nc,1,3\n");
        Write("times", ByHour.Replace("hour,mean", "scenario,value"));
        Assert.Equal(
            [
                ["c"],
            ],
            Run($"solve {Route} --scenarios times --json").Solutions
        );
    }

    [Theory]
    [InlineData("<v>0</v>", "<v>0</v>", "<cols><col min='2' max='2' hidden='1'/></cols>", "'mean' is hidden")]
    [InlineData("<v>0</v>", "<f>B3*2</f><v>0</v>", "", "formula")]
    public void A_workbook_that_may_not_mean_what_it_holds_is_refused(
        string cell,
        string edited,
        string columns,
        string cause
    )
    {
        string Edit(string text) =>
            text.Replace(cell, edited)
                .Replace("<v>3</v>", "<f>1+2</f><v>3</v>")
                .Replace("<sheetData>", $"{columns}<sheetData>")
                .Replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>");
        File.WriteAllBytes(
            At("x"),
            Workbooks.Of(
                [
                    ["id", "mean"],
                    ["a", "0"],
                    ["b", "3"],
                ],
                edit: Edit
            )
        );
        var ran = Run($"solve {Subset}");
        Assert.Equal(2, ran.Status);
        Assert.Contains(cause, ran.Error);
    }
}
