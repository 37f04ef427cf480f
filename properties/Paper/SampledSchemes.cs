namespace Portfolio.Functional.Properties;

/// <summary>Contention resolution on too many elements to enumerate, where the schemes are built from draws.</summary>
public class SampledSchemes
{
    // In a group of capacity 1, an element is kept exactly when none before it is sampled, so the rates need no draws.
    // Each scheme's own tolerance fails with probability 1e-6.
    [Theory]
    [InlineData(14)]
    [InlineData(80)]
    public void Schemes_built_from_draws_reach_their_balance(int n)
    {
        var weights = Array.ConvertAll(Range(n), e => e < 2 ? n / 4.0 : 1.0);
        var matroid = Matroid.Partition(Range(n), e => e % 2, _ => 1).Ok();
        var point = FractionalPoint.Create(matroid, e => 0.9 * weights[e] / (weights.Sum() / 2), 0.9).Ok();
        var (span, mixture) = (Contention.SpanOrder(point, new(1)), Contention.MixtureOfOrders(point, new(1), 600));
        Assert.Equal(2 * Math.Sqrt(Math.Log((n + 1) / 1e-6) / (2 * 600 * 32)), mixture.Tolerance, 1e-12);
        Assert.Equal(
            2 * Math.Sqrt(Math.Log(2.0 * n * n / 1e-6) / (2 * 10_000 * (1 - point.Coordinate(0)))),
            span.Tolerance,
            0.002
        );
        foreach (var scheme in new[] { span, mixture })
        {
            var rates = Array.ConvertAll(Range(n), e =>
                ((OrderScheme)scheme.Scheme).Orders.Average(order =>
                    order
                        .TakeWhile(f => f != e)
                        .Where(f => f % 2 == e % 2)
                        .Aggregate(1.0, (free, f) => free * (1 - point.Coordinate(f)))
                )
            );
            (scheme.Balance - scheme.Tolerance).AtMost(rates.Min());
        }
        // A heavy element is the least likely to be spanned, since it does not count against itself.
        Assert.Equal(
            [0, 1],
            ((OrderScheme)span.Scheme).Orders[0].GroupBy(e => e % 2).Select(group => group.Last()).Order()
        );
    }

    // An edge under many two-edge detours is nearly always spanned, so greedy in a random order seldom keeps it. Given an
    // order, it is kept exactly when no detour before it is whole. Each scheme's own tolerance fails with probability 1e-6.
    [Fact]
    public void An_edge_under_many_detours_keeps_its_balance()
    {
        const int Detours = 20,
            Direct = 2 * Detours;
        var graph = Matroid.Graphic(Range(Direct + 1), e => e % 2, e => e == Direct ? 1 : 2 + e / 2).Ok();
        var point = FractionalPoint.Create(graph, e => e == Direct ? 0.01 : 0.25, 0.5).Ok();
        static double Kept(int[] order) =>
            Math.Pow(
                1 - 0.25 * 0.25,
                order.TakeWhile(e => e != Direct).CountBy(e => e / 2).Count(detour => detour.Value == 2)
            );
        foreach (
            var scheme in new[]
            {
                GreedyOrders.BySpan(point.Point, 2000, new(1)),
                GreedyOrders.Mixed(point.Point, 300, 32, new(1)),
            }
        )
        {
            Kept(Range(Direct + 1)).AtMost(scheme.Balance - scheme.Tolerance);
            (scheme.Balance - scheme.Tolerance).AtMost(scheme.Orders.Average(Kept));
        }
    }

    // The same graph at the full rate, where a random order all but starves the direct edge. The tolerance fails with probability 1e-6.
    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(1500)]
    public void The_methods_scheme_keeps_a_quarter_at_any_size(int detours)
    {
        var direct = 2 * detours;
        var graph = Matroid.Graphic(Range(direct + 1), e => e % 2, e => e == direct ? 1 : 2 + e / 2).Ok();
        double[] x = [.. Flat(direct, 0.5), 0.01];
        var point = new FractionalPoint<int>(graph.Ground, new(graph.Independence, Range(direct + 1), x, 1));
        var scheme = Contention.Balanced(point, new(1));
        0.25.AtMost(scheme.Balance - scheme.Tolerance);

        // Given an order, an edge is lost only if it would close a route after another route is whole.
        var (orders, kept) = (((OrderScheme)scheme.Scheme).Orders, new double[direct + 1]);
        foreach (var order in orders)
        {
            var (apart, begun) = (1.0, new HashSet<int>());
            foreach (var e in order)
            {
                var closes =
                    e == direct ? 1
                    : begun.Add(e / 2) ? 0
                    : 0.5;
                kept[e] += (1 - closes * (1 - apart)) / orders.Length;
                apart *= 1 - closes * x[e];
            }
        }
        (scheme.Balance - scheme.Tolerance).AtMost(kept.Min());
    }

    // Two bundles of parallel edges are spanned too often to be placed with their detours: ten heavy edges 68% of the time,
    // and 170 light ones 79%. Without the detours the heavy ones are the likelier to be spanned, and so belong first. Each
    // comparison has a margin of over six standard errors, so a false alarm has probability under 1e-5.
    [Fact]
    public void The_span_order_holds_back_unsafe_elements_when_it_places_many_at_a_time()
    {
        IEnumerable<(int From, int To, double X)> Bundle(int first, int edges, double x, int detours) =>
            Range(edges)
                .Select(_ => (first, first + 1, x))
                .Concat(Range(2 * detours).Select(e => (first + e % 2, first + 2 + e / 2, 0.25)));
        (int From, int To, double X)[] all = [.. Bundle(0, 10, 0.04, 12), .. Bundle(100, 170, 1e-5, 24)];
        var graph = Matroid.Graphic(Range(all.Length), e => all[e].From, e => all[e].To).Ok();
        var point = new PolytopePoint(graph.Independence, Range(all.Length), [.. all.Select(edge => edge.X)], 0.5);
        var bundles = GreedyOrders.BySpan(point, 1500, new(1)).Orders[0].Where(e => all[e].X < 0.25);
        Assert.Equal(0.04, all[bundles.First()].X);
    }

    [Theory]
    [InlineData(12, 32, true)]
    [InlineData(13, 32, false)]
    [InlineData(3, 8, true)]
    [InlineData(4, 8, false)]
    public void A_scheme_has_no_tolerance_only_if_it_could_afford_every_sample(int n, int draws, bool exact)
    {
        var point = FractionalPoint.Create(Matroid.Uniform(Range(n), 1).Ok(), _ => 1.0 / 16).Ok().Point;
        Assert.Equal(exact, GreedyOrders.Mixed(point, 1, draws, default).Tolerance == 0);
        Assert.Equal(exact, GreedyOrders.BySpan(point, draws, default).Tolerance == 0);
    }

    // One at a time, the order would take half of n² tests for each draw.
    [Fact]
    public void The_span_order_places_safe_elements_many_at_a_time()
    {
        const int Count = 300,
            Draws = 8;
        var tests = 0;
        var free = new TestedMatroid(Count, _ => ++tests > 0, "free");
        var scheme = GreedyOrders.BySpan(new(free, Range(Count), Flat(Count, 0.01), 0.01), Draws, default);
        Assert.Equal(Range(Count), scheme.Orders[0].Order());
        Assert.InRange(tests, Count * Draws, Count * Count * Draws / 20);
    }
}
