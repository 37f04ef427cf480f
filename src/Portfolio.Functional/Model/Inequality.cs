namespace Portfolio.Functional;

/// <summary>Σ coefficient × element ≤ limit, over sorted elements.</summary>
internal sealed class Inequality(int[] elements, double[] coefficients, double limit) : ComparedByValue
{
    public int[] Elements => elements;

    public double[] Coefficients => coefficients;

    public double Limit => limit;

    protected override object?[] Parts => [elements, coefficients, limit];

    public static Inequality AtMost(int[] elements, double most) =>
        new(elements, Sets.Filled(elements.Length, 1), most);

    public static Inequality AtLeast(int[] elements, double least) =>
        new(elements, Sets.Filled(elements.Length, -1), -least);

    public static Inequality[] Exactly(int[] elements, double count) =>
        [AtMost(elements, count), AtLeast(elements, count)];

    public static Inequality Of(IEnumerable<(int Element, double Coefficient)> terms, double limit)
    {
        var sorted = terms.Where(term => term.Coefficient != 0).OrderBy(term => term.Element).ToArray();
        return new(
            Array.ConvertAll(sorted, term => term.Element),
            Array.ConvertAll(sorted, term => term.Coefficient),
            limit
        );
    }

    /// <summary>One coefficient for a set's elements, and another for the rest of so many.</summary>
    public static Inequality Split(int[] set, int count, double inside, double outside, double limit) =>
        Of(Enumerable.Range(0, count).Select(e => (e, set.Has(e) ? inside : outside)), limit);

    /// <summary>Allows every set but this one.</summary>
    public static Inequality Excluding(int[] set, int count) => Split(set, count, 1, -1, set.Length - 1);

    public double Total(int[] set)
    {
        var total = 0.0;
        foreach (var e in set)
            if (Array.BinarySearch(elements, e) is >= 0 and var at)
                total += coefficients[at];
        return total;
    }
}

/// <summary>A rule on a solution, over element positions.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="inequalities">What every solution must satisfy.</param>
/// <param name="groupOf">Each element's group, or -1, if it needs so many groups.</param>
/// <param name="leastGroups">That number.</param>
internal sealed class Constraint(string name, Inequality[] inequalities, int[]? groupOf = null, int leastGroups = 0)
    : ComparedByValue
{
    public string Name => name;

    public Inequality[] Inequalities => inequalities;

    public int[]? GroupOf => groupOf;

    public int LeastGroups => leastGroups;

    protected override object?[] Parts => [name, inequalities, groupOf, leastGroups];

    public bool Holds(int[] set) =>
        HasGroups(set) && Array.TrueForAll(inequalities, row => row.Total(set) <= row.Limit);

    public bool HasGroups(int[] set)
    {
        if (groupOf is null)
            return true;
        var (seen, count) = (new int[leastGroups], 0);
        for (var i = 0; i < set.Length && count < leastGroups; i++)
            if (groupOf[set[i]] is >= 0 and var group && !seen.AsSpan(0, count).Contains(group))
                seen[count++] = group;
        return count == leastGroups;
    }

    /// <summary>A row that every set with enough groups keeps, and that this one, which has too few, breaks.</summary>
    public Inequality BeyondGroups(int[] set)
    {
        var met = set.Select(e => groupOf![e]).Where(group => group >= 0).ToHashSet();
        var others = Array.FindAll(Sets.All(groupOf!.Length), e => groupOf[e] >= 0 && !met.Contains(groupOf[e]));
        return Inequality.AtLeast(others, leastGroups - met.Count);
    }
}
