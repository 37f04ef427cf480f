namespace Portfolio.Functional.Properties;

/// <summary>A knockout of four, in which element 4 × (round − 1) + team is a pick, with its eight outcomes written out.</summary>
public static class FourTeams
{
    public static (Problem<int> Problem, int[][] Brackets, (double Chance, double[] Values)[] Outcomes) Random(
        Seed seed,
        Objective objective
    ) => Of((a, b) => seed.Uniform(4 * a + b), objective);

    public static (Problem<int> Problem, int[][] Brackets, (double Chance, double[] Values)[] Outcomes) Of(
        Func<int, int, double> beats,
        Objective objective,
        double unit = 1
    )
    {
        static int Pick(int team, int round) => 4 * (round - 1) + team;
        double Wins(int winner, int loser) => winner < loser ? beats(winner, loser) : 1 - beats(loser, winner);
        int[][] brackets =
        [
            .. from a in Range(2)
            from b in Range(2)
            from champion in new[] { a, 2 + b }
            select new[] { a, 2 + b, 4 + champion },
        ];
        var values = Distribution.Tournament(Range(4), Pick, beats, [unit, 2 * unit]).Ok();
        return (
            Problem.Create(Family.Bracket(Range(4), Pick).Ok(), values, objective).Ok(),
            brackets,
            Array.ConvertAll(brackets, picks =>
                (
                    Wins(picks[0], 1 - picks[0])
                        * Wins(picks[1], 5 - picks[1])
                        * Wins(picks[2] - 4, picks[0] + picks[1] - (picks[2] - 4)),
                    Array.ConvertAll(Range(8), e => picks.Contains(e) ? unit * (1 + e / 4) : 0)
                )
            )
        );
    }
}
