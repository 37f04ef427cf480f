using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>Entries whose games have begun, repairs, and the sites' rules, on a league of three slots.</summary>
public class UnderWay : Sandbox
{
    private const string Site = """
        {
          "sports": [{ "name": "trio", "positions": "G,C", "spread": 0, "sharedSlots": { "ANY": "G/C" } }],
          "contests": [{ "name": "dk-trio", "site": "DraftKings", "sport": "trio", "slots": "G,C,ANY", "budget": 100 }]
        }
        """;

    private const string Header =
        "Position,Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame";
    private const string Early = "CCC@DDD 11/12/2026 04:05PM ET";
    private const string Late = "EEE@FFF 11/12/2026 08:20PM ET";
    private const string Solve = "solve lineup slate.csv --site trio.json --json";

    private static readonly (string Position, string Name, string Game, int Mean)[] Players =
    [
        ("G", "Ann", "In Progress", 10),
        ("G", "Bo", "In Progress", 90),
        ("G", "Cy", Late, 30),
        ("G", "Di", Early, 5),
        ("C", "Ed", Early, 40),
        ("C", "Fy", Early, 20),
        ("C", "Gil", Late, 1),
    ];

    public UnderWay() => Write("trio.json", Site);

    // Ann is locked into the open slot, so the others must be a guard and a centre. Two centres would score more.
    [Fact]
    public void A_locked_player_keeps_the_slot_and_nobody_who_has_started_is_added()
    {
        Entries("Di (4),Gil (7),Ann (1) (LOCKED)", ",,");
        var ran = Run($"{Solve} --ban Cy --upload up.csv");
        Assert.Equal(
            [
                ["4", "5", "1"],
                ["4", "5", "6"],
            ],
            ran.Solutions.Select((ids, j) => j == 0 ? ids : [.. ids.Order()])
        );
        Assert.StartsWith("e1,Cup,7,$1,Di (4),Ed (5),Ann (1)", File.ReadAllLines(At("up.csv"))[1]);
    }

    [Fact]
    public void Points_already_scored_count_and_a_locked_player_needs_no_projection()
    {
        Entries("Ann (1) (LOCKED),Gil (7),Di (4)");
        Write("p.csv", "name,projection\nCy,31\nEd,41\nFy,2\n");
        Assert.Equal(10 + 31 + 41, Run($"{Solve} --projections p.csv").Mean, 1e-9);
        Write("r.csv", "name,points\nAnn,3\n");
        Assert.Equal(3 + 31 + 41, Run($"{Solve} --projections p.csv --results r.csv").Mean, 1e-9);
    }

    [Fact]
    public void The_library_gets_the_locks_and_refuses_an_upload_that_breaks_them()
    {
        Entries("Ann (1) (LOCKED),Gil (7),Di (4)");
        using var site = File.OpenRead(At("trio.json"));
        using var slate = File.OpenRead(At("slate.csv"));
        var options = new ProblemOptions { Site = SiteFile.Read(site, "site").Ok() };
        var opened = ProblemFile.Open("lineup", Table.Read(slate, "slate").Ok(), options).Ok();
        Assert.Equal(
            ["1", "5", "3"],
            Solver.Solve(opened.Problem, opened.EntryCount!.Value, default).Ok().Portfolio[0]
        );
        Assert.Contains(
            "locked slot",
            opened
                .ToUpload([
                    ["2", "5", "3"],
                ])
                .Failed()
                .Message
        );
    }

    [Fact]
    public void The_latest_starter_takes_the_flexible_slot()
    {
        Slate(players => players.Where(player => player.Name is "Cy" or "Di" or "Ed"));
        Assert.Equal(["2", "3", "1"], Run($"{Solve} -k 1").Solutions[0]);
        Slate(players => players.Where(player => player.Name is "Di" or "Cy" or "Ed").Reverse());
        Assert.Equal(["2", "1", "3"], Run($"{Solve} -k 1").Solutions[0]);
    }

    [Fact]
    public void A_repair_replaces_only_who_is_out()
    {
        Slate(players => players.Select(player => player with { Game = player.Name == "Di" ? "Postponed" : Late }));
        Write("old.csv", "G,C,ANY\n4,7,1\n1,7,3\n");
        var ran = Run($"{Solve} --repair old.csv");
        Assert.Equal(
            [
                ["1", "2", "7"],
                ["1", "3", "7"],
            ],
            ran.Solutions.Select(ids => ids.Order().ToArray())
        );
        Assert.Contains("'Postponed'", ran.Error);
        Assert.Contains("1 of the 2 solutions", ran.Error);
    }

    [Fact]
    public void A_repair_of_entries_under_way_keeps_their_locks()
    {
        Entries("Di (4),Gil (7),Ann (1) (LOCKED)");
        Assert.Equal(["4", "5", "1"], Run($"{Solve} --repair slate.csv --ban Gil").Solutions[0]);
    }

    [Fact]
    public void An_unfilled_entry_keeps_its_place_in_a_repair()
    {
        Entries(",,", "Di (4),Gil (7),Ann (1) (LOCKED)");
        var solutions = Run($"{Solve} --repair slate.csv").Solutions;
        Assert.Equal(
            [
                ["3", "5", "6"],
                ["1", "4", "7"],
            ],
            solutions.Select(ids => ids.Order().ToArray())
        );
    }

    [Fact]
    public void No_option_unlocks_a_player_who_has_started()
    {
        Entries("Ann (1),Gil (7),Di (4)", "Ann (1),Fy (6),Di (4)");
        Assert.All(Run($"{Solve} --ban Ann --max-exposure 50%").Solutions, ids => Assert.Equal("1", ids[0]));
        Assert.Contains("is not among the players", Run($"{Solve} --where Name=Cy|Di|Ed|Fy").Error);
    }

    [Fact]
    public void FanDuels_entry_ids_are_kept()
    {
        var players = Enumerable.Range(1, 7).Select(i => $",,,,,,,,,,1-{i},G,Pro {i},{i},100,");
        Write(
            "fd.csv",
            "entry_id,contest_id,contest_name,G,G,G,G,G,G,,Instructions\n55,9-9,Cup\n,,,,,,,,,,Id,Position,Nickname,FPPG,Salary,Injury Indicator\n"
                + string.Join('\n', players)
        );
        Assert.Equal(27, Run("solve lineup fd.csv --upload up.csv --json").Mean, 1e-9);
        Assert.StartsWith("55,9-9,Cup,1-", File.ReadAllLines(At("up.csv"))[1]);
    }

    [Theory]
    [InlineData("dk-mma", "F,F,F,F,F,F,F", 27)]
    [InlineData("dk-nascar", "D,D,D,D,D,D,D", 27)]
    [InlineData("dk-tennis", "P,P,P,P,P,P,P", 27)]
    [InlineData("dk-wnba", "G/UTIL,G/UTIL,F/UTIL,F/UTIL,F/UTIL,F/UTIL,F/UTIL", 25)]
    [InlineData("dk-soccer", "D/UTIL,D/UTIL,M/UTIL,M/UTIL,F/UTIL,F/UTIL,F/UTIL,GK,GK", 37)]
    [InlineData(
        "dk-cfb",
        "RB/FLEX/S-FLEX,RB/FLEX/S-FLEX,WR/FLEX/S-FLEX,WR/FLEX/S-FLEX,WR/FLEX/S-FLEX,WR/FLEX/S-FLEX,QB/S-FLEX,QB/S-FLEX,QB/S-FLEX",
        38
    )]
    [InlineData("dk-tiers", "T1,T1,T2,T10,T2", 11)]
    public void A_contest_is_known_by_its_slots(string contest, string listed, double best)
    {
        var rows = listed
            .Split(',')
            .Select((slots, i) => $"{slots.Split('/')[0]},x,P{i},{i},{slots},100,A{i}@B{i},A{i},{i + 1}");
        var ran = Run($"solve lineup {Write("s.csv", string.Join('\n', rows.Prepend(Header)))} -k 1 --json");
        Assert.Contains(contest, ran.Error);
        Assert.Equal(best, ran.Mean, 1e-9);
    }

    [Theory]
    [InlineData("{\n\"contest\": []}", "line 2 (contest): there is no such field")]
    [InlineData("{\"contests\": [{\"name\": \"a\"}]}", "a field is missing: 'site'")]
    [InlineData(
        "{\"contests\": [{\"name\": \"a\", \"site\": \"Yahoo\", \"slots\": \"G\", \"sport\": \"polo\"}]}",
        "'polo'"
    )]
    [InlineData(
        "{\"sports\": [{\"name\": \"a\", \"positions\": \"G\", \"sharedSlots\": {\"U\": \"GG\"}}]}",
        "'GG' is not"
    )]
    [InlineData("{\"sites\": [null]}", "a list holds null")]
    [InlineData("{\"sites\": 3}", "wrong kind of value")]
    [InlineData("{\"sites\": [", "not valid JSON")]
    [InlineData("{\"replace\": true}", "not an export of a known site")]
    public void A_fault_in_a_sites_rules_is_named(string json, string message)
    {
        Slate(players => players);
        Write("trio.json", json);
        Assert.Contains(message, Run($"{Solve} -k 1").Error);
    }

    [Theory]
    [InlineData("PUP", 90, "marked out")]
    [InlineData("DL10", 90, "marked out")]
    [InlineData("GTD", 160, "dk-trio")]
    [InlineData("Benched", 160, "that status is not known")]
    public void A_status_is_obeyed_or_noticed(string status, double best, string notice)
    {
        var rows = Rows(Players.Select(player => player with { Game = Late }))
            .Select(row => row.Contains("Bo (") ? $"{row},{status}" : row);
        Write("slate.csv", string.Join('\n', rows.Prepend($"{Header},Status")));
        var ran = Run($"{Solve} -k 1");
        Assert.Equal(best, ran.Mean, 1e-9);
        Assert.Contains(notice, ran.Error);
    }

    [Theory]
    [InlineData("", 90)]
    [InlineData("--slots G,C,G/C", 90)]
    [InlineData("--results r.csv", 90)]
    [InlineData("--include-out", 160)]
    public void Nobody_who_has_started_is_chosen_from_a_plain_export(string options, double best)
    {
        Slate(players => players);
        Write("r.csv", "name,points\nBo,99\n");
        Assert.Equal(best, Run($"{Solve} -k 1 {options}").Mean, 1e-9);
    }

    [Fact]
    public void A_line_up_with_a_started_player_is_valued_but_not_repaired_without_its_entries_file()
    {
        Slate(players => players);
        Write("old.csv", "G,C,ANY\n2,5,3\n");
        Assert.Equal(160, Run("evaluate lineup slate.csv --site trio.json --portfolio old.csv --json").Mean, 1e-9);
        Assert.Contains("solve the site's entries file", Run($"{Solve} --repair old.csv").Error);
    }

    [Fact]
    public void A_table_of_ones_own_marks_players_out_too()
    {
        Write("own.csv", "id,position,mean,status\na,G,9,OUT\nb,G,5,NA\nc,G,1,\n");
        Assert.Equal(5, Run("solve lineup own.csv --slots G -k 1 --json").Mean);
    }

    [Theory]
    [InlineData("dk-nfl", "no column 'game'")]
    [InlineData("fd-nfl", "no column 'team'")]
    public void A_column_that_a_sites_rule_needs_is_asked_for(string contest, string message)
    {
        Write("own.csv", "id,position,cost,mean\na,QB,1,9\n");
        Assert.Contains(message, Run($"solve lineup own.csv --contest {contest} -k 1").Error);
    }

    [Fact]
    public void An_upload_replaces_the_file_under_repair_only_with_the_same_entry_ids()
    {
        Entries("Di (4),Gil (7),Ann (1) (LOCKED)");
        Assert.Equal(0, Run($"{Solve} --upload up.csv").Status);
        Assert.Equal(0, Run($"{Solve} --repair up.csv --ban Ed --upload up.csv").Status);
        var saved = File.ReadAllText(At("up.csv"));
        Assert.Contains("e1,Cup,7,$1,Cy (3),Fy (6),Ann (1)", saved);

        Write("slate.csv", File.ReadAllText(At("slate.csv")).Replace("e1,", "e9,"));
        Assert.Contains("'e1' would be lost", Run($"{Solve} --repair up.csv --upload up.csv").Error);
        Slate(players => players.Select(player => player with { Game = Late }));
        Assert.All(["--upload", "--out"], flag =>
            Assert.Contains("'Entry ID' would be lost", Run($"{Solve} --repair up.csv {flag} up.csv").Error)
        );
        Assert.Equal(saved, File.ReadAllText(At("up.csv")));
    }

    private static IEnumerable<string> Rows(
        IEnumerable<(string Position, string Name, string Game, int Mean)> players
    ) =>
        players.Select(
            (player, i) =>
                $"{player.Position},{player.Name} ({i + 1}),{player.Name},{i + 1},{player.Position}/ANY,10,{player.Game},T{i},{player.Mean}"
        );

    private void Slate(
        Func<
            IEnumerable<(string Position, string Name, string Game, int Mean)>,
            IEnumerable<(string, string, string, int)>
        > change
    ) => Write("slate.csv", string.Join('\n', Rows(change(Players)).Prepend(Header)));

    private void Entries(params string[] lineups) =>
        Write(
            "slate.csv",
            string.Join(
                '\n',
                [
                    "Entry ID,Contest Name,Contest ID,Entry Fee,G,C,ANY,,Instructions",
                    .. lineups.Select((lineup, j) => $"e{j + 1},Cup,7,$1,{lineup}"),
                    .. Rows(Players).Prepend(Header).Select(row => $",,,,,,,,{row}"),
                ]
            )
        );
}
