using System.Text;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.Tests;

/// <summary>A file as people really save it gives the same result as a clean one.</summary>
public class Resaved : Sandbox
{
    [Theory]
    [InlineData("menu.csv", "solve groups - -k 2")]
    [InlineData("network.csv", "solve tree - -k 1")]
    [InlineData("players.csv", "solve lineup - --slots G,F --budget 12000 -k 1")]
    [InlineData("times.csv", "solve route roads.csv --scenarios - --from Home --to Work -k 2")]
    [InlineData("baskets.csv", "solve subset shelf.csv --scenarios - --size 2 -k 2")]
    [InlineData("shelf.csv", "solve subset - --scenarios baskets.csv --size 2 -k 2")]
    [InlineData("solvers.csv", "solve list - -k 2")]
    [InlineData("matches.csv", "solve pool - -k 1")]
    [InlineData("teams.csv", "solve bracket - -k 1")]
    public void Every_layout_survives_every_way_of_saving(string file, string command)
    {
        var clean = File.ReadAllText(At(file));
        var expected = Run($"{command} --json", Encoding.UTF8.GetBytes(clean)).Json.GetRawText();
        Assert.All(Ways(clean), way => Assert.Equal(expected, Run($"{command} --json", way.Bytes).Json.GetRawText()));
    }

    [Theory]
    [InlineData("Name, Probability ,Payoff\na,25%,\"$1,200.50\"", "", 300.125)]
    [InlineData("ID;P (%);Value\na;25;1.200,50 €", "", 300.125)]
    [InlineData("id\tChance\tvalue\na\t,25\t1 200,5", "--column p=Chance", 300.125)]
    [InlineData("id,p,value\na,2.5E-1,\"1,200\"", "", 300)]
    [InlineData("id;p;value\na;0,25;1.200", "", 300)]
    [InlineData("id;p;value\na;0.25;1.200", "", 0.3)]
    [InlineData("id;mean\na;1.200", "--decimal comma", 1200)]
    [InlineData("id,mean\na,(3.5)\nb,\u22124", "--minimize", -4)]
    [InlineData("id,mean\n5\" nail,2", "", 2)]
    public void Numbers_and_headers_are_read_as_people_write_them(string table, string options, double value) =>
        Assert.Equal(value, Run($"solve subset {Write("x.csv", table)} --size 1 -k 1 --json {options}").Mean, 1e-9);

    [Theory]
    [InlineData("windows-1250", "Łódź", 3)]
    [InlineData("windows-1252", "René", 3)]
    [InlineData("shift_jis", "東京", 3)]
    [InlineData("utf-16BE", "Lodz", 1)]
    public void Text_that_is_not_UTF8_is_read_only_under_its_encoding(string encoding, string id, int line)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        File.WriteAllBytes(At("x.csv"), Encoding.GetEncoding(encoding).GetBytes($"id,p\na,0.1\n{id},0.5\n"));
        var refused = Run("solve subset x.csv --size 1 -k 1");
        Assert.Equal(2, refused.Status);
        Assert.Contains("--encoding", refused.Error);
        Assert.Contains($"line {line}", refused.Error);
        Assert.Equal(
            [
                [id],
            ],
            Run($"solve subset x.csv --size 1 -k 1 --encoding {encoding} --json --out r.json").Solutions
        );

        // A saved result is UTF-8 whatever the tables are.
        Assert.Equal(0.5, Run($"evaluate subset x.csv --size 1 --portfolio r.json --encoding {encoding} --json").Mean);
    }

    [Fact]
    public void A_byte_order_mark_neither_excuses_bad_bytes_nor_yields_to_the_option()
    {
        const string Command = "solve subset - --size 1 -k 1 --json";
        Assert.Contains("line 2: this is not UTF-8", Run(Command, [.. "\uFEFFid,p\nRen"u8, 0xE9, .. ",1"u8]).Error);
        Assert.Equal(
            [
                ["Zoë"],
            ],
            Run($"{Command} --encoding windows-1252", [.. "\uFEFFid,p\nZoë,1"u8]).Solutions
        );
        Assert.Contains("no such encoding", Run($"{Command} --encoding klingon", [.. "id,p\na,1"u8]).Error);
    }

    private static IEnumerable<(string Name, byte[] Bytes)> Ways(string clean)
    {
        var lines = clean.TrimEnd().Split('\n');
        (string, byte[]) Text(string name, string text, Encoding? encoding = null) =>
            (name, (encoding ?? Encoding.UTF8).GetBytes(text));
        string Lines(Func<string, string> change) => string.Join('\n', lines.Select(change));
        yield return Text("byte-order mark", "\uFEFF" + clean);
        yield return Text("UTF-16", "\uFEFF" + clean.Replace(',', '\t'), Encoding.Unicode);
        yield return Text("Windows line ends", clean.Replace("\n", "\r\n"));
        yield return Text("carriage returns", clean.Replace('\n', '\r'));
        yield return Text("decimal commas", clean.Replace(',', ';').Replace('.', ','));
        yield return Text("declared delimiter", "sep=;\n" + clean.Replace(',', ';'));
        yield return Text("blank rows", "\n" + clean.Replace("\n", "\n\n") + " \n");
        yield return Text("a title", "Weekly export\nprepared in May\n\n" + clean);
        yield return Text("empty columns", Lines(line => line + ",,"));
        yield return Text("a column of notes", Lines(line => line + (line == lines[0] ? ",Remarks" : ",checked")));
        yield return Text(
            "quotes and spaces",
            Lines(line => string.Join(", ", line.Split(',').Select(cell => $"\"{cell}\"")))
        );
        yield return Text(
            "capitals",
            Regex.Replace(lines[0], @"\b(id|p|group|from|to|scenario|match|team|rating|cost|mean)\b", name =>
                $" {name.Value.ToUpperInvariant()} "
            ) + clean[lines[0].Length..]
        );
        yield return ("a workbook", Workbooks.Of(lines.Select(line => line.Split(','))));
    }
}
