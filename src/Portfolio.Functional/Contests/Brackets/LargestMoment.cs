using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Proves a limit on the moment M of <see cref="BracketBound"/>: the greatest, over all brackets, of the mean of a product
/// with one factor for each slot that happens and is picked, and another for each that happens and is not.
/// <para>
/// There are too many brackets to list, but a region, which is a quarter of the draw, has at most 32,768. Under the weights of
/// <see cref="KnockoutSums"/>, the moment is a sum of products of three numbers from each region, and none is negative, so it
/// rises with each. A bracket of a region that another matches or beats on all three can therefore be dropped. What is left
/// is the region's Pareto front. Two regions' fronts are joined into a half's front, and the two halves are tried in all pairs.
/// </para>
/// </summary>
internal sealed class LargestMoment(KnockoutSums sums, double[] unpicked, double[] picked)
{
    private const int Regions = 4;
    private const int Halves = 2;

    // A point within this factor of a kept one is dropped too, which keeps the fronts small. Each front can lose that
    // factor once, and the result makes up for it.
    private const double Slack = 1.001;

    // How many of the last two games the team that is picked to win a region or a half is picked to win.
    private const int PickedToLoseSemiFinal = 0;
    private const int PickedAsRunnerUp = 1;
    private const int PickedAsChampion = 2;

    private int SemiFinal => sums.Rounds - 2;

    private int Final => sums.Rounds - 1;

    private int TeamsInRegion => sums.Teams / Regions;

    /// <summary>An upper limit, at most 0.6% too high.</summary>
    public double Limit()
    {
        var regions = Array.ConvertAll(Sets.All(Regions), region => RegionFronts(region * TeamsInRegion));
        double WithChampionPickedFrom(int half)
        {
            var own = HalfFront(regions, half, PickedAsChampion);
            var other = HalfFront(regions, 1 - half, PickedAsRunnerUp);
            return own.Max(a => other.Max(b => a.Champion * b.RunnerUp + a.RunnerUp * b.Champion));
        }
        return Math.Pow(Slack, Regions + Halves) * Sets.All(Halves).Max(WithChampionPickedFrom);
    }

    // Either region of a half may hold its pick, and either may hold its true winner, while the other's loses the semi-final.
    private static List<Point> HalfFront(List<Point>[][] regions, int half, int pickedWins)
    {
        List<Point> front = [];
        foreach (var withPick in new[] { 2 * half, 2 * half + 1 })
        foreach (var a in regions[withPick][pickedWins])
        foreach (var b in regions[withPick ^ 1][PickedToLoseSemiFinal])
        {
            var champion = a.Champion * b.SemiFinalLoser + a.SemiFinalLoser * b.Champion;
            var runnerUp = a.RunnerUp * b.SemiFinalLoser + a.SemiFinalLoser * b.RunnerUp;
            Add(front, new(champion, runnerUp, SemiFinalLoser: 0));
        }
        return front;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Add(List<Point> front, Point point)
    {
        for (var i = 0; i < front.Count; i++)
        {
            if (!front[i].Dominates(point, Slack))
                continue;

            // A point that dominates one is likely to dominate the next, so it moves halfway to the head of the list.
            (front[i / 2], front[i]) = (front[i], front[i / 2]);
            return;
        }
        Keep(front, point);
    }

    // Apart from Add, so that only a point that is kept pays for the closure.
    private static void Keep(List<Point> front, Point point)
    {
        front.RemoveAll(kept => point.Dominates(kept, slack: 1));
        front.Add(point);
    }

    // The fronts of the region that starts at this team: one for each number of the last two games that its pick is to win.
    [MethodImpl(Lanes.Hot)]
    private List<Point>[] RegionFronts(int firstTeam)
    {
        var (from, to) = sums.Span(firstTeam, SemiFinal);
        var entrants = Sets.All(to)[from..];
        var asSemiFinalLoser = sums.Losing[SemiFinal][from..to];
        var fronts = Array.ConvertAll(Sets.All(PickedAsChampion + 1), _ => new List<Point>());
        var lateFactors = Array.ConvertAll(Sets.All(TeamsInRegion), team =>
            Array.ConvertAll(Sets.All(fronts.Length), pickedWins => LateFactors(entrants, firstTeam + team, pickedWins))
        );
        foreach (var (pick, inside) in Brackets(firstTeam, SemiFinal))
        {
            var semiFinalLoser = KnockoutSums.Dot(inside, asSemiFinalLoser);
            for (var pickedWins = 0; pickedWins < fronts.Length; pickedWins++)
            {
                var (asChampion, asRunnerUp) = lateFactors[pick - firstTeam][pickedWins];
                Add(
                    fronts[pickedWins],
                    new(KnockoutSums.Dot(inside, asChampion), KnockoutSums.Dot(inside, asRunnerUp), semiFinalLoser)
                );
            }
        }
        return fronts;
    }

    // Each entrant's factors from the last two rounds if it ends as the champion, and if it ends as the runner-up.
    private (double[] AsChampion, double[] AsRunnerUp) LateFactors(int[] entrants, int pick, int pickedWins)
    {
        double Wins(int round, int entrant)
        {
            var isPicked = sums.Places[entrant] == pick && round < SemiFinal + pickedWins;
            return sums.Winning[round][entrant] * (isPicked ? picked : unpicked)[sums.Slot(round, entrant)];
        }
        var asChampion = Array.ConvertAll(entrants, e => Wins(SemiFinal, e) * Wins(Final, e) * sums.Crowns[e]);
        var asRunnerUp = Array.ConvertAll(entrants, e => Wins(SemiFinal, e) * sums.Losing[Final][e]);
        return (asChampion, asRunnerUp);
    }

    // Every bracket of so many rounds from this team on: the team that it picks to win them, and its inside sums.
    private IEnumerable<(int Pick, double[] Inside)> Brackets(int firstTeam, int rounds)
    {
        if (rounds == 0)
        {
            yield return (firstTeam, sums.ChancesAt(firstTeam));
            yield break;
        }
        var round = rounds - 1;
        (int Pick, (double[] Sums, double[] Beating) Side)[] SideFrom(int team) =>
            [
                .. Brackets(team, round)
                    .Select(part => (part.Pick, (part.Inside, sums.Beating(part.Inside, team, round)))),
            ];
        var uppers = SideFrom(firstTeam);
        var lowers = SideFrom(firstTeam + (1 << round));
        foreach (var upper in uppers)
        foreach (var lower in lowers)
        {
            yield return (upper.Pick, sums.Join(upper.Side, lower.Side, upper.Pick, round, unpicked, picked));
            yield return (lower.Pick, sums.Join(upper.Side, lower.Side, lower.Pick, round, unpicked, picked));
        }
    }

    // The sums over the outcomes of a region or a half, by how its true winner ends the tournament.
    private readonly record struct Point(double Champion, double RunnerUp, double SemiFinalLoser)
    {
        public bool Dominates(Point other, double slack) =>
            other.Champion <= slack * Champion
            && other.RunnerUp <= slack * RunnerUp
            && other.SemiFinalLoser <= slack * SemiFinalLoser;
    }
}
