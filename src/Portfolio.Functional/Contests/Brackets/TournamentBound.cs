namespace Portfolio.Functional;

/// <summary>
/// The <see cref="EntropyBound"/> for brackets at y = 0: for any λ &gt; 0, OPT ≤ λ ln(k × M), where M is the greatest moment
/// E exp(score / λ) of any bracket. It holds because exp(best score / λ) is at most the sum of exp(score / λ) over the k
/// brackets, and by Jensen's inequality. A recursion over the halves of the draw limits M from above, and a line search finds
/// λ. It is usually looser than <see cref="BracketBound"/>, but takes more teams. The recursion is this project's own.
/// </summary>
internal static class TournamentBound
{
    // The recursion is cubic in the number of teams.
    private const int MostTeams = 128;

    // The range of λ, against the expected points on offer. Much below it, exp(score / λ) could overflow. Above it, the
    // term λ ln k alone is more than those points.
    private const double PointsPerLeastLambda = 200;
    private const double MostLambdaPerPoint = 4;

    /// <summary>The bound, or null unless the solutions are brackets and each game depends only on its two teams.</summary>
    public static double? Of(Instance instance, TournamentModel model, int k)
    {
        var family = instance.Oracle is PinnedOracle pinned ? pinned.Inner : instance.Oracle;
        var teams = model.Knockout.Teams;
        var hasPlayIns = model.Knockout.Entrants.Length > teams;
        if (family is not BracketOracle || model.Knockout is not PairwiseKnockout || hasPlayIns || teams > MostTeams)
            return null;
        var points = ExpectedPointsOnOffer(model);
        if (points == 0)
            return null;
        double BoundAt(double lambda)
        {
            var moment = Moments(model, 0, teams, lambda).Max(byWinner => byWinner.Sum());
            return lambda * (Math.Log(k) + Math.Log(moment));
        }
        var (least, most) = LambdaRange(points);
        return LineSearch.ByRatios(least, most, BoundAt).Least;
    }

    /// <summary>The mean score of a bracket that got every game right, with a penalty counted as a gain. It sets the scale of λ.</summary>
    public static double ExpectedPointsOnOffer(TournamentModel model) =>
        Enumerable.Range(0, model.Count).Sum(e => Math.Abs(model.Payoffs[e]) * model.Probabilities[e]);

    /// <summary>Where to look for λ, given the <see cref="ExpectedPointsOnOffer"/>.</summary>
    public static (double Least, double Most) LambdaRange(double points) =>
        (points / PointsPerLeastLambda, MostLambdaPerPoint * points);

    // Takes the part of the draw with so many teams from the first. Entry [pick][winner] limits the mean of exp(points in this
    // part / λ), counted only when that winner wins the part, over the brackets that choose that pick to win it. It is a
    // relaxation because the side without the pick gets its best bracket for each winner apart.
    private static double[][] Moments(TournamentModel model, int first, int count, double lambda)
    {
        if (count == 1)
            return [Sets.Filled(1, 1)];
        var half = count / 2;
        double[][][] sides = [Moments(model, first, half, lambda), Moments(model, first + half, half, lambda)];
        var round = int.Log2(half);
        var rightPickFactor = Math.Exp(model.Payoffs[round * model.Knockout.Teams] / lambda);

        // A side's entries for one pick, summed over that side's winners as each loses to this winner from the other side.
        double LosingTo(int winner, int side, int pick)
        {
            var sum = 0.0;
            for (var loser = 0; loser < half; loser++)
                sum += sides[side][pick][loser] * model.Knockout.Weight(first + winner, first + side * half + loser);
            return sum;
        }
        var moments = Array.ConvertAll(Sets.All(count), _ => new double[count]);
        for (var winner = 0; winner < count; winner++)
        {
            var winningSide = winner / half;
            var losing = Array.ConvertAll(Sets.All(half), pick => LosingTo(winner, 1 - winningSide, pick));
            var bestLosing = losing.Max();
            var bestWinning = sides[winningSide].Max(byWinner => byWinner[winner % half]);
            for (var pick = 0; pick < count; pick++)
            {
                if (pick / half == winningSide)
                    moments[pick][winner] = sides[winningSide][pick % half][winner % half] * bestLosing;
                else
                    moments[pick][winner] = bestWinning * losing[pick % half];
            }
            moments[winner][winner] *= rightPickFactor;
        }
        return moments;
    }
}
