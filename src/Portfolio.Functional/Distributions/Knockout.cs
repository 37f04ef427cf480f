using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>How a knockout turns out. Slot round × teams + team happens when that team wins in that round, counted from 0.</summary>
/// <remarks>A team here is a place in the draw. Where two entrants play for one, the second is numbered after the places.</remarks>
internal abstract class Knockout(int teams) : ComparedByValue
{
    public int Teams => teams;

    public int Rounds { get; } = BitOperations.Log2((uint)teams);

    /// <summary>Each slot's probability.</summary>
    public abstract double[] Advances { get; }

    /// <summary>Each entrant's place, and its chance of taking it.</summary>
    public virtual (int Place, double Chance)[] Entrants => [.. Enumerable.Range(0, teams).Select(team => (team, 1.0))];

    /// <summary>An outcome's probability is the product of its entrants' chances, this for each of its games, and the champion's <see cref="Crown"/>.</summary>
    public abstract double Weight(int winner, int loser);

    /// <summary>The work of one game in one draw.</summary>
    public virtual double GameCost => Cost.GameDraw;

    public virtual double Crown(int entrant) => 1;

    /// <summary>Plays 64 knockouts, and marks each one's bit in the slots that happen. They start clear.</summary>
    public abstract void Play(ref Xoshiro random, ulong[] slots, int[] scratch, int draws = 64);

    /// <summary>The same for 512 knockouts, with a vector for each slot.</summary>
    public virtual void Play(Seed seed, Span<Vector512<ulong>> slots)
    {
        var (random, word, scratch) = (new Xoshiro(seed), new ulong[slots.Length], new int[teams * 64]);
        var words = MemoryMarshal.Cast<Vector512<ulong>, ulong>(slots);
        for (var lane = 0; lane < Lanes.Words; lane++)
        {
            Array.Clear(word);
            Play(ref random, word, scratch);
            for (var slot = 0; slot < word.Length; slot++)
                words[slot * Lanes.Words + lane] = word[slot];
        }
    }

    /// <summary>The same knockout once these slots, which include each team's earlier wins, have happened.</summary>
    public abstract Knockout Assuming(int[] slots);

    /// <summary>The round in which two different places would meet.</summary>
    public static int Meeting(int first, int second) => BitOperations.Log2((uint)(first ^ second));

    /// <summary>Every outcome that can happen, as its slots.</summary>
    public IEnumerable<(double Chance, int[] Slots)> Outcomes()
    {
        var entrants = Entrants;
        List<(double Weight, int Winner, int[] Slots)> Part(int first, int count) =>
            count == 1
                ?
                [
                    .. entrants
                        .Index()
                        .Where(entrant => entrant.Item.Place == first)
                        .Select(entrant => (entrant.Item.Chance, entrant.Index, Array.Empty<int>())),
                ]
            : Part(first + count / 2, count / 2) is var lowers
                ?
                [
                    .. from upper in Part(first, count / 2)
                    from lower in lowers
                    from game in new[]
                    {
                        (Winner: upper.Winner, Loser: lower.Winner),
                        (Winner: lower.Winner, Loser: upper.Winner),
                    }
                    select (
                        upper.Weight * lower.Weight * Weight(game.Winner, game.Loser),
                        game.Winner,
                        (int[])
                            [
                                .. upper.Slots,
                                .. lower.Slots,
                                BitOperations.Log2((uint)count / 2) * teams + entrants[game.Winner].Place,
                            ]
                    ),
                ]
            : [];
        return Part(0, teams)
            .Select(outcome => (Chance: outcome.Weight * Crown(outcome.Winner), outcome.Slots))
            .Where(outcome => outcome.Chance > 0);
    }
}
