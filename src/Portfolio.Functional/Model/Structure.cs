using LanguageExt;

namespace Portfolio.Functional;

/// <summary>An oracle's answer.</summary>
/// <param name="Elements">A feasible solution.</param>
/// <param name="Ceiling">No solution weighs more. It is the solution's own weight unless the oracle met its work limit.</param>
internal sealed record Optimum(int[] Elements, double Ceiling);

/// <summary>A family over element positions. Only the oracle is required; everything else is derived from it.</summary>
internal abstract class Structure(int count) : Structural
{
    public int Count { get; } = count;

    /// <summary>Roughly how many nanoseconds an oracle call takes. Budgets count work, never time.</summary>
    public virtual double OracleCost => 500 + 40.0 * Count;

    /// <summary>Roughly how many nanoseconds <see cref="Enumerate"/> takes for each solution.</summary>
    public virtual double EnumerationCost => 2 * OracleCost;

    /// <summary>The solution of greatest weight, or null when there is none.</summary>
    public abstract Optimum? Best(double[] weights);

    /// <summary>A heavy solution for the search, which can spare the proof of optimality.</summary>
    public virtual int[]? Good(double[] weights) => Best(weights)?.Elements;

    /// <summary>A true upper limit on any solution's weight, for bounds that need very many.</summary>
    public virtual double Ceiling(double[] weights) => Best(weights)!.Ceiling;

    /// <summary>The structure to solve over, given which way is better and whether values can be negative.</summary>
    public virtual Either<Failure, Structure> For(Sense sense, bool nonNegative) => this;

    /// <summary>The solutions that hold every locked element and no banned one.</summary>
    public virtual Structure Pin(int[] locked, int[] banned) => new PinnedStructure(this, locked, banned);

    /// <summary>A solution's elements in the order that a reader expects.</summary>
    public virtual int[] Arrange(int[] solution) => solution;

    /// <summary>Why a set is no solution, or null when it is one.</summary>
    public virtual string? Violation(int[] set, Func<int, string> name) =>
        Sets.Comparer.Equals(Best(Signs(set, 1))?.Elements, set) ? null : "the family does not hold it";

    /// <summary>Solutions near this one that look promising under the weights. By default: re-solve with one element forced out or in.</summary>
    public virtual IEnumerable<int[]> Neighbours(int[] solution, double[] weights, int wanted, Rng rng)
    {
        var force = Overwhelming(weights);
        var outside = Sets.Descending(weights).Where(e => !solution.Has(e)).Take(2 * wanted);
        foreach (var e in rng.Choose(solution, wanted / 4).Concat(rng.Choose(outside, wanted / 4)))
        {
            double[] forced = [.. weights];
            forced[e] = solution.Has(e) ? -force : force;
            if (Good(forced) is { } neighbour)
                yield return neighbour;
        }
    }

    /// <summary>Roughly how many nanoseconds <see cref="Neighbours"/> takes.</summary>
    public virtual double NeighbourCost(int wanted) => OracleCost * (1 + wanted / 2);

    /// <summary>
    /// Every solution once, at two oracle calls each. The oracle is asked for the solution least like a known one; an
    /// element on which they differ splits the rest into two parts, each with a known solution.
    /// </summary>
    public virtual IEnumerable<int[]> Enumerate()
    {
        if (Best(new double[Count])?.Elements is not { } first)
            yield break;
        yield return first;
        var parts = new Stack<(int[] Known, int[] Fixed)>([(first, [])]);
        while (parts.TryPop(out var part))
        {
            var weights = Signs(part.Known, -1);
            foreach (var e in part.Fixed)
                weights[e] *= -2.0 * Count;
            var other = Best(weights)!.Elements;
            int[] differing = [.. other.Minus(part.Known), .. part.Known.Minus(other)];
            if (differing.Length == 0 || differing.Any(part.Fixed.Contains))
                continue;
            yield return other;
            int[] split = [.. part.Fixed, differing[0]];
            parts.Push((part.Known, split));
            parts.Push((other, split));
        }
    }

    /// <summary>A weight that outweighs all these together.</summary>
    protected static double Overwhelming(double[] weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
            total += Math.Abs(weight);
        return total > 0 ? 4 * total : 1;
    }

    protected static Optimum Exactly(int[] solution, double[] weights) => new(solution, solution.Total(weights));

    private double[] Signs(int[] set, double inside)
    {
        var signs = new double[Count];
        Array.Fill(signs, -inside);
        foreach (var e in set)
            signs[e] = inside;
        return signs;
    }
}
