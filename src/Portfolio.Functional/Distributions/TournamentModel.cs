using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A knockout with independent games. Slot round × teams + team is active when that team wins in that round.</summary>
internal sealed class TournamentModel(Knockout knockout, int[] slotOf, double[] payoffs)
    : IndicatorModel(knockout.Advances.Pick(slotOf), payoffs)
{
    private const int Chunk = 64;
    private readonly int[] _elementOf = Invert(slotOf, knockout.Advances.Length);

    public override Layout Layout => Layout.Bits(Cost.GameDraw * knockout.Teams / Math.Max(1, Count));

    public Knockout Knockout => knockout;

    /// <summary>Whether the elements are all the slots, in their own order.</summary>
    public bool IsWhole => slotOf.SequenceEqual(Sets.All(_elementOf.Length));

    protected override object?[] Parts => [knockout, slotOf, Payoffs];

    public override ValueModel Project(int[] source, double sign) =>
        new TournamentModel(knockout, slotOf.Pick(source), Payoffs.Pick(source, sign));

    public override double[] DrawOne(Seed seed)
    {
        var game = 0;
        return Play((upper, lower) => seed.Uniform(game++) < knockout.Beats(upper, lower));
    }

    public override ScenarioModel? Outcomes(int limit)
    {
        if (knockout.Teams - 1 > Math.Log2(limit))
            return null;
        var rows = new ScenarioRows(Count);
        return rows.Weighted(Array.ConvertAll(Sets.All(1 << (knockout.Teams - 1)), results =>
            {
                var (game, probability) = (0, 1.0);
                rows.Add(
                    Play(
                        (upper, lower) =>
                        {
                            var upperWins = (results >> game++ & 1) == 1;
                            probability *= upperWins ? knockout.Beats(upper, lower) : 1 - knockout.Beats(upper, lower);
                            return upperWins;
                        }
                    )
                );
                return probability;
            }));
    }

    public override void Fill(Seed seed, ulong[][] rows, Workers workers)
    {
        var words = Count == 0 ? 0 : rows[0].Length;
        workers.For((words + Chunk - 1) / Chunk, chunk =>
            Fill(seed.Split(chunk), rows, chunk * Chunk, Math.Min(words, (chunk + 1) * Chunk))
        );
    }

    // Plays 64 tournaments at a time, a game at a time, so that successive steps do not wait on each other.
    [MethodImpl(Lanes.Hot)]
    private void Fill(Seed seed, ulong[][] rows, int firstWord, int endWord)
    {
        var (teams, thresholds) = (knockout.Teams, knockout.Thresholds);
        var random = new Xoshiro(seed.Bits(0), seed.Bits(1), seed.Bits(2), seed.Bits(3));
        var (alive, wins) = (new int[teams * 64], new ulong[teams]);
        for (var word = firstWord; word < endWord; word++)
        {
            for (var team = 0; team < teams; team++)
                alive.AsSpan(team * 64, 64).Fill(team);
            for (int games = teams / 2, slot = 0; games >= 1; games /= 2)
            {
                for (var game = 0; game < games; game++)
                {
                    Span<int> upper = alive.AsSpan(game * 128, 64),
                        lower = alive.AsSpan(game * 128 + 64, 64),
                        winners = alive.AsSpan(game * 64, 64);
                    for (var s = 0; s < 64; s++)
                    {
                        var upperWins = (int)(((long)(random.Next() >> 2) - thresholds[upper[s] * teams + lower[s]]) >> 63);
                        var winner = winners[s] = lower[s] ^ ((lower[s] ^ upper[s]) & upperWins);
                        wins[winner] |= 1UL << s;
                    }
                }
                for (var team = 0; team < teams; wins[team++] = 0)
                    if (_elementOf[slot++] is >= 0 and var e)
                        rows[e][word] = wins[team];
            }
        }
    }

    private double[] Play(Func<int, int, bool> upperWins)
    {
        var (values, alive) = (new double[Count], Sets.All(knockout.Teams));
        for (int games = alive.Length / 2, first = 0; games >= 1; games /= 2, first += alive.Length)
        {
            for (var game = 0; game < games; game++)
            {
                alive[game] = alive[upperWins(alive[2 * game], alive[2 * game + 1]) ? 2 * game : 2 * game + 1];
                if (_elementOf[first + alive[game]] is >= 0 and var e)
                    values[e] = Payoffs[e];
            }
        }
        return values;
    }
}

/// <summary>The chance that each team beats each other one, and from these the chance that it wins in each round.</summary>
internal sealed class Knockout : ComparedByValue
{
    private readonly double[] _beats;

    public Knockout(int teams, double[] beats)
    {
        (Teams, _beats) = (teams, beats);
        Thresholds = Array.ConvertAll(beats, p => (long)Math.ScaleB(p, 62));
        Advances = new double[teams * BitOperations.Log2((uint)teams)];
        double Arrives(int slot) => slot < teams ? 1 : Advances[slot - teams];
        for (var slot = 0; slot < Advances.Length; slot++)
        {
            var (round, team) = (slot / teams, slot % teams);
            var first = (team >> round ^ 1) << round;
            for (var other = first; other < first + (1 << round); other++)
                Advances[slot] +=
                    Arrives(slot) * Arrives(round * teams + other) * (team < other ? Beats(team, other) : 1 - Beats(other, team));
        }
    }

    public int Teams { get; }

    public double[] Advances { get; }

    /// <summary>The chances as fractions of 2^62.</summary>
    public long[] Thresholds { get; }

    protected override object?[] Parts => [_beats];

    public double Beats(int upper, int lower) => _beats[upper * Teams + lower];
}
