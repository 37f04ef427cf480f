using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// The paper's third step: schemes that make a sample independent. For a point with at most 12 positive coordinates
/// they are built from exact probabilities, and otherwise from draws.
/// </summary>
public static class Contention
{
    /// <summary>
    /// Greedy in an order that puts last the element least likely to be spanned by the others (Chekuri, Vondrák and
    /// Zenklusen, 2014). Its balance is 1 − b for a point of scale b. Each step of the ordering takes 10,000 draws.
    /// </summary>
    public static ContentionScheme<T> SpanOrder<T>(FractionalPoint<T> point, Seed seed)
        where T : notnull => new(point.Ground, GreedyOrders.BySpan(point.Point, 10_000, seed));

    /// <summary>
    /// Greedy in a random one of many orders, found by multiplicative weights. For n positive coordinates and scale b its
    /// balance is (1 − e^−b)/b − √(ln n / 2·rounds). Fewer than one round throws.
    /// </summary>
    public static ContentionScheme<T> MixtureOfOrders<T>(FractionalPoint<T> point, Seed seed, int rounds = 1000)
        where T : notnull
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rounds, 1);
        return new(point.Ground, GreedyOrders.Mixed(point.Point, rounds, 32, seed));
    }

    /// <summary>The scheme of best possible balance for a uniform or partition matroid (Kashaev and Santiago, 2023). Others are refused.</summary>
    public static Either<Failure, ContentionScheme<T>> Optimal<T>(FractionalPoint<T> point)
        where T : notnull =>
        PartitionScheme.For(point.Point) is { } scheme
            ? new ContentionScheme<T>(point.Ground, scheme)
            : Failure.NotApplicable("The optimal scheme is for uniform and partition matroids.");

    /// <summary>
    /// The scheme of the paper's method, whose balance less its tolerance is at least 1/4 at any size and scale. It is the optimal
    /// one where that applies, and otherwise a mixture of orders whose rounds and draws grow with the logarithm of the size.
    /// </summary>
    public static ContentionScheme<T> Balanced<T>(FractionalPoint<T> point, Seed seed)
        where T : notnull =>
        new(point.Ground, (Scheme?)PartitionScheme.For(point.Point) ?? GreedyOrders.Balanced(point.Point, seed));

    /// <summary>A scheme of your own. Nothing is checked here: <c>Laws.Scheme</c> in the testing package audits it.</summary>
    /// <param name="point">What the samples are drawn by.</param>
    /// <param name="resolve">A pure function from a sample to an independent part of it. It never sees an element whose coordinate is 0.</param>
    /// <param name="balance">The least chance that you claim for a sampled element to be kept. One outside 0 to 1 throws.</param>
    public static ContentionScheme<T> FromFunction<T>(
        FractionalPoint<T> point,
        Func<Solution<T>, Seed, IEnumerable<T>> resolve,
        double balance
    )
        where T : notnull
    {
        if (balance is not (>= 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(balance), balance, "The balance must lie between 0 and 1.");
        return new(point.Ground, new UserScheme<T>(point, resolve, balance));
    }
}
