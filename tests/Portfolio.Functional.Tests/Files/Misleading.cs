using System.Diagnostics;

namespace Portfolio.Functional.Tests;

/// <summary>Files that a careless reader would get wrong in silence, each with the right value.</summary>
public class Misleading : Sandbox
{
    private const string Best = "solve subset t --size 1 -k 1";
    private const string Route = "solve route t --from 1 --to 3 -k 1";
    private const string Arff = "@relation r\n@attribute id string\n@attribute mean numeric % the score\n@data\n";
    private const string Players =
        "id,name,position,team,mean\n1,Ann Ash,QB,AA,5\n2,Otters,DST,OT,5\n3,Wrens,DST,WR,5\n";
    private const string Lineup = "solve lineup t --slots QB,DST -k 1";

    private static readonly string[][] Items =
    [
        ["id", "mean", "team"],
        ["a", "5", "x"],
        ["b", "4", ""],
        ["c", "1", "y"],
    ];

    [Theory]
    [InlineData(Arff + "a,5 % was 9\n'b, %c',7%checked\n", Best, 7, "")]
    [InlineData(Arff + "a\t5\nb  7\nNew York,6\n", Best, 7, "")]
    [InlineData(
        "@relation r\n@attribute a real\n@attribute b real\n@data\n1,0,{3}\n0,2\n?,1 {4}\n",
        "solve list t -k 2 --failed 0 --folds 0",
        9.0 / 8,
        ""
    )]
    [InlineData("c roads\np sp 3 3\nc\na 1 2 4\na 2 3 5\na 1 3 20\n", Route, 9, "")]
    [InlineData("from,to,mean\n1,2,4\n2,3,5\n1,3,Inf\n", Route, 9, "closed")]
    [InlineData(
        "source,target,cost,reverse_cost\n2,1,9,1\n2,3,2,-1\n3,1,1,-1\n1,3,-1,1\n",
        Route + " --column mean=cost",
        3,
        "arc back"
    )]
    [InlineData("id,mean,Availability\na,5,gone\nb,4,here\n", Best, 5, "looks like a status")]
    [InlineData("id,mean,note\na,5,OUT\nb,4,\n", Best, 5, "looks like a status")]
    [InlineData("id,proj,fpts\na,5,1\nb,4,9\n", Best, 5, "--column mean=fpts")]
    [InlineData(
        "id,position,team,game,mean\n1,F,Le Roy,Le Roy@Van Dam 01/02/2026 8:00PM,9\n2,F,Van Dam,Le Roy@Van Dam 01/02/2026 8:00PM,8\n3,F,Oz,Oz@Ng,1\n",
        "solve lineup t --slots F,F --avoid F:F -k 1",
        10,
        ""
    )]
    [InlineData(
        "seed,team,Champ,Final\n1E,A,50,80\n1W,B,30,70\n2W,C,10,30\n2E,D,10,20\n",
        "solve bracket t -k 1",
        2.5,
        "Final, Champ, in that order"
    )]
    [InlineData(
        "team,x,y\nA,.8,.5\nD,.2,.1\nB,.7,.3\nC,.3,.1\n",
        "solve bracket t -k 1 --column round1=x --column round2=y",
        2.5,
        ""
    )]
    public void Text_is_read_as_it_was_meant(string text, string command, double value, string notice)
    {
        Write("t", text);
        var ran = Run($"{command} --json");
        Assert.Equal(value, ran.Mean, 1e-9);
        Assert.Contains(notice, ran.Error);
    }

    [Theory]
    [InlineData("player,pos,team,fpts\nAnn Ash,QB,AA,1\nLake Otters,D,XX,8\nWood Wrens,D,YY,2\n", 9)]
    [InlineData("player,fpts\nAnn Ash,1\nOtters D/ST,8\n", 9)]
    [InlineData("player,pos,team,fpts\nAnn Ash,QB,AA,1\nLake City,D,OT,8\n", 9)]
    [InlineData("name,value,points,rebounds\nAnn Ash,3,1,0\nOtters,4,1,0\n", 7)]
    [InlineData("name,value,points\nAnn Ash,3,1\nOtters,4,1\n", 2)]
    public void Projections_find_their_players_and_their_column(string projections, double value)
    {
        Write("t", Players);
        Assert.Equal(value, Run($"{Lineup} --projections {Write("p.csv", projections)} --json").Mean, 1e-9);
    }

    [Fact]
    public void Later_projections_add_to_earlier_ones_and_a_failure_shows_who_was_left_out()
    {
        Write("t", Players);
        Write("p.csv", "name,mean\nAnn Ash,1\n");
        Write("q.csv", "id,points\n3,20\n1,2\n");
        Assert.Equal(22, Run($"{Lineup} --projections p.csv --projections q.csv --json").Mean, 1e-9);
        Assert.Equal(21, Run($"{Lineup} --projections q.csv --projections p.csv --json").Mean, 1e-9);
        Assert.Contains("no projection are left out: 'Otters'", Run($"{Lineup} --projections p.csv").Error);
    }

    [Fact]
    public void Parallel_arcs_are_told_apart()
    {
        Write("t", "id,from,to,mean,sd\nhigh,1,3,5,2\nlow,1,3,5,2\n");
        var output = Run("solve route t --from 1 --to 3 -k 2").Output;
        Assert.Contains("1 > 3 (by high)", output);
        Assert.Contains("1 > 3 (by low)", output);
    }

    [Fact]
    public void Half_of_a_play_in_can_be_evaluated()
    {
        Write("t", "team,seed,round1\nA,1,0.4\nB,2,0.35\nC,2,0.25\n");
        Assert.Equal(
            0.6,
            Run($"evaluate bracket t --portfolio {Write("s.csv", "solution,id\n1,C@1\n")} --json").Mean,
            1e-9
        );
    }

    [Theory]
    [InlineData("</sheetData>", "</sheetData><mergeCells><mergeCell ref='C2:C3'/></mergeCells>", 6, "")]
    [InlineData("<row r='2'", "<row hidden='1' r='2'", 9, "hidden or filtered rows")]
    [InlineData("xl/", "my book/", 9, "")]
    [InlineData("><v>5</v>", " t='d'><v>PT1M30.5S</v>", 94.5, "seconds")]
    [InlineData("><v>5</v>", " t='d'><v>00:02:00</v>", 124, "seconds")]
    public void A_workbook_is_read_as_it_shows(string before, string after, double value, string notice)
    {
        File.WriteAllBytes(At("t"), Workbooks.Of(Items, edit: text => text.Replace(before, after)));
        var ran = Run("solve subset t --size 2 -k 1 --max-per team=1 --json");
        Assert.Equal(value, ran.Mean, 1e-9);
        Assert.Contains(notice, ran.Error);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("<calcPr fullCalcOnLoad='1'/>", 2)]
    public void A_formula_of_zero_is_believed_only_if_it_was_computed(string calculation, int status)
    {
        string Edit(string text) =>
            text.Replace("<v>5</v>", "<f>B3*2</f><v>0</v>").Replace("</sheets>", $"</sheets>{calculation}");
        File.WriteAllBytes(At("t"), Workbooks.Of(Items, edit: Edit));
        Assert.Equal(status, Run(Best).Status);
    }

    [Fact]
    public void A_sheet_is_chosen_by_name()
    {
        File.WriteAllBytes(
            At("t"),
            Workbooks.Of(Items, edit: text => text.Replace("</sheets>", "<sheet name='Week #2' r:id='a'/></sheets>"))
        );
        Assert.Contains("--sheet", Run(Best).Error);
        Assert.Equal(5, Run($"{Best} --sheet data --json").Mean);
        Assert.Equal(5, Run("solve subset \"t#Week #2\" --projections t#Data --size 1 -k 1 --json").Mean);
        Assert.Contains("Did you mean 'Data'", Run($"{Best} --sheet Date").Error);
    }

    [Fact]
    public async Task An_output_is_written_through_a_link_to_a_pipe()
    {
        if (OperatingSystem.IsWindows())
            return;
        Write("t", "id,mean\na,5\n");
        using var making = Process.Start("mkfifo", [At("pipe")]);
        await making.WaitForExitAsync();
        File.CreateSymbolicLink(At("out.csv"), "pipe");
        var reading = Task.Run(() =>
        {
            using var reader = new StreamReader(
                new FileStream(At("pipe"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            );
            return reader.ReadToEnd();
        });
        Assert.Equal(0, Run($"{Best} --out out.csv").Status);
        Assert.Equal(0, new FileInfo(At("pipe")).Length);
        Assert.Contains("1,a", await reading);
    }

    [Fact]
    public void Two_dots_after_a_link_lead_where_the_shell_goes()
    {
        if (OperatingSystem.IsWindows())
            return;
        Directory.CreateDirectory(At("far/deep"));
        Directory.CreateSymbolicLink(At("link"), "far/deep");
        Write("t", "id,mean\na,1\n");
        Write("far/t", "id,mean\na,2\n");
        Assert.Equal(2, Run("solve subset link/../t --size 1 -k 1 --json --out link/../o.csv").Mean);
        Assert.True(File.Exists(At("far/o.csv")));
    }
}
