using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Some held-out rows, and what the portfolio and the single solution that were chosen without them are worth there.</summary>
/// <param name="Weights">The rows' weights. For a mean, the whole batch may stand as one row.</param>
/// <param name="Values">The portfolio's worth in each.</param>
/// <param name="Singles">The single solution's.</param>
internal sealed record HeldOutBatch(double[] Weights, double[] Values, double[] Singles);

/// <summary>How a table's rows are split for cross-validation, and how the held-out values add up. A group of rows is never split.</summary>
internal sealed class Folds
{
    public const int Usual = 5;

    /// <summary>Held-out rows are valued in about so many batches, whose spread gives the interval.</summary>
    public const int Batches = 60;

    // The spread of fewer rows than this says too little about a tail for its interval to cover.
    private const int FewestInTail = 10;

    private readonly int[][] _groups;

    private Folds(int[][] shuffledGroups, int count)
    {
        _groups = shuffledGroups;
        Count = count;
    }

    public static Failure Stopped => Failure.GaveUp("Cross-validation was stopped.");

    /// <summary>With 1, a fifth of the groups is held out once.</summary>
    public int Count { get; }

    private int Parts => Count == 1 ? Usual : Count;

    public static Either<Failure, Folds> Of(int[][] groups, int count, Objective objective, Seed seed)
    {
        if (count < 1)
            return Failure.Invalid($"There are {count} folds: there must be at least 1.", "folds");
        if (objective.Tail == 0)
            return Failure.NotApplicable(
                "The worst of all new scenarios cannot be estimated from a table. A tail above 0 can."
            );
        if (objective.Tail is { } tail and < 1 && tail * groups.Length < FewestInTail)
            return Failure.NotApplicable(
                $"Of {groups.Length} scenarios the tail holds too few, where {FewestInTail} are needed."
            );
        var needed = Math.Max(count, Usual);
        var what = groups.Any(group => group.Length > 1) ? "groups of scenarios" : "scenarios";
        if (groups.Length < needed)
            return Failure.NotApplicable(
                $"There are too few {what} to split: {groups.Length}, where {needed} are needed."
            );
        return Unchecked(groups, count, seed);
    }

    /// <summary>The same split, however little its intervals would say.</summary>
    public static Folds Unchecked(int[][] groups, int count, Seed seed) =>
        new(new Rng(seed.Split(Streams.Folds)).Choose(groups, groups.Length), count);

    /// <summary>The rows that a fold's portfolio is chosen on.</summary>
    public int[] Seen(int fold) => Sets.Union(_groups.Where((_, i) => i % Parts != fold));

    /// <summary>The other rows, in batches.</summary>
    public IEnumerable<int[]> HeldOut(int fold)
    {
        var held = HeldGroups(fold);
        return held.Chunk(1 + (held.Length * Count - 1) / Batches)
            .Select(batch => batch.SelectMany(rows => rows).ToArray());
    }

    /// <summary>
    /// The value on new data, in the core's terms, and its gain over the single solution. A tail is taken over all the batches
    /// together, since one batch has too few rows to have a tail.
    /// </summary>
    public (Estimate Value, Estimate Gain) Summary(List<HeldOutBatch> batches, double tail)
    {
        double[] weights = [.. batches.SelectMany(batch => batch.Weights)];
        double[] Terms(Func<HeldOutBatch, double[]> worths)
        {
            var edge = Tails.Quantile([.. batches.SelectMany(worths)], weights, tail);
            double Term(HeldOutBatch batch) =>
                worths(batch).Select((worth, row) => batch.Weights[row] * Tails.Contribution(worth, edge, tail)).Sum()
                / batch.Weights.Sum();
            return [.. batches.Select(Term)];
        }
        var values = Terms(batch => batch.Values);
        var singles = Terms(batch => batch.Singles);
        double[] batchWeights = [.. batches.Select(batch => batch.Weights.Sum())];
        return (
            Mean(values, batchWeights, tail),
            Mean([.. values.Select((value, i) => value - singles[i])], batchWeights, tail)
        );
    }

    private int[][] HeldGroups(int fold) => [.. _groups.Where((_, i) => i % Parts == fold)];

    // Student's interval, from the batches' spread. A tail's terms are mostly equal, with a few far below, and a sample that
    // lacks the worst of those looks both better and surer than it is. Hall's transformation (1992) allows for such skew.
    private Estimate Mean(double[] terms, double[] weights, double tail)
    {
        var total = weights.Sum();
        var mean = terms.Select((term, i) => weights[i] * term).Sum() / total;
        var freedom = Math.Max(1, terms.Length - 1);
        double Moment(int power) =>
            terms.Select((term, i) => Math.Pow(weights[i] * (term - mean) / total, power)).Sum();
        var error = Math.Sqrt(Moment(2) * terms.Length / freedom);
        var skew = Moment(3) / Math.Pow(Moment(2), 1.5) / 3;
        double Skewed(double errors) =>
            tail < 1 && Math.Abs(skew) > 1e-6 ? (Math.Cbrt(1 + 3 * skew * (errors - skew / 2)) - 1) / skew : errors;
        var usual = Tally.Student(freedom);
        var (below, above) = (Math.Max(usual, Skewed(usual)), Math.Max(usual, -Skewed(-usual)));

        // A row that is held out in one fold helps to choose the portfolio in all the others, so the folds' errors go together.
        if (Count > 1)
            error *= Math.Sqrt(1 + Count / (Count - 1.0));
        return new(
            mean,
            mean - below * error,
            mean + above * error,
            false,
            Sets.All(Count).Sum(fold => HeldGroups(fold).Length)
        );
    }
}
