namespace Portfolio.Functional;

/// <summary>A distribution over element positions.</summary>
internal abstract class ValueModel(double[] means) : Structural
{
    public int Count => Means.Length;

    public double[] Means { get; } = means;

    public virtual bool MeansExact => true;

    /// <summary>The elements' variances if they are independent, and otherwise null.</summary>
    public virtual double[]? Variances => null;

    public abstract bool NonNegative { get; }

    public bool IsCertain => Variances is { } variances && !variances.AsSpan().ContainsAnyExcept(0);

    /// <summary>Roughly how many nanoseconds one draw of one element takes.</summary>
    public abstract double DrawCost { get; }

    /// <summary>The independent, finite parts of the distribution, if it is made of such.</summary>
    public virtual Factors? Factors => null;

    /// <summary>The elements at these positions, times the sign. They keep the draws that they had under each seed.</summary>
    public abstract ValueModel Project(int[] source, double sign);

    /// <summary>One draw of every element.</summary>
    public abstract double[] DrawOne(Seed seed);

    /// <summary>Many draws; the count is a multiple of <see cref="Sample.Grain"/>.</summary>
    public abstract Sample Draw(int count, Seed seed, Workers workers);

    /// <summary>Every outcome with its probability, if there are at most this many.</summary>
    public virtual ScenarioModel? Outcomes(int limit) =>
        Factors is { } factors && factors.Outcomes <= limit && factors.Outcomes * Count <= Limits.Cells ? factors.Expand() : null;

    /// <summary>The same, except that a table given by the user is returned whatever its size, since it costs nothing to make.</summary>
    public virtual ScenarioModel? Table(int limit) => Outcomes(limit);
}

/// <summary>Independent elements whose moment generating functions are known, which is all that the entropy bound needs.</summary>
internal interface ITilted
{
    /// <summary>ln E exp(theta × value).</summary>
    double LogMoment(int e, double theta);

    /// <summary>The y that minimises y·mean + lambda·(share·LogMoment((1−y)/lambda) + (1−share)·LogMoment(−y/lambda)).</summary>
    double Centre(int e, double share, double lambda);
}
