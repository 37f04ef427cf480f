namespace Portfolio.Functional.Properties;

public class PerfectCodes
{
    // Every outcome is within the radius of exactly one ticket, so the misses follow from the sizes of the spheres.
    [Theory]
    [InlineData(11, 3, 729, 2)]
    [InlineData(15, 2, 2048, 1)]
    [InlineData(5, 4, 64, 1)]
    [InlineData(6, 5, 625, 1)]
    [InlineData(9, 2, 2, 4)]
    [InlineData(23, 2, 4096, 3)]
    public void A_fair_pool_reaches_its_perfect_code(int matches, int outcomes, int k, int radius)
    {
        var spheres = Counts(Flat(matches, 1 - 1.0 / outcomes))[..(radius + 1)];
        var result = Solver.Solve(FairPool(matches, outcomes), k, new(1), new() { Effort = Effort.Quick }).Ok();
        Assert.Equal(k, result.Portfolio.Count);

        // Where the value is sampled, five standard errors fail once in a million.
        Assert.Equal(
            matches - k * spheres.Select((chance, misses) => chance * misses).Sum(),
            result.Value.Mean,
            1e-9 + 1.3 * (result.Value.High - result.Value.Low)
        );
    }
}
