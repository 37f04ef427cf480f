using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// A table's rows, split as <see cref="CrossValidation"/> splits them, for valuing a procedure of your own on rows that it has not
/// seen. A group of rows is never split.
/// </summary>
public sealed class RowFolds
{
    private readonly Folds _folds;
    private readonly double[] _weights;
    private readonly Objective _objective;

    private RowFolds(Folds folds, double[] weights, Objective objective) =>
        (_folds, _weights, _objective) = (folds, weights, objective);

    /// <summary>The parts that are held out in turn. With 1, a fifth of the groups is held out once.</summary>
    public int Count => _folds.Count;

    /// <summary>Splits the rows that have weight.</summary>
    /// <param name="weights">One for each row, on any scale.</param>
    /// <param name="groups">One for each row. Rows with equal numbers are held out together.</param>
    /// <param name="objective">How the rows' worths add up to a value.</param>
    /// <param name="seed">Which groups go together.</param>
    /// <param name="count">The number of folds.</param>
    /// <param name="isForChoosing">
    /// Whether the values only serve a choice and are not reported. Two groups will then do, and a tail may hold few rows.
    /// </param>
    public static Either<Failure, RowFolds> Create(
        IEnumerable<double> weights,
        IEnumerable<int> groups,
        Objective objective,
        Seed seed,
        int count = Folds.Usual,
        bool isForChoosing = false
    )
    {
        double[] given = [.. weights];
        int[] keys = [.. groups];
        return new Checks()
            .Weights(given, keys.Length)
            .Bind(() =>
            {
                int[][] grouped =
                [
                    .. Sets.All(keys.Length)
                        .Where(row => given[row] > 0)
                        .GroupBy(row => keys[row])
                        .Select(group => group.ToArray()),
                ];
                var folds =
                    isForChoosing && objective.Tail != 0 && Math.Min(count, grouped.Length) is >= 2 and var parts
                        ? Folds.Unchecked(grouped, parts, seed)
                        : Folds.Of(grouped, count, objective, seed);
                return folds.Map(split => new RowFolds(split, given, objective));
            });
    }

    /// <summary>The rows to fit to in a fold, numbered from 0.</summary>
    public IReadOnlyList<int> Seen(int fold) => new Frozen<int>(_folds.Seen(fold));

    /// <summary>The rows that a fold holds out.</summary>
    public IReadOnlyList<int> HeldOut(int fold) => new Frozen<int>(_folds.HeldOut(fold).SelectMany(batch => batch));

    /// <summary>A procedure's value on the held-out rows, in the objective's own terms, and how much better that is than another's.</summary>
    /// <param name="worths">
    /// For a held-out row, what each procedure was worth there, as <see cref="History{TSolution}.Worths"/> gives it. Null passes the
    /// row over. If all are passed over, this throws.
    /// </param>
    public (Estimate Value, Estimate Gain) Compare(Func<int, (double Own, double Other)?> worths)
    {
        List<HeldOutBatch> batches =
        [
            .. from fold in Sets.All(Count)
            from batch in _folds.HeldOut(fold)
            let valued = batch
                .Select(row => (Row: row, Worths: worths(row)))
                .Where(each => each.Worths is not null)
                .ToArray()
            where valued.Length > 0
            select new HeldOutBatch(
                Array.ConvertAll(valued, each => _weights[each.Row]),
                Array.ConvertAll(valued, each => each.Worths!.Value.Own),
                Array.ConvertAll(valued, each => each.Worths!.Value.Other)
            ),
        ];
        if (batches.Count == 0)
            throw new ArgumentException("No held-out row has a worth.", nameof(worths));
        var (value, gain) = _folds.Summary(batches, _objective.Tail ?? 1);
        return (_objective.ToCaller(value), gain);
    }
}
