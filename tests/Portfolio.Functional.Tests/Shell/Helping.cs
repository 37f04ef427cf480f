using System.CommandLine;
using System.Text.RegularExpressions;
using Portfolio.Functional.Cli;

namespace Portfolio.Functional.Tests;

public class Helping : Sandbox
{
    private static readonly Command Solve = new Grammar().Root.Subcommands[0];
    private static readonly Command Evaluate = new Grammar().Root.Subcommands[1];

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_kinds_help_lists_the_options_that_it_accepts(string example)
    {
        var kind = example.Split(' ')[0];
        Write("site.json", "{}");

        // Scenarios would turn down every option that shapes the values, before the kind could.
        Write("roads.csv", "from,to,mean,sd\nHome,Work,5,1\n");
        example = example.Replace("--scenarios times.csv ", "");

        // These are refused for want of an input, which only some kinds can be given.
        bool CanBeFed(string flag) =>
            flag switch
            {
                "--upload" => kind == "lineup",
                "--folds" or "--holdout" => kind is not ("pool" or "bracket"),
                _ => true,
            };

        // The unknown id ends the run before a solve.
        bool IsAccepted(Option option) =>
            example.Split(' ').Contains(option.Name)
            || !Regex.IsMatch(
                Run($"solve {example} {option.Name} {Value(option)} --ban nobody").Error,
                $"{option.Name} does not apply to ({kind}|travel times)|{kind} cannot be minimised"
            );
        string[] accepted = [.. Solve.Options.Where(IsAccepted).Select(option => option.Name).Where(CanBeFed)];

        Assert.Equal(accepted.Order(), Listed($"solve {kind} --help").Order());
        Assert.Equal(
            accepted.Intersect(Names(Evaluate)).Append("--portfolio").Order(),
            Listed($"evaluate {kind} --help").Except(["--samples"]).Order()
        );
    }

    [Fact]
    public void Without_a_kind_every_option_is_listed() =>
        Assert.All(new Grammar().Root.Subcommands, command =>
            Assert.Equal(Names(command).Order(), Listed($"{command.Name} --help").Order())
        );

    [Theory]
    [InlineData("--help")]
    [InlineData("solve --help")]
    [InlineData("solve nonsense -h")]
    public void Contests_come_after_the_other_kinds(string line) =>
        Assert.Equal(
            ["lineup", "pool", "bracket"],
            Regex.Matches(Run(line).Output, @"^  (\w+): ", RegexOptions.Multiline).Select(Name).TakeLast(3)
        );

    [Theory]
    [InlineData("pool", "A column id of what has happened.")]
    [InlineData("LINEUP", "Players' points, or standings.")]
    public void An_option_is_described_as_it_is_for_the_kind(string kind, string description) =>
        Assert.Matches($"\n  --results FILE +{description}\n", Run($"solve {kind} --help").Output);

    [Theory]
    [InlineData("--header a")]
    [InlineData("--where id=open_Ash")]
    [InlineData("--sheet first")]
    public void A_programs_file_is_no_table(string option)
    {
        var ran = Run($"solve program depots.mps -k 1 {option}");
        Assert.Equal((2, $"error: {option.Split(' ')[0]} does not apply to program.\n"), (ran.Status, ran.Error));
    }

    private static string Value(Option option) =>
        option.HelpName switch
        {
            null => "",
            "FILE.json" => "site.json",
            "FILE.html" => "page.html",
            "FILE.csv" => "upload.csv",
            "FILE" when option.Name.EndsWith("out", StringComparison.Ordinal) => "out.csv",
            "FILE" or "SAVED" => "items.csv",
            "N" or "R" or "S" or "X" => "2",
            "F" => "0.5",
            "NAME" when option.Name == "--method" => "auto",
            "NAME" when option.Name == "--effort" => "quick",
            var example => example.Split('|')[0],
        };

    private static IEnumerable<string> Names(Command command) => command.Options.Select(option => option.Name);

    private static string Name(Match match) => match.Groups[1].Value;

    // An option begins a row, or is in a list of names.
    private IEnumerable<string> Listed(string line) =>
        Regex.Matches(Run(line).Output, @"(?<=^  (?:--[a-z-]+, )*)(--?[a-z-]+)", RegexOptions.Multiline).Select(Name);
}
