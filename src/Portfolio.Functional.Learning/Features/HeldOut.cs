using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>Values procedures on rows that they have not seen.</summary>
internal static class HeldOut
{
    // The children of a seed.
    private const int Samples = 4;
    private const int Folds = 5;

    /// <summary>Values several procedures on each fold's held-out rows, and gives the comparison of any two of them.</summary>
    /// <param name="folds">The split.</param>
    /// <param name="weights">The rows' own weights.</param>
    /// <param name="mostRows">Past this many, the rows are sampled.</param>
    /// <param name="seed">The sample, and each fold's draws.</param>
    /// <param name="worthsOn">From the seen rows, each procedure's worths in the held-out ones.</param>
    public static Either<Failure, Func<int, int, (Estimate Value, Estimate Gain)>> Value(
        RowFolds folds,
        IReadOnlyList<double> weights,
        int mostRows,
        Seed seed,
        Func<Weighing, int[], Seed, Either<Failure, IReadOnlyList<double>[]>> worthsOn
    )
    {
        var sampled = Enumerable
            .Range(0, folds.Count)
            .SelectMany(folds.HeldOut)
            .OrderBy(row => seed.Split(Samples).Bits(row))
            .Take(mostRows)
            .ToHashSet();
        Dictionary<int, double[]> worths = [];
        for (var fold = 0; fold < folds.Count; fold++)
        {
            int[] held = [.. folds.HeldOut(fold).Where(sampled.Contains)];
            if (held.Length == 0)
                continue;
            var valued = worthsOn(
                Weighing.Of(folds.Seen(fold), row => weights[row]),
                held,
                seed.Split(Folds).Split(fold)
            );
            if (valued.IsLeft)
                return (Failure)valued;
            foreach (var (i, row) in held.Index())
                worths[row] = Array.ConvertAll((IReadOnlyList<double>[])valued, procedure => procedure[i]);
        }
        return Either<Failure, Func<int, int, (Estimate, Estimate)>>.Right(
            (own, other) =>
                folds.Compare(row => worths.TryGetValue(row, out var each) ? (each[own], each[other]) : null)
        );
    }
}
