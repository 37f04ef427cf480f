using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The <see cref="EntropyBound"/> for brackets of up to 64 teams, whose games are not independent.
/// <para>
/// A slot is the event that a team wins in a round. Let v be 1 on the slots that happen, p their probabilities, and y any
/// vector with a number for each slot. Let Q be the distribution of outcomes with the winner and the loser of each of the
/// last three games made independent, and D the relative entropy of the true distribution from Q. For any λ &gt; 0, Jensen's
/// inequality gives OPT ≤ λ × (ln k + D + y·p + ln M), where M is the greatest moment E_Q exp(score / λ − y·v) of any bracket.
/// The y here is that of <see cref="EntropyBound"/> divided by λ.
/// </para>
/// <para>
/// Every λ and y give a true bound, so the search for them may be rough. It takes gradient steps at the bracket that
/// <see cref="BracketGuess"/> finds, and averages the second half of its points. Only at that average does the slower
/// <see cref="LargestMoment"/> prove a limit on M. The argument is this project's own: see "Two proofs" in docs/guarantees.md.
/// </para>
/// </summary>
internal sealed class BracketBound(TournamentModel model, int k)
{
    // The proof splits the draw into four regions, and lists every bracket of each: 32,768 for a region of 16 teams.
    public const int FewestTeams = 4;
    public const int MostTeams = 64;

    // The step size falls as 1/√step, as is usual for subgradients: after so many steps, it is the first over √2.
    private const double FirstStepSize = 0.25;
    private const double DecaySteps = 4;

    // How fast each quantity moves, as a share of the step size. These affect only how tight the bound is.
    private const double YRate = 0.25;
    private const double ShareRate = 0.25;
    private const double LambdaRate = 0.5;

    // A step in y is divided by the slot's variance, as in Newton's method. Adding this keeps a rare slot's steps short.
    private const double LeastVariance = 0.03;

    // The first λ takes the deviation of a score to be the expected points on offer divided by this.
    private const double PointsPerDeviation = 10;

    private readonly KnockoutSums _sums = new(model.Knockout);

    /// <summary>The bound after so many steps of search, or null if the problem is not the expected best of such brackets.</summary>
    public static double? Of(Instance instance, int k, int steps)
    {
        if (!instance.Goal.IsScore || instance.Model is not TournamentModel { IsWhole: true } model)
            return null;
        if (model.Knockout.Teams is < FewestTeams or > MostTeams)
            return null;

        // Locks, bans and rules only remove brackets, so the bound holds under them too.
        var family = instance.Oracle is PinnedOracle pinned ? pinned.Inner : instance.Oracle;
        if (family is not (BracketOracle or RuledOracle { Inner: BracketOracle }))
            return null;
        return model.Payoffs.Max(Math.Abs) > 0 ? new BracketBound(model, k).Run(steps) : null;
    }

    private double Run(int steps)
    {
        var information = Math.Log(Math.Max(2, k)) + _sums.Information;
        var (lambda, y) = Search(information, steps);
        var (unpicked, picked) = Factors(y, lambda);
        var moment = new LargestMoment(_sums, unpicked, picked).Limit();
        return lambda * (information + KnockoutSums.Dot(y, model.Probabilities) + Math.Log(moment));
    }

    // Weighting outcomes by a bracket's factors "tilts" their distribution. The bound is least where the tilted chance of
    // each slot is its true one, and the tilted distribution's relative entropy from Q is the information, ln k + D.
    [MethodImpl(Lanes.Hot)]
    private (double Lambda, double[] Y) Search(double information, int steps)
    {
        var p = model.Probabilities;
        var payoffs = model.Payoffs;
        var points = TournamentBound.ExpectedPointsOnOffer(model);
        var (leastLambda, mostLambda) = TournamentBound.LambdaRange(points);
        var lambda = points / PointsPerDeviation / Math.Sqrt(information);
        var y = new double[model.Count];

        // How often recent brackets picked each slot.
        var shares = p.ToArray();

        var firstAveraged = steps / 2;
        var averagedSteps = steps - firstAveraged;
        var meanLambda = 0.0;
        var meanY = new double[y.Length];
        for (var step = 0; step < steps; step++)
        {
            var (bracket, factors) = GuessBracket(y, lambda, shares);
            var (tilted, moment) = Tilted(factors);
            var stepSize = FirstStepSize / Math.Sqrt(1 + step / DecaySteps);
            var relativeEntropy = -Math.Log(moment);
            for (var e = 0; e < y.Length; e++)
            {
                var isPicked = bracket.Has(e);
                relativeEntropy += tilted[e] * ((isPicked ? payoffs[e] / lambda : 0) - y[e]);
                y[e] += stepSize * (tilted[e] - p[e]) / (p[e] * (1 - p[e]) + LeastVariance) * YRate;
                shares[e] += stepSize * ShareRate * ((isPicked ? 1 : 0) - shares[e]);
            }

            // A larger λ tilts less.
            var excess = Math.Clamp(relativeEntropy / information - 1, -1, 1);
            lambda = Math.Clamp(lambda * Math.Exp(stepSize * LambdaRate * excess), leastLambda, mostLambda);
            if (step < firstAveraged)
                continue;
            meanLambda += lambda / averagedSteps;
            for (var e = 0; e < y.Length; e++)
                meanY[e] += y[e] / averagedSteps;
        }
        return (meanLambda, meanY);
    }

    // A bracket whose moment is near the greatest, and each slot's factor under it.
    [MethodImpl(Lanes.Hot)]
    private (int[] Bracket, double[] Factors) GuessBracket(double[] y, double lambda, double[] shares)
    {
        var (unpicked, picked) = Factors(y, lambda);
        var typical = Array.ConvertAll(Sets.All(y.Length), e => unpicked[e] + shares[e] * (picked[e] - unpicked[e]));
        var bracket = BracketGuess.Of(_sums, unpicked, picked, _sums.Outside(unpicked, _sums.Inside(typical)));
        double[] factors = [.. unpicked];
        foreach (var e in bracket)
            factors[e] = picked[e];
        return (bracket, factors);
    }

    // exp(score / λ − y·v) is a product with a factor for each slot that happens: one if the bracket picks it, another if not.
    private (double[] Unpicked, double[] Picked) Factors(double[] y, double lambda)
    {
        var unpicked = Array.ConvertAll(y, own => Math.Exp(-own));
        var picked = Array.ConvertAll(Sets.All(y.Length), e => Math.Exp(model.Payoffs[e] / lambda - y[e]));
        return (unpicked, picked);
    }

    // Each slot's chance when outcomes are weighted by these factors, and the sum of the weights.
    [MethodImpl(Lanes.Hot)]
    private (double[] Chances, double Moment) Tilted(double[] factors)
    {
        var inside = _sums.Inside(factors);
        var outside = _sums.Outside(factors, inside);
        var moment = KnockoutSums.Dot(inside[^1], _sums.Crowns);
        var chances = new double[factors.Length];
        for (var round = 0; round < _sums.Rounds; round++)
        {
            for (var entrant = 0; entrant < _sums.Places.Length; entrant++)
                chances[_sums.Slot(round, entrant)] +=
                    inside[round + 1][entrant] * outside[round + 1][entrant] / moment;
        }
        return (chances, moment);
    }
}
