namespace Portfolio.Functional;

/// <summary>
/// Keeps a solve's calls to a user's sampler within the caller's limit and token. Without a limit, the search draws as it goes. With
/// one, it is fitted to one table of draws, which is known as sample average approximation, and the portfolio is valued on another.
/// </summary>
/// <param name="instance">The problem, with the sampler for its values.</param>
/// <param name="limit">The caller's limit on its calls.</param>
internal sealed class SamplerDraws(Instance instance, long? limit)
{
    /// <summary>The least limit: a few draws to choose on, and a few for an interval.</summary>
    public const int Least = 16;

    // A stopped solve is valued on at least this many draws, if the limit allows.
    private const int StoppedDraws = 32;
    private const double SearchShare = 0.7;

    // The draws are kept in a table, which has at most so many rows and so many cells.
    private const int MostRows = 1 << 17;
    private const int MostCells = 10_000_000;

    private ScenarioModel? _fresh;

    /// <summary>The table of draws that a search under a limit is fitted to.</summary>
    public static ScenarioModel ToFit(ValueModel model, long limit, Seed seed, Workers workers) =>
        Table(model, Fitting((long)(SearchShare * limit), model.Count), needed: 1, seed.Split(Streams.Search), workers);

    /// <summary>Whether values must come from <see cref="Value"/>, since the search's own would be flattered or would call too often.</summary>
    public bool NeedsOwnDraws(Workers workers) => limit is not null || workers.Cancelled;

    /// <summary>A portfolio's value on one table of new draws, which serves every portfolio of the solve.</summary>
    public Estimate Value(Point[] portfolio, Seed seed, Workers workers)
    {
        var (model, goal) = (instance.Model, instance.Goal);
        var draws = limit is { } all
            ? Fitting(all - Fitting((long)(SearchShare * all), model.Count), model.Count)
            : StoppedDraws;
        _fresh ??= Table(model, draws, needed: StoppedDraws, seed.Split(Streams.Report), workers);
        var scores = SumTables.OnRows(_fresh, rows: null, portfolio, goal, workers with { Cancellation = default });
        return (scores with { IsWhole = false }).Value(goal.Tail, isChance: goal is TargetStep);
    }

    private static int Fitting(long draws, int elements) =>
        (int)Math.Min(draws, Math.Clamp(MostCells / elements, Least, MostRows));

    // Once cancelled, it leaves out all but the first so many draws.
    private static ScenarioModel Table(ValueModel model, int draws, int needed, Seed seed, Workers workers)
    {
        var drawn = workers.Map(draws, draw =>
            draw >= needed && workers.Cancelled ? null : model.DrawOne(seed.Split(draw))
        );
        var rows = new ScenarioRows(model.Count);
        foreach (var values in drawn.OfType<double[]>())
            rows.Add(values);
        return rows.Weighted(Sets.Filled(rows.Count, 1.0 / rows.Count));
    }
}
