using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>The invariants that the paper's proofs rest on, checked by enumeration on a few of a matroid's elements.</summary>
internal sealed class PaperLaws<T>
    where T : notnull
{
    private const int MostElements = 7;
    private const double Rounding = 1e-9;

    private readonly Matroid<T> _part;
    private readonly T[] _elements;
    private readonly Dictionary<T, double> _probability;
    private readonly IReadOnlyList<T>[] _independent;

    /// <param name="matroid">The user's matroid.</param>
    /// <param name="part">Some of its elements, each with its probability in tenths.</param>
    public PaperLaws(Matroid<T> matroid, (T Element, int Tenths)[] part)
    {
        _elements = [.. part.Select(each => each.Element)];
        _probability = part.ToDictionary(each => each.Element, each => each.Tenths / 10.0);
        _part = matroid.Restrict(_elements);
        _independent = [.. BruteForce.Subsets(_elements).Where(matroid.IsIndependent)];
    }

    private string Given => $"With the probabilities {Words.Each(_elements, Probability)}";

    public static Arbitrary<(T Element, int Tenths)[]> Cases(Matroid<T> matroid) =>
        Arb.From(
            from shuffled in Gen.Shuffle(matroid.Elements.ToArray())
            from count in Gen.Choose(1, MostElements)
            from tenths in Gen.Choose(0, 10).ArrayOf(count)
            select Enumerable.Zip(shuffled, tenths).ToArray(),
            part => Shrinking.Droppable(part.Length).Select(e => Shrinking.Without(part, e))
        );

    public string? PrefixFault()
    {
        var used = new HashSet<T>();
        foreach (var (i, basis) in Filtering.DisjointBases(_part, Probability).Index())
        {
            var said = $"{Given}, greedy base {i + 1} is {Words.Set(basis)}";
            if (used.Overlaps(basis))
                return $"{said}, which meets an earlier one.";
            var heaviest = _independent.Where(set => !used.Overlaps(set)).MaxBy(Mass)!;
            if (Mass(heaviest) > Mass(basis) + Rounding)
                return $"{said}, but {Words.Set(heaviest)} is independent, outside the earlier bases, and heavier.";
            used.UnionWith(basis);
        }
        return null;
    }

    public string? DominanceFault()
    {
        var greedy = _part.GreedyBase(Probability);
        foreach (var set in _independent)
            for (var t = 1; t <= set.Count; t++)
                if (ChanceOfAtLeast(t, set) > ChanceOfAtLeast(t, greedy) + Rounding)
                    return $"{Given}, {Words.Set(set)} is likelier than the greedy base {Words.Set(greedy)} to hold {t} or more active elements.";
        return null;
    }

    public string? SubmodularityFault() => RankFault() ?? ValueFault();

    // It is enough to compare a set with those that are one element larger.
    private string? RankFault()
    {
        int Rank(T[] set) => _independent.Where(each => each.All(set.Contains)).Max(each => each.Count);
        var faults =
            from set in BruteForce.Subsets(_elements)
            from added in _elements.Except(set)
            where Rank([.. set, added]) == Rank([.. set])
            from other in _elements.Except(set)
            where Rank([.. set, other, added]) > Rank([.. set, other])
            select $"{Words.Of(added)} adds no rank to {Words.Set(set)}, but does to the larger {Words.Set(set.Append(other))}.";
        return faults.FirstOrDefault();
    }

    // The library's own exact values, as a portfolio of the heaviest independent sets grows.
    private string? ValueFault()
    {
        const int MostSolutions = 4;
        var problem = Problem.Create(_part, Distribution.Bernoulli(_elements, Probability).OrThrow()).OrThrow();
        double Value(IReadOnlyList<T>[] portfolio) => Estimator.Evaluate(problem, portfolio, default).OrThrow().Mean;
        IReadOnlyList<T>[] solutions = [.. _independent.OrderByDescending(Mass).Take(MostSolutions)];
        var added = solutions[^1];
        var lastGain = Value([added]);
        for (var size = 1; size < solutions.Length; size++)
        {
            var gain = Value([.. solutions[..size], added]) - Value(solutions[..size]);
            if (gain < -Rounding || gain > lastGain + Rounding)
                return $"{Given}, {Words.Set(added)} adds {Words.Of(lastGain)} to {size - 1} solutions, and {Words.Of(gain)} to those and one more.";
            lastGain = gain;
        }
        return null;
    }

    private double Probability(T element) => _probability[element];

    private double Mass(IEnumerable<T> set) => set.Sum(Probability);

    private double ChanceOfAtLeast(int count, IEnumerable<T> set) =>
        BruteForce
            .Outcomes([.. set.Select(Probability)])
            .Where(outcome => outcome.Values.Sum() >= count)
            .Sum(outcome => outcome.Chance);
}
