namespace Portfolio.Functional.Properties;

/// <summary>Knockouts played 512 at a time, against the recursion for each slot's chance.</summary>
public class PackedKnockouts
{
    private const int Draws = 1 << 16;

    // Hoeffding's inequality: each of under 1,000 slots in a case raises a false alarm with probability below 2e-11.
    [Law(10)]
    public void Every_game_has_one_winner_and_every_slot_its_chance(Small small)
    {
        var teams = 2 << small.SeedValue % 7;
        int[] placeOf = [.. Range(teams), .. Range(Math.Min(teams, small.Size))];
        double Beats(int a, int b) =>
            a > b ? 1 - Beats(b, a) : Math.Clamp(1.2 * small.Seed.Uniform(200 * a + b) - 0.1, 0, 1);
        var knockout = new PairwiseKnockout(
            teams,
            placeOf,
            [.. Range(placeOf.Length).SelectMany(a => Range(placeOf.Length).Select(b => Beats(a, b)))]
        );
        var rows = Rows(knockout, Draws, small.Seed);
        Assert.All(Range(rows.Length), slot =>
        {
            Assert.Equal(knockout.Advances[slot], (double)MaskKernel.CountBoth(rows[slot], rows[slot]) / Draws, 0.014);
            Assert.True(
                slot < teams || Range(Draws / 64).All(word => (rows[slot][word] & ~rows[slot - teams][word]) == 0)
            );
        });
        Assert.All(
            Range(knockout.Rounds)
                .SelectMany(round => Range(teams).Select(team => rows[round * teams + team]).Chunk(2 << round)),
            game =>
                Assert.Equal(
                    (Draws, ulong.MaxValue),
                    (game.Sum(row => MaskKernel.CountBoth(row, row)), game.Aggregate(0UL, (any, row) => any | row[^1]))
                )
        );
    }

    // The first eight digits of these chances are all the same. Six standard errors give a false alarm once in 5e8.
    [Theory]
    [InlineData(0.001)]
    [InlineData(0.999)]
    public void A_chance_counts_beyond_its_first_digits(double p)
    {
        var wins = Rows(new PairwiseKnockout(2, [0, 1], [0, p, 1 - p, 0]), 16 * Draws, new(1))[0];
        Assert.Equal(p, MaskKernel.CountBoth(wins, wins) / (16.0 * Draws), 6 * Math.Sqrt(p * (1 - p) / (16 * Draws)));
    }

    private static ulong[][] Rows(Knockout knockout, int draws, Seed seed)
    {
        var model = new TournamentModel(knockout, Range(knockout.Advances.Length), Flat(knockout.Advances.Length, 1));
        var rows = model.EmptyRows(draws);
        model.Fill(seed, rows, Workers.One);
        return rows;
    }
}
