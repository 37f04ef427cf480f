using System.Text.Json;

namespace Portfolio.Functional.Tests;

/// <summary>Prizes, fees and standings, against figures worked by hand.</summary>
public class Money : Sandbox
{
    // One match goes 60:40. Two rivals hold the favourite.
    private const string Pool = "evaluate pool one.csv --rivals rivals.csv --portfolio ours.csv --json";

    // One of each: guards Ann and Bo, and centres Cy and Di.
    private const string Slate = "lineup four.csv --slots G,C --spread 0.3";

    public Money()
    {
        Write("one.csv", "match,H,A\nm,0.6,0.4\n");
        Write("rivals.csv", "solution,id\n1,m:H\n2,m:H\n");
        Write("ours.csv", "solution,id\n1,m:H\n2,m:A\n");
        Write(
            "four.csv",
            "id,name,position,cost,mean\n1,Ann Ash,G,5,20\n2,Bo Birch,G,4,15\n3,Cy Cedar,C,6,25\n4,Di Dunn,C,3,10\n"
        );
        Write(
            "standings.csv",
            "Rank,EntryId,EntryName,TimeRemaining,Points,Lineup,,Player,Roster Position,%Drafted,FPTS\n"
                + "1,1,a,0,50,C Cy Cedar G Bo Birch,,Cy Cedar,C,67%,30\n"
                + "2,2,b,0,42,C Cy Cedar G Ann Ash,,Ann Ash,G,67%,12\n"
                + "3,3,c,0,19,C Di Dunn G Ann Ash,,Bo Birch,G,33%,20\n"
                + "4,4,d,0,0,,,Di Dunn,C,33%,7\n"
        );
    }

    // If the favourite wins, one entry shares 9 + 3 + 3 with two rivals. If not, one wins 9 and the other shares 3 + 3 + 0.
    [Theory]
    [InlineData("9,2x3", null)]
    [InlineData("p.csv", "Place,Payout\n1st,$9\n2nd-3rd,$3\n")]
    [InlineData("p.csv", "1,9\n2 to 3,3\n")]
    [InlineData("p.csv", "from;to;prize\n2;3;3\n1;;9\n")]
    public void Every_entrys_prize_is_counted_however_the_prizes_are_given(string prizes, string? table)
    {
        if (table is not null)
            Write(prizes, table);
        var all = Run($"{Pool} --prizes {prizes} --count all --entry-fee 3");
        Assert.Equal(0.6 * 5 + 0.4 * 11, all.Mean, 1e-12);
        Assert.Equal(0.6 * 0.5 + 0.4, all.Json.GetProperty("paid").GetDouble(), 1e-12);
        var profit = all.Json.GetProperty("profit");
        Assert.Equal(1.4, profit.GetProperty("mean").GetDouble(), 1e-12);
        Assert.Equal(1.4 / 6, profit.GetProperty("return").GetDouble(), 1e-12);
        Assert.Equal(0.4, profit.GetProperty("chance").GetDouble(), 1e-12);
        var best = Run($"{Pool} --prizes {prizes}");
        Assert.Equal(0.6 * 5 + 0.4 * 9, best.Mean, 1e-12);
        Assert.Equal(all.Mean, best.Json.GetProperty("winnings").GetDouble(), 1e-12);
    }

    [Fact]
    public void A_thousands_comma_is_not_taken_for_a_second_prize() =>
        Assert.Contains("write thousands without", Run($"{Pool} --prizes 1,000").Error);

    [Theory]
    [InlineData("1st,9\n3rd,3\n", "line 2, column 1 (place): no row gives place 2")]
    [InlineData("1-2,9\n2-3,3\n", "place 2 is given twice")]
    [InlineData("1,3\n2,9\n", "line 2, column 2 (payout): a place cannot pay")]
    [InlineData("place,payout\ntop,9\n", "'top' is not a place")]
    public void A_fault_in_a_table_of_prizes_has_its_place(string table, string message) =>
        Assert.Contains(message, Run($"{Pool} --prizes {Write("p.csv", table)}").Error);

    [Fact]
    public void A_long_list_of_prizes_is_saved_as_ranges()
    {
        var contest = Run($"{Pool} --prizes 9,5000x1").Json.GetProperty("contest");
        Assert.Equal(100, contest.GetProperty("prizes").GetArrayLength());
        Assert.Equal(
            """[{"from":1,"to":1,"prize":9},{"from":2,"to":5001,"prize":1}]""",
            JsonSerializer.Serialize(contest.GetProperty("payouts"))
        );
    }

    [Fact]
    public void Standings_give_each_entrys_score_place_and_prize()
    {
        Write("ours.csv", "solution,id\n1,1\n1,3\n2,2\n2,4\n");
        var ran = Run(
            $"evaluate {Slate} --portfolio ours.csv --rivals standings.csv --results standings.csv --prizes 10,6,2,1 --count all --json"
        );
        Assert.Equal(
            """[{"score":42,"place":2,"prize":4},{"score":27,"place":4,"prize":1}]""",
            JsonSerializer.Serialize(ran.Json.GetProperty("standings"))
        );
        Assert.Equal(5, ran.Mean);
    }

    // Two players in a position lie on their own line, so the crowd's means are the user's.
    [Fact]
    public void Popularity_and_prices_give_the_crowds_value()
    {
        var ran = Run($"solve {Slate} -k 1 --field 3 --popularity standings.csv --effort quick --json");
        var crowd = ran.Json.GetProperty("crowd");
        Assert.Equal(
            ran.Mean,
            crowd.GetProperty("mean").GetDouble(),
            3 * (crowd.GetProperty("high").GetDouble() - crowd.GetProperty("low").GetDouble())
        );
    }

    [Fact]
    public void A_portfolio_below_a_fair_share_and_picks_that_no_opponent_makes_are_noticed()
    {
        Write("ours.csv", "solution,id\n1,2\n1,4\n");
        Write("few.csv", "id,popularity\n1,1\n3,0.9\n4,0.1\n");
        var ran = Run($"evaluate {Slate} --portfolio ours.csv --field 3 --popularity few.csv --samples 20000");
        Assert.Contains("less than a fair share", ran.Error);
        Assert.Contains("no opponent picks Bo Birch", ran.Error);
    }

    [Fact]
    public void Averages_bargains_and_games_without_popularity_are_noticed()
    {
        var players = Enumerable
            .Range(0, 24)
            .Select(i =>
                $"G,P{i} ({i}),P{i},{i},G,{5000 + 200 * i},{(i % 2 == 0 ? "A@B" : "C@D")},T{i % 4},{(i == 0 ? 90 : 20 + i)}"
            );
        Write(
            "dk.csv",
            $"Position,Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame\n{string.Join('\n', players)}"
        );
        Write("own.csv", $"id,popularity\n{string.Join('\n', Enumerable.Range(0, 12).Select(i => $"{2 * i},0.5"))}");
        var ran = Run("solve lineup dk.csv -k 1 --field 5 --popularity own.csv --effort quick --json");
        Assert.Contains("season averages", ran.Error);
        Assert.Contains("will not play: P0.", ran.Error);
        Assert.Contains("no share for anyone in C@D", ran.Error);
    }

    // A skewness of 4 is that of a log-normal whose deviation is its mean, which is below that mean with chance Φ(√(ln 2) / 2).
    [Theory]
    [InlineData("id,mean,sd\na,10,10\n", "--skew 4")]
    [InlineData("id,mean,sd,skew\na,10,10,4\n", "")]
    public void A_skew_is_read_from_the_option_or_a_column(string table, string option) =>
        Assert.Equal(
            1 - 0.66140,
            Run($"solve subset {Write("s.csv", table)} --size 1 -k 1 --target 10 {option} --json").Mean,
            0.003
        );

    // Ann and Cy score 42. The winner holds someone unknown, or has points that the players' do not add up to.
    [Theory]
    [InlineData("60,C Cy Cedar G New Signing", 3, 2)]
    [InlineData("60,C Di Dunn G Bo Birch", 3, 2)]
    [InlineData("60,", 3, 2)]
    [InlineData("42.00002,C Cy Cedar G Ann Ash", 2, 4)]
    [InlineData("41,C Cy Cedar G New Signing", 2, 6)]
    public void Final_standings_are_ranked_by_their_own_points(string entry, int place, double prize)
    {
        Write("standings.csv", File.ReadAllText(At("standings.csv")).Replace("42,C Cy Cedar G Ann Ash", entry));
        Write("ours.csv", "solution,id\n1,1\n1,3\n");
        var ran = Run(
            $"evaluate {Slate} --portfolio ours.csv --rivals standings.csv --results standings.csv --prizes 10,6,2 --json"
        );
        Assert.Equal((place, prize), (ran.Json.GetProperty("standings")[0].GetProperty("place").GetInt32(), ran.Mean));
    }

    // Bo has no result, and is normal with mean 15 and sd 4.5. With Cy's 30 he passes the winner's 50 with chance 1 - Phi(5 / 4.5).
    [Fact]
    public void An_uncertain_entry_meets_the_standings_own_points()
    {
        Write("scored.csv", "name,points\nCy Cedar,30\n");
        Write("ours.csv", "solution,id\n1,2\n1,3\n");
        var ran = Run(
            $"evaluate {Slate} --portfolio ours.csv --rivals standings.csv --results scored.csv --entry-fee 0.5 --samples 200000 --json"
        );
        Assert.Equal(0.13326, ran.Mean, 0.004);
        var profit = ran.Json.GetProperty("profit");
        var (low, high) = (profit.GetProperty("chanceLow").GetDouble(), profit.GetProperty("chanceHigh").GetDouble());
        Assert.InRange(0.13326, low, high);
        Assert.InRange(high - low, 1e-6, 0.02);
    }

    [Theory]
    [InlineData("G Bo Birch", "G New Signing", "--rivals", "line 2 has 'New Signing'")]
    [InlineData("a,0,50", "a,12,50", "--results", "games are still on")]
    public void Standings_that_would_need_a_guess_are_refused(string text, string edit, string flag, string message)
    {
        Write("standings.csv", File.ReadAllText(At("standings.csv")).Replace(text, edit));
        var ran = Run($"solve {Slate} -k 1 {flag} standings.csv");
        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Fact]
    public void The_crowds_value_comes_first()
    {
        var ran = Run($"solve {Slate} -k 1 --field 3 --popularity standings.csv --effort quick --report r.html");
        Assert.StartsWith("If the crowd is right", ran.Output.Split('\n')[2]);
        Assert.Contains(
            "<table>\n<tr><th>If the crowd is right",
            File.ReadAllText(At("r.html")).ReplaceLineEndings("\n")
        );
    }
}
