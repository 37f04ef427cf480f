using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The entropy bound for up to 64 teams, with a y for each slot. <see cref="BracketGuess"/> steers λ and y, and
/// <see cref="LargestMoment"/> then proves the bound at the point reached. Here y is held in units of λ.
/// </summary>
internal sealed class BracketBound(TournamentModel model, int k)
{
    private const double Pace = 0.25;

    // Keeps a rare slot's steps short.
    private const double LeastVariance = 0.03;

    private readonly KnockoutSums _sums = new(model.Knockout);

    public static double? Of(Instance instance, int k, int steps) =>
        instance
            is { Model: TournamentModel { IsWhole: true, Knockout.Teams: >= 4 and <= 64 } model, Goal.IsScore: true }
        && (instance.Oracle is PinnedOracle pinned ? pinned.Inner : instance.Oracle)
            is BracketOracle
                or RuledOracle { Inner: BracketOracle }
        && model.Payoffs.Max(Math.Abs) > 0
            ? new BracketBound(model, k).Run(steps)
            : null;

    [MethodImpl(Lanes.Hot)]
    private double Run(int steps)
    {
        var (p, payoffs, count) = (model.Probabilities, model.Payoffs, model.Count);
        var information = Math.Log(Math.Max(2, k)) + _sums.Information;
        var total = Sets.All(count).Sum(e => Math.Abs(payoffs[e]) * p[e]);
        var (lambda, y, shares) = (total / 10 / Math.Sqrt(information), new double[count], p.ToArray());
        var (meanLambda, meanY, averaged) = (0.0, new double[count], steps - steps / 2);
        for (var step = 0; step < steps; step++)
        {
            var (plain, picked) = Factors(y, lambda);
            var typical = Array.ConvertAll(Sets.All(count), e => plain[e] + shares[e] * (picked[e] - plain[e]));
            var bracket = BracketGuess.Of(_sums, plain, picked, _sums.Outside(plain, _sums.Inside(typical)));
            foreach (var e in bracket)
                plain[e] = picked[e];
            var (tilted, moment) = Tilted(plain);

            // Each y rises while the best bracket's outcomes have its slot too often, and λ while they tell too much.
            var (pace, used) = (Pace / Math.Sqrt(1 + step / 4.0), -Math.Log(moment));
            for (var e = 0; e < count; e++)
            {
                used += tilted[e] * ((bracket.Has(e) ? payoffs[e] / lambda : 0) - y[e]);
                y[e] += pace * (tilted[e] - p[e]) / (p[e] * (1 - p[e]) + LeastVariance) / 4;
                shares[e] += pace / 4 * ((bracket.Has(e) ? 1 : 0) - shares[e]);
                meanY[e] += step < steps / 2 ? 0 : y[e] / averaged;
            }
            lambda = Math.Clamp(
                lambda * Math.Exp(pace / 2 * Math.Clamp(used / information - 1, -1, 1)),
                total / 200,
                4 * total
            );
            meanLambda += step < steps / 2 ? 0 : lambda / averaged;
        }
        var (others, own) = Factors(meanY, meanLambda);
        return meanLambda
            * (information + KnockoutSums.Dot(meanY, p) + Math.Log(new LargestMoment(_sums, others, own).Limit()));
    }

    private (double[] Plain, double[] Picked) Factors(double[] y, double lambda) =>
        (
            Array.ConvertAll(y, own => Math.Exp(-own)),
            Array.ConvertAll(Sets.All(y.Length), e => Math.Exp(model.Payoffs[e] / lambda - y[e]))
        );

    // Each slot's chance when outcomes are weighted by these factors, and the sum of the weights.
    [MethodImpl(Lanes.Hot)]
    private (double[] Chances, double Moment) Tilted(double[] factors)
    {
        var inside = _sums.Inside(factors);
        var (outside, moment, chances) = (
            _sums.Outside(factors, inside),
            KnockoutSums.Dot(inside[^1], _sums.Crowns),
            new double[factors.Length]
        );
        for (var round = 0; round < _sums.Rounds; round++)
        for (var e = 0; e < _sums.Places.Length; e++)
            chances[round * _sums.Teams + _sums.Places[e]] += inside[round + 1][e] * outside[round + 1][e] / moment;
        return (chances, moment);
    }
}
