namespace Portfolio.Functional.Properties;

public class Skews
{
    // On 400,000 draws, each allowance is over five standard errors at these skews, so a false alarm is rarer than one in 10,000.
    [Theory]
    [InlineData(-0.9)]
    [InlineData(1e-5)]
    [InlineData(1.05)]
    public void A_skewed_value_keeps_its_mean_and_deviation_and_has_its_skewness(double skewness)
    {
        const int Draws = 800 * Sample.Grain;
        var values = Distribution
            .BlockNormal(Range(2), _ => 10, _ => 3, [(0, 1, 0.5)])
            .Bind(normal => normal.WithSkew(_ => skewness))
            .Ok();
        var scores = new float[Draws];
        values.Model.Project([1], -1).Draw(Draws, new(1), Workers.One).Score([0], 0, scores);
        double[] fromKernel = [.. scores.Select(score => -(double)score)];
        var oneByOne = Array.ConvertAll(Range(Draws), s => values.Draw(new Seed(2).Split(s))[1]);
        foreach (var draws in new[] { fromKernel, oneByOne })
        {
            double Moment(int power) => draws.Average(value => Math.Pow((value - 10) / 3, power));
            Assert.Equal(0, Moment(1), 0.01);
            Assert.Equal(1, Moment(2), 0.02);
            Assert.Equal(skewness, Moment(3), 0.08);
        }
    }

    // The lesser of two log-normals with mean m has mean 2m Φ(−d/2), where d is the deviation of the difference of their logarithms.
    [Fact]
    public void Correlated_log_normals_meet_Margrabes_formula()
    {
        var values = Distribution
            .BlockLogNormal(Range(2), _ => 10, _ => 10 * Math.Sqrt(Math.E - 1), [(0, 1, 0.5)])
            .Ok();
        Assert.False(values.CanBeNegative);
        var problem = Problem
            .Create(
                Family
                    .List([
                        [0],
                        [1],
                    ])
                    .Ok(),
                values,
                Objective.Minimize
            )
            .Ok();
        var value = Estimator
            .Evaluate(
                problem,
                [
                    [0],
                    [1],
                ],
                new(1),
                1_000_000
            )
            .Ok();
        const double NormalBelowMinusHalf = 0.3085375387;
        Assert.Equal(20 * NormalBelowMinusHalf, value.Mean, 1.25 * (value.High - value.Low));
    }

    [Fact]
    public void New_means_move_every_draw_by_the_same_amount()
    {
        var values = Distribution.Bernoulli(Range(2), _ => 0.5, e => 2 + e).Ok();
        var moved = values.WithMeans(_ => 4).Ok();
        Assert.Equal([values.Draw(new(3))[0] + 3, values.Draw(new(3))[1] + 2.5], moved.Draw(new(3)));

        // The values are 3 or 5, and 2.5 or 5.5.
        Assert.Equal(
            (3 + 5 + 5.5 + 5.5) / 4,
            Problem
                .Create(
                    Family
                        .List([
                            [0],
                            [1],
                        ])
                        .Ok(),
                    moved
                )
                .Ok()
                .Exactly([
                    [0],
                    [1],
                ]),
            1e-12
        );
    }
}
