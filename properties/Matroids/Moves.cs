namespace Portfolio.Functional.Properties;

public class Moves
{
    [Law(150)]
    public void A_matroids_neighbours_are_its_single_changes_best_first(Small small)
    {
        var (oracle, weights, set) = (small.Matroid.Oracle, small.Signed, small.Portfolio()[0]);
        var neighbours = oracle.Neighbours(set, new(weights), 200, new(small.Seed), Meter.Unlimited).ToArray();
        var expected = small.IndependentSets.Where(other =>
            other != Mask(set) && int.PopCount(other & ~Mask(set)) <= 1 && int.PopCount(Mask(set) & ~other) <= 1
        );
        Assert.Equal(expected, neighbours.Select(Mask).Order());
        var totals = Array.ConvertAll(neighbours, neighbour => neighbour.Sum(e => weights[e]));
        Assert.Equal(totals.OrderDescending(), totals);
        Assert.Equal(
            totals.Take(1),
            oracle
                .Neighbours(set, new(weights), 4, new(small.Seed), Meter.Unlimited)
                .Take(1)
                .Select(neighbour => neighbour.Sum(e => weights[e]))
        );
    }

    // Element 0 is far the worst, so the best moves would all drop it. It gets a quarter of them, or a fair share plus one.
    [Theory]
    [InlineData(20, 16, 4)]
    [InlineData(3, 8, 3)]
    [InlineData(1, 8, 5)]
    public void Neighbours_do_not_all_drop_the_same_element(int rank, int wanted, int dropping)
    {
        var oracle = Matroid.Uniform(Range(60), rank).Ok().Bases().Oracle;
        var neighbours = oracle
            .Neighbours(Range(rank), new([-100, .. Flat(59, 1)]), wanted, new(default), Meter.Unlimited)
            .ToArray();
        Assert.Equal(dropping, neighbours.Count(neighbour => !neighbour.Contains(0)));
    }

    // Budgets divide by these estimates. Their sizes are tuned by benchmarks, and only their direction is held here.
    [Fact]
    public void Work_estimates_grow_with_the_elements_the_rank_and_the_moves_wanted()
    {
        static (double Oracle, double Moves) Costs(int count, int rank, int wanted)
        {
            var oracle = Matroid.Uniform(Range(count), rank).Ok().Oracle;
            var (solving, moving) = (Meter.Unlimited, Meter.Unlimited);
            var best = oracle.Solve(new(Flat(count, 1)), solving).Solution!;
            Assert.NotEmpty(oracle.Neighbours(best, new(Flat(count, 1)), wanted, new(default), moving));
            return (solving.Spent, moving.Spent);
        }
        var (oracle, moves) = Costs(1000, 2, 4);
        Assert.True(0 < oracle && oracle < moves && moves < Costs(1000, 2, 8).Moves);
        Assert.All([Costs(2000, 2, 4), Costs(1000, 4, 4)], larger =>
            Assert.True(larger.Oracle > oracle && larger.Moves > moves)
        );
    }

    [Law(200)]
    public void Locks_and_bans_leave_exactly_the_solutions_that_respect_them(Small small)
    {
        var (locked, banned) = (small.Subset(0) & small.Subset(1), small.Subset(2) & ~small.Subset(1));
        foreach (
            var (payoffs, objective) in new[]
            {
                (null, Objective.Maximize),
                (small.Signed, Objective.Maximize),
                (null, Objective.Minimize),
            }
        )
        {
            int[] allowed =
            [
                .. (objective == Objective.Minimize ? small.BaseSets.Select(Mask) : small.IndependentSets).Where(set =>
                    Within(locked, set) && (set & banned) == 0
                ),
            ];
            var steered = small
                .With(payoffs, objective)
                .Lock(Members(locked))
                .Bind(problem => problem.Ban(Members(banned)));
            Assert.Equal(allowed.Length > 0, steered.IsRight);
            if (allowed.Length == 0)
                continue;
            var full = steered.Ok().Distribution.CanBeNegative
                ? allowed
                : Array.FindAll(allowed, set => int.PopCount(set) == allowed.Max(int.PopCount));
            var oracle = steered.Ok().Instance.Oracle;
            Assert.Equal(full, oracle.Enumerate(Meter.Unlimited).Select(Mask).Order());
            Assert.All(
                oracle.Neighbours(Members(full[0]), new(small.Signed), 16, new(small.Seed), Meter.Unlimited),
                neighbour => Assert.Contains(Mask(neighbour), full)
            );
        }
    }

    [Law(200)]
    public void A_querys_fixed_elements_leave_the_best_solution_that_respects_them(Small small)
    {
        var (locked, banned, weights) = (
            small.Subset(0) & small.Subset(1),
            small.Subset(2) & small.Subset(3),
            small.Signed
        );
        foreach (
            var (family, sets) in new[]
            {
                (small.Matroid, small.IndependentSets),
                (small.Matroid.Bases(), small.BaseSets.Select(Mask).ToArray()),
            }
        )
            Answers.Agree(
                family.Oracle,
                new Query(weights).Fixing(Members(locked), Members(banned)),
                sets.Where(set => Within(locked, set) && (set & banned) == 0).Select(Members)
            );
    }
}
