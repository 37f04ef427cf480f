using System.Runtime.Intrinsics;

namespace Portfolio.Functional.Properties;

/// <summary>Each shortcut on tables and tiles, against the plain loop that it replaces.</summary>
public class FastPaths
{
    private const int Elements = 12;

    // Whole multiples of 1 or 10 are packed while a draw's total fits a byte. Halves, negative values and larger totals are not.
    [Theory]
    [InlineData(1, 0, 22)]
    [InlineData(10, 0, 22)]
    [InlineData(1, 20, 3)]
    [InlineData(1, 0, 80)]
    [InlineData(0.5, 0, 22)]
    [InlineData(1, -1, 22)]
    [InlineData(1, 2, 2)]
    public void A_tile_scores_the_same_packed_or_not(float unit, int least, int range)
    {
        var tile = Array.ConvertAll(Range(Elements * 64), i => unit * (least + (int)(range * new Seed(1).Uniform(i))));
        tile[0] = unit * Math.Max(1, Math.Min(2, least));
        var unshifted = new Baseline(
            Distribution.Bernoulli(Range(Elements), _ => 0.5).Ok().Model.Draw(Sample.Grain, default, Workers.One),
            []
        );
        var scorer = new TileScorer(tile, new(Range(Elements), Elements), unshifted, new Vector512<byte>[Elements]);
        foreach (var solution in new[] { 0, 1, 0b1010_0110_0101, 0xFFF }.Select(Members))
        {
            var scores = Enumerable.Repeat(float.NegativeInfinity, 64).ToArray();
            TileKernel.Highest(scorer, [solution], scores);
            Assert.Equal(Range(64).Select(draw => solution.Sum(e => tile[64 * e + draw])), scores);
        }
    }

    [Law(20)]
    public void Flips_are_the_gains_of_single_moves(Small small)
    {
        foreach (var (share, areEqual) in new[] { (1.0, false), (0.1, false), (0.1, true) })
        {
            var (table, rows) = Table(small.Seed, 1100, share, areEqual);
            var sample = table.Whole(Workers.One);
            var (entry, other) = (
                Members(1 | (int)small.Seed.Bits(1) & 0xFFF),
                Members((int)small.Seed.Bits(2) & 0xFFF)
            );
            var ramp = new Ramp(0, float.NegativeInfinity, float.PositiveInfinity, 1);
            var state = new SumState(table, sample, ramp, 0, [new(entry), new(other)], Meter.Unlimited);
            state.Focus(0);
            var flips = sample.Flips(state.Entry, entry, Meter.Unlimited);

            // A flip leaves out the part of a value that is the same on every draw.
            double Value(Func<double[], double> change) =>
                rows.Average(row => Math.Max(entry.Total(row) + change(row), other.Total(row)));
            Assert.All(Range(Elements), e =>
                Assert.Equal(
                    Value(row => (entry.Has(e) ? -1 : 1) * (row[e] - sample.Shifts[e])) - Value(_ => 0),
                    flips[e],
                    1e-4
                )
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(19)]
    [InlineData(40)]
    public void A_sparse_table_scores_any_number_of_solutions(int k)
    {
        var (table, rows) = Table(new(2), 100, 0.1, areEqual: false);
        var solutions = Array.ConvertAll(Range(k), j => Members((int)new Seed(3).Bits(j) & 0xFFF));
        var (scorer, scores) = (table.Sparse!.Scorer(solutions), new double[k]);
        Assert.All(Range(rows.Length), row =>
        {
            scorer(row, scores);
            Assert.Equal(solutions.Select(solution => solution.Total(rows[row])), scores);
        });
    }

    [Law(20)]
    public void The_heaviest_pairs_are_the_same_by_matrix_and_by_rows(Small small)
    {
        var (table, rows) = Table(small.Seed, 200, 0.1, areEqual: true);
        var terms = Array.ConvertAll(Range(rows.Length), row => Math.Max(0, small.Seed.Uniform(-row) - 0.2));
        double Pair(int e, int f) => Range(rows.Length).Sum(row => rows[row][e] * rows[row][f] * terms[row]);
        foreach (var usesMatrix in new[] { false, true })
        {
            var weights = new double[Elements];
            new HeaviestPairs(table.Sparse!, small.Size, usesMatrix).AddTo(weights, terms);
            Assert.All(Range(Elements), e =>
                Assert.Equal(
                    Range(Elements).Except([e]).Select(f => Pair(e, f)).OrderDescending().Take(small.Size).Sum(),
                    weights[e],
                    1e-9
                )
            );
        }
    }

    [Law(20)]
    public void The_mean_distance_is_that_over_all_pairs(Small small)
    {
        var solutions = Array.ConvertAll(Range(small.K + 1), j => Members(small.Subset(j)));
        var distances =
            from i in Range(solutions.Length)
            from j in Range(i)
            select Members(small.Subset(i) ^ small.Subset(j)).Total(small.P);
        Assert.Equal(distances.Average(), Distances.Mean(solutions, small.P, Meter.Unlimited), 1e-9);
    }

    private static (ScenarioModel Table, double[][] Rows) Table(Seed seed, int count, double share, bool areEqual)
    {
        double Value(int row, int e) =>
            seed.Split(row).Uniform(e) >= share ? 0
            : areEqual ? 1
            : 1 + (row + 2 * e) % 5;
        var rows = Array.ConvertAll(Range(count), row => Array.ConvertAll(Range(Elements), e => Value(row, e)));
        var listed = rows.Select(row => Range(Elements).Where(e => row[e] != 0).Select(e => (e, row[e])));
        return ((ScenarioModel)Distribution.SparseScenarios(Range(Elements), listed).Ok().Model, rows);
    }
}
