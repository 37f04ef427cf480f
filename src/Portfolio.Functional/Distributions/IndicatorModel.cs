namespace Portfolio.Functional;

/// <summary>A part of a distribution with its probability, and how to draw from that part alone into one row per element.</summary>
internal sealed record Stratum(double Probability, Action<Seed, ulong[][]> Fill, bool Certain = false);

/// <summary>Each element is active or not, and pays its payoff when it is. Draws are one bit each.</summary>
internal abstract class IndicatorModel(double[] probabilities, double[] payoffs) : ValueModel(Product(probabilities, payoffs))
{
    public double[] Probabilities { get; } = probabilities;

    public double[] Payoffs { get; } = payoffs;

    /// <summary>The payoff, if all are the same and positive: a score is then a count.</summary>
    public double? Unit { get; } =
        payoffs.Length > 0 && payoffs[0] > 0 && !payoffs.AsSpan().ContainsAnyExcept(payoffs[0]) ? payoffs[0] : null;

    public double LargestUncertainPayoff =>
        Payoffs.Where((_, e) => Probabilities[e] is > 0 and < 1).DefaultIfEmpty().Max(Math.Abs);

    public override bool NonNegative => Array.TrueForAll(Means, mean => mean >= 0);

    public virtual Stratum[] Strata => [new(1, (seed, rows) => Fill(seed, rows, Workers.One))];

    /// <summary>Draws every element's row; rows are whole vectors of the same length.</summary>
    public abstract void Fill(Seed seed, ulong[][] rows, Workers workers);

    /// <summary>Each element's row of bits, which may be drawn only when asked for.</summary>
    public virtual Func<int, ulong[]> Rows(int count, Seed seed, Workers workers)
    {
        var rows = EmptyRows(count);
        Fill(seed, rows, workers);
        return e => rows[e];
    }

    public ulong[][] EmptyRows(int count) => Array.ConvertAll(Payoffs, _ => new ulong[count / 64]);

    public sealed override Sample Draw(int count, Seed seed, Workers workers) =>
        new BitSample(count, Payoffs, Rows(count, seed, workers));

    /// <summary>For each of a model's own slots, the element that shows it, or -1.</summary>
    protected static int[] Invert(int[] slotOf, int slots)
    {
        int[] elementOf = [.. Enumerable.Repeat(-1, slots)];
        for (var e = 0; e < slotOf.Length; e++)
            elementOf[slotOf[e]] = e;
        return elementOf;
    }

    private static double[] Product(double[] first, double[] second)
    {
        var product = new double[first.Length];
        for (var e = 0; e < product.Length; e++)
            product[e] = first[e] * second[e];
        return product;
    }
}
