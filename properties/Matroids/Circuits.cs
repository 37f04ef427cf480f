using System.Numerics;

namespace Portfolio.Functional.Properties;

/// <summary>Growers keep bases, inverses and circuits from one question to the next. Here each answer meets the plain definition.</summary>
public class Circuits
{
    [Law(300)]
    public void Every_matroid_and_those_derived_from_it_answer_as_their_rank_functions_do(Small small)
    {
        var rng = new Rng(small.Seed);
        var independent = small.IndependentSets;
        var ranks = Array.ConvertAll(small.Masks, set =>
            independent.Where(part => Within(part, set)).Max(int.PopCount)
        );
        var plain = new Plain(small.Matroid, set => ranks[Mask(set)]);
        for (var depth = 0; depth < 4; depth++, plain = plain.Derived(rng))
            plain.Check(rng, steps: 12);
    }

    // The lengths cross the ends of words and of blocks, and exceed the rank.
    [Theory]
    [InlineData(2, 90, 70, 66)]
    [InlineData(2, 24, 300, 9)]
    [InlineData(3, 30, 13, 11)]
    [InlineData(65537, 20, 9, 9)]
    [InlineData(int.MaxValue, 20, 30, 7)]
    [InlineData(2, 5, 3, 0)]
    public void A_linear_matroid_and_its_dual_agree_with_elimination(int prime, int count, int length, int rank)
    {
        var rng = new Rng(new((ulong)count));
        var spanning = Array.ConvertAll(Range(rank), _ => Array.ConvertAll(Range(length), _ => rng.Below(prime)));
        var vectors = Array.ConvertAll(Range(count), _ =>
        {
            var factors = Array.ConvertAll(spanning, _ => rng.Chance(3.0 / rank) ? rng.Below(prime) : 0L);
            return Array.ConvertAll(Range(length), i =>
                (int)(factors.Select((f, j) => f * spanning[j][i] % prime).Sum() % prime)
            );
        });
        var plain = new Plain(Matroid.Linear(Range(count), e => vectors[e], prime).Ok(), set =>
            Rank(set.Select(e => vectors[e]), prime)
        );
        plain.Check(rng, steps: 4);
        plain.Dual().Check(rng, steps: 4);
    }

    [Fact]
    public void Binary_vectors_longer_than_a_block_agree_with_the_graph_whose_incidences_they_are()
    {
        var rng = new Rng(new(1));
        var edges = Array.ConvertAll(Range(420), _ => (From: rng.Below(300), To: rng.Below(300)));
        var graph = Matroid.Graphic(Range(420), e => edges[e].From, e => edges[e].To).Ok();
        var vectors = Matroid
            .Linear(
                Range(420),
                e => Range(300).Select(v => (v == edges[e].From ? 1 : 0) + (v == edges[e].To ? 1 : 0)),
                2
            )
            .Ok();
        Assert.True(graph.Rank > 256);
        new Plain(vectors, set => graph.RankOf(set)).Check(rng, steps: 2);
    }

    [Fact]
    public void A_users_test_is_not_asked_again_about_a_circuit_that_it_has_shown()
    {
        var (tests, basis) = (0, Range(40));
        var matroid = Matroid
            .FromIndependence(Range(120), set => ++tests > 0 && set.DistinctBy(e => e % 40).Count() == set.Count)
            .Ok();
        var grower = matroid.Independence.Start();
        for (var sweep = 0; sweep < 5; sweep++)
        {
            tests = 0;
            foreach (var dropped in basis)
            {
                grower.Reset(basis, dropped);
                Assert.Equal([dropped + 40, dropped + 80], Range(120)[40..].Where(grower.CanAdd));
            }
        }
        Assert.Equal(2 * 40, tests);
    }

    [Fact]
    public void Dear_tests_make_calls_and_moves_dearer()
    {
        static (double Call, double Moves) Costs(Matroid<int> matroid)
        {
            var meter = Meter.Unlimited;
            Assert.NotEmpty(matroid.Oracle.Neighbours(Range(30), new(Flat(60, 1)), 8, new(default), meter));
            return (matroid.Oracle.CallCost, meter.Spent);
        }
        var quick = Costs(Matroid.Partition(Range(60), e => e % 30, _ => 1).Ok());
        var linear = Matroid.Linear(Range(60), e => Range(30).Select(i => i == e % 30 ? 1 : 0), 3).Ok();
        var tested = Matroid.FromIndependence(Range(60), set => set.DistinctBy(e => e % 30).Count() == set.Count).Ok();
        Assert.All([linear, linear.Dual(), linear.Truncate(30), tested], dear =>
            Assert.True(Costs(dear) is var (call, moves) && call > quick.Call && moves > quick.Moves)
        );
    }

    private static int Rank(IEnumerable<int[]> vectors, int prime)
    {
        var rows = vectors.Select(vector => Array.ConvertAll(vector, entry => (long)entry)).ToArray();
        for (var i = 0; i < rows.Length; i++)
        {
            if (Array.FindIndex(rows[i], entry => entry != 0) is not (>= 0 and var pivot))
                continue;
            var inverse = (long)BigInteger.ModPow(rows[i][pivot], prime - 2, prime);
            foreach (var row in rows[(i + 1)..].Where(row => row[pivot] != 0))
            {
                var factor = prime - row[pivot] * inverse % prime;
                for (var j = 0; j < row.Length; j++)
                    row[j] = (row[j] + factor * rows[i][j]) % prime;
            }
        }
        return rows.Count(row => row.Any(entry => entry != 0));
    }

    // A matroid, and the rank of any of its elements from first principles.
    private sealed record Plain(Matroid<int> Matroid, Func<int[], int> RankOf)
    {
        private int[] All => [.. Matroid.Elements];

        public Plain Dual()
        {
            var whole = RankOf(All);
            return new(Matroid.Dual(), set => set.Length + RankOf([.. All.Except(set)]) - whole);
        }

        public Plain Derived(Rng rng)
        {
            var some = Array.FindAll(All, _ => rng.Chance(0.3));
            var (rest, limit) = (All.Except(some).ToArray(), rng.Below(Matroid.Rank + 1));
            return rng.Below(6) switch
            {
                0 => new(Matroid.Restrict(rest), RankOf),
                1 => new(Matroid.Contract(some), set => RankOf([.. set, .. some]) - RankOf(some)),
                2 => new(Matroid.Truncate(limit), set => Math.Min(limit, RankOf(set))),
                3 => new(Matroid.Restrict(some).DirectSum(Matroid.Restrict(rest)).Ok(), set =>
                    RankOf([.. set.Intersect(some)]) + RankOf([.. set.Intersect(rest)])
                ),
                _ => Dual(),
            };
        }

        // One grower goes through greedy passes, and through swaps from where each ends.
        public void Check(Rng rng, int steps)
        {
            var (matroid, names) = (Matroid.Independence, All);
            bool Fits(int[] set) => RankOf(names.Pick(set)) == set.Length;
            var grower = matroid.Start();
            int[] held = [];
            Assert.Equal(RankOf(names), matroid.Rank);
            for (var step = 0; step < steps; step++)
            {
                var order = rng.Choose(Range(names.Length), step % 8 == 4 ? names.Length / 2 : names.Length);
                if (step % 4 == 0)
                {
                    grower.Clear();
                    held = [];
                    foreach (var e in order)
                    {
                        var fits = Fits([.. held, e]);
                        Assert.Equal(fits, grower.TryAdd(e));
                        held = fits ? [.. held, e] : held;
                    }
                    Assert.Equal(held.Order(), matroid.Greedy(order));
                    continue;
                }
                var dropped = held.Length == 0 ? -1 : held[rng.Below(held.Length)];
                grower.Reset(held, dropped);
                held = Array.FindAll(held, e => e != dropped);
                var fitting = order.Except(held).ToLookup(e => Fits([.. held, e]));
                Assert.Equal(fitting[true], order.Except(held).Where(grower.CanAdd));
                foreach (var e in fitting[false].Take(2))
                {
                    int[] circuit = [.. held.Where(member => Fits([.. held.Except([member]), e])).Order()];
                    Assert.Equal(circuit, grower.Replaceable(held, e).Order());
                    Assert.Equal(circuit.Append(e).Order(), matroid.Circuit(held, e));
                }
                held = [.. held, .. fitting[true].Take(1)];
            }
        }
    }
}
