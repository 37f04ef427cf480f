using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// A knockout from each team's share of each round. The champion is drawn first. Going down, a game that is not settled from
/// above goes to a team in proportion to its share of this round less that of the next, which meets consistent shares exactly.
/// </summary>
internal sealed class RoundShares : Knockout
{
    // Published shares are rounded, and those of the public leave out unfinished brackets.
    private const double NearOne = 0.1;

    // The chance of each slot, given that its game is not settled from above.
    private readonly double[] _stops;

    // An alias table for each game.
    private readonly long[] _stays;
    private readonly int[] _aliases;

    public RoundShares(int teams, double[] shares)
        : base(teams)
    {
        (_stops, _stays, _aliases, Advances) = (
            new double[shares.Length],
            new long[shares.Length],
            Sets.All(shares.Length),
            new double[shares.Length]
        );
        double Next(double[] chances, int slot) => slot + teams < chances.Length ? chances[slot + teams] : 0;
        foreach (var game in Games(teams, shares.Length).Reverse())
        {
            var weights = Array.ConvertAll(game, slot => Math.Max(0, shares[slot] - Next(shares, slot)));
            weights = weights.Sum() > 0 ? weights : Array.ConvertAll(game, slot => shares[slot] + double.Epsilon);
            var (total, open) = (weights.Sum(), Math.Max(0, 1 - game.Sum(slot => Next(Advances, slot))));
            for (var i = 0; i < game.Length; i++)
                Advances[game[i]] = Math.Min(
                    1,
                    Next(Advances, game[i]) + open * (_stops[game[i]] = weights[i] / total)
                );
            Alias(game);
        }
    }

    public override double[] Advances { get; }

    protected override object?[] Parts => [_stops];

    /// <summary>Notes each game whose shares are far from summing to 1.</summary>
    public static void Check(Checks checks, int teams, double[] shares, Func<int, string> name, string field)
    {
        foreach (
            var game in Games(teams, shares.Length).Where(game => Math.Abs(game.Total(shares) - 1) > NearOne).Take(3)
        )
            checks.Add(
                $"The shares of {Sets.Names(game, name)}, of which exactly one happens, sum to {Checks.Format(game.Total(shares))}. Are the teams in bracket order?",
                field,
                game[0] % teams
            );
    }

    public override double Weight(int winner, int loser) =>
        Meeting(winner, loser) is > 0 and var round ? _stops[(round - 1) * Teams + loser] : 1;

    public override double Crown(int entrant) => _stops[(Rounds - 1) * Teams + entrant];

    // A team's later shares are divided by the chance that it had of getting this far, and each game's then sum to 1 again.
    public override Knockout Assuming(int[] slots)
    {
        var shares = new double[Advances.Length];
        foreach (var game in Games(Teams, shares.Length))
        {
            double Carried(int slot) =>
                slot < Teams
                    ? Advances[slot]
                    : shares[slot - Teams]
                        * (Advances[slot - Teams] > 0 ? Advances[slot] / Advances[slot - Teams] : 0.5);
            var weights = Array.ConvertAll(game, slot =>
                game.Any(slots.Has) ? (slots.Has(slot) ? 1 : 0) : Carried(slot)
            );
            weights = weights.Sum() > 0 ? weights : Array.ConvertAll(game, slot => shares[slot - Teams]);
            var total = weights.Sum();
            for (var i = 0; i < game.Length; i++)
                shares[game[i]] = weights[i] / total;
        }
        return new RoundShares(Teams, shares);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Play(ref Sfc64 random, ulong[] slots, int[] scratch, int draws = 64)
    {
        var own = random;
        for (var round = Rounds - 1; round >= 0; round--)
        {
            for (var first = round * Teams; first < (round + 1) * Teams; first += 2 << round)
            {
                var open = ulong.MaxValue >> (64 - draws);
                for (var slot = first; slot < first + (2 << round) && round + 1 < Rounds; slot++)
                    open &= ~(slots[slot] = slots[slot + Teams]);
                for (; open != 0; open &= open - 1)
                {
                    var bits = own.Next();
                    var slot = first + (int)(bits & (ulong)((2 << round) - 1));
                    slots[(long)(bits >> 32) < _stays[slot] ? slot : _aliases[slot]] |= open & (~open + 1);
                }
            }
        }
        random = own;
    }

    // Each game's slots, earlier rounds first.
    private static IEnumerable<int[]> Games(int teams, int slots) =>
        Enumerable
            .Range(0, slots / teams)
            .SelectMany(round => Enumerable.Range(round * teams, teams).Chunk(2 << round));

    private void Alias(int[] game)
    {
        foreach (var (i, (stays, alias)) in AliasTable.Of(_stops.Pick(game)).Index())
            (_stays[game[i]], _aliases[game[i]]) = (stays, game[alias]);
    }
}
