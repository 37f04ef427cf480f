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

    [Fact]
    public void Mixed_encodings_and_other_code_pages_are_refused() =>
        Assert.All<byte[]>(
            [
                [.. "id,p\nZoë,1\nRen"u8, 0xE9, .. ",1"u8],
                [.. "id,p\na,1\n"u8, 0xCC, 0xEE, 0xF1, 0xEA, 0xE2, 0xE0, .. ",1"u8],
            ],
            bytes => Assert.Contains("line 3: this line is not UTF-8", Run("solve subset - --size 1 -k 1", bytes).Error)
        );

    private static IEnumerable<(string Name, byte[] Bytes)> Ways(string clean)
    {
        var lines = clean.TrimEnd().Split('\n');
        (string, byte[]) Text(string name, string text, Encoding? encoding = null) =>
            (name, (encoding ?? Encoding.UTF8).GetBytes(text));
        string Lines(Func<string, string> change) => string.Join('\n', lines.Select(change));
        yield return Text("byte-order mark", "\uFEFF" + clean);
        yield return Text("UTF-16", "\uFEFF" + clean.Replace(',', '\t'), Encoding.Unicode);
        yield return Text("UTF-16 without a mark", clean, Encoding.BigEndianUnicode);
        yield return Text("Windows-1252", clean.Replace("\n", "\r\n"), Encoding.Latin1);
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
