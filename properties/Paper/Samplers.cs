namespace Portfolio.Functional.Properties;

/// <summary>Frequencies are held to Hoeffding's bound: a false alarm has probability under 1e-9 for each element.</summary>
public class Samplers
{
    private const int Runs = 2000;
    private static readonly double Margin = Math.Sqrt(11.0 / Runs);

    [Law]
    public void Columns_are_disjoint_and_each_holds_an_exchange_from_every_earlier_base(Small small)
    {
        foreach (var prefix in Filtering.BasePrefixes(small.Matroid, e => small.P[e]))
        {
            var (columns, bases) = (Mixing.Columns(prefix), prefix.Bases.Select(Mask).ToArray());
            Assert.Equal(
                int.PopCount(bases[^1]) * bases.Length,
                int.PopCount(Mask(columns.SelectMany(column => column)))
            );
            Assert.All(columns.Select(Mask), column => Assert.All(bases, basis =>
                {
                    Assert.Equal(1, int.PopCount(column & basis));
                    Assert.True(small.IsIndependent((basis & ~column) | (column & bases[^1])));
                }));
        }
    }

    [Law(15)]
    public void Both_samplers_take_each_element_as_often_as_they_say(Small small)
    {
        foreach (var prefix in Filtering.BasePrefixes(small.Matroid, e => small.P[e]))
        {
            var (point, columns) = (prefix.Point(0.7), Mixing.Columns(prefix));
            var independent = Mixing.Repeat(Runs, seed => Mixing.Independent(point, seed), small.Seed);
            var byColumn = Mixing.Repeat(Runs, seed => Mixing.OnePerColumn(columns, seed), small.Seed);
            Assert.All(small.Elements, e =>
                Assert.Equal(
                    point.Coordinate(e),
                    independent.Count(sample => sample.Contains(e)) / (double)Runs,
                    Margin
                )
            );
            Assert.All(columns.SelectMany(column => column), e =>
                Assert.Equal(
                    1.0 / prefix.Bases.Count,
                    byColumn.Count(sample => sample.Contains(e)) / (double)Runs,
                    Margin
                )
            );
            Assert.All(byColumn, sample => Assert.Equal(columns.Count, sample.Count));
        }
    }
}
