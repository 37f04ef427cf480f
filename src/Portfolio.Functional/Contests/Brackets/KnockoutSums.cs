using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Means over a knockout's outcomes of a product with a factor for each slot that happens, by the inside-outside algorithm.
/// <para>
/// An outcome's probability is a product with a weight for each game (see <see cref="Knockout.Weight"/>), and the games form
/// a tree. So the sum over all outcomes splits at any game into an inside sum, over the games that lead to it, and an outside
/// sum, over the rest. Each depends only on the entrant that wins that game.
/// </para>
/// <para>
/// The means are under the distribution Q of <see cref="BracketBound"/>: in the last two rounds, a game's weight is replaced
/// by a factor for its winner times one for its loser. Each quarter of the draw, or region, then affects the sum through just
/// three numbers, which <see cref="LargestMoment"/> relies on.
/// </para>
/// </summary>
/// <remarks>A team is a place in the draw. It has one entrant, or two that play for it. Entrants are numbered by place here.</remarks>
internal sealed class KnockoutSums
{
    // Each place's first entrant, and then the number of entrants.
    private readonly int[] _starts;

    // Each entrant's chance of taking its place.
    private readonly double[] _chances;

    public KnockoutSums(Knockout knockout)
    {
        var entrants = knockout.Entrants;
        int[] order = [.. Sets.All(entrants.Length).OrderBy(e => entrants[e].Place)];
        Teams = knockout.Teams;
        Rounds = knockout.Rounds;
        Places = Array.ConvertAll(order, e => entrants[e].Place);
        _starts = [.. Sets.All(Teams).Select(place => Array.IndexOf(Places, place)), order.Length];
        _chances = Array.ConvertAll(order, e => entrants[e].Chance);
        Crowns = Array.ConvertAll(order, knockout.Crown);
        Weights = Array.ConvertAll(order, winner =>
            Array.ConvertAll(order, loser =>
                entrants[winner].Place == entrants[loser].Place ? 0 : knockout.Weight(winner, loser)
            )
        );

        // With every factor 1, and the weights still the true ones, these sums give the true probabilities.
        var ones = Sets.Filled(Teams * Rounds, 1);
        var inside = Inside(ones);
        var outside = Outside(ones, inside);
        Winning = ZerosByRoundAndEntrant();
        Losing = ZerosByRoundAndEntrant();
        for (var round = Rounds - 2; round < Rounds; round++)
        {
            for (var side = 0; side < Teams; side += 1 << round)
                Information += MakeIndependent(round, side, inside[round], outside[round + 1]);
        }
    }

    public int Teams { get; }

    public int Rounds { get; }

    /// <summary>Each entrant's place, in ascending order.</summary>
    public int[] Places { get; }

    /// <summary>Each entrant's factor in an outcome's probability if it is the champion.</summary>
    public double[] Crowns { get; }

    /// <summary>A game's factor in an outcome's probability under Q, by winner and then loser.</summary>
    public double[][] Weights { get; }

    /// <summary>The winner's factor in the weight of a game in the last two rounds, by round and then entrant.</summary>
    public double[][] Winning { get; }

    /// <summary>The loser's factor in the same weight.</summary>
    public double[][] Losing { get; }

    /// <summary>The relative entropy D: the mean logarithm of an outcome's true probability over its probability under Q.</summary>
    public double Information { get; }

    /// <summary>The slot that happens when this entrant wins in this round.</summary>
    public int Slot(int round, int entrant) => round * Teams + Places[entrant];

    /// <summary>The entrants on this place's side of its game in this round, from the first up to but without the last.</summary>
    public (int From, int To) Span(int place, int round)
    {
        var firstPlace = (place >> round) << round;
        return (_starts[firstPlace], _starts[firstPlace + (1 << round)]);
    }

    /// <summary>The entrants on the other side of that game.</summary>
    public (int From, int To) OpposingSpan(int place, int round) => Span(place ^ (1 << round), round);

    /// <summary>The chance that each of a place's entrants takes it, which is that entrant's inside sum before any game.</summary>
    public double[] ChancesAt(int place) => _chances[_starts[place].._starts[place + 1]];

    /// <summary>Entry [r][e] sums over the first r rounds of entrant e's part of the draw, in the outcomes where e wins that part.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][] Inside(double[] factors)
    {
        var inside = ZerosByRoundAndEntrant();
        inside[0] = _chances;
        for (var round = 0; round < Rounds; round++)
        {
            for (var winner = 0; winner < Places.Length; winner++)
            {
                var (from, to) = OpposingSpan(Places[winner], round);
                var beating = Dot(Weights[winner].AsSpan(from..to), inside[round].AsSpan(from..to));
                inside[round + 1][winner] = inside[round][winner] * factors[Slot(round, winner)] * beating;
            }
        }
        return inside;
    }

    /// <summary>Entry [r][e] sums over all the games that entry [r][e] of <see cref="Inside"/> leaves out.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][] Outside(double[] factors, double[][] inside)
    {
        var outside = ZerosByRoundAndEntrant();
        outside[Rounds] = Crowns;
        for (var round = Rounds - 1; round >= 0; round--)
        {
            for (var winner = 0; winner < Places.Length; winner++)
            {
                var (from, to) = OpposingSpan(Places[winner], round);
                var beating = Dot(Weights[winner].AsSpan(from..to), inside[round].AsSpan(from..to));
                var afterWinning = outside[round + 1][winner] * factors[Slot(round, winner)];
                outside[round][winner] += afterWinning * beating;
                for (var loser = from; loser < to; loser++)
                    outside[round][loser] += afterWinning * inside[round][winner] * Weights[winner][loser];
            }
        }
        return outside;
    }

    /// <summary>
    /// Takes the inside sums of this place's side of a game. For each entrant on the other side, returns the sum over the
    /// outcomes of this side, each times the weight of that entrant beating its winner.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Beating(double[] sums, int place, int round)
    {
        var own = Span(place, round);
        var other = OpposingSpan(place, round);
        var beating = new double[other.To - other.From];
        for (var i = 0; i < beating.Length; i++)
            beating[i] = Dot(Weights[other.From + i].AsSpan(own.From..own.To), sums);
        return beating;
    }

    /// <summary>The inside sums after a game that this team is picked to win, from each side's sums and their <see cref="Beating"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Join(
        (double[] Sums, double[] Beating) upper,
        (double[] Sums, double[] Beating) lower,
        int pick,
        int round,
        double[] unpicked,
        double[] picked
    )
    {
        var first = Span(pick, round + 1).From;
        var upperCount = upper.Sums.Length;
        var joined = new double[upperCount + lower.Sums.Length];
        for (var i = 0; i < joined.Length; i++)
        {
            var winning =
                i < upperCount
                    ? upper.Sums[i] * lower.Beating[i]
                    : lower.Sums[i - upperCount] * upper.Beating[i - upperCount];
            var factors = Places[first + i] == pick ? picked : unpicked;
            joined[i] = winning * factors[Slot(round, first + i)];
        }
        return joined;
    }

    /// <summary>The dot product, as four running sums in a fixed order, so that no machine's vector width shows in the result.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var i = 0;
        var sums = Vector256<double>.Zero;
        for (; i + Vector256<double>.Count <= first.Length; i += Vector256<double>.Count)
            sums += Vector256.Create(first[i..]) * Vector256.Create(second[i..]);
        var rest = 0.0;
        for (; i < first.Length; i++)
            rest += first[i] * second[i];
        return sums[0] + sums[1] + (sums[2] + sums[3]) + rest;
    }

    private double[][] ZerosByRoundAndEntrant() =>
        Array.ConvertAll(Sets.All(Rounds + 1), _ => new double[Places.Length]);

    // Replaces a game's weights so that its winner and loser are independent, given that this side wins it. The chance of
    // each winner and of each loser stays as it was. Returns what that adds to the relative entropy.
    private double MakeIndependent(int round, int side, double[] inside, double[] outside)
    {
        var winners = Span(side, round);
        var losers = OpposingSpan(side, round);
        List<(int Winner, int Loser, double Chance)> games = [];
        for (var winner = winners.From; winner < winners.To; winner++)
        {
            for (var loser = losers.From; loser < losers.To; loser++)
                games.Add((winner, loser, inside[winner] * outside[winner] * inside[loser] * Weights[winner][loser]));
        }
        var sideWins = games.Sum(game => game.Chance);
        if (sideWins > 0)
        {
            foreach (var (winner, loser, _) in games)
            {
                Winning[round][winner] += inside[loser] * Weights[winner][loser];
                Losing[round][loser] += inside[winner] * outside[winner] * Weights[winner][loser] / sideWins;
            }
        }
        var information = 0.0;
        foreach (var (winner, loser, chance) in games)
        {
            var replacement = Winning[round][winner] * Losing[round][loser];
            if (chance > 0)
                information += chance * Math.Log(Weights[winner][loser] / replacement);
            Weights[winner][loser] = replacement;
        }
        return information;
    }
}
