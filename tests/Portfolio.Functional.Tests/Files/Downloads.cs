using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>Tables laid out as people download them. Each value is worked by hand, and each guess is announced.</summary>
public class Downloads : Sandbox
{
    private const string Network =
        "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n\n~ Init node Term node Capacity Length Free Flow Time ;\n"
        + "1 2 9 9 1 ;\n2 4 9 9 1 ;\n1 3 9 9 3 ;\n3 4 9 9 4 ;\n";

    [Theory]
    [InlineData("list --minimize", "scenario,id,value\nx,a,3\nx,b,9\ny,a,7\ny,b,2", 5, "2 choices on 2 scenarios")]
    [InlineData("list --minimize", "graph,engine,wall\nx,a,3\nx,b,9\ny,a,7\ny,b,2", 5, "engine as id")]
    [InlineData(
        "list --minimize",
        "instance,seed,solver,time,nodes\nx,1,a,3,80\nx,1,b,9,70\nx,2,a,7,60\nx,2,b,2,50",
        5,
        "ignored: nodes"
    )]
    [InlineData("list", "scenario,id,value\nx,1,3\nx,2,9\ny,1,7", 5, "leaves out is worth 0")]
    [InlineData("list --minimize", "n,a,b\n1,30,50\n2,40,50\n3,50,50", 40, "n as scenario")]
    [InlineData("list --minimize", "instance,a,b\n7,30,50\n4,40,50", 35, "2 choices")]
    [InlineData("list", "instance,year,a\nx,2020,3\ny,2021,5", 4, "ignored: year")]
    [InlineData("list --header a,b", "9,1\n1,3", 5, "2 scenarios")]
    [InlineData("list", "0,1,2\n4,5,6\n2,9,1", 7, "--header")]
    [InlineData("list", "a,b\ntrue,FALSE\nTRUE,True", 1, "2 choices")]
    [InlineData("list", "case,solved,a\nx,TRUE,0.25\ny,TRUE,0.75", 0.5, "ignored: solved")]
    [InlineData("list --minimize", "case,a,b\nx,0:01:30,100\ny,0:00:10.5,100", 50.25, "seconds")]
    [InlineData("list", "# runs\na   b\n1.5 2\n3.5 2", 2.5, "spaces")]
    [InlineData(
        "list --minimize",
        "% runs\n@relation r\n@attribute instance_id string\n@attribute 'algorithm' {a,b}\n@attribute runtime numeric\n@data\n'x,1',a,3\n'x,1',b,9\ny,a,7\ny, b ,2",
        5,
        "runtime as value"
    )]
    [InlineData("list --where set=TEST|dev", "set,a,b\ntest,1,3\ntrain,90,1\nDev,1,5", 4, "from 3 rows")]
    [InlineData("subset --size 1 --baskets", "tea\njam\ntea\ntea,tea,jam\nbun", 0.6, "counts once")]
    [InlineData("subset --size 2 --baskets", "1 2 3\n2 3\n3\n4", 1.25, "spaces")]
    [InlineData("subset --size 1 --header id,p", "a,0.9\nb,0.2", 0.9, "2 elements")]
    [InlineData("subset --size 1", "id,mean,value\na,2,70\nb,1,90", 2, "ignored: value")]
    [InlineData("pool --odds", "match,week,1,X,2\nm,30,2,4,4", 0.5, "--outcomes")]
    [InlineData("pool --odds", "match,tv,win,lose\nm,12,1.25,5.0", 0.8, "ignored: tv")]
    [InlineData("pool", "match,1,X,2,goals\nm,0.5,0.3,0.2,2.7", 0.5, "ignored: goals")]
    [InlineData("pool --odds", "match,1,X,2\nm,Evens,3/1,3/1", 0.5, "1, X, 2")]
    [InlineData("pool --odds", "match,home,away\nm,-300,300\nn,100,100", 1.25, "American")]
    [InlineData("pool --odds", "HomeTeam,AwayTeam,FTHG,XH,XD,XA,YH,YD,YA\na,b,1,2,4,4,4,4,2", 0.5, "XH, XD, XA")]
    [InlineData(
        "pool --odds --outcomes yh,ya",
        "HomeTeam,AwayTeam,XH,XA,YH,YA\na,b,2,2,5,1.25",
        0.8,
        "ignored: XH, XA"
    )]
    [InlineData("tree", "from,to,p\nZo\u00eb,b,0.5\nZoe\u0308,b,0.5", 1, "different vertices")]
    [InlineData("tree", "from,to,p\nab,c,0.5\n\uff21\uff42,c,0.5", 1, "different vertices")]
    [InlineData("route --from 1 --to 4", Network, 7, "zones")]
    [InlineData("route --from 1 --to 2", Network, 1, "free_flow_time as mean")]
    public void The_value_is_the_one_worked_by_hand_and_the_reading_is_told(
        string arguments,
        string table,
        double value,
        string told
    )
    {
        var ran = Solve(arguments, table);
        Assert.Equal(value, ran.Mean, 1e-9);
        Assert.Contains(told, ran.Error);
    }

    [Theory]
    [InlineData("list", "12,30\n15,22", "--header A,B,C")]
    [InlineData("list", "x,1.5,2\ny,3,4", "--header A,B,C")]
    [InlineData("subset --size 1", "a,0.5\nb,0.2", "--header A,B,C")]
    [InlineData("subset --size 1 --header id,p", "id,p\na,0.5", "has this header already")]
    [InlineData("list", "instance,solver,left,right\nx,a,1,2\nx,b,3,4", "--column value=HEADER")]
    [InlineData("list --where sett=x", "set,a\nx,1", "Did you mean 'set'?")]
    [InlineData("list --where set=trian", "set,a\ntrain,1", "Did you mean 'train'?")]
    [InlineData("pool --odds", "match,a,b,c\nm,1.9,1.9,2.5", "--outcomes")]
    [InlineData("pool --odds", "match,a,b\nm,-150,+130\nn,1.9,1.9", "not American odds")]
    [InlineData("list", "@relation r\n@attribute a numeric\n@data\n1\nx", "line 5")]
    [InlineData("route --from 1 --to 2", "<NUMBER OF LINKS> 4\n1 2 9 9 1 ;", "cut short")]
    public void What_cannot_be_told_is_refused_with_the_way_out(string arguments, string table, string advice)
    {
        var ran = Solve(arguments, table);
        Assert.Equal(2, ran.Status);
        Assert.Contains(advice, ran.Error);
    }

    [Theory]
    [InlineData("scenario,id,goals\ns,a,1\ns,b,40\nt,a,1", "", 20)]
    [InlineData("scenario,id,shop\ns,a,7\ns,b,7\nt,a,9", "", 1)]
    [InlineData("scenario,id,value\ns,a,1\ns,b,40\nt,a,1", "--where id=a", 1)]
    [InlineData("a,b\n1,40\n3,0", "--where id=a", 2)]
    public void Scenarios_take_a_column_that_varies_and_may_name_rows_left_out(
        string scenarios,
        string options,
        double value
    ) =>
        Assert.Equal(
            value,
            Solve($"subset --size 1 --scenarios {Write("s.csv", scenarios)} {options}", "id\na\nb").Mean
        );

    [Theory]
    [InlineData("subset --size 1", "P (%)", "<s='1'><v>0.12345</v>", "0.12345")]
    [InlineData("subset --size 1", "p", "<s='1'><v>6E-5</v>", "6E-05")]
    [InlineData("subset --size 1", "mean", "<s='2'><v>1.5</v>", "129600")]
    [InlineData("subset --size 1", "mean", "<s='5'><v>0.00104166666666667</v>", "90")]
    [InlineData("subset --size 1", "p", "<t='b'><v>1</v>", "1")]
    [InlineData("subset --size 1", "mean", "<><f>1+1</f><v>2</v>", "2")]
    [InlineData("subset --size 1", "mean", "<><f>1+1</f>", "saved without its value")]
    [InlineData("list", "x", "<t='e'><v>#DIV/0!</v>", "spreadsheet error #DIV/0!")]
    [InlineData("subset --size 1", "mean", "<s='3'><v>45000</v>", "'2023-03-15' is not a number")]
    public void A_workbooks_cell_is_what_it_shows(string arguments, string header, string cell, string expected)
    {
        var book = Workbooks.Of(
            [
                ["id", header],
                ["<t='s'><v>0</v>", cell],
            ],
            "<row r='1048576'><c r='XFD1048576' s='1'/></row>"
        );
        var ran = Run(
            $"solve {arguments.Insert(arguments.IndexOf(' ') is > 0 and var space ? space : arguments.Length, " -")} -k 1 --json",
            book
        );
        Assert.Contains(expected, ran.Status == 0 ? FormattableString.Invariant($"{ran.Mean}") : ran.Error);
        Assert.True(ran.Status != 0 || ran.Solutions is [["oak"]]);
    }

    [Fact]
    public void The_library_gives_the_same_account()
    {
        var table = Table.Read(new MemoryStream("x,a,0.5,9\ny,b,0.9,9"u8.ToArray()), "t").Ok();
        var opened = ProblemFile
            .Open("subset", table, new ProblemOptions { Size = 1, Header = "set,id,prob,age" }.Where("set", "x"))
            .Ok();
        Assert.Equal(["t: 1 element, from 2 rows; prob as p; ignored: age"], opened.Notices);
        Assert.Equal(["a"], opened.Problem.Family.Elements);
    }

    private Ran Solve(string arguments, string table) =>
        Run(
            $"solve {arguments.Split(' ')[0]} {Write("x.csv", table)} {string.Join(' ', arguments.Split(' ')[1..])} -k 1 --json"
        );
}
