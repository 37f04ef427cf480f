using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>A knockout of independent games, from the chance that each entrant beats each other.</summary>
internal sealed class PairwiseKnockout : Knockout
{
    private readonly int[] _placeOf;
    private readonly double[] _beats;

    // The chances as fractions of 2^62.
    private readonly long[] _thresholds;

    /// <param name="teams">The places.</param>
    /// <param name="placeOf">Each entrant's place.</param>
    /// <param name="beats">A square table of the chance that a row's entrant beats a column's.</param>
    public PairwiseKnockout(int teams, int[] placeOf, double[] beats)
        : base(teams)
    {
        (_placeOf, _beats, _thresholds) = (
            placeOf,
            beats,
            Array.ConvertAll(beats, p =>
                Math.Min((long)Math.ScaleB(p, KnockoutKernel.Precision), (1L << KnockoutKernel.Precision) - 1)
            )
        );
        var entrants = Sets.All(placeOf.Length);
        var alive = Array.ConvertAll(entrants, e =>
            entrants
                .Where(other => other != e && placeOf[other] == placeOf[e])
                .Aggregate(1.0, (_, other) => Weight(e, other))
        );
        (Entrants, Advances) = ([.. Enumerable.Zip(placeOf, alive)], new double[teams * Rounds]);
        for (var round = 0; round < Rounds; round++)
        {
            var sides = entrants.ToLookup(e => placeOf[e] >> round);
            alive =
            [
                .. entrants.Select(e =>
                    alive[e] * sides[placeOf[e] >> round ^ 1].Sum(other => alive[other] * Weight(e, other))
                ),
            ];
            foreach (var e in entrants)
                Advances[round * teams + placeOf[e]] += alive[e];
        }
    }

    public override double[] Advances { get; }

    public override (int Place, double Chance)[] Entrants { get; }

    public override double GameCost => IsPacked ? Cost.PackedGameDraw : Cost.GameDraw;

    private bool IsPacked => _placeOf.Length <= KnockoutKernel.MostEntrants;

    private KnockoutKernel Kernel => field ??= new(Teams, _placeOf, _thresholds);

    protected override object?[] Parts => [_placeOf, _beats];

    public override double Weight(int winner, int loser) => _beats[winner * _placeOf.Length + loser];

    // A pair can meet in only one round, so a certain win there leaves the other rounds as they were.
    public override Knockout Assuming(int[] slots)
    {
        var (count, beats) = (_placeOf.Length, _beats.ToArray());
        for (var e = 0; e < count; e++)
        for (var other = 0; other < count; other++)
            if (
                _placeOf[e] != _placeOf[other]
                && slots.Has(Meeting(_placeOf[e], _placeOf[other]) * Teams + _placeOf[e])
            )
                (beats[e * count + other], beats[other * count + e]) = (1, 0);
        return new PairwiseKnockout(Teams, _placeOf, beats);
    }

    public override void Play(Seed seed, Span<Vector512<ulong>> slots)
    {
        if (IsPacked)
            Kernel.Play(seed, slots);
        else
            base.Play(seed, slots);
    }

    // A game at a time across the 64, so that successive steps do not wait on each other.
    [MethodImpl(Lanes.Hot)]
    public override void Play(ref Sfc64 random, ulong[] slots, int[] scratch, int draws = 64)
    {
        var (own, count, thresholds, placeOf) = (random, _placeOf.Length, _thresholds, _placeOf);
        for (var team = 0; team < Teams; team++)
            scratch.AsSpan(team * draws, draws).Fill(team);
        for (var e = Teams; e < count; e++)
            foreach (ref var holder in scratch.AsSpan(placeOf[e] * draws, draws))
                holder = (long)(own.Next() >> 2) < thresholds[e * count + holder] ? e : holder;
        for (int games = Teams / 2, round = 0; games >= 1; games /= 2, round++)
        {
            var wins = slots.AsSpan(round * Teams, Teams);
            for (var game = 0; game < games; game++)
            {
                Span<int> upper = scratch.AsSpan(2 * game * draws, draws),
                    lower = scratch.AsSpan((2 * game + 1) * draws, draws),
                    winners = scratch.AsSpan(game * draws, draws);
                for (var s = 0; s < winners.Length; s++)
                {
                    var upperWins = (int)(((long)(own.Next() >> 2) - thresholds[upper[s] * count + lower[s]]) >> 63);
                    var winner = winners[s] = lower[s] ^ ((lower[s] ^ upper[s]) & upperWins);
                    wins[placeOf[winner]] |= 1UL << s;
                }
            }
        }
        random = own;
    }
}
