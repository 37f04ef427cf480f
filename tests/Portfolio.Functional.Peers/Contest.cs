using System.Globalization;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Peers;

/// <summary>Σ coefficient × element ≤ limit.</summary>
internal sealed record Inequality(long[] Coefficients, long Limit);

/// <summary>One problem twice over: as the library reads it, and as an integer program whose solutions have a fixed size.</summary>
internal sealed record Contest(Problem<string> Problem, int Size, Inequality[] Rules)
{
    private static readonly string[] Slots = ["PG", "SG", "SF", "PF", "C", "G", "F", "UTIL"];

    public static Contest Subsets(string path, int size) => new(Read("subset", path, new() { Size = size }), size, []);

    public static Contest Lineups(string path)
    {
        const int Budget = 50_000;
        var players = File.ReadLines(path).Skip(1).Select(line => line.Split(',')).ToArray();
        var fits = Array.ConvertAll(players, cells => cells[4].Split('/').Sum(slot => 1 << Array.IndexOf(Slots, slot)));
        // Hall's condition: the players who fit only some of the slots cannot outnumber them.
        var hall = Enumerable
            .Range(1, (1 << Slots.Length) - 1)
            .Where(slots => fits.Where(own => (own & ~slots) == 0).Aggregate(0, (all, own) => all | own) == slots)
            .Select(slots => new Inequality(Array.ConvertAll(fits, own => (own & ~slots) == 0 ? 1L : 0), int.PopCount(slots)));
        return new(
            Read(
                "lineup",
                path,
                new()
                {
                    Slots = string.Join(',', Slots),
                    Budget = Budget,
                    Spread = 0.3,
                }
            ),
            Slots.Length,
            [new(Array.ConvertAll(players, cells => long.Parse(cells[5], CultureInfo.InvariantCulture)), Budget), .. hall]
        );
    }

    private static Problem<string> Read(string kind, string path, ProblemOptions options)
    {
        using var file = File.OpenRead(path);
        return (Problem<string>)Table.Read(file, path).Bind(table => ProblemFile.Read(kind, table, options));
    }
}
