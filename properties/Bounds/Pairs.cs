namespace Portfolio.Functional.Properties;

/// <summary>The heaviest pairs of the quadratic bound, against a sort of all pairs.</summary>
public class Pairs
{
    [Law(20)]
    public void Each_elements_partners_are_its_heaviest_pairs_however_often_they_are_asked_for(Small small)
    {
        var rows = Array.ConvertAll(Range(14), s =>
            Members((int)(small.Seed.Bits(s) & small.Seed.Bits(20 + s) & 0x1FF))
        );
        var cells = Cells(40, rows);
        foreach (var usesMatrix in new[] { false, true })
        {
            var pairs = new HeaviestPairs(cells, small.Size, usesMatrix);
            foreach (var stream in Range(2))
            {
                var (terms, weights) = (
                    Array.ConvertAll(Range(14), s => small.Seed.Split(stream).Uniform(s) - 0.3),
                    new double[40]
                );
                double Pair(int e, int f) =>
                    Range(14).Where(s => rows[s].Contains(e) && rows[s].Contains(f)).Sum(s => Math.Max(0, terms[s]));
                var partners = pairs.AddTo(weights, terms);
                Assert.All(Range(9), e =>
                {
                    double[] heaviest =
                    [
                        .. Range(9)
                            .Except([e])
                            .Select(f => Pair(e, f))
                            .Where(pair => pair > 0)
                            .OrderDescending()
                            .Take(small.Size),
                    ];
                    Assert.Equal(heaviest, partners[e].Select(f => Pair(e, f)));
                    Assert.Equal(heaviest.Sum(), weights[e], 1e-9);
                });
            }
        }
    }

    [Theory]
    [InlineData(30, 449, false)]
    [InlineData(30, 450, true)]
    public void A_matrix_is_used_only_if_it_has_at_most_twice_as_many_cells_as_the_rows_have_pairs(
        int count,
        int values,
        bool suits
    ) =>
        Assert.Equal(
            suits,
            HeaviestPairs.SuitsMatrix(Cells(count, [.. Range(values).Select(s => new[] { s % count })]))
        );

    private static SparseCells Cells(int count, int[][] rows)
    {
        var table = Distribution.SparseScenarios(Range(count), rows.Select(row => row.Select(e => (e, 1.0)))).Ok();
        return ((ScenarioModel)table.Model).Sparse!;
    }
}
