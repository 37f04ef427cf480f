using System.Text;
using FsCheck;
using FsCheck.Fluent;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>
/// A file without quotes is split by a quicker reader. One pair of quotes sends the same table through the general parser.
/// </summary>
public class UnquotedText
{
    [Law(200)]
    public Property Both_readers_give_the_same_problem_or_the_same_faults() =>
        Prop.ForAll(
            Gen.Elements("c,0.25\n", " d , 0.5 \r\n", "e,1,,\n", "\n", ",\r\n", "f,", "g,x\n", "\t", "h,0.75")
                .ArrayOf()
                .Select(pieces => string.Concat(pieces.Distinct()))
                .ToArbitrary(),
            rows => Assert.Equal(Read($"\"id\",p\na,0.1\nb,0.2\n{rows}"), Read($"id,p\na,0.1\nb,0.2\n{rows}"))
        );

    private static string Read(string text) =>
        Table
            .Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "items.csv")
            .Bind(table => ProblemFile.Read("subset", table, new() { Size = 1 }))
            .Match(
                Right: read => string.Join(';', read.Family.Elements.Select(id => (id, read.Distribution.Mean(id)))),
                Left: failure => failure.Message
            );
}
