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

    /// <summary>
    /// An outcome's probability is the product of its entrants' chances, this for each of its games, and the champion's
    /// <see cref="Crown"/>.
    /// </summary>
    public abstract double Weight(int winner, int loser);

    /// <summary>The work of one game in one draw.</summary>
    public virtual double GameCost => Cost.GameDraw;

    public virtual double Crown(int entrant) => 1;

    /// <summary>Plays 64 knockouts, and marks each one's bit in the slots that happen. They start clear.</summary>
    public abstract void Play(ref Sfc64 random, ulong[] slots, int[] scratch, int draws = 64);

    /// <summary>The same for 512 knockouts, with a vector for each slot.</summary>
    public virtual void Play(Seed seed, Span<Vector512<ulong>> slots)
    {
        var (random, word, scratch) = (new Sfc64(seed), new ulong[slots.Length], new int[teams * 64]);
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

        // The outcomes among so many neighbouring places: each of the upper half's, with each of the lower's, and either winner.
        List<(double Weight, int Winner, int[] Slots)> Part(int first, int count)
        {
            List<(double Weight, int Winner, int[] Slots)> outcomes = [];
            if (count == 1)
            {
                for (var entrant = 0; entrant < entrants.Length; entrant++)
                    if (entrants[entrant].Place == first)
                        outcomes.Add((entrants[entrant].Chance, entrant, []));
                return outcomes;
            }
            var round = BitOperations.Log2((uint)count / 2);
            var lowers = Part(first + count / 2, count / 2);
            foreach (var upper in Part(first, count / 2))
            foreach (var lower in lowers)
            {
                void AddWin(int winner, int loser)
                {
                    int[] slots = [.. upper.Slots, .. lower.Slots, round * teams + entrants[winner].Place];
                    outcomes.Add((upper.Weight * lower.Weight * Weight(winner, loser), winner, slots));
                }
                AddWin(upper.Winner, lower.Winner);
                AddWin(lower.Winner, upper.Winner);
            }
            return outcomes;
        }
        return Part(0, teams)
            .Select(outcome => (Chance: outcome.Weight * Crown(outcome.Winner), outcome.Slots))
            .Where(outcome => outcome.Chance > 0);
    }
}
