namespace Portfolio.Functional.Testing;

/// <summary>Checks a filter or a mixer of the paper's method on one small problem.</summary>
internal static class PartLaws
{
    private const int ScreeningSeeds = 200;
    private const int ConfirmingSeeds = 20_000;
    private const double Rounding = 1e-9;

    // Hoeffding's margin for a mean of numbers from 0 to 1, so that 100 cases of 6 prefixes raise a false alarm once in a million runs.
    private static readonly double Margin = Math.Sqrt(Math.Log(6e8) / (2 * ConfirmingSeeds));

    public static string? FilterFault(
        Func<Matroid<int>, Func<int, double>, IEnumerable<IEnumerable<int>>> filter,
        SmallProblem small
    )
    {
        var (matroid, probability) = (small.Matroid.Matroid, (Func<int, double>)small.Values.Distribution.Mean);
        int[][] Run() => [.. filter(matroid, probability).Select(prefix => prefix.ToArray())];
        var prefixes = Run();
        var said = $"The filter gives {Words.Of(prefixes)}";
        if (prefixes.Any(prefix => prefix.Except(matroid.Elements).Any()))
            return $"{said}, which holds something that is not one of the elements.";
        if (Run() is var again && Words.Of(again) != Words.Of(prefixes))
            return $"{said}, and then {Words.Of(again)}. It must be a pure function.";
        foreach (var (shorter, longer) in Enumerable.Zip(prefixes, prefixes.Skip(1)))
            if (shorter.Except(longer).Any())
                return $"{said}, where {Words.Set(longer)} does not hold the prefix before it.";

        IReadOnlyList<int> Heaviest(IEnumerable<int> elements) =>
            BruteForce.Subsets(elements.Distinct()).Where(matroid.IsIndependent).MaxBy(set => set.Sum(probability))!;
        var best = Heaviest(matroid.Elements);
        return Heaviest(prefixes.LastOrDefault([])).Sum(probability) < best.Sum(probability) - Rounding
            ? $"{said}, and no prefix holds an independent set as heavy as {Words.Set(best)}."
            : null;
    }

    public static string? MixerFault(
        Func<PaperPrefix<int>, int, Seed, IEnumerable<IEnumerable<int>>> mixer,
        SmallProblem small,
        Seed seed
    )
    {
        var matroid = small.Matroid.Matroid;
        return Filtering
            .Prefixes(matroid, small.Values.Distribution.Mean)
            .Select(elements => MixerFault(mixer, Filtering.Prefix(matroid, elements), small.K, seed))
            .FirstOrDefault(fault => fault is not null);
    }

    private static string? MixerFault(
        Func<PaperPrefix<int>, int, Seed, IEnumerable<IEnumerable<int>>> mixer,
        PaperPrefix<int> prefix,
        int k,
        Seed seed
    )
    {
        int[][] Run(Seed child) => [.. mixer(prefix, k, child).Take(k + 1).Select(sample => sample.ToArray())];
        int[][][] Runs(int stream, int count) =>
            [.. Enumerable.Range(0, count).Select(run => Run(seed.Split(stream).Split(run)))];
        var screened = Runs(0, ScreeningSeeds);
        foreach (var (samples, again) in Enumerable.Zip(screened, Runs(0, ScreeningSeeds)))
        {
            string Said() => $"From the prefix {prefix}, the mixer gives {Words.Of(samples)}";
            if (samples.Length != k)
                return $"{Said()}, which is not k = {k} samples.";
            if (samples.Any(sample => sample.Except(prefix.Elements).Any()))
                return $"{Said()}, which holds something from outside the prefix.";
            if (
                again.Length != k
                || Enumerable.Zip(samples, again).Any(both => !both.First.ToHashSet().SetEquals(both.Second))
            )
                return $"{Said()}, and then {Words.Of(again)}. It must take all its randomness from the seed.";
        }

        // Only the element that looks worst is measured again, on fresh seeds, so there is one chance of a false alarm.
        double Excess(int[][][] runs, int e) =>
            runs.Average(samples => samples.Count(sample => sample.Contains(e)) / (double)k)
            - prefix.Point.Coordinate(e);
        var worst = prefix.Elements.MaxBy(e => Excess(screened, e));
        if (Excess(screened, worst) <= 3 * Margin)
            return null;
        var (excess, allowed) = (Excess(Runs(1, ConfirmingSeeds), worst), prefix.Point.Coordinate(worst));
        return excess <= Margin
            ? null
            : $"From the prefix {prefix}, the mixer puts element {worst} in {Words.Of(allowed + excess)} of its samples, where the point allows {Words.Of(allowed)}.";
    }
}
