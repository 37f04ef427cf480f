namespace Portfolio.Functional.Properties;

/// <summary>What is no matroid is found out, with a counterexample that is true.</summary>
public class AxiomChecker
{
    [Law(300)]
    public void The_checker_finds_a_true_counterexample_exactly_when_there_is_one(Small small)
    {
        int[] flipped =
        [
            small.Subset(0),
            .. small.K == 1 ? small.Masks.Where(set => Within(small.Subset(0), set)) : [],
        ];
        int[] sets =
            small.K == 1
                ? [.. small.IndependentSets.Except(flipped)]
                : [.. small.Masks.Where(set => small.IsIndependent(set) != flipped.Contains(set))];
        var found = MatroidAxioms.FindViolation(small.Elements, set => sets.Contains(Mask(set)), small.Seed);
        Assert.Equal(sets.Contains(0) && IsMatroid(sets), found.IsNone);
        found.IfSome(violation => Confirm(violation, set => sets.Contains(Mask(set))));
    }

    // Two of the 3,432 bases of a uniform matroid are taken away, and they differ by one swap.
    [Fact]
    public void The_checker_tries_every_set_of_fourteen_elements()
    {
        static bool Test(IReadOnlyList<int> set) => set.Count <= 7 && Mask(set) is not (0b0111_1111 or 0b1011_1111);
        Confirm(MatroidAxioms.FindViolation(Range(14), Test, default).ToArray().Single(), Test);
    }

    // Greedy runs on such a test can stop short of sets that they could have grown into.
    [Law(60)]
    public void A_sampled_counterexample_is_true_even_of_a_test_with_holes(Small small)
    {
        bool Test(IReadOnlyList<int> set) =>
            set.Count == 0 || (set.Count <= 2 + small.K && small.Seed.Uniform(Mask(set)) < 0.6);
        Confirm(MatroidAxioms.FindViolation(Range(16), Test, small.Seed).ToArray().Single(), Test);
    }

    [Fact]
    public void The_checker_samples_larger_sets()
    {
        Func<IReadOnlyList<int>, bool> budget = set => set.Sum() <= 30,
            noFours = set => set.Count is not 4 and < 6,
            pairsOnly = set => set.Count is 0 or 2;
        foreach (var test in new[] { budget, noFours, pairsOnly })
            Confirm(MatroidAxioms.FindViolation(Range(33), test, default).ToArray().Single(), test);
        Assert.True(
            MatroidAxioms
                .FindViolation(Range(20), set => set.CountBy(e => e % 3).All(group => group.Value <= 2), default)
                .IsNone
        );
    }

    [Law]
    public void Listed_bases_are_accepted_exactly_when_they_are_a_matroids(Small small)
    {
        int[] bases =
        [
            .. small
                .BaseSets.Select(Mask)
                .Where((_, i) => i == 0 || small.Seed.Uniform(i) < 0.7)
                .Concat(small.K == 3 ? [small.Subset(0)] : [])
                .Distinct(),
        ];
        var valid =
            bases.DistinctBy(int.PopCount).Count() == 1
            && IsMatroid(Array.FindAll(small.Masks, set => bases.Any(basis => Within(set, basis))));
        Assert.Equal(valid, Matroid.FromBases(small.Elements, bases.Select(Members)).IsRight);
    }

    private static void Confirm(AxiomViolation<int> found, Func<IReadOnlyList<int>, bool> test) =>
        Assert.True(
            found.Axiom switch
            {
                Axiom.EmptySet => !test([]),
                Axiom.Hereditary => test(found.Larger)
                    && !test(found.Smaller)
                    && !found.Smaller.Except(found.Larger).Any(),
                _ => test(found.Larger)
                    && test(found.Smaller)
                    && found.Smaller.Count < found.Larger.Count
                    && !found.Larger.Except(found.Smaller).Any(e => test([.. found.Smaller, e])),
            },
            found.ToString()
        );
}
