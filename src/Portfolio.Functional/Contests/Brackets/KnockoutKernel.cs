using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bits = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Portfolio.Functional;

/// <summary>
/// Plays 512 knockouts at once, with a bit for each in which an entrant is still in. As in <see cref="BernoulliKernel"/>, a
/// uniform number meets the upper side's chance a binary digit at a time, but each draw has the digit of its own pairing.
/// </summary>
internal sealed class KnockoutKernel
{
    /// <summary>The work grows with the pairs, so past this many entrants a draw at a time is as fast.</summary>
    public const int MostEntrants = 160;

    /// <summary>Chances are whole numbers of this many bits.</summary>
    public const int Precision = 62;

    // The two draws or so that these digits leave open are settled singly.
    private const int Digits = 8;

    private readonly int[] _placeOf;
    private readonly long[] _chances;
    private readonly int _teams;
    private readonly Game[] _games;

    /// <param name="teams">The places.</param>
    /// <param name="placeOf">Each entrant's place.</param>
    /// <param name="chances">A square table of the chance that a row's entrant beats a column's, below 2^62.</param>
    public KnockoutKernel(int teams, int[] placeOf, long[] chances)
    {
        (_teams, _placeOf, _chances) = (teams, placeOf, chances);
        var entrants = Sets.All(placeOf.Length);
        List<Game> games = [.. entrants[teams..].Select(e => Pairing(-1, [e], [placeOf[e]]))];
        for (var round = 0; 2 << round <= teams; round++)
        {
            var sides = entrants.ToLookup(e => placeOf[e] >> round);
            for (var side = 0; side < teams >> round; side += 2)
                games.Add(Pairing(round, [.. sides[side]], [.. sides[side + 1]]));
        }
        _games = [.. games];
    }

    /// <summary>Marks the draws on which each slot happens. The slots start clear.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Play(Seed seed, Span<Bits> slots)
    {
        var (random, tails) = (new Sfc64Lanes(seed), new Rng(seed.Split(0)));
        Span<Bits> alive = stackalloc Bits[_placeOf.Length],
            unions = stackalloc Bits[4 * _placeOf.Length + 16];
        alive.Fill(Bits.AllBitsSet);
        foreach (var (round, upper, lower, subsets) in _games)
        {
            var groups = Unions(alive, lower, unions);
            Bits wins = default,
                open = Bits.AllBitsSet;
            for (int digit = 0, at = 0; digit < Digits; digit++)
            {
                Bits set = default;
                foreach (var e in upper)
                {
                    var against = unions[subsets[at++]];
                    for (var group = 1; group < groups; group++)
                        against |= unions[subsets[at++]];
                    set |= alive[e] & against;
                }
                var settled = open & (random.Next() ^ set);
                wins |= settled & set;
                open ^= settled;
            }
            wins |= Settle(open, alive, upper, lower, tails);
            foreach (var e in upper)
                alive[e] &= wins;
            foreach (var e in lower)
                alive[e] ^= alive[e] & wins;
            if (round < 0)
                continue;
            foreach (var e in upper)
                slots[round * _teams + _placeOf[e]] |= alive[e];
            foreach (var e in lower)
                slots[round * _teams + _placeOf[e]] |= alive[e];
        }
    }

    // For each four of the lower side, the draws on which one of each subset of them plays.
    [MethodImpl(Lanes.Inline)]
    private static int Unions(Span<Bits> alive, int[] lower, Span<Bits> unions)
    {
        for (var i = 0; i < lower.Length; i++)
        {
            var table = unions[(i / 4 * 16)..];
            table[0] = default;
            for (int size = 1 << i % 4, subset = 0; subset < size; subset++)
                table[size + subset] = table[subset] | alive[lower[i]];
        }
        return (lower.Length + 3) / 4;
    }

    // The open draws that the upper side wins, on the rest of its chance's digits.
    [MethodImpl(Lanes.Hot)]
    private Bits Settle(Bits open, Span<Bits> alive, int[] upper, int[] lower, Rng rng)
    {
        const int Rest = Precision - Digits;
        var words = MemoryMarshal.Cast<Bits, ulong>(alive);
        var wins = MemoryMarshal.Cast<Bits, ulong>(new Span<Bits>(ref open));
        var lanes = Vector512.Equals(open, Bits.Zero).ExtractMostSignificantBits() ^ byte.MaxValue;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            for (var left = wins[lane]; left != 0; left &= left - 1)
            {
                var (draw, pair) = (BitOperations.TrailingZeroCount(left), 0L);
                foreach (var e in upper)
                    pair += e * _placeOf.Length * (long)(words[e * Lanes.Words + lane] >> draw & 1);
                foreach (var e in lower)
                    pair += e * (long)(words[e * Lanes.Words + lane] >> draw & 1);
                wins[lane] ^=
                    ((long)(rng.Bits() >> (64 - Rest)) < (_chances[pair] & (1L << Rest) - 1) ? 0UL : 1UL) << draw;
            }
        }
        return open;
    }

    private Game Pairing(int round, int[] upper, int[] lower)
    {
        var groups = (lower.Length + 3) / 4;
        var subsets = new int[Digits * upper.Length * groups];
        for (var row = 0; row < Digits * upper.Length; row++)
        {
            var (digit, e) = (row / upper.Length, upper[row % upper.Length]);
            for (var i = 0; i < lower.Length; i++)
                subsets[row * groups + i / 4] |=
                    i / 4 * 16
                    | (int)(_chances[e * _placeOf.Length + lower[i]] >> (Precision - 1 - digit) & 1) << i % 4;
        }
        return new(round, upper, lower, subsets);
    }

    /// <param name="Round">From 0; a play-in is -1.</param>
    /// <param name="Upper">The entrants that may reach it from one side.</param>
    /// <param name="Lower">And from the other.</param>
    /// <param name="Subsets">For each digit, upper entrant and four lower ones, those against whom its chance has the digit set.</param>
    private sealed record Game(int Round, int[] Upper, int[] Lower, int[] Subsets);
}
