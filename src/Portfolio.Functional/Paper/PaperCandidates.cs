namespace Portfolio.Functional;

/// <summary>
/// The paper's portfolios of k independent sets. Filtering keeps a prefix of the likeliest elements, or of disjoint bases.
/// Mixing samples each solution from that prefix. Contention resolution trims a sample to an independent set. The right prefix
/// is not known, so each gives its own candidates (sections 3.2 and 4).
/// </summary>
internal sealed class PaperCandidates(Independence matroid, double[] probabilities, int k)
{
    // When only some prefixes are tried, each is this much longer than the last.
    private const double PrefixGrowth = 1.4;

    // They then stop at this many times what k disjoint solutions would use: of elements, or of bases.
    private const long LongestElementPrefix = 4;
    private const int LongestBasePrefix = 2;

    // Columns cost the square of the rank. Above this rank, only the paper's own method pays that.
    private const int MostColumnRank = 200;

    // A start for a search needs only rough schemes.
    private static readonly SchemeEffort Careful = new(Orders: 64, DrawsPerOrder: 4, SpanDraws: 128);
    private static readonly SchemeEffort Rough = new(Orders: 8, DrawsPerOrder: 1, SpanDraws: 12);

    // The elements that are not loops, likeliest first.
    private readonly int[] _order = [.. Sets.Descending(probabilities).Where(matroid.Start().CanAdd)];

    private enum Stream
    {
        StrongScheme,
        SpanScheme,
        FullSamples,
        HalfSamples,
        ColumnSamples,
    }

    /// <summary>How many elements all the candidates of every prefix would hold, or the like for matching their columns.</summary>
    public double FullSize =>
        _order.Length
        * (
            IsUniform
                ? (double)k * matroid.Rank
                : 3.0 * k + _order.Length / 10.0 + 50.0 * _order.Length / Math.Max(1, matroid.Rank)
        );

    private bool IsUniform =>
        matroid.Partition is { } partition
        && Array.TrueForAll(_order, e => partition.PartOf[e] == partition.PartOf[_order[0]]);

    /// <summary>The first k disjoint bases, and then the samples of every prefix or of a geometric selection.</summary>
    public SolutionList[] Build(bool everyPrefix, Seed seed, Workers workers)
    {
        if (_order.Length == 0)
        {
            SolutionList onlyTheEmptySet =
            [
                [],
            ];
            return [onlyTheEmptySet];
        }
        return IsUniform
            ? FromElementPrefixes(everyPrefix, seed, workers)
            : FromBasePrefixes(everyPrefix, seed, workers);
    }

    /// <summary>Completes each set to a base with the likeliest elements, which cannot lower its score.</summary>
    public SolutionList Complete(SolutionList portfolio) =>
        Array.ConvertAll(portfolio, set => matroid.Greedy(set.Concat(_order.Where(e => !set.Has(e)))));

    // The paper's Algorithm 1, for a uniform matroid of rank r: draw r elements of the prefix, with replacement.
    private SolutionList[] FromElementPrefixes(bool everyPrefix, Seed seed, Workers workers)
    {
        var longest = (int)Math.Min(_order.Length, LongestElementPrefix * k * matroid.Rank);
        var lengths = everyPrefix ? AllLengths(_order.Length) : SomeLengths(matroid.Rank, longest);
        var sampled = workers.Map(lengths.Length, i =>
            Repeat(seed.Split(lengths[i]), draw =>
                Sets.Sorted(Mixing.WithReplacement(lengths[i], matroid.Rank, draw).Select(place => _order[place]))
            )
        );
        SolutionList disjoint = [.. Filtering.Peel(matroid, probabilities).Take(k)];
        return [disjoint, .. sampled];
    }

    private SolutionList[] FromBasePrefixes(bool everyPrefix, Seed seed, Workers workers)
    {
        SolutionList bases =
        [
            .. Filtering.Peel(matroid, probabilities).Take(everyPrefix ? int.MaxValue : LongestBasePrefix * k),
        ];
        var lengths = everyPrefix ? AllLengths(bases.Length) : SomeLengths(1, bases.Length);
        var sampled = workers.Map(lengths.Length, i =>
            FromBases(new(matroid, bases[..lengths[i]]), everyPrefix, seed.Split(lengths[i]))
        );
        SolutionList disjoint = [.. bases.Take(k)];
        return [disjoint, .. sampled.SelectMany(candidates => candidates)];
    }

    // Three samplers: each element alone at the full rate or at half of it, each with a scheme for that rate, and by columns.
    private SolutionList[] FromBases(Prefix prefix, bool careful, Seed seed)
    {
        Seed SeedOf(Stream stream) => seed.Split((int)stream);
        SolutionList Trimmed(Stream stream, Scheme scheme, Func<Seed, int[]> sample) =>
            Repeat(SeedOf(stream), draw => scheme.Resolve(sample(draw.Split(0)), draw.Split(1)));

        var full = prefix.Point(1);
        var half = prefix.Point(0.5);
        var effort = careful ? Careful : Rough;
        var strong = (Scheme?)PartitionScheme.For(full)
            ?? GreedyOrders.Mixed(full, effort.Orders, effort.DrawsPerOrder, SeedOf(Stream.StrongScheme));
        var bySpan = GreedyOrders.BySpan(half, effort.SpanDraws, SeedOf(Stream.SpanScheme));
        List<SolutionList> candidates =
        [
            Trimmed(Stream.FullSamples, strong, draw => Mixing.Independent(full, draw)),
            Trimmed(Stream.HalfSamples, bySpan, draw => Mixing.Independent(half, draw)),
        ];
        if (careful || matroid.Rank <= MostColumnRank)
        {
            var columns = Mixing.Columns(prefix);
            candidates.Add(
                Trimmed(Stream.ColumnSamples, strong, draw => Sets.Sorted(Mixing.Choose<int>(columns, draw)))
            );
        }
        return [.. candidates];
    }

    private static int[] AllLengths(int last) => [.. Enumerable.Range(1, last)];

    private static int[] SomeLengths(int first, int last)
    {
        var lengths = new List<int>();
        for (double length = first; length < last; length = Math.Max(length + 1, length * PrefixGrowth))
            lengths.Add((int)length);
        return [.. lengths, last];
    }

    private SolutionList Repeat(Seed seed, Func<Seed, int[]> sample) =>
        Array.ConvertAll(Sets.All(k), j => sample(seed.Split(j)));

    private sealed record SchemeEffort(int Orders, int DrawsPerOrder, int SpanDraws);
}
