namespace Portfolio.Functional.Properties;

/// <summary>What the bounds for tables do with more or less work, and where each applies.</summary>
public class RowBudgets
{
    // The work goes mostly on calls, on summing wide rows, or on trying splits.
    [Theory]
    [InlineData(1e5, 3, 2, 3e7)]
    [InlineData(0, 2000, 2, 2e6)]
    [InlineData(0, 3, 6, 3e5)]
    [InlineData(0, 3, 3, 3e6)]
    public void Groups_are_the_largest_that_the_work_affords(double callCost, int count, int k, double work)
    {
        var instance = RowFits.Table(default, 36, count, 1, unit: 1).Instance;
        var solver = new ListedSolver([Flat(count, 1)]) { CallCost = callCost };
        var family = solver.Under(Distribution.Normal(Range(count), _ => 0, _ => 1).Ok()).Oracle;
        double? Bound(double limit, Workers workers) =>
            RowGroups.Bound(instance.Model.Scenarios!, family, k, limit, workers);
        var spent = Plain.Work(workers => Assert.Equal(instance.Model.Means.Sum(), Bound(work, workers)!.Value, 1e-6));
        Assert.InRange(spent, work / 5, work);

        // A split into one more part tries each subset of each subset that holds its first row.
        var (groups, size) = Range(36)
            .Select(i => (i + 1, 36.0 / (i + 1)))
            .MinBy(each => Math.Abs(each.Item1 * (Math.Pow(2, each.Item2) - 1) - solver.Calls.Count));
        Assert.InRange(
            spent / (solver.Calls.Count * (callCost + Cost.Step * count) + (k - 2) * groups * Math.Pow(3, size)),
            0.8,
            1.25
        );
    }

    [Fact]
    public void Groups_give_nothing_if_they_hold_only_k_rows_or_calls_are_far_dearer_than_was_said()
    {
        var instance = RowFits.Table(default, 6, 9, 2, unit: 1).Instance;
        var table = instance.Model.Scenarios!;
        Assert.Null(RowGroups.Bound(table, instance.Oracle, 6, 1e9, Workers.One));
        Assert.Null(RowGroups.Bound(table, new Counted(instance.Oracle, saidCost: 0), 2, 2000, Workers.One));
    }

    [Law(6)]
    public void More_effort_tightens_the_bound_within_its_work_and_goes_on_from_the_last(Small small)
    {
        var (k, instance) = (
            1 + small.K,
            RowFits.Table(small.Seed, 30, 16, 4, unit: Math.Pow(100, small.Size - 2)).Instance
        );
        var (bounds, top, usual) = (
            new RowBounds(instance, k),
            instance.Single.Ceiling,
            2e4 * instance.Model.Scenarios!.Cells
        );
        (double Gain, double Work) With(double effort)
        {
            var value = 0.0;
            var work = Plain.Work(workers => value = bounds.With(effort, workers)!.Value);
            Assert.InRange(work, 1, 1.3 * effort * usual);
            return (value - top, work);
        }
        var (little, more, again) = (With(0.05), With(1), With(1));
        Assert.InRange(more.Gain / little.Gain, 0.3, 1);
        again.Gain.AtMost(1.001 * more.Gain, 0);
        Assert.InRange(again.Work, 1, more.Work);
        Assert.Null(new RowBounds(instance, k).With(1e-4, Workers.One));
        Assert.Null(bounds.With(1, Plain.Stopped));
    }

    [Law(10)]
    public void The_bound_ends_near_that_of_the_best_levels(Small small)
    {
        var unit = Math.Pow(100, small.Size - 2);
        var (rows, chances, instance) = RowFits.Table(small.Seed, 7, 14, 2, unit);
        var scores = RowFits.Scores(rows, 14, 2);
        var best = Plain.Least(Flat(7, 4 * unit), 20 * unit, levels => RowFits.BoundAt(levels, scores, chances, 2));
        Assert.InRange(new RowBounds(instance, 2).With(10, Workers.One)!.Value / best, 0.98, 1.01);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1e-6)]
    [InlineData(1, 1e6)]
    public void The_same_effort_again_goes_on_lowering_the_bar(int seed, double unit)
    {
        var instance = RowFits.Table(new((ulong)seed), 100, 20, 3, unit).Instance;
        var (bounds, top, usual) = (
            new RowBounds(instance, 4),
            instance.Single.Ceiling,
            2e4 * instance.Model.Scenarios!.Cells
        );
        var best = new RowBounds(instance, 4).With(1, Workers.One)!.Value - top;
        double[] gains = [.. Range(10).Select(_ => (bounds.With(0.1, Workers.One)!.Value - top) / best)];
        Assert.InRange(gains[0], gains[^1] + 0.05, 1.35);
        Assert.InRange(gains[^1], 0.99, 1.15);

        // More effort fits afresh, and stops once the levels are as good as their pool.
        var work = Plain.Work(workers => Assert.InRange((bounds.With(30, workers)!.Value - top) / best, 0.9, 1));
        Assert.InRange(work, usual / 4, 5 * usual);
    }

    // The climbs get no solution from this oracle, so all that the levels learn comes from the search.
    [Law(8)]
    public void Levels_are_fitted_again_to_the_sets_that_the_search_meets(Small small)
    {
        var unit = Math.Pow(100, small.Size - 2);
        var (rows, chances, plain) = RowFits.Table(small.Seed, 7, 12, 2, unit);
        var (scores, top) = (RowFits.Scores(rows, 12, 2), plain.Single.Ceiling);
        var best = Plain.Least(Flat(7, 4 * unit), 20 * unit, levels => RowFits.BoundAt(levels, scores, chances, 3));
        Instance instance = new(
            new Counted(plain.Oracle) { GivesUp = true },
            plain.Model,
            plain.Goal,
            Entries.None,
            PortfolioRules.None,
            plain.Single
        );
        var bounds = new RowBounds(instance, 3);
        double Gain(double effort)
        {
            var gain = 0.0;
            var (table, allowed) = (plain.Model.Scenarios!, effort * 2e4 * plain.Model.Scenarios!.Cells);
            var work = Plain.Work(workers =>
                gain = (bounds.ByLevels(table, effort, allowed, workers).Bound!.Value - top) / (best - top)
            );
            Assert.InRange(work, 1, 1.3 * allowed);
            return gain;
        }
        Assert.InRange(Gain(3), 0.999, 1.6);
        Assert.InRange(Gain(10), 0.999, 1.05);
    }

    [Theory]
    [InlineData(8, 20)]
    [InlineData(16, 8)]
    [InlineData(40, 8)]
    public void Where_levels_leave_a_wide_gap_the_tighter_bound_is_given(int rows, int size)
    {
        var instance = RowFits.Table(default, rows, 60, size, unit: 1).Instance;
        var (table, bound) = (instance.Model.Scenarios!, new RowBounds(instance, 2).With(1, Workers.One)!);
        var groups = RowGroups.Bound(table, instance.Oracle, 2, 0.2 * 2e4 * table.Cells, Workers.One)!.Value;
        bound.Value.AtMost(groups);
        Assert.Equal(bound.Value < groups ? "row-levels" : "row-groups", bound.By);
    }

    [Fact]
    public void Groups_serve_where_the_sets_are_too_large_to_search_or_a_value_is_negative()
    {
        string By(int size, double least)
        {
            var rows = Range(4).Select(s => Range(40).Select(e => least + (e + s) % 4));
            var problem = Problem
                .Create(Matroid.Uniform(Range(40), size).Ok(), Distribution.Scenarios(Range(40), rows).Ok())
                .Ok();
            var isSearched =
                RowBounds.SearchFor(problem.Instance.Oracle, problem.Instance.Model.Scenarios!, Meter.Unlimited)
                is not null;
            return isSearched ? "search" : new RowBounds(problem.Instance, 2).With(1, Workers.One)!.By;
        }
        Assert.Equal(
            ["search", "search", "row-groups", "row-groups"],
            new[] { By(1, 0), By(32, 0), By(33, 0), By(2, -1) }
        );
    }

    [Theory]
    [InlineData(4000, true)]
    [InlineData(5000, false)]
    public void A_search_needs_room_for_ten_million_numbers(int rows, bool fits)
    {
        static bool Searches(Family<int> family, int count, int rows, int cells, Objective objective)
        {
            var table = Distribution
                .SparseScenarios(
                    Range(count),
                    Range(rows).Select(s => Range(cells).Select(i => ((s + i) % count, 1.0 + s)))
                )
                .Ok();
            var instance = Problem.Create(family, table, objective).Ok().Instance;
            return RowBounds.SearchFor(instance.Oracle, instance.Model.Scenarios!, Meter.Unlimited) is not null;
        }
        var routes = Family.Route(Range(1400), arc => arc / 2, arc => arc / 2 + 1, 0, 700).Ok();
        Assert.Equal(fits, Searches(routes, 1400, rows, 1, Objective.Minimize));
        Assert.Equal(fits, Searches(Matroid.Uniform(Range(700), 32).Ok(), 700, rows, 70, Objective.Maximize));
    }

    [Fact]
    public void Routes_are_searched_only_if_half_the_work_covers_each_rows_shortest_paths()
    {
        var family = Family.Route(Range(20), arc => arc / 2, arc => arc / 2 + 1, 0, 10).Ok();
        var rows = Range(8).Select(s => Range(20).Select(arc => 1.0 + (arc + s) % 3));
        var instance = Problem
            .Create(family, Distribution.Scenarios(Range(20), rows).Ok(), Objective.Minimize)
            .Ok()
            .Instance;
        bool Searches(double paths) =>
            RowBounds.SearchFor(instance.Oracle, instance.Model.Scenarios!, new(paths * Cost.ShortestPath(20, 0)))
                is not null;
        Assert.Equal((false, true), (Searches(12), Searches(20)));
    }
}
