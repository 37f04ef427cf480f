namespace Portfolio.Functional.Properties;

/// <summary>The state, the search and the bound on explicit tables, against plain loops and enumeration.</summary>
public class Tables
{
    // Whole numbers of both signs with many ties, or real numbers with none; even weights, or uneven with some zeros.
    private sealed record Case(double[][] Columns, double[] Weights, double[]? Kept, int K)
    {
        public static Case Of(Small small, int columns = 11)
        {
            var (seed, rows) = (small.Seed, 9 + 2 * small.Items.Length);
            double Cell(int column, int row) =>
                small.Size % 2 == 0
                    ? Math.Floor(7 * seed.Split(column).Uniform(row)) - 4
                    : seed.Split(column).Normal(row);
            double[] Column(int column) => Array.ConvertAll(Range(rows), row => Cell(column, row));
            var weights = Array.ConvertAll(Range(rows), row => small.Items[0].A < 2 ? 1.0 : (row + 1) % 4);
            return new(
                Array.ConvertAll(Range(columns), Column),
                Array.ConvertAll(weights, weight => weight / weights.Sum()),
                small.Items[0].B == 0 ? Column(-1) : null,
                small.K + small.Size
            );
        }

        public WorthTable Table() => new(Weights, Columns, Kept);

        public double Value(IEnumerable<double[]> chosen, double cap = double.PositiveInfinity) =>
            Range(Weights.Length)
                .Sum(row => Weights[row] * Math.Min(cap, chosen.Append(Kept).Max(column => column?[row])!.Value));

        public double Value(int[] chosen, double cap = double.PositiveInfinity) =>
            Value(chosen.Select(column => Columns[column]), cap);

        public double Optimum(Func<int[], bool>? allowed = null) =>
            Range(1 << Columns.Length)
                .Where(set => int.PopCount(set) == K)
                .Select(Members)
                .Where(allowed ?? (_ => true))
                .Max(set => Value(set));
    }

    // Only even columns may go in the first place, so some gains that a sweep meets cannot be taken.
    [Law(20)]
    public void A_descent_by_sweeps_ends_where_no_allowed_swap_gains(Small small)
    {
        var table = Case.Of(small, columns: 150);
        var state = new SweepingTableState(table.Table(), Range(table.K), Meter.Unlimited, double.PositiveInfinity);
        static bool Allows(int place, int column) => place > 0 || column % 2 == 0;

        new TableDescent(state, (place, _, _) => column => Allows(place, column)).Complete();

        var chosen = state.Chosen();
        Assert.Equal(table.Value(chosen), state.Value, 1e-9);
        foreach (var place in Range(table.K))
        foreach (var column in Range(150).Where(column => Allows(place, column)))
            table.Value([.. chosen[..place], column, .. chosen[(place + 1)..]]).AtMost(state.Value, 1e-9);
    }

    // The table has more columns than a row's first ranking, and gains more between the two states.
    [Law(40)]
    public void A_states_gains_are_the_recomputed_differences(Small small)
    {
        var (whole, rng) = (Case.Of(small, columns: 90), new Rng(small.Seed));
        var cap = small.K == 2 ? 1 : double.PositiveInfinity;
        var table = (whole with { Columns = whole.Columns[..70] }).Table();
        foreach (var stage in Range(2))
        {
            foreach (var column in whole.Columns[table.Columns..(stage == 0 ? 70 : 90)])
                table.Add(column);
            var start = rng.Choose(Range(table.Columns), whole.K);
            TableState state = (small.SeedValue % 3) switch
            {
                0 => new PassingTableState(table, start, Meter.Unlimited, cap),
                1 => new SweepingTableState(table, start, Meter.Unlimited, cap),
                _ => new RankedTableState(table, start, Meter.Unlimited, cap),
            };
            for (var step = 0; step < 6; step++)
            {
                var (chosen, place) = (state.Chosen(), rng.Below(whole.K));
                double Gain(int at, int column) =>
                    whole.Value([.. chosen.Select((old, i) => i == at ? column : old)], cap) - whole.Value(chosen, cap);
                Assert.Equal(whole.Value(chosen, cap), state.Value, 1e-9);
                int[] outside = [.. Range(table.Columns).Except(chosen)];
                var any = outside[rng.Below(outside.Length)];
                Assert.All(Range(whole.K), at => Assert.Equal(Gain(at, any), state.Gains(table[any])[at], 1e-9));

                foreach (var allows in new Func<int, bool>?[] { null, column => column % 2 == 0 })
                {
                    var best = outside.Where(allows ?? (_ => true)).Max(column => Gain(place, column));
                    var found = state.BestColumn(place, allows);
                    Assert.Equal(best > 1e-9 ? best : 0, found is null ? 0 : Gain(place, found.Value), 1e-9);
                }
                state.Swap(place, any);
            }
        }
    }

    [Law(60)]
    public void The_search_alone_reaches_the_optimum(Small small)
    {
        var given = Case.Of(small);
        var search = new TableSearch(given.Table(), Within(1e7), Workers.One);
        var rounds = search.Run(Range(given.K), small.Seed).ToArray();
        Assert.Equal(given.Optimum(), given.Value(rounds[^1].Best.Portfolio), 1e-9);
        Assert.Equal((given.K, 1), (rounds[^1].Best.Portfolio.Distinct().Count(), rounds[^1].Done));
    }

    [Law(30)]
    public void The_search_keeps_rules_and_reaches_their_optimum(Small small)
    {
        var given = Case.Of(small) with { K = small.K };
        static bool Keeps(int[] chosen) => chosen.DistinctBy(column => column % 4).Count() == chosen.Length;
        var search = new TableSearch(given.Table(), Within(1e7), Workers.One)
        {
            Rules = (place, chosen, _) => column => Keeps([.. chosen[..place], column, .. chosen[(place + 1)..]]),
        };
        var found = search.Run(Range(given.K), small.Seed).Last().Best.Portfolio;
        Assert.True(Keeps(found));
        Assert.Equal(given.Optimum(allowed: Keeps), given.Value(found), 1e-9);
    }

    [Law(100)]
    public void The_bound_never_passes_the_optimum_and_branching_finds_it(Small small)
    {
        var given = Case.Of(small);
        var optimum = given.Optimum();
        foreach (var work in new[] { 0, 3e4, 1e8 })
        {
            var relaxation = new MedianRelaxation(given.Table(), given.K, new(work), Workers.One);
            optimum.AtMost(relaxation.Bound);
            Assert.Equal(given.Value(relaxation.Known), relaxation.KnownValue, 1e-9);
            Assert.Equal(optimum, given.Value(relaxation.Optimum()), 1e-9);
        }
    }

    [Law(60)]
    public void Under_a_tail_the_search_alone_reaches_the_optimum_and_the_bound_never_passes_it(Small small)
    {
        var given = Case.Of(small, columns: 10) with { K = small.K + 1 };
        var counted = Range(given.Weights.Length).Where(row => given.Weights[row] > 0).ToArray();
        double[] Counted(double[] column) => [.. counted.Select(row => column[row])];
        double[][] kept = given.Kept is null ? [] : [Counted(given.Kept)];
        foreach (var tail in new[] { 0, 0.15, 0.6 })
        {
            var optimum = Risks.Optimum(
                [.. given.Columns.Select(Counted)],
                given.K + kept.Length,
                Counted(given.Weights),
                Objective.Maximize.WithTail(tail),
                kept
            );
            var table = new WorthTable(given.Weights, given.Columns, given.Kept, tail);
            Assert.Equal(
                optimum,
                table.Value(
                    new TableSearch(table, Within(3e7), Workers.One)
                        .Run(Range(given.K), small.Seed)
                        .Last()
                        .Best.Portfolio
                ),
                1e-9
            );

            // Many copies of each column put the proof out of reach, and leave the optimum as it is.
            var copies = new WorthTable(given.Weights, Range(40).SelectMany(_ => given.Columns), given.Kept, tail);
            var relaxation = TableRelaxation.Of(copies, given.K, new(3e6), Workers.One);
            relaxation.Tighten(new(3e6));
            optimum.AtMost(relaxation.Bound);
            relaxation = TableRelaxation.Of(table, given.K, new(0), Workers.One);
            Assert.True(relaxation.IsProvable(1e9));
            Assert.Equal(optimum, table.Value(relaxation.Optimum()), 1e-9);
        }
    }

    [Law(30)]
    public void A_descent_ends_where_no_swap_gains_and_can_be_undone(Small small)
    {
        var given = Case.Of(small, columns: 40);
        var state = TableState.Open(given.Table(), Range(given.K), Meter.Unlimited);
        var descent = new TableDescent(state);
        descent.Complete();
        var chosen = state.Chosen();
        foreach (var place in Range(given.K))
            Assert.All(Range(40), column =>
                given.Value([.. chosen[..place], column, .. chosen[(place + 1)..]]).AtMost(given.Value(chosen))
            );
        descent.Swap(0, Range(40).Except(chosen).First());
        descent.Run([0]);
        descent.Undo();
        Assert.Equal(chosen, state.Chosen());
    }

    [Law(30)]
    public void Each_kernel_gives_the_same_bits_with_and_without_vectors(Small small)
    {
        var length = 1 + small.SeedValue % 23;
        double[] Column(int stream) =>
            Array.ConvertAll(Range(length), row => Math.Round(small.Seed.Split(stream).Normal(row), small.Size));
        var (a, b, weights) = (Column(0), Column(1), Column(2));
        object Results(bool vector)
        {
            var (raised, lowered, rows) = (new double[length], b.ToArray(), new int[length]);
            TableKernel.Raise(a, b, raised, vector);
            TableKernel.Lower(a, lowered, vector);
            var above = rows[..TableKernel.RowsAbove(a, b, rows, vector)];
            Assert.Equal(Range(length).Select(row => Math.Max(a[row], b[row])), raised);
            Assert.Equal(Range(length).Select(row => Math.Min(a[row], b[row])), lowered);
            Assert.Equal(Range(length).Where(row => a[row] > b[row]), above);
            Assert.Equal(a.All(double.IsInteger), TableKernel.AreWhole(a, vector));
            Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), TableKernel.Dot(a, b, vector), 1e-9);
            return (TableKernel.Gain(a, b, weights, 0.7, vector), TableKernel.GreatestSum(a, b, 0.5, vector));
        }
        Assert.Equal(Results(false), Results(true));
    }

    // The rows of a group are copies, so a fold that split one would value a portfolio on rows that it has seen.
    [Fact]
    public void Grouped_rows_are_held_out_together()
    {
        var rows = Range(60).Select(row => Range(30).Select(e => e == row / 6 ? 1.0 : 0));
        var table = Distribution.Scenarios(Range(30), rows).Ok();
        var grouped = table.GroupedBy(Range(60).Select(row => $"family {row / 6}")).Ok();
        var family = Family.List(Range(30).Reverse().Select(e => new[] { e })).Ok();
        NewData OnNewData(Distribution<int> values) =>
            CrossValidation.Run(Problem.Create(family, values).Ok(), 10, new(1)).Ok();
        Assert.Equal((1, 60), (OnNewData(table).Value.Mean, OnNewData(table).Value.Samples));
        Assert.Equal((0, 10), (OnNewData(grouped).Value.Mean, OnNewData(grouped).Value.Samples));

        var (fitted, heldOut) = grouped.Holdout(0.3, default).Ok();
        Assert.DoesNotContain(Range(30), e => fitted.Mean(e) > 0 && heldOut.Mean(e) > 0);
        Assert.Contains("one group for each of the 60", table.GroupedBy(Range(59)).Failed().Message);
    }

    private static Schedule Within(double work) =>
        TableSearch.Full(
            new(
                [1],
                [
                    [0],
                ],
                [],
                1
            ),
            1
        ) with
        {
            Work = work,
        };
}
