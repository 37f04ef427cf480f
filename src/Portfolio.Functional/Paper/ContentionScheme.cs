namespace Portfolio.Functional;

/// <summary>Trims a sampled set to an independent one. Every built-in scheme is monotone: a larger sample never helps an element.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record ContentionScheme<T>
    where T : notnull
{
    private readonly Ground<T> _ground;

    internal ContentionScheme(Ground<T> ground, Scheme scheme) => (_ground, Scheme) = (ground, scheme);

    /// <summary>
    /// The chance, at least, that an element is kept given that <see cref="Mixing.Independent{T}"/> sampled it from
    /// the scheme's point. Subtract <see cref="Tolerance"/>. It is proved, unless the scheme is your own.
    /// </summary>
    public double Balance => Scheme.Balance;

    /// <summary>What sampling error in building the scheme may cost its balance, except with probability 1e-6. It is 0 if nothing was sampled.</summary>
    public double Tolerance => Scheme.Tolerance;

    internal Scheme Scheme { get; }

    /// <summary>An independent subset of the sample. Elements whose coordinate is 0 are dropped, and a stranger throws.</summary>
    public Solution<T> Resolve(IEnumerable<T> sample, Seed seed) =>
        _ground.Solution(Scheme.Resolve(_ground.Positions(sample), seed));
}

internal abstract class Scheme(double balance, double tolerance) : ComparedByValue
{
    public double Balance { get; } = Math.Max(0, balance);

    public double Tolerance => tolerance;

    public abstract int[] Resolve(int[] sample, Seed seed);
}

/// <summary>Greedy, in one of these orders chosen uniformly.</summary>
internal sealed class OrderScheme(Independence matroid, int[][] orders, double balance, double tolerance)
    : Scheme(balance, tolerance)
{
    public int[][] Orders => orders;

    protected override object?[] Parts => [matroid, orders, Balance];

    public override int[] Resolve(int[] sample, Seed seed) =>
        matroid.Greedy(orders[(int)(seed.Uniform(0) * orders.Length)].Where(sample.Has));
}
