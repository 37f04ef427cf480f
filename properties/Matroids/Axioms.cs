namespace Portfolio.Functional.Properties;

public class Axioms
{
    [Law(200)]
    public void Every_matroid_agrees_with_its_definition_and_satisfies_the_axioms(Small small)
    {
        var (matroid, sets) = (small.Matroid, small.IndependentSets);
        Assert.Equal(sets, small.Masks.Where(set => matroid.IsIndependent(Members(set))));
        Assert.Contains(0, sets);
        Assert.True(IsMatroid(sets));
        Assert.True(MatroidAxioms.FindViolation(small.Elements, matroid.IsIndependent, small.Seed).IsNone);
    }

    [Law]
    public void Rank_span_and_the_greedy_base_agree_with_enumeration(Small small)
    {
        var (matroid, set, weights) = (small.Matroid, small.Subset(0), small.Signed);
        Assert.Equal((small.Rank(small.Everything), small.Rank(set)), (matroid.Rank, matroid.RankOf(Members(set))));
        Assert.Equal(
            small.Elements.Where(e => small.Rank(set | (1 << e)) == small.Rank(set)),
            matroid.Span(Members(set))
        );
        Assert.Equal(
            small.BaseSets.Max(basis => basis.Sum(e => weights[e])),
            matroid.GreedyBase(e => weights[e]).Sum(e => weights[e])
        );
        Assert.Equal(
            small.IndependentSets.Max(other => Members(other).Sum(e => weights[e])),
            matroid.Best(e => weights[e]).Sum(e => weights[e])
        );
        Assert.Equal(
            small.BaseSets.Select(Mask),
            small.Masks.Where(other => matroid.Bases().Check(Members(other)).IsRight)
        );
    }

    [Law]
    public void A_grower_that_is_reset_forgets_what_it_held(Small small)
    {
        var (matroid, set) = (small.Matroid.Contract(Members(small.Subset(1) & small.Subset(2))), small.Portfolio()[0]);
        var (grower, kept) = (
            matroid.Independence.Start(Range(matroid.Elements.Count).Reverse()),
            matroid.Independence.Greedy(set.Where(e => e < matroid.Elements.Count))
        );
        grower.Reset(kept, kept.FirstOrDefault());
        Assert.All(Range(matroid.Elements.Count).Except(kept.Skip(1)), e =>
            Assert.Equal(matroid.Independence.IsIndependent([.. kept.Skip(1), e]), grower.CanAdd(e))
        );
    }

    [Law]
    public void A_dependent_set_is_explained_by_a_circuit(Small small)
    {
        var matroid = small.Matroid;
        foreach (var set in small.Masks.Except(small.IndependentSets).Take(12))
        {
            var message = matroid.Check(Members(set)).Failed().Message;
            var circuit = Mask(small.Elements.Where(e => message.Contains($"'{e}'")));
            Assert.True(
                Within(circuit, set)
                    && !small.IsIndependent(circuit)
                    && Members(circuit).All(e => small.IsIndependent(circuit ^ (1 << e))),
                message
            );
            if (small.Shape == Shape.Uniform)
                Assert.Contains($"at most {small.Size} ", message);
        }
    }

    [Fact]
    public void The_Fano_plane_has_28_bases_over_two_and_29_over_three()
    {
        int Bases(int prime) =>
            Range(128)
                .Count(set =>
                    int.PopCount(set) == 3
                    && Matroid
                        .Linear(Range(7), e => Range(3).Select(row => (e + 1) >> row & 1), prime)
                        .Ok()
                        .IsIndependent(Members(set))
                );
        Assert.Equal((28, 29), (Bases(2), Bases(3)));
    }

    [Law]
    public void Three_vectors_are_independent_exactly_when_their_determinant_is_not_a_multiple_of_the_prime(Small small)
    {
        var prime = new[] { 2, 3, 7, 11, int.MaxValue }[small.Size];
        var m = Array.ConvertAll(Range(3), e =>
            Array.ConvertAll(Range(3), i => (int)(small.Seed.Bits(3 * e + i) % 9) - 4)
        );
        if (small.K == 1)
            m[2] = Array.ConvertAll(Range(3), i => 2 * m[0][i] - 3 * m[1][i]);
        var determinant = Range(3)
            .Sum(i => m[0][i] * (m[1][(i + 1) % 3] * m[2][(i + 2) % 3] - m[1][(i + 2) % 3] * m[2][(i + 1) % 3]));
        var matroid = Matroid.Linear(Range(3), e => m[e], prime).Ok();
        Assert.Equal(determinant % prime != 0, matroid.IsIndependent(Range(3)));
        Assert.Equal(
            matroid,
            Matroid.Linear(Range(3), e => m[e].Select(entry => entry < 0 ? entry + prime : entry), prime).Ok()
        );
    }

    [Fact]
    public void Bad_definitions_are_refused_with_their_place()
    {
        var three = Range(3);
        (string?, int?) Place(LanguageExt.Either<Failure, Matroid<int>> result) =>
            Assert.Single(result.Failed().Faults) is var fault ? (fault.Field, fault.Index) : default;
        Assert.Equal(("size", null), Place(Matroid.Uniform(three, -1)));
        Assert.Equal(("id", 2), Place(Matroid.Uniform([5, 6, 5], 1)));
        Assert.Equal(("capacity", null), Place(Matroid.Partition(three, _ => 0, _ => -1)));
        Assert.Equal(("limits", 1), Place(Matroid.Laminar(three, [([0, 1], 1), ([1, 2], 1)])));
        Assert.Contains("Limit 2", Matroid.Laminar(three, [([0, 1], 1), ([1, 2], 1)]).Failed().Message);
        Assert.Contains("limit 2", Matroid.Laminar(three, [([0, 1], 1), ([], -1)]).Failed().Message);
        Assert.Equal(("vector", 2), Place(Matroid.Linear(three, e => Range(1 + e / 2), 2)));
        Assert.Equal(
            [2, 3, 5, 7, 11, 13, 17, 19, 23],
            Range(27).Where(number => Matroid.Linear(three, _ => [1], number).IsRight)
        );
        Assert.Equal(("bases", null), Place(Matroid.FromBases(three, [])));
        Matroid.FromIndependence(three, _ => false).Failed();
        var uniform = Matroid.Uniform(three, 1).Ok();
        Assert.Equal(3, uniform.DirectSum(uniform).Failed().Faults.Count);
        Assert.Throws<ArgumentOutOfRangeException>(() => uniform.Truncate(-1));
        Assert.Throws<ArgumentException>(() => uniform.RankOf([7]));
    }

    [Law]
    public void Matroids_are_equal_when_their_data_is(Small small)
    {
        var (matroid, other) = (
            small.Matroid,
            small with
            {
                Items = [.. small.Items.Select(item => item with { A = item.B, B = (item.A + 1) % 4 })],
                Size = small.Size + 1,
            }
        );
        if (small.Shape != Shape.Function)
            Assert.Equal(matroid, small.Matroid);
        if (!small.IndependentSets.SequenceEqual(other.IndependentSets))
            Assert.NotEqual(matroid, other.Matroid);
        Assert.NotEqual(matroid.Bases(), matroid.Truncate(0).Bases());
    }
}
