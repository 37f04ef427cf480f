using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>Checks an oracle's answers. Weights are counted in halves, so that totals are exact and rounding them still shows. They shrink toward 0.</summary>
/// <param name="elements">What solutions are made of.</param>
/// <param name="best">The oracle.</param>
/// <param name="isFeasible">The family's own definition.</param>
/// <param name="only">If the oracle takes no negative weight: whether it finds the heaviest solution or the lightest.</param>
internal sealed class OracleLaw<T>(
    T[] elements,
    Func<Func<T, double>, IEnumerable<T>> best,
    Func<IReadOnlyList<T>, bool> isFeasible,
    Sense? only
)
    where T : notnull
{
    private const int MostEnumerated = 14;
    private const int MostWeight = 20;

    // Beyond enumeration, the oracle is asked again with each of so many elements favoured or shunned.
    private const int MostNudged = 30;

    private readonly Dictionary<T, int> _positions = elements
        .Index()
        .ToDictionary(each => each.Item, each => each.Index);

    private readonly Lazy<IReadOnlyList<T>[]> _feasible = new(() =>
        [.. BruteForce.Subsets(elements).Where(isFeasible)]
    );

    // A greedy rule often goes wrong only when the weights are all positive and much alike.
    public Arbitrary<int[]> Cases =>
        Arb.From(
            from least in Gen.Elements(only is null ? -MostWeight : 0, 0, MostWeight / 2)
            from weights in Gen.Choose(least, MostWeight).ArrayOf(elements.Length)
            select weights,
            Shrinking.TowardZero
        );

    public string? Fault(int[] weights)
    {
        var answer = Ask(weights);
        var said =
            $"Under the weights {Words.Each(elements, element => Weight(weights, element))}, the oracle gives {Words.Set(answer)}";
        if (!answer.All(_positions.ContainsKey))
            return $"{said}, which holds something that is not one of the elements.";
        if (!isFeasible(answer))
            return $"{said}, which is not feasible.";
        var again = Ask(weights);
        if (!again.ToHashSet().SetEquals(answer))
            return $"{said}, and then {Words.Set(again)}. It must be a pure function.";

        double Total(IEnumerable<T> set) => set.Sum(element => Weight(weights, element));
        var sign = only == Sense.Minimize ? -1 : 1;
        var reached = Total(answer);
        var better = Rivals(answer, weights)
            .FirstOrDefault(rival => sign * Total(rival) > sign * reached && isFeasible(rival));
        return better is null
            ? null
            : $"{said} of weight {Words.Of(reached)}, but {Words.Set(better)} is feasible and has weight {Words.Of(Total(better))}.";
    }

    private double Weight(int[] halves, T element) => halves[_positions[element]] / 2.0;

    private T[] Ask(int[] weights) => [.. best(element => Weight(weights, element)).Distinct()];

    private IEnumerable<IReadOnlyList<T>> Rivals(T[] answer, int[] weights) =>
        elements.Length <= MostEnumerated ? _feasible.Value : Nearby(answer).Concat(OtherAnswers(weights));

    // One element dropped, added or exchanged.
    private IEnumerable<T[]> Nearby(T[] answer)
    {
        var outside = elements.Except(answer).ToArray();
        foreach (
            var rest in Enumerable.Range(0, answer.Length).Select(i => Shrinking.Without(answer, i)).Append(answer)
        )
        {
            yield return rest;
            foreach (var added in outside)
                yield return [.. rest, added];
        }
    }

    private IEnumerable<T[]> OtherAnswers(int[] weights)
    {
        var overwhelming = MostWeight * elements.Length;
        var stride = Math.Max(1, elements.Length / MostNudged);
        for (var e = 0; e < elements.Length; e += stride)
            foreach (var weight in new[] { overwhelming, only is null ? -overwhelming : 0 })
            {
                var other = Ask(Shrinking.With(weights, e, weight));
                if (other.All(_positions.ContainsKey))
                    yield return other;
            }
    }
}
