namespace Portfolio.Functional.Testing;

/// <summary>A generated matroid on the elements 0 to n − 1, which prints how it was made.</summary>
public sealed class SmallMatroid
{
    internal SmallMatroid(MatroidKind kind, int limit, (int First, int Second)[] labels)
    {
        (Kind, Limit, Labels) = (kind, limit, labels);
        int[] elements = [.. Enumerable.Range(0, labels.Length)];
        int[] Both(int e) => [labels[e].First, labels[e].Second];
        var made = kind switch
        {
            MatroidKind.Uniform => Functional.Matroid.Uniform(elements, limit),
            MatroidKind.Partition => Functional.Matroid.Partition(elements, e => labels[e].First, _ => limit),
            MatroidKind.Graphic => Functional.Matroid.Graphic(elements, e => labels[e].First, e => labels[e].Second),
            MatroidKind.Transversal => Functional.Matroid.Transversal(elements, e => Both(e).Distinct()),
            _ => Functional.Matroid.Linear(elements, Both, Prime),
        };
        Matroid = made.OrThrow();
    }

    /// <summary>The matroid itself.</summary>
    public Matroid<int> Matroid { get; }

    internal const int Prime = 3;

    internal MatroidKind Kind { get; }

    /// <summary>The most elements in all, or in one group.</summary>
    internal int Limit { get; }

    /// <summary>Two small numbers for each element, which each kind reads in its own way.</summary>
    internal (int First, int Second)[] Labels { get; }

    /// <summary>How the matroid was made, in words.</summary>
    public override string ToString() =>
        Kind switch
        {
            MatroidKind.Uniform => $"at most {Limit} of {Labels.Length} elements",
            MatroidKind.Partition =>
                $"at most {Limit} from each group of {Words.Of(Labels.Select(label => label.First).ToArray())}",
            MatroidKind.Graphic => $"the forests of the edges {Words.Of(Labels)}",
            MatroidKind.Transversal => $"the sets that can take different slots among {Words.Of(Labels)}",
            _ => $"the independent sets of the vectors {Words.Of(Labels)} modulo {Prime}",
        };

    internal SmallMatroid Without(int e) => new(Kind, Limit, Shrinking.Without(Labels, e));

    /// <summary>Simpler matroids on the same elements.</summary>
    internal IEnumerable<SmallMatroid> Simpler()
    {
        if (Kind != MatroidKind.Uniform)
            yield return new(MatroidKind.Uniform, Limit, Labels);
        if (Limit > 1)
            yield return new(Kind, Limit - 1, Labels);
    }
}

internal enum MatroidKind
{
    Uniform,
    Partition,
    Graphic,
    Transversal,
    Linear,
}
