namespace Portfolio.Functional.Properties;

/// <summary>Section 4's setting: a uniform matroid whose optimum is known, and the critical prefix H as the library filters it.</summary>
public sealed record Critical(double[] P, int Rank, int K, double Opt)
{
    /// <summary>The longest prefix whose mass is under OPT/2.</summary>
    public int[] H =>
        field ??= [
            .. Filtering
                .ElementPrefixes(Range(P.Length), e => P[e])
                .TakeWhile(prefix => prefix.Sum(e => P[e]) < Opt / 2)
                .LastOrDefault([]),
        ];

    /// <summary>The greatest probability outside H.</summary>
    public double Next => Range(P.Length).Except(H).Max(e => P[e]);

    public Problem<int> Problem => Subsets(P, Rank);

    public static Critical Enumerated(Small small) =>
        new(small.P, small.Size, small.K, Optimum(small.As(Shape.Uniform).BaseSets, small.K, Outcomes(small.P)));

    /// <summary>
    /// An optimum above the paper's 800. Every solution should hold the certain elements, and there are enough of the next
    /// likeliest for the rest to be disjoint, so the optimum has a closed form.
    /// </summary>
    public static Critical Large(Small small)
    {
        var (certain, rest, p) = (100 * small.Size, 1400, 0.6 + 0.3 * small.Seed.Uniform(0));
        return new(
            [.. Flat(500, p / 3), .. Flat(rest * small.K, p), .. Flat(certain, 1)],
            certain + rest,
            small.K,
            certain + BestOfCopies(Flat(rest, p), small.K)
        );
    }

    /// <summary>An outcome in W at its worst: the fewest active elements of H that W allows.</summary>
    public HashSet<int> BarelyGood() => [.. H.TakeLast((int)Math.Ceiling(Opt / 12))];

    /// <summary>The best of k multisets of r draws from H, counting active elements with their repeats.</summary>
    public int BestMultiset(HashSet<int> active, Seed seed) =>
        Range(K)
            .Max(j => Range(Rank).Count(i => active.Contains(Mixing.WithReplacement(H, 1, seed.Split(j).Split(i))[0])));
}
