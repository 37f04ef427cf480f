namespace Portfolio.Functional;

/// <summary>
/// The paper's portfolios of k independent sets, thinned into a start for a search. It tries only some prefixes, and builds its
/// schemes from too few draws to have a proved balance. <see cref="PaperSteps{T}"/> is the method in full.
/// </summary>
internal sealed class PaperCandidates(Independence matroid, double[] probabilities, int k)
{
    // Each prefix that is tried is this much longer than the last.
    private const double PrefixGrowth = 1.4;

    // They stop at this many times what k disjoint solutions would use: of elements, or of bases.
    private const long LongestElementPrefix = 4;
    private const int LongestBasePrefix = 2;

    // Columns cost the square of the rank. Above this rank, only the paper's own method pays that.
    private const int MostColumnRank = 200;

    // A start for a search needs only rough schemes.
    private const int Orders = 8;
    private const int DrawsPerOrder = 1;
    private const int SpanDraws = 12;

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

    /// <summary>The first k disjoint bases, and then the samples of a geometric selection of the prefixes.</summary>
    public SolutionList[] Build(Seed seed, Workers workers)
    {
        if (_order.Length == 0)
        {
            SolutionList onlyTheEmptySet =
            [
                [],
            ];
            return [onlyTheEmptySet];
        }
        return Filtering.IsUniform(matroid) ? FromElementPrefixes(seed, workers) : FromBasePrefixes(seed, workers);
    }

    /// <summary>Completes each set to a base with the likeliest elements, which cannot lower its score.</summary>
    public SolutionList Complete(SolutionList portfolio) =>
        Array.ConvertAll(portfolio, set => matroid.Greedy(set.Concat(_order.Where(e => !set.Has(e)))));

    // The paper's Algorithm 1, for a uniform matroid of rank r: draw r elements of the prefix, with replacement.
    private SolutionList[] FromElementPrefixes(Seed seed, Workers workers)
    {
        var longest = (int)Math.Min(_order.Length, LongestElementPrefix * k * matroid.Rank);
        var lengths = SomeLengths(matroid.Rank, longest);
        var sampled = workers.Map(lengths.Length, i =>
            Repeat(seed.Split(lengths[i]), draw =>
                Sets.Sorted(Mixing.WithReplacement(lengths[i], matroid.Rank, draw).Select(place => _order[place]))
            )
        );
        SolutionList disjoint = [.. Filtering.Peel(matroid, probabilities).Take(k)];
        return [disjoint, .. sampled];
    }

    private SolutionList[] FromBasePrefixes(Seed seed, Workers workers)
    {
        SolutionList bases = [.. Filtering.Peel(matroid, probabilities).Take(LongestBasePrefix * k)];
        var lengths = SomeLengths(1, bases.Length);
        var sampled = workers.Map(lengths.Length, i =>
            FromBases(new(matroid, bases[..lengths[i]]), seed.Split(lengths[i]))
        );
        SolutionList disjoint = [.. bases.Take(k)];
        return [disjoint, .. sampled.SelectMany(candidates => candidates)];
    }

    // Three samplers: each element alone at the full rate or at half of it, each with a scheme for that rate, and by columns.
    private SolutionList[] FromBases(Prefix prefix, Seed seed)
    {
        Seed SeedOf(Stream stream) => seed.Split((int)stream);
        SolutionList Trimmed(Stream stream, Scheme scheme, Func<Seed, int[]> sample) =>
            Repeat(SeedOf(stream), draw => scheme.Resolve(sample(draw.Split(0)), draw.Split(1)));

        var full = prefix.Point(1);
        var half = prefix.Point(0.5);
        var strong = (Scheme?)PartitionScheme.For(full)
            ?? GreedyOrders.Mixed(full, Orders, DrawsPerOrder, SeedOf(Stream.StrongScheme));
        var bySpan = GreedyOrders.BySpan(half, SpanDraws, SeedOf(Stream.SpanScheme));
        List<SolutionList> candidates =
        [
            Trimmed(Stream.FullSamples, strong, draw => Mixing.Independent(full, draw)),
            Trimmed(Stream.HalfSamples, bySpan, draw => Mixing.Independent(half, draw)),
        ];
        if (matroid.Rank <= MostColumnRank)
        {
            var columns = Mixing.Columns(prefix);
            candidates.Add(
                Trimmed(Stream.ColumnSamples, strong, draw => Sets.Sorted(Mixing.Choose<int>(columns, draw)))
            );
        }
        return [.. candidates];
    }

    private static int[] SomeLengths(int first, int last)
    {
        var lengths = new List<int>();
        for (double length = first; length < last; length = Math.Max(length + 1, length * PrefixGrowth))
            lengths.Add((int)length);
        return [.. lengths, last];
    }

    private SolutionList Repeat(Seed seed, Func<Seed, int[]> sample) =>
        Array.ConvertAll(Sets.All(k), j => sample(seed.Split(j)));
}
