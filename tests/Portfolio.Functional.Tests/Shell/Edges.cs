namespace Portfolio.Functional.Tests;

public class Edges : Sandbox
{
    [Theory]
    [InlineData("subset --size 9 -k 3", "id,p\na,0\nb,1\nc,0.5", 1, 1.5)]
    [InlineData("subset --size 1 -k 5", "id,p\na,0.5\nb,0.5\nc,0", 3, 0.75)]
    [InlineData("subset --size 2 -k 1", "id,mean\na,-1\nb,-2", 1, 0)]
    [InlineData("subset --size 2 -k 1 --minimize", "id,mean\na,1\nb,2\nc,3", 1, 3)]
    [InlineData("subset --size 1 -k 2 --target 0.8", "id,p,value\na,0.5,0.8\nb,0.5,1\nc,1,0.7", 2, 0.75)]
    [InlineData("tree -k 2", "from,to,p\na,a,1\na,b,0.5\na,b,0.5\nc,d,0.25", 2, 1)]
    [InlineData("tree -k 2", "from,to,p\na,a,1", 1, 0)]
    [InlineData("tree -k 1", "from,to,mean\na,b,-1\nb,c,2\na,c,-3", 1, 1)]
    [InlineData("lineup --slots G,G/F -k 5", "id,position,mean\na,G,1\nb,G,2", 1, 3)]
    [InlineData("route --from b --to a --undirected -k 1", "from,to,mean,sd\na,b,4,1", 1, 4)]
    [InlineData("pool --odds -k 1", "match,date,1,X,2\nm,May 1,1.9,3.8,3.8\nn,May 2,1.2,,3.6", 1, 1.25)]
    [InlineData("bracket -k 1 --points 10", "team,rating\na,400\nb,0", 1, 100.0 / 11)]
    [InlineData("list -k 1", ",a,b,weight\n0,1,5,3\n1,9,1,1", 1, 4)]
    [InlineData("list -k 1", "instance,a,b\nfirst,1,5\nsecond,9,1", 1, 5)]
    public void The_answer_is_the_one_worked_by_hand(string arguments, string table, int solutions, double value)
    {
        var parts = arguments.Split(' ', 2);
        var ran = Run($"solve {parts[0]} {Write("x.csv", table)} {parts[1]} --json --report page.html");
        Assert.Equal(value, ran.Mean, 1e-9);
        Assert.Equal(solutions, ran.Solutions.Length);
        Assert.Equal(solutions < ran.Json.GetProperty("k").GetInt32(), ran.Error.Contains("fewer than k"));
    }

    [Fact]
    public void A_saved_row_with_no_id_is_an_empty_solution_only_if_it_describes_no_element()
    {
        Ran Pick(string row) =>
            Run($"pick --portfolio {Write("p.csv", "solution,id,from,sense\n" + row)} --values today.csv --json");
        Assert.Equal(0, Pick("1,,,min").Json.GetProperty("ranking")[0].GetProperty("score").GetDouble());
        Assert.Contains("line 2, column 2 (id): the row describes an element", Pick("1,,Home,min").Error);
    }

    [Fact]
    public void Certain_values_give_the_next_best_solutions_and_a_notice()
    {
        var ran = Run($"solve subset {Write("x.csv", "id,mean\na,8\nb,4\nc,2\nd,1")} --size 2 -k 4 --json");
        Assert.Equal(
            [
                ["a", "b"],
                ["a", "c"],
                ["a", "d"],
                ["b", "c"],
            ],
            ran.Solutions
        );
        Assert.Contains("one solution is as good as all these", ran.Error);
    }

    [Fact]
    public void Salary_exports_are_read_by_their_own_columns()
    {
        Write(
            "dk.csv",
            "Position,Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame\nPG,Ash (11),Ash,11,PG/G/UTIL,5000,A@B,A,30\nC,Elm (12),Elm,12,C/UTIL,4000,A@B,B,20\nC,Fir (13),Fir,13,C/UTIL,9000,A@B,B,25\n"
        );
        Write(
            "fd.csv",
            "\"Id\",\"Position\",\"First Name\",\"Nickname\",\"FPPG\",\"Salary\",\"\",\"\"\n\"1-1\",\"QB\",\"A\",\"Ash\",\"20.5\",\"9000\",\"\",\"\"\n\"1-2\",\"WR\",\"E\",\"Elm\",\"-1\",\"4000\",\"\",\"\"\n"
        );
        Assert.Equal(
            [
                ["12", "11"],
            ],
            Run("solve lineup dk.csv --slots UTIL,G --budget 10000 -k 1 --json").Solutions
        );
        Assert.Equal(
            [
                ["13", "11"],
            ],
            Run("solve lineup dk.csv --slots UTIL,G -k 1 --ban Elm --json").Solutions
        );
        Assert.Matches("13000 .* Ash +Elm", Run("solve lineup fd.csv --slots QB,RB/WR -k 1").Output);
    }

    [ReferenceFact]
    public void Published_optima_are_reproduced()
    {
        Ran Solve(string kind, string file, string options) =>
            Run($"solve {kind} \"{Path.Combine(Folders.Reference, file)}\" {options} --json");
        Assert.Equal(2697, Solve("knapsack", "pisinger-3-200.csv", "--budget 997 -k 1").Mean);
        Assert.Equal(11238, Solve("knapsack", "pisinger-1-200.csv", "--budget 1008 -k 1").Mean);
        Assert.Equal(
            279.53,
            Solve("lineup", "dk-nba-salaries.csv", "--slots PG,SG,SF,PF,C,G,F,UTIL --budget 50000 -k 1").Mean,
            1e-6
        );
        Assert.Equal(88.561, Solve("bracket", "ncaa-2023.csv", "--rating-scale 13.13 -k 1").Mean, 1e-3);
        Assert.Equal(2701.3, Solve("list", "sat20-par2.csv", "--minimize -k 5 --method greedy").Mean, 0.05);
        var proved = Solve("list", "sat20-par2.csv", "--minimize -k 5 --method exact");
        Assert.Equal(2661.273, proved.Mean, 1e-3);
        Assert.Equal(1, proved.Json.GetProperty("ratio").GetDouble());
    }

    [Fact]
    public void Scenarios_are_cross_validated_unless_they_are_too_few_or_it_is_turned_off()
    {
        // Each row favours an element of its own, so no choice carries over to another row.
        string Table(int rows) =>
            Write(
                "x.csv",
                "a,b,c,d,e,f,g,h\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, rows)
                            .Select(row =>
                                string.Join(',', Enumerable.Range(0, 8).Select(e => e == row ? 9 : 1)) + "\n"
                            )
                    )
            );
        var ran = Run($"solve list {Table(8)} -k 2 --json");
        Assert.Equal(
            (3, 1, 5),
            (
                ran.Mean,
                ran.Json.GetProperty("newData").GetProperty("mean").GetDouble(),
                ran.Json.GetProperty("newData").GetProperty("folds").GetInt32()
            )
        );
        Assert.Contains("does not clearly beat a single solution", ran.Error);
        Assert.DoesNotContain("newData", Run("solve list x.csv -k 2 --folds 0 --json").Output);
        Assert.Contains("too few scenarios", Run($"solve list {Table(3)} -k 2").Error);
        Assert.Contains("--folds needs", Run("solve subset items.csv --size 2 -k 2 --folds 3").Error);
    }
}
