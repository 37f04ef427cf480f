namespace Portfolio.Functional;

/// <summary>
/// Kashaev and Santiago's scheme, part by part: from too large a sample R, keep a subset B of the allowed size with
/// probability in proportion to 1 + mean x(R∖B) − mean x(B).
/// </summary>
internal sealed class PartitionScheme(PolytopePoint point, int[] partOf, int[] capacity)
    : Scheme(
        point
            .Support.CountBy(e => partOf[e])
            .Select(part => BalanceOf(part.Value, capacity[part.Key]))
            .DefaultIfEmpty(1)
            .Min(),
        0
    )
{
    protected override object?[] Parts => [point];

    public static PartitionScheme? For(PolytopePoint point) =>
        point.Matroid.Partition is { } partition ? new(point, partition.PartOf, partition.Capacity) : null;

    public override int[] Resolve(int[] sample, Seed seed)
    {
        var rng = new Rng(seed);
        return Sets.Sorted(
            sample
                .Where(point.Support.Has)
                .GroupBy(e => partOf[e])
                .SelectMany(part => Trim([.. part], capacity[part.Key], rng))
        );
    }

    /// <summary>The chance of keeping exactly these, times the number of subsets of their size. Its mean over them is 1.</summary>
    public double Preference(int[] kept, int[] dropped) => 1 + dropped.Average(Coordinate) - kept.Average(Coordinate);

    // 1 − C(n, r) (1 − r/n)^(n+1−r) (r/n)^r, in logarithms so that a large part cannot overflow.
    private static double BalanceOf(int n, int r)
    {
        if (n <= r || r == 0)
            return n <= r ? 1 : 0;
        var log = (n + 1 - r) * Math.Log(1 - (double)r / n) + r * Math.Log((double)r / n);
        for (var i = 1; i <= r; i++)
            log += Math.Log((n - r + i) / (double)i);
        return 1 - Math.Exp(log);
    }

    private int[] Trim(int[] sampled, int allowed, Rng rng)
    {
        if (sampled.Length <= allowed || allowed == 0)
            return sampled[..Math.Min(allowed, sampled.Length)];
        while (true)
        {
            var shuffled = rng.Choose(sampled, sampled.Length);
            if (rng.Chance(Preference(shuffled[..allowed], shuffled[allowed..]) / 2))
                return shuffled[..allowed];
        }
    }

    private double Coordinate(int e) => point.X[Array.BinarySearch(point.Support, e)];
}
