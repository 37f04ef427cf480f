namespace Portfolio.Functional;

/// <summary>Each element is active or not, and pays its payoff when it is. Draws are one bit each.</summary>
internal abstract class IndicatorModel(double[] probabilities, double[] payoffs)
    : ValueModel(Product(probabilities, payoffs))
{
    public double[] Probabilities { get; } = probabilities;

    public double[] Payoffs { get; } = payoffs;

    public sealed override double? Unit { get; } =
        payoffs.Length > 0 && payoffs[0] > 0 && !payoffs.AsSpan().ContainsAnyExcept(payoffs[0]) ? payoffs[0] : null;

    public sealed override double LargestJump =>
        Payoffs.Where((_, e) => Probabilities[e] is > 0 and < 1).DefaultIfEmpty().Max(Math.Abs);

    public override bool NonNegative => Array.TrueForAll(Means, mean => mean >= 0);

    public sealed override bool TermsCancel => Payoffs.Any(payoff => payoff < 0) && Payoffs.Any(payoff => payoff > 0);

    public sealed override double[] Highest =>
        Array.ConvertAll(Sets.All(Count), e => Probabilities[e] is 0 or 1 ? Means[e] : Math.Max(0, Payoffs[e]));

    public sealed override IndicatorModel? AsBits() => Unit is null ? null : this;

    /// <summary>More draws than this would show nothing new.</summary>
    public virtual int MostDraws => int.MaxValue;

    public override Stratum[] Strata => [Part(1, (seed, rows) => Fill(seed, rows, Workers.One))];

    /// <summary>Draws every element's row; rows are whole vectors of the same length.</summary>
    public abstract void Fill(Seed seed, ulong[][] rows, Workers workers);

    /// <summary>Each element's row of bits, which may be drawn only when asked for.</summary>
    public virtual Func<int, ulong[]> Rows(int count, Seed seed, Workers workers)
    {
        var rows = EmptyRows(count, workers.Buffers);
        Fill(seed, rows, workers);
        return e => rows[e];
    }

    public ulong[][] EmptyRows(int count, Buffers? buffers = null) =>
        Array.ConvertAll(Payoffs, _ => Buffers.Filled<ulong>(buffers, count / 64));

    public sealed override Sample Draw(int count, Seed seed, Workers workers) =>
        SampleOf(Rows(count, seed, workers), count, workers.Buffers);

    protected Sample SampleOf(Func<int, ulong[]> rows, int count, Buffers? buffers)
    {
        if (!IsIndependent || Unit is not null || !Probabilities.Contains(1))
            return new BitSample(count, Payoffs, rows, buffers: buffers);

        // A certain payoff becomes a shift, so that a large one costs the others no precision.
        double[] certain = [.. Payoffs.Select((payoff, e) => Probabilities[e] == 1 ? payoff : 0)];
        return new BitSample(count, [.. Payoffs.Select((payoff, e) => payoff - certain[e])], rows, certain, buffers);
    }

    /// <summary>A stratum whose blocks are drawn into the same rows again and again.</summary>
    protected Stratum Part(double probability, Action<Seed, ulong[][]> fill, bool certain = false) =>
        new(
            probability,
            (block, buffers) =>
            {
                var rows = EmptyRows(block, buffers.Reclaim());
                var sample = Unit is { } unit
                    ? new CountSample(block, unit, rows, buffers)
                    : new BitSample(block, Payoffs, e => rows[e], buffers: buffers);
                return seed =>
                {
                    fill(seed, rows);
                    return sample;
                };
            },
            certain
        );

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
