namespace Portfolio.Functional;

/// <summary>The paper's portfolios of k independent sets: filtering, mixing and contention resolution, composed.</summary>
internal sealed class PaperCandidates(Independence matroid, double[] probabilities, int k)
{
    // Thinned prefixes grow by this factor.
    private const double Growth = 1.4;

    // Columns cost the square of the rank, which above this only the paper's own method pays.
    private const int MostColumnRank = 200;

    // Orders in a mixture, draws for each, and draws for each step of a span order. A start for search needs only rough schemes.
    private static readonly (int Orders, int OrderDraws, int SpanDraws) Careful = (64, 4, 128),
        Hasty = (8, 1, 12);

    private readonly int[] _order = [.. Sets.Descending(probabilities).Where(matroid.Start().CanAdd)];

    /// <summary>How many elements all the candidates of every prefix would hold, or the work of matching their columns.</summary>
    public double FullSize =>
        (double)_order.Length
        * (
            IsUniform
                ? (double)k * matroid.Rank
                : 3.0 * k + _order.Length / 10.0 + 50.0 * _order.Length / Math.Max(1, matroid.Rank)
        );

    private bool IsUniform =>
        matroid.Partition is var (partOf, _) && Array.TrueForAll(_order, e => partOf[e] == partOf[_order[0]]);

    /// <summary>The first k disjoint bases, then the samples of every prefix, or of a geometric selection.</summary>
    public SolutionList[] Build(bool everyPrefix, Seed seed, Workers workers)
    {
        if (_order.Length == 0)
            return
            [
                [
                    [],
                ],
            ];
        int[][] bases =
        [
            .. Filtering
                .Peel(matroid, probabilities)
                .Take(
                    IsUniform ? k
                    : everyPrefix ? int.MaxValue
                    : 2 * k
                ),
        ];
        var lengths =
            everyPrefix ? [.. Enumerable.Range(1, IsUniform ? _order.Length : bases.Length)]
            : IsUniform ? Thinned(matroid.Rank, (int)Math.Min(_order.Length, 4L * k * matroid.Rank))
            : Thinned(1, bases.Length);
        var uniform = IsUniform;
        var sampled = workers.Map(lengths.Length, i =>
            uniform
                ?
                [
                    Repeat(seed.Split(lengths[i]), draw =>
                        Sets.Sorted(
                            Mixing.WithReplacement(lengths[i], matroid.Rank, draw).Select(place => _order[place])
                        )
                    ),
                ]
                : FromBases(new(matroid, bases[..lengths[i]]), everyPrefix, seed.Split(lengths[i]))
        );
        return
        [
            [.. bases.Take(k)],
            .. sampled.SelectMany(candidates => candidates),
        ];
    }

    /// <summary>Completes each set to a base with the likeliest elements, which cannot lower its score.</summary>
    public int[][] Complete(int[][] portfolio) =>
        Array.ConvertAll(portfolio, set => matroid.Greedy(set.Concat(_order.Where(e => !set.Has(e)))));

    private static int[] Thinned(int first, int last)
    {
        var lengths = new List<int>();
        for (double length = first; length < last; length = Math.Max(length + 1, length * Growth))
            lengths.Add((int)length);
        return [.. lengths, last];
    }

    private SolutionList[] FromBases(Prefix prefix, bool careful, Seed seed)
    {
        var (whole, half) = (prefix.Point(1), prefix.Point(0.5));
        var (orders, orderDraws, spanDraws) = careful ? Careful : Hasty;
        var strong = (Scheme?)PartitionScheme.For(whole)
            ?? GreedyOrders.Mixed(whole, orders, orderDraws, seed.Split(0));
        var ordered = GreedyOrders.BySpan(half, spanDraws, seed.Split(1));
        int[][] Trimmed(int stream, Scheme scheme, Func<Seed, int[]> sample) =>
            Repeat(seed.Split(stream), draw => scheme.Resolve(sample(draw.Split(0)), draw.Split(1)));
        SolutionList[] independent =
        [
            Trimmed(2, strong, draw => Mixing.Independent(whole, draw)),
            Trimmed(3, ordered, draw => Mixing.Independent(half, draw)),
        ];
        if (!careful && matroid.Rank > MostColumnRank)
            return independent;
        var columns = Mixing.Columns(prefix);
        return [.. independent, Trimmed(4, strong, draw => Sets.Sorted(Mixing.Choose<int>(columns, draw)))];
    }

    private int[][] Repeat(Seed seed, Func<Seed, int[]> sample) =>
        Array.ConvertAll(Sets.All(k), j => sample(seed.Split(j)));
}
