namespace Portfolio.Functional.Tests;

/// <summary>No output costs the user an input, and what a solve saves can be valued.</summary>
public class KeptWork : Sandbox
{
    private const string Subset = "subset three.csv --size 1";

    public KeptWork() => Write("three.csv", "id,p\na,0.5\nb,0.4\nc,0.3\n");

    [Theory]
    [InlineData("evaluate", "--portfolio")]
    [InlineData("solve", "--keep")]
    [InlineData("solve", "--repair")]
    [InlineData("solve", "--rivals")]
    [InlineData("solve", "--popularity")]
    [InlineData("solve", "--projections")]
    [InlineData("solve", "--results")]
    [InlineData("solve", "--prizes")]
    [InlineData("solve", "--site")]
    public void No_output_replaces_an_input_by_any_name(string command, string input)
    {
        const string Text = "solution,id,note\n1,a,mine\n";
        Write("in.csv", Text);
        Directory.CreateSymbolicLink(At("here"), Folder);
        foreach (var ending in new[] { "csv", "json", "html" })
            File.CreateSymbolicLink(At($"link.{ending}"), "in.csv");
        string[] outputs =
        [
            "--out in.csv",
            "--out here/./in.csv",
            "--out link.json",
            "--report link.html",
            "--field-out link.csv",
            "--field-out link.json",
            "--upload link.csv",
        ];
        var isSaved = input is "--keep" or "--repair";
        foreach (
            var output in outputs.Where(output => !(isSaved && output.StartsWith("--upload", StringComparison.Ordinal)))
        )
        {
            var ran = Run($"{command} {Subset} {(command == "solve" ? "-k 2" : "")} {input} here/in.csv {output}");
            Assert.Contains("is an input", ran.Error);
            Assert.Equal(Text, File.ReadAllText(At("in.csv")));
        }
    }

    [Theory]
    [InlineData("p.json")]
    [InlineData("p.csv")]
    public void A_saved_portfolio_gives_way_to_its_successor(string file)
    {
        Run($"solve {Subset} -k 1 --out {file}");
        Assert.Equal(0, Run($"solve {Subset} -k 2 --keep {file} --out {file}").Status);
        Assert.Equal(1 - 0.5 * 0.6, Run($"evaluate {Subset} --portfolio {file} --json").Mean, 1e-9);
    }

    [Fact]
    public void A_field_of_ones_own_in_a_saved_file_is_not_lost()
    {
        Write("p.json", """{"format": 1, "solutions": [["a"]], "why": "a hunch"}""");
        Assert.Contains("'why' would be lost", Run($"solve {Subset} -k 2 --keep p.json --out p.json").Error);
    }

    // A tenth of 10 lets each element be used once, so only three solutions fit.
    [Theory]
    [InlineData("p.json")]
    [InlineData("p.csv")]
    public void A_short_portfolio_is_valued_under_the_cap_that_made_it_short(string file)
    {
        Assert.InRange(Run($"solve {Subset} -k 10 --max-exposure 10% --out {file} --json").Solutions.Length, 3, 4);
        Assert.Equal(
            1 - 0.5 * 0.6 * 0.7,
            Run($"evaluate {Subset} --max-exposure 10% --portfolio {file} --json").Mean,
            1e-9
        );
    }

    // A search may give up while there is still room.
    [Theory]
    [InlineData("p.json", """{"format": 1, "k": 10, "solutions": [["a"], ["b"]]}""", 0)]
    [InlineData("p.csv", "solution,id\n1,a\n2,b\n", 0)]
    [InlineData("p.json", """{"format": 1, "k": 2, "solutions": [["a"], ["b"]]}""", 2)]
    public void A_broken_cap_is_refused_only_if_the_portfolio_is_known_to_be_whole(string file, string text, int status)
    {
        var ran = Run($"evaluate {Subset} --max-exposure 10% --portfolio {Write(file, text)}");
        Assert.Equal(status, ran.Status);
        Assert.Contains("breaks a rule", ran.Error);
    }

    [Fact]
    public void A_portfolio_of_costs_is_not_kept_in_a_solve_that_names_no_sense()
    {
        Write("p.json", """{"format": 1, "sense": "min", "solutions": [["a"]]}""");
        Assert.Contains("--minimize or --maximize", Run($"solve {Subset} -k 2 --keep p.json").Error);
        Assert.Equal(0, Run($"solve {Subset} -k 2 --keep p.json --maximize").Status);
    }
}
