namespace Portfolio.Functional;

/// <summary>
/// The parts of the paper's method, for <c>Paper.Run</c>. A new one has the paper's own, and each method replaces one of them.
/// Your functions must be pure, since they run on several threads.
/// </summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record PaperParts<T>
    where T : notnull
{
    internal Func<Matroid<T>, Func<T, double>, IEnumerable<IEnumerable<T>>>? Filter { get; private init; }

    internal Func<PaperPrefix<T>, int, Seed, IEnumerable<IEnumerable<T>>>? Mixer { get; private init; }

    internal Func<FractionalPoint<T>, Seed, ContentionScheme<T>>? Scheme { get; private init; }

    internal Func<IReadOnlyList<SolutionPortfolio<T>>, Seed, int>? Selection { get; private init; }

    internal double Scale { get; private init; } = 1;

    /// <summary>In place of <see cref="Filtering.Prefixes"/>: from the matroid and the probabilities, the sets of elements to try.</summary>
    public PaperParts<T> WithFilter(Func<Matroid<T>, Func<T, double>, IEnumerable<IEnumerable<T>>> filter) =>
        this with
        {
            Filter = filter,
        };

    /// <summary>In place of the paper's mixers: from a prefix and k, k samples of its elements. They need not be independent sets.</summary>
    public PaperParts<T> WithMixer(Func<PaperPrefix<T>, int, Seed, IEnumerable<IEnumerable<T>>> mixer) =>
        this with
        {
            Mixer = mixer,
        };

    /// <summary>In place of <see cref="Contention.Balanced"/>: the scheme for a prefix's point. It trims the samples that are not independent.</summary>
    public PaperParts<T> WithScheme(Func<FractionalPoint<T>, Seed, ContentionScheme<T>> scheme) =>
        this with
        {
            Scheme = scheme,
        };

    /// <summary>In place of the best estimated value: the winner's position, from 0, among the candidates' portfolios.</summary>
    public PaperParts<T> WithSelection(Func<IReadOnlyList<SolutionPortfolio<T>>, Seed, int> selection) =>
        this with
        {
            Selection = selection,
        };

    /// <summary>Samples at this share of the full rate, for a scheme that needs a scale below 1. It must be above 0 and at most 1.</summary>
    public PaperParts<T> WithScale(double scale) => this with { Scale = scale };
}
