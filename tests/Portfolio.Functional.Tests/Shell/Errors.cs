namespace Portfolio.Functional.Tests;

public class Errors : Sandbox
{
    private const string Route = "--from Home --to Work -k 2";

    [Fact]
    public Task Bad_input_exits_2_names_its_place_and_writes_nothing() =>
        Refused(
            2,
            "bad-input",
            ("id,p\na,1.5\nb,NaN\na,0.2\nc,\n", "solve subset x.csv --size 1 -k 1"),
            ("id,probabilty\na,0.5\n", "solve subset x.csv --size 1 -k 1"),
            ("code,p\na,0.5\n", "solve subset x.csv --size 1 -k 1"),
            ("", "solve subset x.csv --size 1 -k 1"),
            ("id,p\n", "solve subset x.csv --size 1 -k 1"),
            ("id,p,P\na,0.5,0.4\n", "solve subset x.csv --size 1 -k 1"),
            ("id,p,mean\na,0.5,4\n", "solve subset x.csv --size 1 -k 1"),
            ("id,p\na,0,5\nb,0.5\n", "solve subset x.csv --size 1 -k 1"),
            ("id,p\n\n\"a,0.5\nb,0.5\n", "solve subset x.csv --size 1 -k 1"),
            ("id;mean\na;1.234\n", "solve subset x.csv --size 1 -k 1"),
            ("from,to,mean\nHome,Work,-3\n", $"solve route x.csv {Route}"),
            ("scenario,id\n1,bred\n1,tea\n1,tea\n", "solve subset shelf.csv --scenarios x.csv --size 1 -k 1"),
            ("scenario,id,value\n1,bread,2\n", "solve subset shelf.csv --scenarios x.csv --size 1 -k 1 --minimize"),
            (
                "bred,butter,cheese,coffee,eggs,jam,milk,tea\n1,2,3,4,5,6,7,8\n",
                "solve subset shelf.csv --scenarios x.csv --size 1 -k 1"
            ),
            ("a,b,weight\n1,x,1\n2,3,-1\n", "solve list x.csv -k 1"),
            ("scenario,a,b\nx,1,2\ny,3,4\nTotal,4,6\n", "solve list x.csv -k 1"),
            ("id,group,p\na,main,0.5\nb,Main,0.5\n", "solve groups x.csv -k 1"),
            ("team,rating\na,1\nb,2\nc,3\n", "solve bracket x.csv -k 1"),
            ("match,1,X,2\nm,2.1,3.3,3.5\n", "solve pool x.csv -k 1"),
            ("match,1,X,2\nm,0.5,0.3,0.1\n", "solve pool x.csv -k 1"),
            ("{\"format\": 2, \"solutions\": []}", "evaluate subset items.csv --size 2 --portfolio x.csv"),
            ("{\"format\": 1,\n \"solutions\": [[\"ash\"", "evaluate subset items.csv --size 2 --portfolio x.csv"),
            ("solution,id,sense\n1,ash,mni\nn/a,elm,min\n", "evaluate subset items.csv --size 2 --portfolio x.csv"),
            ("solution,id\n1,ash\n1,birk\n", "evaluate subset items.csv --size 2 --portfolio x.csv"),
            ("solution,id\n1,ash\n2,ash\n2,elm\n2,fir\n", "evaluate subset items.csv --size 2 --portfolio x.csv"),
            (
                "solution,id\n1,lane\n2,lane\n2,towpath\n2,cut\n",
                "evaluate route roads.csv --scenarios times.csv --from Home --to Work --portfolio x.csv"
            ),
            ("solution,id\n1,Otters@2\n", "evaluate bracket teams.csv --portfolio x.csv")
        );

    [Fact]
    public Task Bad_usage_exits_2_and_suggests_the_nearest() =>
        Refused(
            2,
            "bad-usage",
            [
                .. new[]
                {
                    "slove subset items.csv",
                    "solve subsets items.csv -k 1",
                    "solve subset item.csv --size 2 -k 1",
                    "solve subset items.csv --sise 2 -k 1",
                    "solve subset items.csv -k 1",
                    "solve subset items.csv --size 2",
                    "solve subset items.csv --size 2 -k 0",
                    "solve subset items.csv --size 2 -k 20000",
                    "solve subset items.csv --size 2 -k 1 --budget 5 --odds",
                    "solve subset items.csv --size 2 -k 1 --spread 0.3",
                    "solve subset items.csv --size 2 -k 1 --samples 9",
                    "solve subset items.csv --size 2 -k 1 --holdout 0.2",
                    "solve subset items.csv --size 2 -k 1 --method exactly --seed x",
                    "solve subset items.csv --size 2 -k 1 --lock ceder",
                    "solve subset items.csv --size 2 -k 1 --column p=Odds",
                    "solve subset menu.csv --size 2 -k 1 --column cost=group",
                    "solve subset items.csv --size 2 -k 1 --report missing/page.html",
                    "solve route roads.csv --scenarios times.csv --from Hom --to Work -k 1",
                    "solve pool matches.csv -k 2 --method paper",
                    "solve bracket teams.csv -k 2 --method disjoint",
                    "solve lineup players.csv --slots G,F --spread 0.3 -k 2 --method exact",
                    "solve pool matches.csv -k 40 --method exact",
                    "solve knapsack projects.csv --budget 50 -k 1 --minimize",
                    "solve bracket teams.csv -k 1 --points 1,2",
                }.Select(command => ("", command)),
            ]
        );

    [Fact]
    public Task Nothing_feasible_exits_3_in_the_users_terms() =>
        Refused(
            3,
            "infeasible",
            ("", "solve route roads.csv --scenarios times.csv --from Work --to Home -k 1"),
            ("", $"solve route roads.csv --scenarios times.csv {Route} --lock cut --lock lane --ban approach"),
            ("", "solve knapsack projects.csv --budget 5 -k 1"),
            ("", "solve knapsack projects.csv --budget 80 -k 1 --lock valve --lock laser --lock drone"),
            ("", "solve lineup players.csv --slots G,F --budget 100 -k 1"),
            ("", "solve lineup players.csv --slots G,FLEX -k 1"),
            ("", "solve bracket teams.csv -k 1 --lock Otters@3 --ban Otters@1"),
            ("", "solve subset items.csv --size 2 -k 1 --lock ash --ban ash"),
            ("solution,id\n1,ash\n", "solve subset items.csv --size 2 -k 2 --keep x.csv --ban ash")
        );

    [Fact]
    public void An_input_is_never_overwritten()
    {
        Assert.Equal(2, Run("solve subset items.csv --size 2 -k 1 --out ./items.csv").Status);
        Assert.Equal(File.ReadAllText(Path.Combine(Folders.Examples, "items.csv")), File.ReadAllText(At("items.csv")));
    }

    private SettingsTask Refused(int status, string name, params (string File, string Command)[] cases) =>
        Verify(
                string.Join(
                    '\n',
                    cases.Select(given =>
                    {
                        Write("x.csv", given.File);
                        var before = Directory.GetFiles(Folder).Length;
                        var ran = Run($"{given.Command} --out result.json");
                        Assert.True(
                            (status, "", before) == (ran.Status, ran.Output, Directory.GetFiles(Folder).Length),
                            ran.ToString()
                        );
                        return $"$ portfolio {given.Command}{(given.Command.Contains("x.csv") ? $"    # {given.File.Replace("\n", " | ")}".TrimEnd() : "")}\n{ran.Error}";
                    })
                )
            )
            .UseFileName(name);
}
