namespace Portfolio.Functional.Properties;

/// <summary>The bound for sparse tables, fitted to each scenario and to classes of them, against enumeration.</summary>
public class Quadratic
{
    // Only the first seven of the elements ever appear, which makes the table sparse.
    private const int Count = 60;

    [Law(40)]
    public void The_bound_is_true_whatever_the_work(Small small)
    {
        var rows = Array.ConvertAll(Range(40), s =>
            Array.ConvertAll(Range(Count), e =>
                e < 7 && small.Seed.Split(s).Uniform(e) < 0.4 ? 1.0 + small.K % 2 * ((s + e) % 3) : 0
            )
        );
        var outcomes = rows.Select((row, s) => ((1 + s % 3) / 79.0, row)).ToArray();
        var size = 1 + small.Size % 3;
        var problem = Table(outcomes, size);
        var optimum = Optimum([.. Range(128).Select(Members).Where(set => set.Length == size)], 2, outcomes);
        optimum.AtMost(QuadraticBound.Of(problem.Instance, 2, 1e5)!.Value);
        Assert.InRange(QuadraticBound.Of(problem.Instance, 2, 1e7)!.Value / optimum, 1 - 1e-9, 1.3);
    }

    // Ten baskets of three, none sharing an item: k solutions of three can fill k of them, where hindsight fills all.
    [Theory]
    [InlineData(2, 1e7)]
    [InlineData(4, 1e7)]
    [InlineData(4, 3e4)]
    public void It_is_nearly_exact_where_solutions_cannot_overlap(int k, double work)
    {
        var problem = Table(
            [.. Range(10).Select(s => (0.1, Array.ConvertAll(Range(Count), e => e / 3 == s ? 1.0 : 0)))],
            3
        );
        Assert.InRange(QuadraticBound.Of(problem.Instance, k, work)!.Value / (0.3 * k), 1 - 1e-9, 1.05);
    }

    [Law(10)]
    public void It_does_not_depend_on_the_unit(Small small)
    {
        double Bound(double unit) =>
            QuadraticBound
                .Of(
                    Table(
                        [.. Baskets(small.Seed, 40).Select(row => (1.0, Array.ConvertAll(row, value => unit * value)))],
                        3
                    ).Instance,
                    2,
                    1e6
                )!
                .Value / unit;
        Assert.Equal(Bound(1), Bound(1024), 1e-9);
    }

    // The middle two fit classes of scenarios on a sample, and the last fits each scenario.
    [Fact]
    public void More_work_tightens_it_and_too_little_gives_none()
    {
        var outcomes = Baskets(new(1), 600).Select(row => (1.0 / 600, row)).ToArray();
        var instance = Table(outcomes, 3).Instance;
        var reached = Optimum([.. Range(256).Select(Members).Where(set => set.Length == 3)], 2, outcomes);
        double? Ratio(double work) => QuadraticBound.Of(instance, 2, work) / reached;
        Assert.Null(Ratio(1e2));
        var (rough, classes, each) = (Ratio(1e5)!.Value, Ratio(1e6)!.Value, Ratio(1e7)!.Value);
        Assert.InRange(each, 1, 1.25);
        Assert.InRange(classes, each, 1.4);
        Assert.InRange(rough, classes, 2 * instance.Single.Ceiling / reached - 0.01);
    }

    [Fact]
    public void It_needs_a_sparse_table_with_no_negative_value_and_an_expected_score()
    {
        static double? Bound(Func<int, double> value, Objective? objective = null) =>
            QuadraticBound.Of(Table([(1, [.. Range(Count).Select(value)])], 2, objective).Instance, 2, 1e6);
        Assert.NotNull(Bound(e => e < 2 ? 1 : 0));
        Assert.Equal(
            [null, null, null, null],
            [
                Bound(_ => 1),
                Bound(_ => 0),
                Bound(e => e < 2 ? 1 - 2 * e : 0),
                Bound(e => e < 2 ? 1 : 0, Objective.Maximize.WithTarget(1)),
            ]
        );
    }

    // A few popular elements and many rare ones, of unequal values.
    private static IEnumerable<double[]> Baskets(Seed seed, int count) =>
        Range(count)
            .Select(s =>
                Array.ConvertAll(Range(Count), e => seed.Split(s).Uniform(e) < 0.6 / (1 + e) ? 1.0 + e % 2 : 0)
            );

    // The weights need not sum to 1.
    private static Problem<int> Table(
        (double Chance, double[] Values)[] outcomes,
        int size,
        Objective? objective = null
    ) =>
        Problem
            .Create(
                Matroid.Uniform(Range(Count), size).Ok(),
                Distribution
                    .Scenarios(Range(Count), outcomes.Select(row => row.Values), outcomes.Select(row => 7 * row.Chance))
                    .Ok(),
                objective
            )
            .Ok();
}
