namespace Portfolio.Functional.Properties;

/// <summary>A problem with its solutions, its outcomes and each solution's share of the field, all written out.</summary>
internal sealed record SmallContest(
    Problem<int> Plain,
    int[][] Solutions,
    (double Chance, double[] Values)[] Outcomes,
    double[] Picks
)
{
    public double Share(int e) =>
        Math.Min(1, Solutions.Select((solution, j) => solution.Contains(e) ? Picks[j] : 0).Sum());

    /// <summary>Matches of three outcomes, with a field that leans to the favourites.</summary>
    public static SmallContest Pool(Seed seed, int matches)
    {
        double[] Scaled(double power) =>
            [
                .. Range(3 * matches)
                    .Select(e => Math.Pow(0.2 + seed.Uniform(e), power))
                    .Chunk(3)
                    .SelectMany(match => match.Select(weight => weight / match.Sum())),
            ];
        var (chances, shares) = (Scaled(1), Scaled(1.8));
        var tickets = Array.ConvertAll(Range((int)Math.Pow(3, matches)), code =>
            Array.ConvertAll(Range(matches), m => 3 * m + code / (int)Math.Pow(3, m) % 3)
        );
        double Product(int[] ticket, double[] p) => ticket.Aggregate(1.0, (product, e) => product * p[e]);
        var elements = Range(3 * matches);
        return new(
            Problem
                .Create(
                    Family.Pool(elements, e => e / 3).Ok(),
                    Distribution.Matches(elements, e => e / 3, e => chances[e]).Ok()
                )
                .Ok(),
            tickets,
            Array.ConvertAll(tickets, ticket =>
                (Product(ticket, chances), Array.ConvertAll(elements, e => ticket.Contains(e) ? 1.0 : 0))
            ),
            Array.ConvertAll(tickets, ticket => Product(ticket, shares))
        );
    }

    /// <summary>
    /// Four teams. The field picks the champion first, and then the other finalist by its share of reaching the final and
    /// losing.
    /// </summary>
    public static SmallContest Bracket(Seed seed)
    {
        var (plain, brackets, outcomes) = FourTeams.Random(seed, Objective.Maximize);
        var crowd = new SmallContest(
            plain,
            brackets,
            outcomes,
            [.. FourTeams.Random(seed.Split(1), Objective.Maximize).Outcomes.Select(outcome => outcome.Chance)]
        );
        double Losing(int team) => crowd.Share(team) - crowd.Share(4 + team);
        double Chance(int[] picks)
        {
            var loser = picks[0] + picks[1] - (picks[2] - 4);
            return crowd.Share(picks[2]) * Losing(loser) / (Losing(loser) + Losing(loser ^ 1));
        }
        return crowd with { Picks = Array.ConvertAll(brackets, Chance) };
    }

    /// <summary>One of three players and one of four, who each score or do not. The field fills the two slots independently.</summary>
    public static SmallContest Lineups(Seed seed)
    {
        var p = Array.ConvertAll(Range(7), e => 0.2 + 0.6 * seed.Uniform(e));
        var points = Array.ConvertAll(Range(7), e => 1.0 + seed.Bits(10 + e) % 3);
        var liking = Array.ConvertAll(Range(7), e => Math.Pow(p[e] * points[e], 1.5));
        int[][] lineups = [.. from a in Range(3) from b in Range(4) select new[] { a, 3 + b }];
        var family = Family.Lineup(Range(7), Range(2), (e, slot) => slot == 0 == e < 3, _ => 1, 2).Ok();
        return new(
            Problem.Create(family, Distribution.Bernoulli(Range(7), e => p[e], e => points[e]).Ok()).Ok(),
            lineups,
            Brute.Outcomes(p, points),
            Array.ConvertAll(lineups, lineup =>
                liking[lineup[0]] * liking[lineup[1]] / liking[..3].Sum() / liking[3..].Sum()
            )
        );
    }

    public static SmallContest Of(int kind, Seed seed) =>
        (kind % 3) switch
        {
            0 => Pool(seed, 3),
            1 => Bracket(seed),
            _ => Lineups(seed),
        };

    /// <summary>Each solution's share of first place on each outcome, from the shares F of the field below it and q tied with it.</summary>
    public double[][] FirstPlace(int opponents)
    {
        var byOutcome = Array.ConvertAll(Outcomes, outcome =>
        {
            var scores = Array.ConvertAll(Solutions, solution => solution.Sum(e => outcome.Values[e]));
            return Array.ConvertAll(scores, score =>
            {
                var above = Picks.Where((_, j) => scores[j] > score).Sum();
                var same = Picks.Where((_, j) => scores[j] == score).Sum();
                var won = Math.Pow(1 - above, opponents + 1) - Math.Pow(Math.Max(0, 1 - above - same), opponents + 1);
                return outcome.Chance * won / ((opponents + 1) * same);
            });
        });
        return Array.ConvertAll(Range(Solutions.Length), j => Array.ConvertAll(byOutcome, worths => worths[j]));
    }

    public int IndexOf(IEnumerable<int> solution) => Array.FindIndex(Solutions, known => Mask(known) == Mask(solution));

    /// <summary>Everyone is ranked together, and those who tie share the prizes of their places.</summary>
    public (double Total, double Paid, double Profit) Winnings(
        int[][] portfolio,
        int[][] rivals,
        double[] prizes,
        double fees = 0
    )
    {
        var (total, paid, profit) = (0.0, 0.0, 0.0);
        foreach (var (chance, values) in Outcomes)
        {
            double[] all = [.. portfolio.Concat(rivals).Select(entry => entry.Sum(e => values[e]))];
            var won = Array.ConvertAll(all[..portfolio.Length], own =>
                Enumerable
                    .Range(all.Count(score => score > own), all.Count(score => score == own))
                    .Average(place => prizes.ElementAtOrDefault(place))
            );
            total += chance * won.Sum();
            paid += chance * won.Count(prize => prize > 0) / portfolio.Length;
            profit += won.Sum() > fees + 1e-9 ? chance : 0;
        }
        return (total, paid, profit);
    }
}
