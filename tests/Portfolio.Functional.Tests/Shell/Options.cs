using Portfolio.Functional.Cli;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

public class Options : Sandbox
{
    [Fact]
    public void Every_public_option_has_a_flag_of_its_name()
    {
        var flags = new Grammar().Root.Subcommands[0].Options.Select(option => option.Name.Replace("-", "")).ToArray();
        var names = typeof(ProblemOptions)
            .GetProperties()
            .Select(property => property.Name.Replace("DecimalMark", "Decimal").Replace("PrizeTable", "Prizes"));
        Assert.All(names, name => Assert.Contains(name, flags, StringComparer.OrdinalIgnoreCase));
    }

    [Fact]
    public void Conditions_mappings_and_rules_compare_by_value()
    {
        static ProblemOptions Make(string season, string header, string rule) =>
            new ProblemOptions().Where("season", season).WithColumn("p", header).WithRule(rule, "team=2");
        var options = Make("2024", "Chance", "max-per");
        Assert.Equal(options, Make("2024", "Chance", "--max-per"));
        Assert.Equal(options.GetHashCode(), Make("2024", "Chance", "--max-per").GetHashCode());
        Assert.NotEqual(options, Make("2025", "Chance", "max-per"));
        Assert.NotEqual(options, Make("2024", "Prob", "max-per"));
        Assert.NotEqual(options, Make("2024", "Chance", "min-distinct"));
    }

    [Fact]
    public void A_rule_that_does_not_exist_is_a_failure()
    {
        var options = new ProblemOptions { Size = 1 }.WithRule("most", "2");
        var failure = (Failure)ProblemFile.Read("subset", Open("items.csv"), options);
        Assert.Equal("--most does not apply to subset.", failure.Message);
    }

    [Fact]
    public void The_command_and_the_library_both_say_how_near_a_large_field_is_to_its_shares()
    {
        var options = new ProblemOptions { Field = 5000, Popularity = Open("matches.csv") };
        var notice = ProblemFile.Open("pool", Open("matches.csv"), options).Ok().Notices[^1];
        Assert.Contains("points from the given shares", notice);

        // The unknown id ends the run before a solve.
        var ran = Run("solve pool matches.csv -k 1 --field 5000 --popularity matches.csv --lock nobody");
        Assert.Contains($"notice: {notice}", ran.Error);
    }

    private Table Open(string name)
    {
        using var file = File.OpenRead(At(name));
        return Table.Read(file, name).Ok();
    }
}
