using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The entropy bound for up to 64 teams, with a y for each slot. A quick guess at the best bracket steers λ and y, and
/// <see cref="LargestMoment"/> then proves the bound at the point reached. Here y is held in units of λ.
/// </summary>
internal sealed class BracketBound(TournamentModel model, int k)
{
    private const double Pace = 0.25;

    // Keeps a rare slot's steps short.
    private const double LeastVariance = 0.03;

    private readonly KnockoutSums _sums = new(model.Knockout);

    public static double? Of(Instance instance, int k, int steps) =>
        instance is { Model: TournamentModel { IsWhole: true, Knockout.Teams: >= 4 and <= 64 } model, Utility.IsScore: true }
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
            var bracket = Guess(plain, picked, _sums.Outside(plain, _sums.Inside(typical)));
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
            lambda = Math.Clamp(lambda * Math.Exp(pace / 2 * Math.Clamp(used / information - 1, -1, 1)), total / 200, 4 * total);
            meanLambda += step < steps / 2 ? 0 : lambda / averaged;
        }
        var (others, own) = Factors(meanY, meanLambda);
        return meanLambda * (information + KnockoutSums.Dot(meanY, p) + Math.Log(new LargestMoment(_sums, others, own).Limit()));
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

    // Keeps one bracket for each team that may be picked to get so far. The pick that it beats is judged by typical later rounds.
    [MethodImpl(Lanes.Hot)]
    private int[] Guess(double[] plain, double[] picked, double[][] outside)
    {
        var (teams, places) = (_sums.Teams, _sums.Places);
        var vectors = Array.ConvertAll(Sets.All(teams), team => _sums.Chances[_sums.Span(team, 0).From.._sums.Span(team, 0).To]);
        var beaten = new int[model.Count];
        var (champion, most) = (0, -1.0);
        for (var round = 0; round < _sums.Rounds; round++)
        {
            var (beating, next) = (new double[teams][], new double[teams][]);
            var (goesOn, worth) = (new double[teams][], new double[places.Length]);
            for (var e = 0; e < places.Length; e++)
                worth[e] = outside[round + 1][e] * plain[round * teams + places[e]];
            for (var team = 0; team < teams; team++)
            {
                (beating[team], goesOn[team]) = (_sums.Beating(vectors[team], team, round), [.. vectors[team]]);
                for (int from = _sums.Span(team, round).From, i = 0; i < goesOn[team].Length; i++)
                    goesOn[team][i] *= worth[from + i];
            }
            for (var team = 0; team < teams; team++)
            {
                var (own, other, slot) = (_sums.Span(team, round), _sums.Span(team ^ 1 << round, round), round * teams + team);
                double[] ours = [.. goesOn[team]];
                for (var (e, end) = _sums.Span(team, 0); e < end; e++)
                    ours[e - own.From] *= picked[slot] / plain[slot];
                var best = -1.0;
                for (var rival = places[other.From]; rival <= places[other.To - 1]; rival++)
                    if (
                        KnockoutSums.Dot(ours, beating[rival]) + KnockoutSums.Dot(goesOn[rival], beating[team]) is var sum
                        && sum > best
                    )
                        (best, beaten[slot]) = (sum, rival);
                if (round == _sums.Rounds - 1 && best > most)
                    (most, champion) = (best, team);
                var (first, joined) = (
                    Math.Min(own.From, other.From),
                    next[team] = new double[own.To - own.From + other.To - other.From]
                );
                for (var e = own.From; e < own.To; e++)
                    joined[e - first] =
                        vectors[team][e - own.From]
                        * beating[beaten[slot]][e - own.From]
                        * (places[e] == team ? picked : plain)[round * teams + places[e]];
                for (var e = other.From; e < other.To; e++)
                    joined[e - first] =
                        vectors[beaten[slot]][e - other.From] * beating[team][e - other.From] * plain[round * teams + places[e]];
            }
            vectors = next;
        }
        List<int> bracket = [(_sums.Rounds - 1) * teams + champion];
        for (var i = 0; i < bracket.Count; i++)
            if (bracket[i] >= teams)
                bracket.AddRange([bracket[i] - teams, (bracket[i] / teams - 1) * teams + beaten[bracket[i]]]);
        return Sets.Sorted(bracket);
    }
}
