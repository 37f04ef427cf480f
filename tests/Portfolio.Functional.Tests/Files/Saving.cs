using System.Text;
using FsCheck;
using FsCheck.Fluent;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

public class Saving
{
    private static readonly string[] Kinds =
    [
        "subset",
        "groups",
        "tree",
        "knapsack",
        "lineup",
        "route",
        "list",
        "pool",
        "bracket",
    ];

    [Theory]
    [InlineData("format-1.json")]
    [InlineData("format-1.csv")]
    public void Files_of_format_1_open_whole(string name)
    {
        using var file = File.OpenRead(
            Path.Combine(Folders.Root, "tests", "Portfolio.Functional.Tests", "Fixtures", name)
        );
        Assert.Equal(
            new(
                new([
                    ["007", "=1+1"],
                    ["Zoë", "a, \"b\""],
                ]),
                Sense.Minimize
            ),
            PortfolioFile.Read(file, name).Ok()
        );
    }

    [Law(500)]
    public Property Writing_then_reading_gives_back_the_same_portfolio() =>
        Prop.ForAll(
            Pieces("=", "'", "\"", ",", ";", "\t", " ", "\n", "\r\n", "-", "0", "7", "é", "😀", "id", "{")
                .Select(string.Concat)
                .ListOf()
                .Resize(4)
                .NonEmptyListOf()
                .Resize(4)
                .ToArbitrary(),
            ids =>
            {
                var saved = new SavedPortfolio(new(ids), ids.Count % 2 == 0 ? Sense.Minimize : null);
                Assert.All([PortfolioFile.ToJson(saved), PortfolioFile.ToCsv(saved)], text =>
                    Assert.Equal(saved, PortfolioFile.Read(Stream(text), "saved").Ok())
                );
            }
        );

    [Law(500)]
    public void Any_bytes_give_a_table_or_a_typed_error(byte[] bytes, byte start) =>
        Survives([
            .. new byte[][] { [], [0xFF, 0xFE], [0x50, 0x4B, 3, 4], [0xD0, 0xCF, 0x11, 0xE0], [.. "{\"format\":1,"u8] }[
                start % 5
            ],
            .. bytes,
        ]);

    [Law(1000)]
    public Property Any_damage_to_a_real_table_gives_a_problem_or_a_typed_error() =>
        Prop.ForAll(
            Gen.Elements(Directory.GetFiles(Folders.Examples).Order().Select(File.ReadAllText))
                .SelectMany(text =>
                    from at in Gen.OneOf(Gen.Choose(0, text.Length), Gen.Choose(0, 25))
                    from cut in Gen.Elements(0, 1, 3, 10, 9999)
                    from pieces in Pieces(
                        ",",
                        "\n",
                        "\"",
                        ";",
                        "-1",
                        "0",
                        "1e999",
                        "%",
                        "id",
                        "p",
                        "weight",
                        "ash",
                        ".",
                        " ",
                        "sep="
                    )
                    select text[..at] + string.Concat(pieces) + text[Math.Min(text.Length, at + cut)..]
                )
                .ToArbitrary(),
            text => Survives(Encoding.UTF8.GetBytes(text))
        );

    private static Gen<string[]> Pieces(params string[] pieces) =>
        Gen.Choose(0, 4).SelectMany(count => Gen.Elements(pieces).ArrayOf(count));

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));

    // Anything but an exception will do, so long as a failure says which file it is about.
    private static void Survives(byte[] bytes)
    {
        PortfolioFile
            .Read(new MemoryStream(bytes), "input")
            .IfLeft(failure => Assert.Contains("input", failure.Message));
        Table
            .Read(new MemoryStream(bytes), "input")
            .Match(
                Left: failure => Assert.Contains("input", failure.Message),
                Right: table =>
                {
                    var shelf = Table
                        .Read(Stream("id\nbread\nbutter\ncheese\ncoffee\neggs\njam\nmilk\ntea"), "shelf")
                        .Ok();
                    foreach (
                        var outcome in Kinds
                            .Select(kind =>
                                ProblemFile.Read(
                                    kind,
                                    table,
                                    new()
                                    {
                                        Size = kind == "subset" ? 2 : null,
                                        Budget = kind is "knapsack" or "lineup" ? 9000 : null,
                                        Slots = kind == "lineup" ? "G,F" : null,
                                        From = kind == "route" ? "Mill" : null,
                                        To = kind == "route" ? "Tower" : null,
                                    }
                                )
                            )
                            .Append(ProblemFile.Read("subset", shelf, new() { Size = 2, Scenarios = table }))
                    )
                    {
                        outcome
                            .Bind(problem => Solver.Solve(problem, 1, default))
                            .Match(
                                Left: failure => Assert.NotEmpty(failure.Message),
                                Right: result => Assert.True(double.IsFinite(result.Value.Mean))
                            );
                    }
                }
            );
    }
}
