namespace Portfolio.Functional.Properties;

/// <summary>Entries with their own locks and bans, against a list of every way to complete them.</summary>
public class OwnLocks
{
    [Law(40)]
    public void Entries_keep_their_places_and_are_completed_for_the_best_portfolio(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 0 and < 20))
        {
            var (objective, outcomes) = (listed.Objectives[0], listed.Scenarios(small.Seed));
            int Any(int stream) => listed.Solutions[(int)(small.Seed.Uniform(stream) * listed.Solutions.Length)];

            // Two partly filled entries on either side of a kept one, and perhaps an open place after them.
            var first = (Locked: Any(1) & small.Subset(11), Banned: ~Any(1) & small.Subset(12));
            var third = (Locked: Any(3) & small.Subset(13), Banned: ~Any(3) & small.Subset(14));
            var (kept, k) = (Any(2), 3 + small.K % 2);
            int[] Fitting((int Locked, int Banned) entry) =>
                Array.FindAll(listed.Solutions, set => Within(entry.Locked, set) && (set & entry.Banned) == 0);
            var problem = listed
                .Problem(small.Seed, objective)
                .WithEntries([new(Members(first.Locked), Members(first.Banned))])
                .Bind(problem => problem.Keep([Members(kept)]))
                .Bind(problem => problem.WithEntries([new(Members(third.Locked), Members(third.Banned))]))
                .Ok();
            var optimum =
                Sign(objective)
                * (
                    from a in Fitting(first)
                    from c in Fitting(third)
                    from d in k == 4 ? listed.Solutions : [kept]
                    select Sign(objective) * Value(new[] { a, kept, c, d }.Select(Members), outcomes, objective)
                ).Max();

            var solved = Solver.Solve(problem, k, small.Seed).Ok().Portfolio;
            var searched = problem.ToCaller(Searching.Searched(problem.Instance, k, 1e7, small.Seed));
            foreach (var portfolio in new[] { solved, searched })
            {
                Assert.Contains(Mask(portfolio[0]), Fitting(first));
                Assert.Equal(kept, Mask(portfolio[1]));
                Assert.Contains(Mask(portfolio[2]), Fitting(third));
            }
            Assert.Equal(optimum, Value(solved, outcomes, objective), 1e-9);
            Assert.Equal(optimum, Value(searched, outcomes, objective), 0.01 * Math.Abs(optimum) + 1e-9);
        }
    }

    [Fact]
    public void An_entry_that_nothing_fits_is_named()
    {
        var problem = Subsets([0.5, 0.4, 0.3], 2);
        var failure = problem.WithEntries([new([0]), new([0, 1, 2]), new([1], [1])]).Failed();
        Assert.Equal(FailureKind.Infeasible, failure.Kind);
        Assert.Equal([1, 2], failure.Faults.Select(fault => fault.Index));
        Assert.Contains(
            "2 entries are given",
            Solver.Solve(problem.WithEntries([new([0]), new([1])]).Ok(), 1, default).Failed().Message
        );
    }
}
