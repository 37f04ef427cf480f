using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>Checks the axioms on some of the elements. Any part of a matroid is a matroid, so a case shrinks by dropping elements.</summary>
internal sealed class MatroidLaw<T>(T[] elements, Func<IReadOnlyList<T>, bool> isIndependent)
    where T : notnull
{
    // Every subset of a part is tried, so parts are small. A fault that needs large sets shows only on all the elements.
    private const int MostInPart = 10;

    public Arbitrary<(T[] Part, Seed Seed)> Cases =>
        Arb.From(
            from shuffled in Gen.Shuffle(elements)
            from count in Gen.Frequency((9, Gen.Choose(1, MostInPart)), (1, Gen.Constant(elements.Length)))
            from seed in PurityLaws.Seeds.Generator
            select (elements.Intersect(shuffled.Take(count)).ToArray(), seed),
            found =>
                Enumerable.Range(0, found.Item1.Length).Select(e => (Shrinking.Without(found.Item1, e), found.Item2))
        );

    public string? Fault((T[] Part, Seed Seed) each)
    {
        var found = MatroidAxioms.FindViolation(each.Part, isIndependent, each.Seed);
        if (found.IsNone)
            return null;
        var (axiom, smaller, larger) = (AxiomViolation<T>)found;
        return axiom switch
        {
            Axiom.EmptySet => "The empty set must be independent, and it is not.",
            Axiom.Hereditary => $"{Words.Set(larger)} is independent, but its subset {Words.Set(smaller)} is not.",
            _ =>
                $"{Words.Set(smaller)} and the larger {Words.Set(larger)} are independent, but no element of the larger can join the smaller.",
        };
    }
}
