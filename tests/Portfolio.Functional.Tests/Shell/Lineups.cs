using System.Globalization;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>Sites' exports, written here with invented players, and line-ups checked against the rules from first principles.</summary>
public class Lineups : Sandbox
{
    private const string Dk =
        "Position,Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame\n";
    private const string Fd = "Id,Position,Nickname,FPPG,Salary,Game,Team,Opponent,Injury Indicator";
    private const string Slate = "lineup DKSalaries.csv";

    private static readonly string[] Teams = ["A", "B", "C", "D"];

    // Team A's players score 10, B's 5, C's 2 and D's 1, so the best line-up leans on A as far as the rules let it.
    [Theory]
    [InlineData("dk-nfl", "QB,RB,WR,TE,DST", 8 * 10 + 2)]
    [InlineData("dk-nba", "PG,SG,SF,PF,C", 7 * 10 + 2)]
    [InlineData("dk-mlb", "SP,C,1B,2B,3B,SS,OF", 7 * 10 + 2 * 5 + 2)]
    [InlineData("dk-nhl", "C,LW,D,G", 7 * 10 + 5 + 2)]
    [InlineData("dk-golf", "G", 6 * 10)]
    [InlineData("fd-nfl", "QB,RB,WR,TE,D", 4 * 10 + 4 * 5 + 2)]
    [InlineData("fd-nba", "PG,SG,SF,PF,C", 4 * 10 + 4 * 5 + 2)]
    [InlineData("fd-mlb", "P,1B,2B,3B,SS,OF", 5 * 10 + 3 * 5 + 2)]
    [InlineData("fd-nhl", "C,W,D,G", 4 * 10 + 4 * 5 + 2)]
    [InlineData("fd-golf", "G", 6 * 10)]
    [InlineData("yahoo-nfl", "QB,RB,WR,TE,DEF", 6 * 10 + 2 * 5 + 2)]
    [InlineData("yahoo-nba", "PG,SG,SF,PF,C", 6 * 10 + 5 + 2)]
    [InlineData("yahoo-mlb", "RP,C,1B,2B,3B,SS,CF", 6 * 10 + 3 * 5 + 2)]
    [InlineData("yahoo-nhl", "C,RW,D,G", 6 * 10 + 2 * 5 + 2)]
    [InlineData("yahoo-golf", "G", 5 * 10 + 5)]
    public void Each_contest_is_recognised_and_its_rules_bind(string contest, string positions, double best)
    {
        var rows = (
            from team in Enumerable.Range(0, 4)
            from position in positions.Split(',')
            from copy in Enumerable.Range(0, 6)
            select (team, position)
        ).Select(
            (player, id) =>
            {
                var (team, other, game, points) = (
                    Teams[player.team],
                    Teams[player.team ^ 1],
                    player.team < 2 ? "A@B" : "C@D",
                    new[] { 10, 5, 2, 1 }[player.team]
                );
                return contest[0] == 'd'
                        ? $"{player.position},N{id} ({id}),N{id},{id},{player.position},10,{game} 01/02/2026,{team},{points}\n"
                    : contest[0] == 'f' ? $"1-{id},{player.position},N{id},{points},10,{game},{team},{other},\n"
                    : $"p.{id},Ash,N{id},{player.position},{team},{other},{game},10,{points},\" \"\n";
            }
        );
        var header =
            contest[0] == 'd' ? Dk
            : contest[0] == 'f' ? Fd + "\n"
            : "ID,First Name,Last Name,Position,Team,Opponent,Game,Salary,FPPG,Injury Status\n";
        var file = Write("x.csv", header + string.Concat(rows));
        var ran = Run(
            $"solve lineup {file} -k 1 --json {(contest[0] == 'y' ? "--ban \"ash n0\"" : "--upload up.csv")}"
        );
        Assert.Contains($" {contest}: ", ran.Error);
        Assert.Equal(best, ran.Mean);
        if (contest[0] == 'y')
            Assert.Contains("needs a game id", Run($"solve lineup {file} -k 1 --upload up.csv").Error);
        else
            Assert.Equal(
                ran.Solutions.Single().Order(),
                Run($"evaluate lineup {file} --portfolio up.csv --json").Solutions.Single().Order()
            );
    }

    // Player i scores 20 − i and costs 8,000; the last is B's only player and must play. A captain costs 12,000.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_captain_scores_and_costs_as_one_and_no_person_plays_twice(bool draftKings)
    {
        var people = Enumerable
            .Range(0, 8)
            .Select(i => (Name: $"P{i}", Points: 20 - i, Team: i == 7 ? "B" : "A", Cost: i == 0 ? 12_000 : 7000))
            .ToArray();
        var file = Write(
            "x.csv",
            draftKings
                ? Dk
                    + string.Concat(
                        from person in people
                        from captain in new[] { true, false }
                        let id = (captain ? "c" : "f") + person.Name
                        select $"PG,,{person.Name},{id},{(captain ? "CPT" : "UTIL")},{person.Cost * (captain ? 1.5 : 1)},A@B,{person.Team},{person.Points}\n"
                    )
                : Fd
                    + ",MVP 1.5x Salary,Roster Position\n"
                    + string.Concat(
                        people.Select(person =>
                            $"1-{person.Points},PG,{person.Name},{person.Points},{person.Cost},A@B,{person.Team},X,,{person.Cost * 1.5},MVP - 1.5X Points/UTIL\n"
                        )
                    )
        );
        string Solve(string options) => $"solve lineup {file} --budget 51000 {options} --json";

        // Player 0 fits only outside the captain's slot: 1.5 × 19 + 20 + 18 + 17 + 16 + 13.
        Assert.Equal(112.5, Run(Solve("-k 1 --upload up.csv")).Mean);
        Assert.Equal(112.5, Run($"evaluate lineup {file} --budget 51000 --portfolio up.csv --json").Mean);
        Assert.Equal(107.5, Run(Solve("-k 1 --ban P0")).Mean);
        Assert.Equal(110.5, Run(Solve("-k 1 --lock P6")).Mean);
        Assert.Equal(108, Run(Solve("-k 1 --lock P6@CPT")).Mean);
        Assert.Equal(112, Run(Solve("-k 1 --ban P1@MVP")).Mean);

        var own = Run(Solve($"-k 1 --slots {(draftKings ? "CPT" : "MVP")},UTIL,UTIL"));
        Assert.Equal((30 + 19 + 18, draftKings ? "cP0" : "1-20@MVP"), (own.Mean, own.Solutions[0][0]));
        Assert.Contains("from at least 2 teams", own.Error);
    }

    [Fact]
    public void Line_ups_keep_every_rule_of_the_user()
    {
        var players = File.ReadLines(At("DKSalaries.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                cells => cells[3],
                cells =>
                    (
                        Position: cells[0],
                        Cost: int.Parse(cells[5], CultureInfo.InvariantCulture),
                        Game: cells[6],
                        Team: cells[7]
                    )
            );
        var ran = Run(
            $"solve {Slate} -k 8 --effort quick --json --stack QB:WR/TE:2 --bring-back QB:RB/WR/TE:1 --avoid DST:QB/RB --max-per team=4 --min-distinct team=3"
                + " --at-most 1:position=TE --at-least 1:team=har|new --min-cost 49000 --max-exposure 50% --min-different 3 --exposure 7001=25%:25%"
        );
        Assert.Equal((8, 2), (ran.Solutions.Length, ran.Solutions.Count(lineup => lineup.Contains("7001"))));
        Assert.All(ran.Solutions.SelectMany(lineup => lineup).CountBy(id => id), uses =>
            Assert.InRange(uses.Value, 1, 4)
        );
        Assert.All(ran.Solutions, ids =>
        {
            var lineup = Array.ConvertAll(ids, id => players[id]);
            var (passer, defence) = (lineup[0], lineup[8]);
            Assert.Matches(
                "^QB RB RB WR WR WR TE (RB|WR) DST$",
                string.Join(' ', lineup.Select(player => player.Position))
            );
            Assert.InRange(lineup.Sum(player => player.Cost), 49_000, 50_000);
            Assert.True(lineup.Count(player => player.Team == passer.Team && player.Position is "WR" or "TE") >= 2);
            Assert.Contains(lineup[1..8], player => player.Game == passer.Game && player.Team != passer.Team);
            Assert.DoesNotContain(lineup, player =>
                player.Game == defence.Game && player.Team != defence.Team && player.Position is "QB" or "RB"
            );
            Assert.True(
                lineup.CountBy(player => player.Team).ToArray() is { Length: >= 3 } teams
                    && teams.All(team => team.Value <= 4)
            );
            Assert.All(ran.Solutions.Where(other => !other.SequenceEqual(ids)), other =>
                Assert.True(ids.Except(other).Count() >= 3)
            );
        });
    }

    [Theory]
    [InlineData(
        "--stack QB:WR:2 --lock 7001 --ban 7004 --ban 7005 --ban 7030",
        3,
        "--stack QB:WR:2 needs 2 of '7004' (Dex Dunn), '7005' (Eli Elm), '7006' (Fin Frost), and the bans leave 1"
    )]
    [InlineData("--max-per team=2 --min-cost 1", 3, "No solution can keep --max-per team=2.")]
    [InlineData("--max-exposure 0.3", 3, "round down to no solution")]
    [InlineData("--max-per taem=2", 2, "no column 'taem'")]
    [InlineData("--at-least 1:team=OTS", 2, "Did you mean 'OTT'?")]
    [InlineData("--stack QB", 2, "write it like --stack QB:WR/TE:2")]
    [InlineData("--max-exposure 30", 2, "like 30%")]
    [InlineData("--contest dk-nlf", 2, "Did you mean 'dk-nfl'?")]
    [InlineData("--upload DKSalaries.csv", 2, "is an input")]
    [InlineData(
        "--keep one.csv --ban \"Ash Alder\"",
        3,
        "Kept solution 1 is infeasible: it holds the banned '7001' (Ash Alder)"
    )]
    public void What_cannot_be_met_is_said_in_the_users_words(string options, int status, string message)
    {
        Run($"solve {Slate} -k 1 --lock 7001 --upload one.csv");
        var ran = Run($"solve {Slate} -k 2 {options}");
        Assert.Equal(status, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Fact]
    public void Players_who_are_out_or_have_no_average_are_left_out_and_an_unknown_contest_is_refused()
    {
        var file = Write(
            "x.csv",
            Fd
                + "\n1-1,G,Out,90,10,,,,O\n1-2,G,New,,10,,,,\n1-3,G,Doubt,50,10,,,,Q\n"
                + string.Concat(Enumerable.Range(4, 6).Select(id => $"1-{id},G,N{id},1,10,,,,\n"))
        );
        Assert.Equal(
            (55, 144),
            (
                Run($"solve lineup {file} -k 1 --ban Out --json").Mean,
                Run($"solve lineup {file} -k 1 --include-out --json").Mean
            )
        );
        Assert.Contains("Out is marked out", Run($"solve lineup {file} -k 1 --lock Out").Error);
        Assert.Equal(50, Run($"solve lineup {file} -k 1 --slots G --json").Mean);
        Assert.Equal(90, Run($"solve lineup {file} -k 1 --slots G --include-out --json").Mean);
        Assert.Contains(
            "Give --slots",
            Run($"solve lineup {Write("y.csv", Fd + "\n1-1,GK,Ash,9,10,A@B,A,B,")} -k 1").Error
        );
    }

    [Theory]
    [InlineData("Week 3\n", "")]
    [InlineData("", ",Notes")]
    [InlineData("Saved,today\n\n", ",Notes")]
    public void An_upload_file_may_gain_titles_and_notes(string above, string beside)
    {
        var solved = Run($"solve {Slate} -k 1 --upload up.csv --json");
        Write("up.csv", above + string.Join('\n', File.ReadAllLines(At("up.csv")).Select(line => line + beside)));
        Assert.Equal(solved.Solutions, Run($"evaluate {Slate} --portfolio up.csv --json").Solutions);
    }

    [Fact]
    public void An_entries_file_keeps_its_entries()
    {
        var players = File.ReadAllLines(At("DKSalaries.csv"));
        string[] left =
        [
            "Entry ID,Contest Name,Contest ID,Entry Fee,QB,RB,RB,WR,WR,WR,TE,FLEX,DST,,Instructions",
            "11,\"Big, Game\",5,$1,,,,,,,,,,,1. Read",
            "12,=Small,6,$2,,,,,,,,,,,",
        ];
        Write("x.csv", string.Join('\n', left.Concat(players.Select(line => new string(',', 14) + line))));
        var solved = Run("solve lineup x.csv -k 2 --effort quick --upload up.csv --json");
        var lines = File.ReadAllLines(At("up.csv"));
        Assert.Equal(left[0][..^14], lines[0]);
        Assert.Matches(@"^11,""Big, Game"",5,\$1(,[A-Za-z ]+ \(70\d\d\)){9}$", lines[1]);
        Assert.StartsWith("12,'=Small,6,$2,", lines[2]);
        Assert.Equal(solved.Solutions, Run("evaluate lineup x.csv --portfolio up.csv --json").Solutions);
        Assert.Contains("only 2 entries", Run("solve lineup x.csv -k 3 --upload up.csv").Error);
    }

    [Theory]
    [InlineData("Player,Fpts\nZoe O'Dell,7\nASH REED JR,3", 7, "2 rows with no projection are left out")]
    [InlineData("id,mean,sd\n3,8,1\n9,50,1", 8, "matches 1 row: '9'")]
    [InlineData("name,team,proj\nBay Elm,B,6\nBay Elm,A,2", 6, "2 projections")]
    [InlineData("name,p\nAsh Reed,40%", 0.4, "ignored: ")]
    [InlineData("name,proj\nBay Elm,6", double.NaN, "could be any of the ids 3, 4")]
    [InlineData("name,proj\nAsh Reed,6\nAsh Reed II,7", double.NaN, "an earlier row is for 'Ash Reed' too")]
    public void Projections_join_by_id_or_by_name(string projections, double value, string told)
    {
        Write("x.csv", "id,name,team,mean\n1,Zo\u00eb ODell III,A,1\n2,Ash Reed,A,1\n3,Bay Elm,A,1\n4,Bay Elm,B,99");
        var ran = Run($"solve subset x.csv --size 1 -k 1 --json --projections {Write("p.csv", projections)}");
        Assert.Equal(value, ran.Status == 0 ? ran.Mean : double.NaN, 1e-9);
        Assert.Contains(told, ran.Error);
    }

    // The better of two like normals gains sd × √((1 − ρ)/π). The tolerance is over ten standard errors.
    [Fact]
    public void Correlations_and_the_football_model_give_Clarks_mean()
    {
        Write("x.csv", "id,mean,sd,max exposure\na,5,2,\nb,5,2,\nc,9,2,0");
        Assert.Equal(
            5 + 2 * Math.Sqrt(0.4 / Math.PI),
            Run(
                $"solve subset x.csv --size 1 -k 2 --json --correlations {Write("c.csv", "a,b,correlation\na,b,0.6")}"
            ).Mean,
            0.02
        );
        Assert.Contains(
            "group of 'a', 'b', 'c'",
            Run(
                $"solve subset x.csv --size 1 -k 2 --correlations {Write("c.csv", "a,b,correlation\na,b,0.9\nb,c,0.9")}"
            ).Error
        );

        var football = ProblemFile
            .Read("lineup", Table.Read(new MemoryStream(File.ReadAllBytes(At("DKSalaries.csv"))), "x").Ok(), new())
            .Ok()
            .Distribution;
        var draws = Enumerable.Range(0, 40_000).Select(s => football.Draw(new Seed(1).Split(s))).ToArray();
        double Covariance(int e, int f) =>
            draws.Average(draw =>
                (draw[e] - football.Mean(football.Elements[e])) * (draw[f] - football.Mean(football.Elements[f]))
            );
        double Correlation(int e, int f) => Covariance(e, f) / Math.Sqrt(Covariance(e, e) * Covariance(f, f));

        // The first quarterback with his first receiver, the opposing defence and another game's quarterback: six standard errors.
        Assert.Equal(6 + 0.12 * football.Mean("7001"), Math.Sqrt(Covariance(0, 0)), 0.2);
        Assert.All([(3, 0.40), (15, -0.38), (16, 0)], pair =>
            Assert.Equal(pair.Item2, Correlation(0, pair.Item1), 0.03)
        );
    }

    [Fact]
    public void A_projection_added_to_an_export_is_used_or_pointed_out()
    {
        Write(
            "x.csv",
            string.Join(
                '\n',
                File.ReadAllLines(At("DKSalaries.csv")).Select((line, i) => line + (i == 0 ? ",Proj" : ",3"))
            )
        );
        Assert.Equal(27, Run("solve lineup x.csv -k 1 --json").Mean);
        Assert.Contains("add --column mean=Proj", Run("solve lineup x.csv -k 1 --slots QB").Error);
    }
}
