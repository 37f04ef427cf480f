using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The greatest, over brackets, of a knockout's sum in which a slot has one factor if it is picked and another if not. Each
/// region's brackets are listed, and only those that no other outdoes on all three of its numbers are kept.
/// </summary>
internal sealed class LargestMoment(KnockoutSums sums, double[] plain, double[] picked)
{
    // A point within this factor of a kept one is dropped, and the result makes up for it.
    private const double Slack = 1.001;

    /// <summary>An upper limit, at most 0.6% too high.</summary>
    public double Limit()
    {
        var regions = Array.ConvertAll(Sets.All(4), region => Region(region * sums.Teams / 4));

        // A half is its sum if the champion comes from it, and if the runner-up does. The pick goes 1 or 2 rounds past its region.
        List<Point> Half(int half, int depth)
        {
            List<Point> front = [];
            foreach (var ahead in new[] { 2 * half, 2 * half + 1 })
            foreach (var a in regions[ahead][depth])
            foreach (var b in regions[ahead ^ 1][0])
                Add(front, new(a.Wins * b.Out + a.Out * b.Wins, a.Second * b.Out + a.Out * b.Second, 0));
            return front;
        }
        return Math.Pow(Slack, 6)
            * Sets.All(2)
                .Max(half =>
                    Half(1 - half, 1) is var others
                        ? Half(half, 2).Max(a => others.Max(b => a.Wins * b.Second + a.Second * b.Wins))
                        : 0
                );
    }

    [MethodImpl(Lanes.Hot)]
    private static void Add(List<Point> front, Point point)
    {
        for (var i = 0; i < front.Count; i++)
        {
            if (!front[i].Covers(point, Slack))
                continue;
            (front[i / 2], front[i]) = (front[i], front[i / 2]);
            return;
        }
        Keep(front, point);
    }

    private static void Keep(List<Point> front, Point point)
    {
        front.RemoveAll(kept => point.Covers(kept, 1));
        front.Add(point);
    }

    [MethodImpl(Lanes.Hot)]
    private List<Point>[] Region(int first)
    {
        var (semi, last) = (sums.Rounds - 2, sums.Rounds - 1);
        var (from, to) = sums.Span(first, semi);
        double[] By(Converter<int, double> weight) => Array.ConvertAll(Sets.All(to)[from..], weight);
        double Won(int round, int e, bool isPicked) =>
            sums.Winning[round][e] * (isPicked ? picked : plain)[round * sums.Teams + sums.Places[e]];
        var leaves = By(e => sums.Losing[semi][e]);
        var weights = Array.ConvertAll(Sets.All(sums.Teams / 4), pick =>
            Array.ConvertAll(Sets.All(3), depth =>
                (
                    Wins: By(e =>
                        Won(semi, e, depth > 0 && sums.Places[e] == first + pick)
                        * Won(last, e, depth > 1 && sums.Places[e] == first + pick)
                        * sums.Crowns[e]
                    ),
                    Second: By(e => Won(semi, e, depth > 0 && sums.Places[e] == first + pick) * sums.Losing[last][e])
                )
            )
        );
        List<Point>[] fronts =
        [
            [],
            [],
            [],
        ];
        foreach (var (pick, vector) in Brackets(first, semi))
            for (var depth = 0; depth < fronts.Length; depth++)
                Add(
                    fronts[depth],
                    new(
                        KnockoutSums.Dot(vector, weights[pick - first][depth].Wins),
                        KnockoutSums.Dot(vector, weights[pick - first][depth].Second),
                        KnockoutSums.Dot(vector, leaves)
                    )
                );
        return fronts;
    }

    // Every bracket of a part of the draw: its pick, and its sum for each entrant that may win there.
    private IEnumerable<(int Pick, double[] Sums)> Brackets(int first, int rounds)
    {
        var (from, to) = sums.Span(first, rounds);
        if (rounds == 0)
            return [(first, sums.Chances[from..to])];
        var sides = Array.ConvertAll([first, first + (1 << rounds - 1)], side =>
            Brackets(side, rounds - 1)
                .Select(part => (part.Pick, part.Sums, Beating: sums.Beating(part.Sums, side, rounds - 1)))
                .ToArray()
        );
        return sides[0]
            .SelectMany(upper =>
                sides[1]
                    .SelectMany(
                        lower => new[] { upper.Pick, lower.Pick },
                        (lower, pick) =>
                            (
                                pick,
                                sums.Join(
                                    (upper.Sums, upper.Beating),
                                    (lower.Sums, lower.Beating),
                                    pick,
                                    rounds - 1,
                                    plain,
                                    picked
                                )
                            )
                    )
            );
    }

    // A region's sum if its winner is the champion, the runner-up, or out in the semi-final.
    private readonly record struct Point(double Wins, double Second, double Out)
    {
        public bool Covers(Point other, double slack) =>
            other.Wins <= slack * Wins && other.Second <= slack * Second && other.Out <= slack * Out;
    }
}
