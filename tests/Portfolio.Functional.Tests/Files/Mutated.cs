using System.Text;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>The readers are parsers of our own, so they are tried on damaged files and on every accepted spelling.</summary>
public class Mutated
{
    private static readonly (string Kind, ProblemOptions Options, byte[] Bytes)[] Valid =
    [
        (
            "list",
            new() { Minimize = true },
            "@relation r\n@attribute instance string\n@attribute solver string\n@attribute time numeric\n@data\n'x',a,3\nx,b,9\ny,a,7\ny,b,2"u8.ToArray()
        ),
        ("list", new(), "n a b\n1 0:00:03 2\n2 0:00:04 5\n3 1:00:00 1"u8.ToArray()),
        (
            "route",
            new() { From = "1", To = "3" },
            "<NUMBER OF LINKS> 2\n<FIRST THRU NODE> 2\n~\ta\tb\n1 2 9 9 1 ;\n2 3 9 9 1 ;"u8.ToArray()
        ),
        ("pool", new() { Odds = true }, "Home,Away,week,H,D,A\na,b,1,6/4,23/10,9/5\nc,d,1,Evens,3/1,3/1"u8.ToArray()),
        ("pool", new() { Odds = true }, "match;1;2\nm;-150;+130\nn;+210;-250"u8.ToArray()),
        ("subset", new() { Size = 2, Baskets = true }, "a,b\nb\n\"c, d\",a,e"u8.ToArray()),
        (
            "tree",
            new ProblemOptions { Header = "from,to,p" }.Where("from", "a"),
            "a b 0.9\nb c 50%\na c 0,7"u8.ToArray()
        ),
        (
            "subset",
            new() { Size = 1 },
            Workbooks.Of([
                ["id", "p"],
                ["a", "<s='1'><v>0.5</v>"],
                ["<t='s'><v>0</v>", "0.2"],
            ])
        ),
    ];

    [Law(3000)]
    public void A_damaged_file_gives_a_problem_or_a_typed_error(byte which, (byte At, byte With, byte How)[] changes)
    {
        var (kind, options, clean) = Valid[which % Valid.Length];
        List<byte> bytes = [.. clean];
        foreach (var (at, with, how) in changes.Take(1 + which / 64))
        {
            var (place, special) = (at * bytes.Count / 256, ",;\n\"' 0-/:#%@~<\t"u8[with % 16]);
            if (how % 4 == 0)
                bytes.RemoveRange(place, Math.Min(1 + with % 12, bytes.Count - place - 1));
            else if (how % 4 == 1)
                bytes.Insert(place, special);
            else
                bytes[place] = how % 4 == 2 ? special : with;
        }
        var read = Read(kind, options, [.. bytes]);
        Assert.True(read.IsRight || read.Failed().Message.Length > 0);
        Assert.True(changes.Length > 0 || read.IsRight);
    }

    [Law(60)]
    public void Scenarios_respelt_in_any_accepted_way_give_the_same_problem(byte seed)
    {
        var (rows, ids) = (
            Enumerable.Range(0, 3 + seed % 3).ToArray(),
            "abcd"[..(2 + seed % 3)].Select(id => $"{id}").ToArray()
        );
        string Value(int row, string id) =>
            FormattableString.Invariant($"{Math.Floor(400 * new Seed(seed).Split(row).Uniform(id[0])) / 4}");
        string[][] wide =
        [
            ["scenario", .. ids],
            .. rows.Select(row => (string[])[$"s{row}", .. ids.Select(id => Value(row, id))]),
        ];
        string[][] lengthwise =
        [
            ["instance", "solver", "score"],
            .. from row in rows from id in ids select new[] { $"s{row}", id, Value(row, id) },
        ];
        static string Text(IEnumerable<string[]> lines, string between) =>
            string.Join('\n', lines.Select(cells => string.Join(between, cells)));
        Problem<string> Parsed(string text, string? header = null) =>
            Read("list", new() { Header = header }, Encoding.UTF8.GetBytes(text)).Ok();

        var expected = Problem
            .Create(
                Family.List(ids.Chunk(1)).Ok(),
                Distribution
                    .Scenarios(
                        ids,
                        rows.Select(row =>
                            ids.Select(id =>
                                double.Parse(Value(row, id), System.Globalization.CultureInfo.InvariantCulture)
                            )
                        )
                    )
                    .Ok()
            )
            .Ok();
        foreach (var table in new[] { wide, lengthwise })
        {
            Assert.All([",", "\t", "|", "  "], between => Assert.Equal(expected, Parsed(Text(table, between))));
            Assert.Equal(expected, Parsed(Text(table, ";").Replace('.', ',')));
            Assert.Equal(expected, Parsed(Text(table[1..], " "), string.Join(',', table[0])));
            Assert.Equal(
                expected,
                Parsed(
                    $"@RELATION r\n{string.Concat(table[0].Select(name => $"@ATTRIBUTE {name} STRING\n"))}@DATA\n{Text(table[1..], ",")}"
                )
            );
            Assert.Equal(expected, Read("list", new(), Workbooks.Of(table)).Ok());
        }
    }

    [Law(60)]
    public void Odds_in_any_notation_give_the_same_chances(byte first, byte second)
    {
        var (won, staked) = (1 + first % 20, 1 + second % 5);
        double Chance(string favourite, string other) =>
            Read("pool", new() { Odds = true }, Encoding.UTF8.GetBytes($"match,a,b\nm,{favourite},{other}"))
                .Ok()
                .Distribution.Mean("m:a");
        static string Text(double number) =>
            number.ToString("+0.#########;-0.#########", System.Globalization.CultureInfo.InvariantCulture);
        static string American(double gain) => Text(gain >= 1 ? 100 * gain : -100 / gain);
        var gain = (double)won / staked;
        Assert.All(
            [
                Chance($"{won}/{staked}", $"{staked}/{won}"),
                Chance(Text(1 + gain)[1..], Text(1 + 1 / gain)[1..]),
                Chance(American(gain), American(1 / gain)),
            ],
            chance => Assert.Equal(1 / (1 + gain), chance, 1e-8)
        );
    }

    private static LanguageExt.Either<Failure, Problem<string>> Read(
        string kind,
        ProblemOptions options,
        byte[] bytes
    ) => Table.Read(new MemoryStream(bytes), "x").Bind(table => ProblemFile.Read(kind, table, options));
}
