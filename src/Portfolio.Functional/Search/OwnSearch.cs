namespace Portfolio.Functional;

/// <summary>What a caller has added to the search. None of it changes which portfolios are allowed, or what they are worth.</summary>
/// <typeparam name="TGiven">A solution as the caller's functions give it.</typeparam>
internal sealed record OwnSearch<TGiven>
{
    public static OwnSearch<TGiven> None { get; } = new();

    public Frozen<TGiven> Warm { get; init; } = new([]);

    public Func<int, Seed, IEnumerable<TGiven>>? Start { get; init; }

    public Func<TGiven, Seed, TGiven>? Move { get; init; }

    public bool IsNone => Warm.Count == 0 && Start is null && Move is null;

    /// <summary>The starts of a plan.</summary>
    /// <param name="fit">Fits a solution to its place. It is told whether the solution is from the warm start.</param>
    /// <param name="any">Fills a place that they leave empty.</param>
    public IEnumerable<IStart<TSolution>> Starts<TSolution>(
        Func<TGiven, bool, Fitter<TSolution>> fit,
        Fitter<TSolution> any
    )
        where TSolution : class, ISolution
    {
        if (Warm.Count > 0)
            yield return new OwnStart<TSolution>(isWarm: true, (_, _) => Warm.Select(old => fit(old, true)), any);
        if (Start is not null)
            yield return new OwnStart<TSolution>(
                isWarm: false,
                (k, seed) =>
                    UserCall
                        .Guard("start", () => Start(k, seed).Take(Limits.Solutions).ToArray())
                        .Select(given => fit(given, false)),
                any
            );
    }
}
