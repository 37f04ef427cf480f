namespace Portfolio.Functional.Properties;

/// <summary>The k-median relaxation, and the branch and bound that rests on it.</summary>
public class Lagrangian
{
    // Outcome s is served by solutions s and s + 1 of a ring of nine, so the linear relaxation covers 2k of them.
    [Fact]
    public void The_Lagrangian_bound_nears_the_linear_relaxation()
    {
        var ring = Range(9).Select(s => Range(9).Select(e => e == s || e == (s + 1) % 9 ? 1.0 : 0));
        Assert.InRange(Choice(ring).BoundBy("lagrangian", 4), 8.0 / 9, 8.0 / 9 + 1e-6);

        // Forty points on a line, served by the nearest of three: here the relaxation has no gap, and the first levels do.
        double[] points = [.. Range(40).Select(e => 100 * Math.Pow(new Seed(3).Uniform(e), 2))];
        var outcomes = Array.ConvertAll(points, at =>
            (1 / 40.0, Array.ConvertAll(points, other => Math.Abs(at - other)))
        );
        var line = Choice(outcomes.Select(row => row.Item2), Objective.Minimize);
        Assert.InRange(
            line.BoundBy("lagrangian", 3) / Optimum(Singles(40), 3, outcomes, Objective.Minimize),
            0.999,
            1 + 1e-9
        );
    }

    // Six solutions each serve an outcome of their own and two corners of one of two triangles. Three serve at most 8 of
    // the 12, and half of each of the six serves 9, so the steps must shrink to settle on a bound that no portfolio meets.
    [Fact]
    public void It_settles_where_the_linear_relaxation_has_a_gap()
    {
        var own = Range(6).Select(s => Range(6).Select(e => e == s ? 1.0 : 0));
        var corners = Range(6).Select(s => Range(6).Select(e => e / 3 == s / 3 && e != s ? 1.0 : 0));
        Assert.InRange(12 * Choice(own.Concat(corners)).BoundBy("lagrangian", 3), 9 - 1e-9, 9.01);
    }

    [Law(30)]
    public void With_no_room_beside_the_kept_solutions_it_is_their_value(Small small)
    {
        var (outcomes, kept) = (Table(small.Seed), Singles(small.K));
        var problem = Choice(outcomes.Select(row => row.Values)).Keep(kept).Ok();
        Assert.Equal(Value(kept, outcomes), problem.BoundBy("lagrangian", small.K), 1e-9);
    }

    [Law(60)]
    public void With_no_work_it_is_greedys_value_plus_the_largest_gains_and_branching_still_finds_the_optimum(
        Small small
    )
    {
        var (outcomes, singles, k) = (Table(small.Seed), Singles(12), small.K + 1);
        var table = Explicit(outcomes);
        var relaxation = new MedianRelaxation(table, k, new(0), Workers.One);
        Assert.Equal(
            Optimum(singles, k, outcomes),
            Value(relaxation.Optimum().Select(e => singles[e]), outcomes),
            1e-9
        );

        var greedy = Range(k)
            .Aggregate(Array.Empty<int[]>(), (held, _) =>
                [.. held, singles.MaxBy(single => Value([.. held, single], outcomes))!]
            );
        var start = Value(greedy, outcomes);
        double[] gains = [.. singles.Select(single => Value([.. greedy, single], outcomes) - start).OrderDescending()];
        Assert.Equal(start + gains[..k].Sum(), relaxation.Bound + table.Offset, 1e-9);

        // A node is a beginning, in that order, of a choice whose gains could still beat the best portfolio known.
        var known = Value(relaxation.Known.Select(e => singles[e]), outcomes);
        var nodes = Range(1 << 12)
            .Where(choice => int.PopCount(choice) == k && start + Members(choice).Sum(j => gains[j]) > known + 1e-9)
            .SelectMany(choice => Members(choice).Select(j => choice & ((2 << j) - 1)))
            .Distinct()
            .Count();
        var each = 60 + outcomes.Length;
        Assert.Equal(
            (true, nodes == 0),
            (relaxation.IsProvable(nodes * each), relaxation.IsProvable((nodes - 1) * each))
        );
    }

    private static int[][] Singles(int count) => Array.ConvertAll(Range(count), e => new[] { e });

    // Twelve elements in fourteen outcomes, without ties.
    private static (double Chance, double[] Values)[] Table(Seed seed) =>
        Array.ConvertAll(Range(14), s => (1 / 14.0, Array.ConvertAll(Range(12), e => 9 * seed.Split(s).Uniform(e))));

    // A solution is one element.
    private static Problem<int> Choice(IEnumerable<IEnumerable<double>> rows, Objective? objective = null)
    {
        var count = rows.First().Count();
        return Problem
            .Create(Family.List(Singles(count)).Ok(), Distribution.Scenarios(Range(count), rows).Ok(), objective)
            .Ok();
    }

    private static WorthTable Explicit((double Chance, double[] Values)[] outcomes) =>
        Choice(outcomes.Select(row => row.Values)).AsSums().List(1e7, Meter.Unlimited, Workers.One).Ok().Table;
}
