namespace Portfolio.Functional;

/// <summary>The entropy bound at y = 0 for brackets: λ ln(k × max over brackets of E exp(score / λ)), with the maximum relaxed.</summary>
internal static class TournamentBound
{
    // The recursion is cubic in the number of teams.
    private const int MostTeams = 128;

    public static double? Of(Instance instance, TournamentModel model, int k)
    {
        var (oracle, teams) = (
            instance.Oracle is PinnedOracle pinned ? pinned.Inner : instance.Oracle,
            model.Knockout.Teams
        );
        var total = Enumerable.Range(0, model.Count).Sum(e => Math.Abs(model.Payoffs[e]) * model.Probabilities[e]);
        if (
            oracle is not BracketOracle
            || teams > MostTeams
            || total == 0
            || model.Knockout is not PairwiseKnockout
            || model.Knockout.Entrants.Length > teams
        )
            return null;
        return EntropyBound.Least(total / 200, 4 * total, lambda =>
            lambda * (Math.Log(k) + Math.Log(Moments(model, 0, teams, lambda).Max(pick => pick.Sum())))
        );
    }

    // Entry [a][w] bounds E[exp(points so far / λ); w wins this part of the draw] over the brackets that pick a to win it.
    // It is a relaxation because the picks on the other side are chosen knowing w.
    private static double[][] Moments(TournamentModel model, int first, int count, double lambda)
    {
        if (count == 1)
            return
            [
                [1],
            ];
        var half = count / 2;
        double[][][] sides = [Moments(model, first, half, lambda), Moments(model, first + half, half, lambda)];
        var reward = Math.Exp(model.Payoffs[int.Log2(half) * model.Knockout.Teams] / lambda);
        // The same, summed over that side's winners as they lose to w from the other side.
        double Losing(int side, int pick, int w)
        {
            var sum = 0.0;
            for (var u = 0; u < half; u++)
                sum += sides[side][pick][u] * model.Knockout.Weight(first + w, first + side * half + u);
            return sum;
        }
        var moments = Array.ConvertAll(Sets.All(count), _ => new double[count]);
        for (var w = 0; w < count; w++)
        {
            var (own, other) = (w / half, 1 - w / half);
            var losing = Array.ConvertAll(Sets.All(half), pick => Losing(other, pick, w));
            var (bestLosing, bestWinning) = (losing.Max(), sides[own].Max(pick => pick[w % half]));
            for (var a = 0; a < count; a++)
                moments[a][w] =
                    a / half == own
                        ? sides[own][a % half][w % half] * bestLosing * (a == w ? reward : 1)
                        : bestWinning * losing[a % half];
        }
        return moments;
    }
}
