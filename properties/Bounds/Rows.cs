namespace Portfolio.Functional.Properties;

/// <summary>The bounds for tables of scenarios over a large family, against enumeration.</summary>
public class Rows
{
    private const int Vertices = 6;

    // Every arc between six vertices, but for those that go back by more than one.
    private static readonly (int From, int To)[] Arcs =
    [
        .. from a in Range(Vertices) from b in Range(Vertices) where b > a || b == a - 1 select (a, b),
    ];

    [Law(60)]
    public void No_set_has_more_excess_than_the_limit(Small small)
    {
        var outcomes = Table(small.Seed, 12, small.Items.Length, zeros: 0.1 + 0.2 * small.K);
        var problem = Problem.Create(small.Matroid, Scenarios(outcomes)).Ok();
        CheckLimits(problem.Instance, [.. small.IndependentSets.Select(Members)], outcomes, 1, small.Seed);
    }

    [Law(20)]
    public void No_larger_set_has_either(Small small)
    {
        var outcomes = Table(small.Seed, 30, 11, zeros: 0.6);
        var size = 2 + small.Size;
        var problem = Problem.Create(Matroid.Uniform(Range(11), size).Ok(), Scenarios(outcomes)).Ok();
        int[][] sets =
        [
            .. Range(1 << 11).Select(Members).Where(set => set.Length == size && set[0] == 0 && set[1] > 1),
        ];
        CheckLimits(problem.Lock([0]).Ok().Ban([1]).Ok().Instance, sets, outcomes, 1, small.Seed);
    }

    [Law(30)]
    public void No_route_has_more_excess_than_the_limit(Small small)
    {
        var outcomes = Table(small.Seed, 12, Arcs.Length, zeros: 0.1);
        var (problem, routes) = Routes(outcomes, small);
        CheckLimits(problem.Instance, routes, outcomes, -1, small.Seed);
    }

    [Law(40)]
    public void The_bounds_are_true_for_sets_with_values_of_either_sign(Small small)
    {
        var outcomes = Table(small.Seed, 9, small.Items.Length, zeros: 0.3, least: -(small.SeedValue % 2));
        var instance = Problem.Create(small.Matroid, Scenarios(outcomes)).Ok().Instance;
        var optimum = Optimum(small.IndependentSets.Select(Members), 2, outcomes);
        foreach (var effort in new[] { 0.03, 0.3, 3 })
            optimum.AtMost(new RowBounds(instance, 2).With(effort, Workers.One)?.Value ?? optimum);
        foreach (var work in new[] { 3e4, 1e5 })
            optimum.AtMost(
                RowGroups.Bound(instance.Model.Scenarios!, instance.Oracle, 2, work, Workers.One) ?? optimum
            );
    }

    [Law(20)]
    public void The_bound_is_true_and_close_for_routes(Small small)
    {
        var outcomes = Table(small.Seed, 20, Arcs.Length, zeros: 0);
        var (problem, routes) = Routes(outcomes, small);
        var cost = Optimum(routes, 2, outcomes, Objective.Minimize);
        Assert.InRange(-new RowBounds(problem.Instance, 2).With(3, Workers.One)!.Value / cost, 0.95, 1 + 1e-12);
    }

    [Law(30)]
    public void One_group_of_all_the_rows_gives_the_optimum(Small small)
    {
        var outcomes = Table(small.Seed, 6, small.Items.Length, zeros: 0.2, least: -1);
        var instance = Problem.Create(small.Matroid, Scenarios(outcomes)).Ok().Instance;
        Assert.Equal(
            Optimum(small.IndependentSets.Select(Members), small.K, outcomes),
            RowGroups.Bound(instance.Model.Scenarios!, instance.Oracle, small.K, 1e9, Workers.One)!.Value,
            1e-9
        );
    }

    // Two arcs join each vertex to the next, and the levels leave an excess only to routes that take none of the dear ones.
    [Theory]
    [InlineData(40)]
    [InlineData(600)]
    public void A_long_route_is_limited_without_trying_every_route(int length)
    {
        var family = Family.Route(Range(2 * length), arc => arc / 2, arc => arc / 2 + 1, 0, length).Ok();
        (double, double[])[] outcomes =
        [
            .. Range(20).Select(s => (0.05, Array.ConvertAll(Range(2 * length), arc => 1.0 + 9 * ((arc + s) % 2)))),
        ];
        var instance = Problem.Create(family, Scenarios(outcomes), Objective.Minimize).Ok().Instance;
        var (table, meter) = (instance.Model.Scenarios!, new Meter(1e7));
        var search = RowBounds.SearchFor(instance.Oracle, table, Meter.Unlimited)!(new(table));
        search.Over(Flat(20, -length - 3));
        Assert.Equal(1.5, search.Limit(0, meter, Workers.One), 1e-9);
        Assert.InRange(meter.Spent / Math.Min(length, 500), 20 * Cost.Step, 1000);
    }

    // The groups take every g-th row that can happen, and more work makes them larger.
    [Law(12)]
    public void Groups_give_the_sum_of_their_own_optima_and_keep_to_their_work(Small small)
    {
        var (k, outcomes) = (1 + small.K, Table(small.Seed, 16, 6, zeros: 0.2, least: -1));
        var instance = Problem.Create(Matroid.Uniform(Range(6), 1).Ok().Bases(), Scenarios(outcomes)).Ok().Instance;
        var (rows, singles) = (Array.FindAll(outcomes, row => row.Chance > 0), Range(6).Chunk(1).ToArray());
        double Split(int groups) =>
            Range(groups).Sum(group => Optimum(singles, k, [.. rows.Where((_, i) => i % groups == group)]));
        var splits = Array.ConvertAll(Range(4), i => Split(i + 1));
        double? Bound(double work, Workers workers) =>
            RowGroups.Bound(instance.Model.Scenarios!, instance.Oracle, k, work, workers);
        Assert.Null(Bound(Math.Pow(2, k) * instance.Oracle.CallCost, Workers.One));
        Assert.Null(Bound(1e9, Plain.Stopped));
        foreach (var work in new[] { 1.5e5, 5e5, 2e7 })
        {
            var bound = 0.0;
            var spent = Plain.Work(workers => bound = Bound(work, workers)!.Value);
            Assert.Contains(splits, split => Math.Abs(split - bound) < 1e-9);
            Assert.InRange(spent, work / 20, work);
        }
    }

    // Forty baskets of three, none sharing an item: k solutions of three can fill k of them, where hindsight fills all.
    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 1e-6)]
    [InlineData(4, 1e6)]
    public void Levels_are_nearly_exact_where_solutions_cannot_overlap(int k, double unit)
    {
        (double, double[])[] outcomes =
        [
            .. Range(40).Select(s => (1.0 / 40, Array.ConvertAll(Range(120), e => e / 3 == s ? unit : 0))),
        ];
        var instance = Problem.Create(Matroid.Uniform(Range(120), 3).Ok(), Scenarios(outcomes)).Ok().Instance;
        var bound = new RowBounds(instance, k).With(30, Workers.One)!;
        Assert.Equal("row-levels", bound.By);
        Assert.InRange(bound.Value / (unit * 3 * k / 40), 1, 1.004);
    }

    // At random levels: a search with no bar finds the greatest excess, and one with a bar or cut short stays above it.
    private static void CheckLimits(
        Instance instance,
        int[][] solutions,
        (double Chance, double[] Values)[] outcomes,
        int sign,
        Seed seed
    )
    {
        double Score(int[] solution, double[] values) => sign * solution.Sum(e => values[e]);
        double[] levels =
        [
            .. outcomes.Select((row, r) => solutions.Max(set => Score(set, row.Values)) - 3 * seed.Uniform(r) + 0.3),
        ];
        var greatest = solutions.Max(set =>
            outcomes.Select((row, r) => row.Chance * Math.Max(0, Score(set, row.Values) - levels[r])).Sum()
        );
        var table = instance.Model.Scenarios!;
        var search = RowBounds.SearchFor(instance.Oracle, table, Meter.Unlimited)!(new(table));
        double Limit(double bar, Meter meter)
        {
            search.Over(levels);
            return search.Limit(bar, meter, new(2));
        }
        Assert.Equal(greatest, Limit(0, Meter.Unlimited), 1e-9);
        Assert.InRange(Limit(1.1 * greatest, Meter.Unlimited), greatest - 1e-9, 1.1 * greatest + 1e-9);
        foreach (var work in new[] { 0, 500, 5e3, 5e4 })
            greatest.AtMost(Limit(0, new(work)));
        greatest.AtMost(Limit(0, new(1e9, cancellation: new(canceled: true))));
    }

    // Some have the first arc banned, and some the last arc into the destination locked.
    private static (Problem<int> Problem, int[][] Routes) Routes(
        (double Chance, double[] Values)[] outcomes,
        Small small
    )
    {
        int[] banned = small.K == 1 ? [0] : [];
        int[] locked = small.Size == 3 ? [Array.IndexOf(Arcs, (Vertices - 2, Vertices - 1))] : [];
        IEnumerable<int[]> From(int vertex, int visited) =>
            vertex == Vertices - 1
                ?
                [
                    [],
                ]
                : Range(Arcs.Length)
                    .Where(arc => Arcs[arc].From == vertex && (visited >> Arcs[arc].To & 1) == 0)
                    .SelectMany(arc =>
                        From(Arcs[arc].To, visited | (1 << Arcs[arc].To)).Select(rest => (int[])[arc, .. rest])
                    );
        var family = Family.Route(Range(Arcs.Length), arc => Arcs[arc].From, arc => Arcs[arc].To, 0, Vertices - 1).Ok();
        return (
            Problem.Create(family, Scenarios(outcomes), Objective.Minimize).Ok().Lock(locked).Ok().Ban(banned).Ok(),
            [.. From(0, 1).Where(route => locked.All(route.Contains) && !banned.Any(route.Contains))]
        );
    }

    // The rows have unequal chances, some of them 0.
    private static (double Chance, double[] Values)[] Table(Seed seed, int rows, int count, double zeros, int least = 0)
    {
        double Value(Seed cell) => cell.Uniform(0) < zeros ? 0 : least + 3 * cell.Uniform(1);
        double total = Range(rows).Sum(row => row % 4);
        return Array.ConvertAll(Range(rows), row =>
            (row % 4 / total, Array.ConvertAll(Range(count), e => Value(seed.Split(row).Split(e))))
        );
    }

    private static Distribution<int> Scenarios((double Chance, double[] Values)[] outcomes) =>
        Distribution
            .Scenarios(
                Range(outcomes[0].Values.Length),
                outcomes.Select(row => row.Values),
                outcomes.Select(row => 7 * row.Chance)
            )
            .Ok();
}
