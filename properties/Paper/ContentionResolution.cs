namespace Portfolio.Functional.Properties;

public class ContentionResolution
{
    [Law(60)]
    public void The_span_order_is_feasible_balanced_and_monotone(Small small)
    {
        var point = Point(small, 0.2 + 0.15 * small.Size);
        var scheme = Contention.SpanOrder(point, small.Seed);
        Assert.Equal((1 - point.Scale, 0), (scheme.Balance, scheme.Tolerance));
        Audit(small, point, scheme);

        // Each element is, of those up to it, the least likely to be spanned by a sample of the others.
        var (order, x, matroid) = (((OrderScheme)scheme.Scheme).Orders[0], Coordinates(small, point), small.Matroid);
        double Spanned(int e, int[] among) =>
            small.Masks.Sum(sample =>
                matroid.Span(among.Where(f => f != e && (sample >> f & 1) == 1)).Contains(e) ? Chance(sample, x) : 0
            );
        Assert.All(Range(order.Length), i =>
            Spanned(order[i], order[..(i + 1)]).AtMost(order[..(i + 1)].Min(e => Spanned(e, order[..(i + 1)])))
        );
    }

    [Law(40)]
    public void The_mixture_of_orders_is_feasible_balanced_and_monotone(Small small)
    {
        var point = Point(small, small.Size % 2 == 0 ? 1 : 0.5);
        var scheme = Contention.MixtureOfOrders(point, small.Seed, 200);
        var support = Math.Max(1, small.Elements.Count(e => point.Coordinate(e) > 0));
        Assert.Equal(
            (1 - Math.Exp(-point.Scale)) / point.Scale - Math.Sqrt(Math.Log(support) / 400),
            scheme.Balance,
            1e-12
        );
        Assert.Equal(0, scheme.Tolerance);
        Audit(small, point, scheme);
    }

    // The balance is proved for this rule at this rate, and a run that happens to reach it shows neither.
    [Law(40)]
    public void Each_order_of_the_mixture_is_by_Hedges_weight_over_x(Small small)
    {
        const int Rounds = 6;
        var (point, matroid) = (Point(small, 1), small.Matroid);
        var (x, kept) = (Coordinates(small, point), new double[small.Items.Length]);
        foreach (var order in ((OrderScheme)Contention.MixtureOfOrders(point, small.Seed, Rounds).Scheme).Orders)
        {
            var rate = Math.Sqrt(8 * Math.Log(order.Length) / Rounds);
            var priorities = Array.ConvertAll(order, e => Math.Log(Math.Exp(-rate * kept[e]) / x[e]));
            Assert.All(Range(order.Length).Skip(1), i => priorities[i].AtMost(priorities[i - 1]));
            foreach (var sample in small.Masks)
            foreach (var e in matroid.Greedy(order.Where(e => (sample >> e & 1) == 1)))
                kept[e] += Chance(sample, x) / x[e];
        }
    }

    [Law(60)]
    public void The_optimal_scheme_is_feasible_balanced_and_monotone(Small any)
    {
        var small = any.As(any.K == 2 ? Shape.Partition : Shape.Uniform);
        var point = Point(small, 1);
        Audit(small, point, Contention.Optimal(point).Ok());
    }

    [Theory]
    [InlineData(2, 1, 0.75)]
    [InlineData(3, 1, 19.0 / 27)]
    [InlineData(4, 2, 0.8125)]
    [InlineData(5, 3, 0.86176)]
    [InlineData(3, 3, 1)]
    public void The_optimal_balance_is_met_exactly_at_the_even_point(int n, int r, double published)
    {
        var point = FractionalPoint.Create(Matroid.Uniform(Range(n), r).Ok(), _ => (double)r / n).Ok();
        var scheme = Contention.Optimal(point).Ok();
        Assert.Equal(published, scheme.Balance, 1e-12);
        Assert.Equal(
            published,
            Counts(Flat(n, (double)r / n)).Select((mass, size) => mass * Math.Min(size, r)).Sum() / r,
            1e-12
        );
    }

    // The polytope test lets a coordinate below its precision pass, even on an element that can never be kept.
    [Fact]
    public void The_optimal_balance_is_zero_when_a_loop_may_be_sampled() =>
        Assert.Equal(
            0,
            Contention.Optimal(FractionalPoint.Create(Matroid.Uniform([0], 0).Ok(), _ => 1e-15).Ok()).Ok().Balance
        );

    // Hoeffding's bound: a false alarm has probability under 1e-9 for each element.
    [Law(20)]
    public void Resolving_keeps_each_element_as_often_as_the_audit_assumes(Small any)
    {
        const int Runs = 3000;
        var small = any with { Shape = Shape.Uniform, Size = any.K };
        var point = Point(small, 1);
        foreach (
            var scheme in new[] { Contention.Optimal(point).Ok(), Contention.MixtureOfOrders(point, small.Seed, 20) }
        )
        {
            var kept = Mixing.Repeat(Runs, seed => scheme.Resolve(small.Elements, seed), small.Seed);
            Assert.All(Keeps(small, point, scheme, small.Everything).Index(), e =>
                Assert.Equal(e.Item, kept.Count(set => set.Contains(e.Index)) / (double)Runs, Math.Sqrt(11.0 / Runs))
            );
        }
    }

    [Fact]
    public void What_does_not_apply_is_refused()
    {
        var triangle = Matroid.Graphic(Range(3), e => e, e => (e + 1) % 3).Ok();
        var point = FractionalPoint.Create(triangle, _ => 0.5).Ok();
        Assert.Equal(FailureKind.NotApplicable, Contention.Optimal(point).Failed().Kind);
        Assert.Throws<ArgumentOutOfRangeException>(() => Contention.MixtureOfOrders(point, default, 0));
        Assert.Contains("has rank 2 and sums to 2.1", FractionalPoint.Create(triangle, _ => 0.7).Failed().Message);
        Assert.Contains("outside the polytope", FractionalPoint.Create(triangle, _ => 0.5, 0.7).Failed().Message);
        Assert.All([0, 1.5], scale =>
            Assert.Equal(
                "scale",
                Assert.Single(FractionalPoint.Create(triangle, _ => 0.5, scale).Failed().Faults).Field
            )
        );
        Assert.Equal(Contention.SpanOrder(point, default), Contention.SpanOrder(point, new(1)));
        Assert.NotEqual(Contention.SpanOrder(point, default), Contention.MixtureOfOrders(point, default));
        Assert.NotEqual(point, FractionalPoint.Create(triangle, _ => 0.4).Ok());
    }

    // An uneven average of bases, scaled.
    private static FractionalPoint<int> Point(Small small, double scale)
    {
        var bases = small.BaseSets;
        var weights = Array.ConvertAll(Range(bases.Length), i => Math.Pow(small.Seed.Uniform(i), 3));
        return FractionalPoint
            .Create(
                small.Matroid,
                e =>
                    scale
                    * Math.Min(
                        1,
                        Range(bases.Length).Where(i => bases[i].Contains(e)).Sum(i => weights[i]) / weights.Sum()
                    ),
                scale
            )
            .Ok();
    }

    private static double[] Coordinates(Small small, FractionalPoint<int> point) =>
        Array.ConvertAll(small.Elements, point.Coordinate);

    private static void Audit(Small small, FractionalPoint<int> point, ContentionScheme<int> scheme)
    {
        var (x, keeps) = (
            Coordinates(small, point),
            Array.ConvertAll(small.Masks, sample => Keeps(small, point, scheme, sample))
        );
        foreach (var sample in small.Masks)
        {
            var kept = Mask(scheme.Resolve(Members(sample), small.Seed.Split(sample)));
            Assert.True(Within(kept, sample) && small.IsIndependent(kept));
            foreach (var e in Members(sample))
            foreach (var f in small.Elements)
                keeps[sample | (1 << f)][e].AtMost(keeps[sample][e]);
        }
        Assert.All(small.Elements, e =>
            (scheme.Balance * x[e]).AtMost(small.Masks.Sum(sample => Chance(sample, x) * keeps[sample][e]))
        );
    }

    // The exact chance that each element is kept from this sample.
    private static double[] Keeps(Small small, FractionalPoint<int> point, ContentionScheme<int> scheme, int sample)
    {
        var keeps = new double[small.Items.Length];
        if (scheme.Scheme is OrderScheme ordered)
        {
            var matroid = small.Matroid;
            foreach (var (order, count) in ordered.Orders.CountBy(order => order, Sets.Comparer))
            foreach (var e in matroid.Greedy(order.Where(e => (sample >> e & 1) == 1)))
                keeps[e] += (double)count / ordered.Orders.Length;
            return keeps;
        }
        foreach (
            var part in Members(sample)
                .Where(e => point.Coordinate(e) > 0)
                .GroupBy(e => small.Shape == Shape.Uniform ? 0 : small.Items[e].A)
                .Select(Mask)
        )
        {
            var choices = small
                .IndependentSets.Where(set => Within(set, part))
                .GroupBy(int.PopCount)
                .MaxBy(sets => sets.Key)!
                .ToArray();
            foreach (var kept in choices)
            foreach (var e in Members(kept))
                keeps[e] +=
                    (
                        kept == part
                            ? 1
                            : ((PartitionScheme)scheme.Scheme).Preference(Members(kept), Members(part & ~kept))
                    ) / choices.Length;
        }
        return keeps;
    }
}
