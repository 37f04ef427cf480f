namespace Portfolio.Functional;

/// <summary>A part of a distribution with its probability.</summary>
/// <param name="Probability">Its share of the whole.</param>
/// <param name="Drawer">For a block's length, a function that draws blocks from this part alone. It reuses the buffers.</param>
/// <param name="Certain">Whether all its draws are the same.</param>
internal sealed record Stratum(double Probability, Func<int, Buffers, Func<Seed, Sample>> Drawer, bool Certain = false);

/// <summary>What a model's samples cost, for one element on one draw.</summary>
/// <param name="Draw">The work of drawing it.</param>
/// <param name="Add">The work of adding it to a score.</param>
/// <param name="Slope">The work of its part in a slope.</param>
/// <param name="Bytes">Its memory.</param>
internal sealed record Layout(double Draw, double Add, double Slope, double Bytes)
{
    public static Layout Dense(double draw) => new(draw, Cost.FloatAdd, 2 * Cost.FloatAdd, sizeof(float));

    public static Layout Bits(double draw) => new(draw, Cost.BitAdd, Cost.BitAdd / 5, 1.0 / 8);
}

/// <summary>A distribution over element positions. It draws; what else it knows of itself earns better slopes and bounds.</summary>
internal abstract class ValueModel(double[] means) : ComparedByValue
{
    public int Count => Means.Length;

    public double[] Means { get; } = means;

    public virtual bool MeansExact => true;

    public abstract bool NonNegative { get; }

    public abstract Layout Layout { get; }

    /// <summary>The work of <see cref="DrawOne(Seed)"/>.</summary>
    public virtual double DrawOneCost => Cost.CellDraw * Count;

    /// <summary>The elements' variances, if a score is a sum of many independent parts. Such a model draws an element only when asked.</summary>
    public virtual double[]? Variances => null;

    /// <summary>Whether the elements themselves are independent.</summary>
    public virtual bool IsIndependent => false;

    public bool IsCertain => Variances is { } variances && !variances.AsSpan().ContainsAnyExcept(0);

    /// <summary>The one positive payoff of every element, if a score is a count.</summary>
    public virtual double? Unit => null;

    /// <summary>The most that one uncertain element moves a score, where values jump; otherwise 0.</summary>
    public virtual double LargestJump => 0;

    /// <summary>Whether a score can sit exactly on a given number as a sum of terms that cancel.</summary>
    public virtual bool TermsCancel => false;

    /// <summary>The most that each element can be worth, if all have a limit.</summary>
    public virtual double[]? Highest => null;

    /// <summary>The independent, finite parts of the distribution, if it is made of such.</summary>
    public virtual Factors? Factors => null;

    /// <summary>The same values as bits that all pay the same, if they are that.</summary>
    public virtual IndicatorModel? AsBits() => null;

    /// <summary>The table that the user gave, if this is one.</summary>
    public virtual ScenarioModel? Scenarios => null;

    /// <summary>Limits on the elements' moment generating functions, where they are known.</summary>
    public virtual ITilted? Tilted => null;

    /// <summary>A way to make each element's high values likelier, if the elements are independent and it is known.</summary>
    public virtual ILeaning? Leaning => null;

    /// <summary>Parts that an estimate draws separately.</summary>
    public virtual Stratum[] Strata =>
        [new(1, (block, buffers) => seed => Draw(block, seed, Workers.One with { Buffers = buffers.Reclaim() }))];

    /// <summary>The elements at these positions, times the sign. They keep the draws that they had under each seed.</summary>
    public abstract ValueModel Project(int[] source, double sign);

    /// <summary>The same, except that a user's sampler has its means from a whole pilot, and is not called once this is cancelled.</summary>
    public virtual ValueModel Piloted(CancellationToken until) => this;

    /// <summary>The same with no cancellation. It is kept, since a caller may ask for every element's mean in turn.</summary>
    public ValueModel FullyPiloted => field ??= Piloted(default);

    /// <summary>Elements that are each a multiple of one of these, which may serve several.</summary>
    public virtual ValueModel Multiples(int[] source, double[] multiples) =>
        new MultiplesModel(this, source, multiples);

    /// <summary>The model once these elements have happened, noting any that cannot have; null if it has no such events.</summary>
    public virtual ValueModel? Assuming(int[] happened, Checks checks, Func<int, string> name) => null;

    /// <summary>One draw of every element.</summary>
    public abstract double[] DrawOne(Seed seed);

    /// <summary>The same, charged to a meter.</summary>
    public double[] DrawOne(Seed seed, Meter meter)
    {
        meter.Charge(DrawOneCost);
        return DrawOne(seed);
    }

    /// <summary>Many draws; the count is a multiple of <see cref="Sample.Grain"/>.</summary>
    public abstract Sample Draw(int count, Seed seed, Workers workers);

    /// <summary>The same, except that the draws need not be independent of one another.</summary>
    public virtual Sample DrawForSearch(int count, Seed seed, Workers workers) => Draw(count, seed, workers);

    /// <summary>Adds to each element's weight its covariance with the sum of the other elements, in these amounts.</summary>
    public virtual void AddCovariances(double[] amounts, double[] weights) { }

    /// <summary>Every outcome with its probability, if there are at most this many.</summary>
    public virtual ScenarioModel? Outcomes(int limit) =>
        Factors is { } factors && factors.Outcomes <= limit && factors.Outcomes * Count <= Limits.Cells
            ? factors.Expand()
            : null;

    /// <summary>The same, except that the user's own table is returned whatever its size, since it costs nothing to make.</summary>
    public ScenarioModel? Table(int limit) => Scenarios ?? Outcomes(limit);

    /// <summary>This model less any gains too rare for so many draws to show, and the mean of what was taken out.</summary>
    public virtual (ValueModel Common, double Unseen) WithoutRareGains(int draws) => (this, 0);

    /// <summary>A limit on the mean of a maximum of scores that fails with chance exp(−z²/2), if the tails are known to be light.</summary>
    /// <param name="mean">Its mean on the draws.</param>
    /// <param name="draws">Their number.</param>
    /// <param name="z">The margin, in the sense of a normal deviate.</param>
    /// <param name="ceiling">The greatest total of given weights over those solutions.</param>
    public virtual double? ConcentratedLimit(double mean, int draws, double z, Func<double[], double> ceiling) => null;
}

/// <summary>Elements whose joint moment generating function is at most a product of their own, which is all that the entropy bound needs.</summary>
internal interface ITilted
{
    /// <summary>Whether every weighted sum of the elements is normal.</summary>
    bool IsNormal { get; }

    /// <summary>ln E exp(theta × value), or that element's factor of the limit.</summary>
    double LogMoment(int e, double theta);

    /// <summary>The y that minimises y·mean + lambda·(share·LogMoment((1−y)/lambda) + (1−share)·LogMoment(−y/lambda)).</summary>
    double Centre(int e, double share, double lambda);
}
