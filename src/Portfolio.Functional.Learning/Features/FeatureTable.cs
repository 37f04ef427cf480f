using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>What was known of each past scenario beforehand: a row for each, in the order of the problem's own table.</summary>
public sealed class FeatureTable
{
    private FeatureTable(
        FeatureValue[][] rows,
        bool?[] areCategories,
        double[] seconds,
        Func<IReadOnlyList<FeatureValue>, IEnumerable<double>>? weigh
    ) => (Rows, AreCategories, Seconds, Weigh) = (rows, areCategories, seconds, weigh);

    /// <summary>The number of scenarios.</summary>
    public int Count => Rows.Length;

    /// <summary>The number of features.</summary>
    public int Width => AreCategories.Length;

    internal FeatureValue[][] Rows { get; }

    /// <summary>For each column. Null if it is all blank.</summary>
    internal bool?[] AreCategories { get; }

    internal double[] Seconds { get; }

    internal Func<IReadOnlyList<FeatureValue>, IEnumerable<double>>? Weigh { get; }

    /// <summary>A scenario's features, by its position from 0.</summary>
    public IReadOnlyList<FeatureValue> this[int row] => Rows[row].AsReadOnly();

    /// <summary>Rows of equal length. Apart from blanks, a column is all numbers or all categories.</summary>
    public static Either<Failure, FeatureTable> Create(IEnumerable<IEnumerable<FeatureValue>> rows)
    {
        List<FeatureValue[]> table = [];
        bool?[] areCategories = [];
        foreach (var given in rows)
        {
            FeatureValue[] row = [.. given.Take(Limits.Cells)];
            if (table.Count == 0)
                areCategories = new bool?[row.Length];
            if ((table.Count + 1L) * Math.Max(1, row.Length) > Limits.Cells)
                return new Failure(FailureKind.TooLarge, [new("The features are past the limit on cells.")]);
            if (Misfit(row, areCategories) is { } misfit)
                return Outcomes.Invalid($"Row {table.Count + 1} of the features {misfit}.", "features", table.Count);
            for (var column = 0; column < row.Length; column++)
                areCategories[column] ??= row[column].IsBlank ? null : row[column].Category is not null;
            table.Add(row);
        }
        if (areCategories.Length == 0)
            return Outcomes.Invalid("There are no features.", "features");
        return new FeatureTable([.. table], areCategories, new double[table.Count], weigh: null);
    }

    /// <summary>The same for features that are all numbers, with NaN for a blank.</summary>
    public static Either<Failure, FeatureTable> OfNumbers(IEnumerable<IEnumerable<double>> rows) =>
        Create(rows.Select(row => row.Select(FeatureValue.FromDouble)));

    /// <summary>For a schedule: the seconds that each task's features took, which come off its cut-off wherever they are used.</summary>
    public Either<Failure, FeatureTable> WithSeconds(IEnumerable<double> seconds)
    {
        double[] given = [.. seconds.Take(Count + 1)];
        if (given.Length != Count)
            return Outcomes.Invalid($"There must be one time for each of the {Count} rows of features.", "seconds");
        if (Array.FindIndex(given, time => !(time >= 0)) is >= 0 and var row)
            return Outcomes.Invalid($"The time of row {row + 1} of the features must be 0 or more.", "seconds", row);
        return new FeatureTable(Rows, AreCategories, given, Weigh);
    }

    /// <summary>
    /// Puts your own function in place of the trees. It is used as it is, with no check on held-out rows. Cross-validation says what
    /// it adds.
    /// </summary>
    /// <param name="weigh">
    /// A pure function from a task's features to a factor of 0 or more for each past scenario's weight. If all are 0, the weights stay
    /// as they are. Several threads may call it at once.
    /// </param>
    public FeatureTable WeighedBy(Func<IReadOnlyList<FeatureValue>, IEnumerable<double>> weigh) =>
        new(Rows, AreCategories, Seconds, weigh);

    internal KnownTask Task(int row) => new(Rows[row], Seconds[row]);

    /// <summary>How a task's features differ from the table's columns; null if they do not.</summary>
    internal static string? Misfit(FeatureValue[] row, bool?[] areCategories)
    {
        if (row.Length != areCategories.Length)
            return $"has {row.Length} values, where there are {areCategories.Length} features";
        for (var column = 0; column < row.Length; column++)
            if (
                !row[column].IsBlank
                && areCategories[column] is { } isCategory
                && isCategory == row[column].Number.HasValue
            )
                return $"has a {(isCategory ? "number" : "category")} for feature {column + 1}, where others have {(isCategory ? "categories" : "numbers")}";
        return null;
    }
}

/// <summary>One task's features, and the seconds that they took. It compares by value.</summary>
internal sealed record KnownTask(FeatureValue[] Features, double Seconds)
{
    private readonly int _hash = Features.Aggregate(Seconds.GetHashCode(), HashCode.Combine);

    public bool Equals(KnownTask? other) => Seconds == other?.Seconds && Features.SequenceEqual(other.Features);

    public override int GetHashCode() => _hash;
}
