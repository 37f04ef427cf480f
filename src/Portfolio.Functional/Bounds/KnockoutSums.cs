using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Sums over a knockout's outcomes, with a factor for each slot that happens. In the last two rounds a game's weight is
/// replaced by a factor for its winner times one for its loser, so that the four regions meet only through three numbers each.
/// </summary>
internal sealed class KnockoutSums
{
    private readonly int[] _starts;

    public KnockoutSums(Knockout knockout)
    {
        var entrants = knockout.Entrants;
        int[] order = [.. Sets.All(entrants.Length).OrderBy(e => entrants[e].Place)];
        (Teams, Rounds, Places) = (knockout.Teams, knockout.Rounds, Array.ConvertAll(order, e => entrants[e].Place));
        _starts = [.. Sets.All(Teams).Select(place => Array.IndexOf(Places, place)), order.Length];
        (Chances, Crowns) = (Array.ConvertAll(order, e => entrants[e].Chance), Array.ConvertAll(order, knockout.Crown));
        Weights = Array.ConvertAll(order, w =>
            Array.ConvertAll(order, l => entrants[w].Place == entrants[l].Place ? 0 : knockout.Weight(w, l))
        );

        var ones = Sets.Filled(Teams * Rounds, 1);
        var inside = Inside(ones);
        var outside = Outside(ones, inside);
        (Winning, Losing) = (Levels(), Levels());
        for (var round = Rounds - 2; round < Rounds; round++)
        for (var side = 0; side < Teams; side += 1 << round)
            Information += Separate(
                round,
                Span(side, round),
                Span(side ^ 1 << round, round),
                inside[round],
                outside[round + 1]
            );
    }

    public int Teams { get; }

    public int Rounds { get; }

    /// <summary>Each entrant's place, in ascending order.</summary>
    public int[] Places { get; }

    public double[] Chances { get; }

    public double[] Crowns { get; }

    /// <summary>By winner and loser.</summary>
    public double[][] Weights { get; }

    /// <summary>By round and entrant: the two factors of a late game.</summary>
    public double[][] Winning { get; }

    public double[][] Losing { get; }

    /// <summary>The mean logarithm of an outcome's true weight over its replaced one: what the replacement costs a bound.</summary>
    public double Information { get; }

    /// <summary>The entrants of the part of the draw that holds this place, before this round.</summary>
    public (int From, int To) Span(int place, int round) =>
        (_starts[place >> round << round], _starts[((place >> round) + 1) << round]);

    /// <summary>For each number of rounds and each entrant: the sum over the games below it, if it wins them.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][] Inside(double[] factors)
    {
        var inside = Levels();
        inside[0] = Chances;
        for (var round = 0; round < Rounds; round++)
        {
            for (var w = 0; w < Places.Length; w++)
            {
                var (from, to) = Span(Places[w] ^ 1 << round, round);
                inside[round + 1][w] =
                    inside[round][w]
                    * factors[round * Teams + Places[w]]
                    * Dot(Weights[w].AsSpan(from..to), inside[round].AsSpan(from..to));
            }
        }
        return inside;
    }

    /// <summary>The same over all the other games.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][] Outside(double[] factors, double[][] inside)
    {
        var outside = Levels();
        outside[Rounds] = Crowns;
        for (var round = Rounds - 1; round >= 0; round--)
        {
            for (var w = 0; w < Places.Length; w++)
            {
                var ((from, to), above) = (
                    Span(Places[w] ^ 1 << round, round),
                    outside[round + 1][w] * factors[round * Teams + Places[w]]
                );
                outside[round][w] += above * Dot(Weights[w].AsSpan(from..to), inside[round].AsSpan(from..to));
                for (var l = from; l < to; l++)
                    outside[round][l] += above * inside[round][w] * Weights[w][l];
            }
        }
        return outside;
    }

    /// <summary>For each entrant that the side with this place could meet: its weight of beating whoever wins that side.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Beating(double[] sums, int place, int round)
    {
        var (own, other) = (Span(place, round), Span(place ^ 1 << round, round));
        var beating = new double[other.To - other.From];
        for (var w = 0; w < beating.Length; w++)
            beating[w] = Dot(Weights[other.From + w].AsSpan(own.From..own.To), sums);
        return beating;
    }

    /// <summary>Each entrant's sum after a game with this pick, from each side's sums and their <see cref="Beating"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Join(
        (double[] Sums, double[] Beating) upper,
        (double[] Sums, double[] Beating) lower,
        int pick,
        int round,
        double[] plain,
        double[] picked
    )
    {
        var (from, above) = (Span(pick, round + 1).From, upper.Sums.Length);
        var joined = new double[above + lower.Sums.Length];
        for (var i = 0; i < joined.Length; i++)
            joined[i] =
                (i < above ? upper.Sums[i] * lower.Beating[i] : lower.Sums[i - above] * upper.Beating[i - above])
                * (Places[from + i] == pick ? picked : plain)[round * Teams + Places[from + i]];
        return joined;
    }

    // Four running sums in a fixed order, so that no vector width shows in the result.
    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var (i, sums, rest) = (0, Vector256<double>.Zero, 0.0);
        for (; i + 4 <= first.Length; i += 4)
            sums += Vector256.Create(first[i..]) * Vector256.Create(second[i..]);
        for (; i < first.Length; i++)
            rest += first[i] * second[i];
        return sums[0] + sums[1] + (sums[2] + sums[3]) + rest;
    }

    private double[][] Levels() => Array.ConvertAll(Sets.All(Rounds + 1), _ => new double[Places.Length]);

    // Makes a game's winner and loser independent, given the side that wins it. Their own chances stay as they were.
    private double Separate(
        int round,
        (int From, int To) winners,
        (int From, int To) losers,
        double[] inside,
        double[] outside
    )
    {
        var pairs = (
            from w in Sets.All(winners.To)[winners.From..]
            from l in Sets.All(losers.To)[losers.From..]
            select (W: w, L: l, Chance: inside[w] * outside[w] * inside[l] * Weights[w][l])
        ).ToArray();
        var (total, information) = (pairs.Sum(pair => pair.Chance), 0.0);
        foreach (var (w, l, _) in pairs.Where(_ => total > 0))
        {
            Winning[round][w] += inside[l] * Weights[w][l];
            Losing[round][l] += inside[w] * outside[w] * Weights[w][l] / total;
        }
        foreach (var (w, l, chance) in pairs)
        {
            information += chance > 0 ? chance * Math.Log(Weights[w][l] / (Winning[round][w] * Losing[round][l])) : 0;
            Weights[w][l] = Winning[round][w] * Losing[round][l];
        }
        return information;
    }
}
