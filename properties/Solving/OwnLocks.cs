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

    [Law(40)]
    public void A_repair_changes_least_and_is_then_the_best_for_the_portfolio(Small small)
    {
        foreach (var listed in Listed.Of(small).Where(listed => listed.Solutions.Length is > 2 and < 20))
        {
            var (objective, outcomes) = (listed.Objectives[0], listed.Scenarios(small.Seed));
            var old = new Rng(small.Seed).Choose(listed.Solutions, 2).ToArray();
            var banned = old[0] & -old[0];
            var allowed = Array.FindAll(listed.Solutions, set => (set & banned) == 0);
            if (banned == 0 || allowed.Length == 0)
                continue;
            var plain = listed.Problem(small.Seed, objective);
            int[] Nearest(int before) =>
                allowed.Contains(before)
                    ? [before]
                    :
                    [
                        .. allowed
                            .GroupBy(set =>
                                plain.Unsteered.TakesOnlyCosts
                                    ? -int.PopCount(set & ~before)
                                    : int.PopCount(set & before)
                            )
                            .MaxBy(tied => tied.Key)!,
                    ];
            var optimum = (
                from a in Nearest(old[0])
                from b in Nearest(old[1])
                select Sign(objective) * Value(new[] { a, b }.Select(Members), outcomes, objective)
            ).Max();

            // The ban comes after the repair, and still counts.
            var problem = plain.Repair(old.Select(Members)).Bind(repaired => repaired.Ban(Members(banned))).Ok();
            var solved = Solver.Solve(problem, 2, small.Seed).Ok().Portfolio;
            var searched = problem.ToCaller(Searching.Searched(problem.Instance, 2, 1e7, small.Seed));
            foreach (var portfolio in new[] { solved, searched })
            {
                Assert.Contains(Mask(portfolio[0]), Nearest(old[0]));
                Assert.Contains(Mask(portfolio[1]), Nearest(old[1]));
                Assert.Equal(
                    optimum,
                    Sign(objective) * Value(portfolio, outcomes, objective),
                    0.01 * Math.Abs(optimum) + 1e-9
                );
            }
        }
    }

    // Slot 0 takes the even elements, slot 1 the odd ones, and slot 2 any.
    [Law(40)]
    public void An_element_in_a_given_slot_leaves_only_the_other_slots_to_fill(Small small)
    {
        var elements = Sets.All(7);
        static bool Fits(int e, string slot) => slot == "any" || slot == (e % 2 == 0 ? "even" : "odd");
        string[] slots = ["even", "odd", "any"];
        var rng = new Rng(small.Seed);
        var means = Array.ConvertAll(elements, _ => rng.Uniform());
        var held = rng.Below(elements.Length);
        var slot = rng.Chance(0.5) ? 2 : held % 2;
        var family = Family.Lineup(elements, slots, Fits, _ => 0, 0).Ok();
        var problem = Problem.Create(family, Distribution.Normal(elements, e => means[e], _ => 0.1).Ok()).Ok();
        var seated = problem.WithEntries([new Entry<int>([]).InSlots([(held, slot)])]).Ok();
        var best = (
            from even in elements
            from odd in elements
            from any in elements
            let lineup = new[] { even, odd, any }
            where even % 2 == 0 && odd % 2 == 1 && lineup.Distinct().Count() == 3 && lineup[slot] == held
            select lineup.Total(means)
        ).Max();
        var solved = Solver.Solve(seated, 1, small.Seed).Ok().Portfolio[0];
        Assert.Equal(held, solved[slot]);
        Assert.Equal(best, solved.Sum(e => means[e]), 0.01);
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
