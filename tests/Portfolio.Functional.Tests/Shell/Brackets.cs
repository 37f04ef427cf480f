namespace Portfolio.Functional.Tests;

/// <summary>Brackets as they are published, and contests, against values worked by hand.</summary>
public class Brackets : Sandbox
{
    private const string Even = "team,rating\nA,1500\nB,1500\n";

    [Fact]
    public void Seeds_and_slots_put_a_sorted_file_in_bracket_order()
    {
        double Solved(string text) => Run($"solve bracket {Write("x.csv", text)} -k 1 --json").Mean;
        var ordered = Solved("team,rating\nA,1900\nD,1300\nB,1800\nC,1500\n");
        Assert.Equal(ordered, Solved("team,seed,rating\nA,1,1900\nB,2,1800\nC,3,1500\nD,4,1300\n"), 1e-12);
        Assert.Equal(ordered, Solved("team,slot,rating\nA,1,1900\nB,3,1800\nC,4,1500\nD,2,1300\n"), 1e-12);
        Assert.NotEqual(ordered, Solved("team,slot,rating\nA,1,1900\nB,2,1800\nC,3,1500\nD,4,1300\n"), 1e-3);
    }

    [Fact]
    public void A_play_in_is_one_pick_and_pairwise_chances_replace_ratings()
    {
        Write("x.csv", "team,seed\nA,1\nB,2a\nC,2b\n");
        Write("p.csv", "a,b,p\nB,C,0.25\nB,A,0.4\nA,C,0.2\n");
        var ran = Run("solve bracket x.csv --pairwise p.csv -k 1 --json");
        Assert.Equal(["B/C@1"], ran.Solutions.Single());
        Assert.Equal(0.25 * 0.4 + 0.75 * 0.8, ran.Mean, 1e-12);
    }

    [Fact]
    public void A_result_implies_the_earlier_wins()
    {
        Write("x.csv", Even + "C,1500\nD,1500\n");
        Assert.Equal(
            1 + 0.5 + 2,
            Run($"solve bracket x.csv --results {Write("r.csv", "id\nB@2\n")} -k 1 --json").Mean,
            1e-12
        );
    }

    [Fact]
    public void Ties_share_the_prizes_of_their_places()
    {
        Write("x.csv", Even);
        Assert.Equal(0, Run("solve bracket x.csv -k 1 --lock A@1 --out rival.json").Status);
        Assert.Equal(
            4,
            Run("evaluate bracket x.csv --portfolio rival.json --rivals rival.json --prizes 6,2 --json").Mean,
            1e-12
        );
        var ran = Run("solve bracket x.csv -k 2 --rivals rival.json --json");
        Assert.Equal(0.5 * 0.5 + 0.5, ran.Mean, 1e-12);
        Assert.Equal(1, ran.Json.GetProperty("contest").GetProperty("opponents").GetInt32());
    }

    [Theory]
    [InlineData("--lock Otters", "Otters@")]
    [InlineData("--field 9 --popularity p.csv", "Otters")]
    [InlineData("--prizes 1,2 --field 9", "more than the one above")]
    [InlineData("--field 9 --target 3", "Choose one")]
    public void A_mistake_is_named(string options, string expected)
    {
        Write("p.csv", "team,round1\nOters,0.5\n");
        var ran = Run($"solve bracket teams.csv -k 1 {options}");
        Assert.Equal(2, ran.Status);
        Assert.Contains(expected, ran.Error);
    }
}
