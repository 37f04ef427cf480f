namespace Portfolio.Functional;

/// <summary>The paper's second step: sample a set from the filtered elements, so that the k solutions differ at random.</summary>
public static class Mixing
{
    /// <summary>Algorithm 1's sampler: so many uniform draws with replacement, with duplicates dropped.</summary>
    public static Solution<T> WithReplacement<T>(IReadOnlyList<T> prefix, int draws, Seed seed)
        where T : notnull => new(WithReplacement(prefix.Count, draws, seed).Select(i => prefix[i]));

    /// <summary>
    /// Takes each element independently with its coordinate as probability. The set may need a
    /// <see cref="ContentionScheme{T}"/>.
    /// </summary>
    public static Solution<T> Independent<T>(FractionalPoint<T> point, Seed seed)
        where T : notnull => point.Ground.Solution(Independent(point.Point, seed));

    /// <summary>
    /// A column for each element of the prefix's last base: that element and, from each earlier base, one that it can
    /// replace there. No two columns meet. This is a reconstruction of a sampler that the paper only mentions.
    /// </summary>
    public static IReadOnlyList<Solution<T>> Columns<T>(BasePrefix<T> prefix)
        where T : notnull => prefix.Matroid.Ground.Portfolio(Columns(prefix.Prefix));

    /// <summary>One uniform draw from each column. The set may need a <see cref="ContentionScheme{T}"/>.</summary>
    public static Solution<T> OnePerColumn<T>(IEnumerable<IReadOnlyList<T>> columns, Seed seed)
        where T : notnull => new(Choose(columns, seed));

    /// <summary>Runs a sampler k times, each on its own child of the seed.</summary>
    public static SolutionPortfolio<T> Repeat<T>(int k, Func<Seed, IEnumerable<T>> sampler, Seed seed)
        where T : notnull => new(Enumerable.Range(0, k).Select(j => sampler(seed.Split(j))));

    /// <summary>Algorithm 1's mixer: k samples <see cref="WithReplacement{T}"/>. Each has as many draws as the rank times the scale, rounded down.</summary>
    public static SolutionPortfolio<T> ByReplacement<T>(PaperPrefix<T> prefix, int k, Seed seed)
        where T : notnull =>
        Repeat(k, draw => WithReplacement(prefix.Elements, (int)(prefix.Scale * prefix.Matroid.Rank), draw), seed);

    /// <summary>Section 3.2's mixer: k <see cref="Independent{T}"/> samples by the prefix's point.</summary>
    public static SolutionPortfolio<T> ByCoins<T>(PaperPrefix<T> prefix, int k, Seed seed)
        where T : notnull => Repeat(k, draw => Independent(prefix.Point, draw), seed);

    /// <summary>A mixer of k samples, each with one draw from each of the <see cref="Columns{T}"/>. A draw stays with the scale as its chance.</summary>
    public static SolutionPortfolio<T> ByColumns<T>(PaperPrefix<T> prefix, int k, Seed seed)
        where T : notnull
    {
        var columns = prefix.Bases.Bases.Length == 0 ? [] : Columns(prefix.Bases);
        IEnumerable<int> Sample(Seed draw) =>
            Choose<int>(columns, draw.Split(0)).Where((_, i) => draw.Split(1).Uniform(i) < prefix.Scale);
        return Repeat(k, draw => prefix.Matroid.Ground.Solution(Sample(draw)), seed);
    }

    internal static IEnumerable<int> WithReplacement(int count, int draws, Seed seed) =>
        Enumerable.Range(0, count == 0 ? 0 : draws).Select(i => (int)(seed.Uniform(i) * count)).Distinct();

    internal static int[] Independent(PolytopePoint point, Seed seed) =>
        [.. point.Support.Where((_, i) => seed.Uniform(i) < point.X[i])];

    internal static IEnumerable<T> Choose<T>(IEnumerable<IReadOnlyList<T>> columns, Seed seed) =>
        columns.Select((column, i) => column[(int)(seed.Uniform(i) * column.Count)]);

    internal static int[][] Columns(Prefix prefix)
    {
        var last = prefix.Bases[^1];
        var images = Array.ConvertAll(prefix.Bases[..^1], earlier => Injection(prefix.Matroid, last, earlier));
        return [.. last.Select((e, i) => Sets.Sorted(images.Select(image => image[i]).Append(e)))];
    }

    // An earlier base spans every later element, so by Brualdi's exchange theorem this matching is complete.
    private static int[] Injection(Independence matroid, int[] later, int[] earlier)
    {
        var replaces = Array.ConvertAll(later, _ => new List<int>());
        var grower = matroid.Start();
        for (var slot = 0; slot < earlier.Length; slot++)
        {
            grower.Reset(earlier, earlier[slot]);
            for (var i = 0; i < later.Length; i++)
                if (grower.CanAdd(later[i]))
                    replaces[i].Add(slot);
        }
        var matching = new Matching(Array.ConvertAll(replaces, slots => slots.ToArray()), earlier.Length);
        int[] image = [.. later];
        for (var i = 0; i < later.Length; i++)
            matching.TryAdd(i);
        for (var slot = 0; slot < earlier.Length; slot++)
            if (matching.Holder[slot] >= 0)
                image[matching.Holder[slot]] = earlier[slot];
        return image;
    }
}
