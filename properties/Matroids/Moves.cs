namespace Portfolio.Functional.Properties;

public class Moves
{
    [Law(150)]
    public void A_matroids_neighbours_are_its_single_changes_best_first(Small small)
    {
        var (structure, weights, set) = (small.Matroid.Structure, small.Signed, small.Portfolio()[0]);
        var neighbours = structure.Neighbours(set, weights, 200, new(small.Seed)).ToArray();
        var expected = small.IndependentSets.Where(other =>
            other != Mask(set) && int.PopCount(other & ~Mask(set)) <= 1 && int.PopCount(Mask(set) & ~other) <= 1
        );
        Assert.Equal(expected, neighbours.Select(Mask).Order());
        var totals = Array.ConvertAll(neighbours, neighbour => neighbour.Sum(e => weights[e]));
        Assert.Equal(totals.OrderDescending(), totals);
        Assert.Equal(
            totals.Take(1),
            structure.Neighbours(set, weights, 4, new(small.Seed)).Take(1).Select(neighbour => neighbour.Sum(e => weights[e]))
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
            var steered = small.With(payoffs, objective).Lock(Members(locked)).Bind(problem => problem.Ban(Members(banned)));
            Assert.Equal(allowed.Length > 0, steered.IsRight);
            if (allowed.Length == 0)
                continue;
            var full = steered.Ok().Distribution.CanBeNegative
                ? allowed
                : Array.FindAll(allowed, set => int.PopCount(set) == allowed.Max(int.PopCount));
            var structure = steered.Ok().Instance.Structure;
            Assert.Equal(full, structure.Enumerate().Select(Mask).Order());
            Assert.All(structure.Neighbours(Members(full[0]), small.Signed, 16, new(small.Seed)), neighbour =>
                Assert.Contains(Mask(neighbour), full)
            );
        }
    }
}
