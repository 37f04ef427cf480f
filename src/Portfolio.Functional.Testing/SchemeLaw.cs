namespace Portfolio.Functional.Testing;

/// <summary>
/// Checks a contention resolution scheme at one point. Every possible sample, or at a large point a few, is resolved under some seeds, which checks independence
/// and gives a rough chance that each element is kept. The worst case of balance and the worst of monotonicity are then measured
/// again on many fresh seeds. Only those two tests can raise a false alarm, and Hoeffding's inequality limits each one's chance.
/// </summary>
internal sealed class SchemeLaw<T>(FractionalPoint<T> point, ContentionScheme<T> scheme, Seed seed)
    where T : notnull
{
    private const int ScreeningSeeds = 100;
    private const int ConfirmingSeeds = 20_000;

    // Up to so many elements, every sample is tried.
    private const int MostListed = 8;

    // For each of the two tests in a case, so that 100 cases have one chance in a million.
    private const double FalseAlarm = 5e-9;

    // The margin for a mean of numbers from 0 to 1.
    private static readonly double Margin = Math.Sqrt(Math.Log(1 / FalseAlarm) / (2 * ConfirmingSeeds));

    private readonly T[] _support = [.. point.Matroid.Elements.Where(e => point.Coordinate(e) > 0)];

    public string? Fault()
    {
        var screened = new List<Screened>();
        foreach (var sample in Samples())
        {
            Solution<T> Resolve(int run) => scheme.Resolve(sample, seed.Split(0).Split(run));
            Solution<T>[] kept = [.. Enumerable.Range(0, ScreeningSeeds).Select(Resolve)];
            foreach (var set in kept.Distinct())
            {
                var said = $"From the sample {Words.Set(sample)}, the scheme keeps {Words.Set(set)}";
                if (set.Except(sample).Any())
                    return $"{said}, which is not part of it.";
                if (!point.Matroid.IsIndependent(set))
                    return $"{said}, which is not independent.";
            }
            if (!kept.Index().All(run => run.Item.Equals(Resolve(run.Index))))
                return $"From the sample {Words.Set(sample)}, the scheme keeps different sets under one seed. It must be a pure function.";
            screened.Add(new(sample, sample.ToDictionary(e => e, e => kept.Average(set => set.Contains(e) ? 1.0 : 0))));
        }
        return _support.Length == 0 ? null : BalanceFault(screened) ?? MonotonicityFault(screened);
    }

    private bool IsListed => _support.Length <= MostListed;

    // At a large point: a sample, a random half of it and a half of that, so that monotonicity has something to compare.
    private IEnumerable<IReadOnlyList<T>> Samples()
    {
        T[] Thinned(double share) =>
            [.. _support.Where((e, i) => seed.Split(3).Uniform(i) < share * point.Coordinate(e))];
        return IsListed ? BruteForce.Subsets(_support) : [Thinned(1), Thinned(0.5), Thinned(0.25)];
    }

    private IEnumerable<T> SampleWith(T held, Seed draw) =>
        _support.Where((e, i) => e.Equals(held) || draw.Uniform(i) < point.Coordinate(e));

    private string? BalanceFault(List<Screened> screened)
    {
        double ChanceOfOthers(IReadOnlyList<T> sample, T e) =>
            _support
                .Where(other => !other.Equals(e))
                .Aggregate(1.0, (chance, other) =>
                    chance * (sample.Contains(other) ? point.Coordinate(other) : 1 - point.Coordinate(other))
                );
        double RoughBalance(T e) =>
            IsListed
                ? screened
                    .Where(each => each.Sample.Contains(e))
                    .Sum(each => ChanceOfOthers(each.Sample, e) * each.Kept[e])
                : ShareKept(e, run => SampleWith(e, seed.Split(4).Split(run)), ScreeningSeeds, seed.Split(5));
        var (weakest, rough) = _support.Select(e => (Element: e, Balance: RoughBalance(e))).MinBy(each => each.Balance);
        var claimed = scheme.Balance - scheme.Tolerance;
        if (rough >= claimed - Margin / 2)
            return null;

        var measured = Confirmed(weakest, run => SampleWith(weakest, seed.Split(1).Split(run)));
        return measured >= claimed - Margin
            ? null
            : $"The scheme claims a balance of {Words.Of(claimed)}, but keeps element {Words.Of(weakest)} in only {Words.Of(measured)} of the samples that hold it.";
    }

    private string? MonotonicityFault(List<Screened> screened)
    {
        var rises =
            from smaller in screened
            from larger in screened
            where smaller.Sample.All(larger.Sample.Contains)
            from e in smaller.Sample
            select (Element: e, Smaller: smaller.Sample, Larger: larger.Sample, Rise: larger.Kept[e] - smaller.Kept[e]);
        var worst = rises.DefaultIfEmpty().MaxBy(each => each.Rise);
        if (worst.Rise <= Margin)
            return null;

        // A difference of two such numbers has twice the range, and so twice the margin.
        var before = Confirmed(worst.Element, _ => worst.Smaller);
        var after = Confirmed(worst.Element, _ => worst.Larger);
        return after - before <= 2 * Margin
            ? null
            : $"The scheme is not monotone: it keeps element {Words.Of(worst.Element)} with chance {Words.Of(before)} from {Words.Set(worst.Smaller)}, and {Words.Of(after)} from the larger {Words.Set(worst.Larger)}.";
    }

    private double Confirmed(T element, Func<int, IEnumerable<T>> sample) =>
        ShareKept(element, sample, ConfirmingSeeds, seed.Split(2));

    private double ShareKept(T element, Func<int, IEnumerable<T>> sample, int runs, Seed draws) =>
        Enumerable
            .Range(0, runs)
            .Average(run => scheme.Resolve(sample(run), draws.Split(run)).Contains(element) ? 1.0 : 0);

    /// <summary>A sample, with the rough chance that each of its elements is kept.</summary>
    private sealed record Screened(IReadOnlyList<T> Sample, Dictionary<T, double> Kept);
}
