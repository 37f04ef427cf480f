namespace Portfolio.Functional;

/// <summary>A portfolio's value: exact, or the mean of random draws with a 95% interval.</summary>
public sealed record Estimate
{
    /// <summary>An estimate from its figures, such as one that was stored.</summary>
    public Estimate(double mean, double low, double high, bool exact, long samples) =>
        // Adding zero turns the -0 of a negated cost into 0.
        (Mean, Low, High, Exact, Samples) = (mean + 0.0, low + 0.0, high + 0.0, exact, samples);

    /// <summary>The expected best score, or the probability of meeting the target.</summary>
    public double Mean { get; }

    /// <summary>The interval's lower end; the mean itself when exact.</summary>
    public double Low { get; }

    /// <summary>The interval's upper end; the mean itself when exact.</summary>
    public double High { get; }

    /// <summary>Whether the value comes from enumeration or a closed form, with no sampling error.</summary>
    public bool Exact { get; }

    /// <summary>The number of draws behind the value; 0 when exact.</summary>
    public long Samples { get; }

    internal static Estimate Exactly(double value) => new(value, value, value, true, 0);

    /// <summary>The chance of an event, from draws that are 1 where it happened and 0 elsewhere.</summary>
    internal static Estimate OfChance(double[] happened)
    {
        var tally = new Tally(happened.Length, happened.Sum(), happened.Sum());
        var (low, high) = tally.Proportion(Tally.Z95);
        return new(tally.Mean, low, high, false, tally.Count);
    }

    internal Estimate Plus(double amount) => new(Mean + amount, Low + amount, High + amount, Exact, Samples);

    internal Estimate Negated() => new(-Mean, -High, -Low, Exact, Samples);
}
