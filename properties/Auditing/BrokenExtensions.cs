using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Properties;

/// <summary>Each law fails on an extension that breaks it, and says why on a small case.</summary>
public class BrokenExtensions
{
    /// <summary>Whether these edges of a path, numbered along it, share no vertex. Matchings are not a matroid.</summary>
    public static bool IsMatching(IReadOnlyList<int> edges) => !edges.Any(edge => edges.Contains(edge + 1));

    /// <summary>Fills a knapsack of size 10 by value for cost, which is not exact.</summary>
    public static IEnumerable<int> GreedyKnapsack(Func<int, double> weight)
    {
        var room = 10;
        foreach (
            var item in Range(3).Where(item => weight(item) > 0).OrderByDescending(item => weight(item) / Size(item))
        )
        {
            if (Size(item) > room)
                continue;
            room -= Size(item);
            yield return item;
        }
    }

    [Fact]
    public void A_test_that_is_no_matroids_shrinks_to_the_fewest_elements()
    {
        Assert.Matches(
            @"\{\d+\} and the larger \{\d+, \d+\} are independent, but no element",
            Words(Laws.Matroid(Range(20), IsMatching))
        );
        Assert.Matches(
            @"\{\d, \d\} is independent, but its subset \{\d\} is not",
            Words(Laws.Matroid(Range(6), set => set.Count != 1))
        );
        Assert.Contains("The empty set", Words(Laws.Matroid(Range(6), set => set.Count > 0)));
    }

    [Fact]
    public void An_oracle_that_is_inexact_infeasible_or_impure_is_caught()
    {
        static bool Fits(IReadOnlyList<int> items) => items.Sum(Size) <= 10;
        Assert.Matches(
            @"gives \{.*\} of weight [\d.]+, but \{.*\} is feasible",
            Words(Laws.Oracle(Range(3), GreedyKnapsack, Fits))
        );
        Assert.Contains(
            "0: 0.5, 1: 0.5, 2: 0, the oracle gives {0, 1}, which is not feasible",
            Words(
                Laws.Oracle(
                    Range(3),
                    weight => Range(2).Where(e => weight(e) > 0),
                    set => set.Count < 2 && !set.Contains(2)
                )
            )
        );
        Assert.Contains("not one of the elements", Words(Laws.Oracle(Range(3), _ => [7], _ => true)));
        Assert.Contains(
            "has weight 0.5",
            Words(Laws.Oracle(Range(2), weight => Range(2).Where(e => (int)weight(e) > 0), _ => true))
        );
        var calls = 0;
        Assert.Contains("pure function", Words(Laws.Oracle(Range(3), _ => [calls++ % 3], _ => true)));

        // It takes three elements even when they do harm.
        Assert.Contains(
            "is feasible and has weight",
            Words(Laws.Oracle(Range(40), weight => Range(40).OrderByDescending(weight).Take(3), set => set.Count <= 4))
        );
        Assert.Contains(
            "is feasible and has weight 0",
            Words(
                Laws.NonNegativeOracle(
                    Range(3),
                    Sense.Minimize,
                    weight => [Range(3).MaxBy(weight)],
                    set => set.Count == 1
                )
            )
        );
    }

    [Fact]
    public void A_sampler_or_a_score_that_is_faulty_or_impure_is_caught()
    {
        Assert.Contains("Under seed 0, the sampler gives 1 values for 2 elements", Words(Laws.Sampler("ab", _ => [1])));
        Assert.Contains("NaN for b", Words(Laws.Sampler("ab", seed => [1, Math.Sqrt(seed.Normal(0))])));
        var calls = 0.0;
        Assert.Contains("from the seed", Words(Laws.Sampler("a", _ => [calls++])));
        var buffer = new double[1];
        Assert.Contains("share its memory", Words(Laws.Sampler("a", seed =>
                {
                    buffer[0] = seed.Uniform(0);
                    return buffer;
                })));

        var numbers = ArbMap.Default.ArbFor<int>();
        Assert.Contains("The score of 0 in 0 is NaN", Words(Laws.Score(numbers, numbers, (a, b) => (double)a / b)));
        Assert.Contains(
            "leaves its arguments alone",
            Words(Laws.Score(Arb.From(Gen.Fresh(() => new int[1])), numbers, (loads, _) => ++loads[0]))
        );
    }

    [Fact]
    public void A_scheme_that_is_dependent_boastful_or_not_monotone_is_caught()
    {
        static string Of(Func<Matroid<int>, Solution<int>, IEnumerable<int>> resolve, double balance) =>
            Words(
                Laws.Scheme(point =>
                    Contention.FromFunction(point, (sample, _) => resolve(point.Matroid, sample), balance)
                )
            );
        Assert.Contains("keeps {0, 1}, which is not independent", Of((_, sample) => sample, 0));
        Assert.Contains("not part of it", Of((matroid, _) => matroid.Greedy(matroid.Elements), 0));
        Assert.Contains(
            "claims a balance of 0.9, but keeps element",
            Of((matroid, sample) => matroid.Greedy(sample), 0.9)
        );
        Assert.Contains(
            "not monotone: it keeps element 0 with chance 0 from {0}, and 1 from the larger {0, 1}",
            Of((matroid, sample) => sample.Count > 1 ? matroid.Greedy(sample) : [], 0)
        );
    }

    [Fact]
    public void The_papers_invariants_fail_on_matchings()
    {
        var matchings = Matroid.FromIndependence(Range(5), IsMatching).Ok();
        Assert.Contains("and heavier", Words(Laws.PrefixMonotonicity(matchings)));
        Assert.Contains("likelier than the greedy base", Words(Laws.StochasticDominance(matchings)));
        Assert.Contains("adds no rank to", Words(Laws.Submodularity(matchings)));
    }

    [Fact]
    public void A_problem_shrinks_to_one_element_and_prints_in_words()
    {
        var words = Words(Prop.ForAll(Arbitraries.Problems(), small => small.Optimum() == 0));
        Assert.Contains("k = 1, on at most 1 of 1 elements, with", words);
    }

    private static int Size(int item) => item == 0 ? 6 : 5;

    private static ContentionScheme<T> InFixedOrder<T>(FractionalPoint<T> point, Func<T, int> place)
        where T : notnull =>
        Contention.FromFunction(point, (sample, _) => point.Matroid.Greedy(sample.OrderBy(place)), 0.15);

    // Behind an element of chance 100/101, the true balance is 1/101.
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Greedy_in_a_fixed_order_is_caught_whatever_the_seed(int direction) =>
        Assert.All(Range(10), seed =>
            Assert.Matches(
                @"claims a balance of 0\.15, but keeps element \d in only 0\.0[0-4]",
                Assert
                    .ThrowsAny<Exception>(() =>
                        Laws.Scheme(point => InFixedOrder(point, e => direction * e))
                            .Check(Config.QuickThrowOnFailure.WithReplay((ulong)seed, 12345))
                    )
                    .Message
            )
        );

    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    public void It_is_caught_at_a_point_of_ones_own(int count)
    {
        var names = Array.ConvertAll(Range(count), e => $"e{e}");
        var point = FractionalPoint.Create(Matroid.Uniform(names, 1).Ok(), name => name == "e0" ? 0.98 : 0.001).Ok();
        Assert.Matches(
            @"At point 0: The scheme claims a balance of 0\.15, but keeps element e\d+ in only 0\.0[12]",
            Words(Laws.Scheme(at => InFixedOrder(at, name => Array.IndexOf(names, name)), [point]))
        );
    }

    [Fact]
    public void A_filter_that_strays_shrinks_forgets_or_changes_is_caught()
    {
        var calls = 0;
        Assert.Contains("not one of the elements", Words(Laws.Filter((matroid, _) => [matroid.Elements.Append(9)])));
        Assert.Contains("does not hold the prefix before it", Words(Laws.Filter(Filtering.DisjointBases)));
        Assert.Contains("as heavy as", Words(Laws.Filter((matroid, p) => [matroid.Elements.Where(e => p(e) > 0.5)])));
        Assert.Contains(
            "pure function",
            Words(Laws.Filter((matroid, _) => Enumerable.Repeat(matroid.Elements, ++calls)))
        );
    }

    [Fact]
    public void A_mixer_that_strays_miscounts_favours_or_changes_is_caught()
    {
        ulong calls = 0;
        Assert.Contains(
            "outside the prefix",
            Words(Laws.Mixer((prefix, k, _) => Enumerable.Repeat(prefix.Matroid.Elements.Append(9), k)))
        );
        Assert.Contains("is not k = ", Words(Laws.Mixer((prefix, k, seed) => Mixing.ByCoins(prefix, k + 1, seed))));
        Assert.Contains(
            "in 1 of its samples, where the point allows 0.",
            Words(Laws.Mixer((prefix, k, _) => Enumerable.Repeat(prefix.Elements.Take(1), k)))
        );
        Assert.Contains(
            "randomness from the seed",
            Words(Laws.Mixer((prefix, k, _) => Mixing.ByCoins(prefix, k, new(++calls))))
        );
    }

    [Fact]
    public void Moves_that_stray_grow_or_change_are_caught()
    {
        var calls = 0;
        static string Of(Func<Solution<int>, Seed, IEnumerable<int>> move) =>
            Words(Laws.Moves(Matroid.Uniform(Range(9), 3).Ok(), move, set => set.Count <= 3));
        Assert.Contains("not one of the elements", Of((_, _) => [9]));
        Assert.Contains("not feasible", Of((set, seed) => set.Append((int)(9 * seed.Uniform(0)))));
        Assert.Contains("randomness from the seed", Of((_, _) => [++calls % 9]));
    }

    [Fact]
    public void A_utility_that_falls_overflows_or_changes_is_caught()
    {
        var calls = 0;
        Assert.Contains("never fall", Words(Laws.Utility(score => score - score * score / 19, Sense.Maximize, 0, 10)));
        Assert.Contains("never fall", Words(Laws.Utility(Math.Sqrt, Sense.Minimize, 0, 10)));
        Assert.Contains("The utility of 0 is -Infinity", Words(Laws.Utility(Math.Log, Sense.Maximize, 0, 10)));
        Assert.Contains("pure function", Words(Laws.Utility(_ => ++calls, Sense.Maximize, 0, 10)));
    }

    private static string Words(Property law) =>
        Assert.ThrowsAny<Exception>(() => law.Check(Config.QuickThrowOnFailure.WithReplay(20250107, 12345))).Message;
}
