namespace Portfolio.Functional;

/// <summary>
/// The start for a small program of binary variables. Good portfolios are mostly made of solutions whose means are near the best, and one
/// tree can often list all of those for the work of a few calls.
/// </summary>
internal sealed class NearBestStart(Instance instance, SolverOracle family) : IStart<Point>
{
    // The first band of means and the last, as shares of a score's deviation. Each is twice the one before.
    private const double FirstBand = 0.25;
    private const double LastBand = 1;

    // Shares of a search's work: for the first band, and for each wider one. That usually takes several times the work of the last.
    private const double FirstWork = 0.15;
    private const double WiderWork = 0.25;
    private const double LeastGrowth = 3;

    // So many solutions for each entry are choice enough. Where a narrow band has far more, they are near copies of the best.
    private const int EnoughEach = 30;
    private const int MostListed = 1000;

    // Portfolios that share no solution can be nearly as good as each other, so several are chosen, each on a table of its own.
    private const int Choices = 4;
    private const double MostCells = 2e6;
    private const double WorkPerCell = 1000;
    private const int MostDraws = 1 << 15;

    public string Name => "near-best solutions";

    public string Description =>
        "List the solutions whose means are near the best, and choose among them. If that is too hard, take perturbed optima.";

    /// <summary>After <see cref="Build"/>: whether it chose from a band that was listed in full.</summary>
    public bool HasListed { get; private set; }

    /// <summary>The start, if it suits the problem. A tail or a target may well need solutions of poor mean.</summary>
    public static NearBestStart? For(Instance instance) =>
        instance
            is { AdmitsFreely: true, Goal.IsScore: true, Oracle: SolverOracle { IsHard: false, HasRows: true } family }
            ? new(instance, family)
            : null;

    public Point[][] Build(SearchContext<Point> context)
    {
        var seed = context.Seed.Split(Streams.Candidates).Split(CandidateStreams.Own);
        var tree = new HeaviestSets(instance.Model.Means, family.Rows(), MostListed);
        HasListed = List(tree, instance.Scale([], seed.Split(0)), context) && !context.Workers.Cancelled;
        Point[] listed = [.. family.Solutions(tree.Found).Prepend(instance.Single.Point).Distinct()];
        var heaviest = context.Entries.Fill(listed.Take(context.ToChoose));
        if (!HasListed)
            return [.. new PerturbedStart(instance).Build(context), heaviest];

        var (pool, rng) = (context.Pool!, new Rng(seed.Split(1)));
        pool.Remember(listed);
        var cells = Math.Min(MostCells, context.Budget.Search / WorkPerCell);
        List<Point[]> chosen = [];
        while (chosen.Count < Choices && !context.Workers.Cancelled)
        {
            var from =
                chosen.Count == 0 ? heaviest : context.Entries.Fill(rng.Choose(pool.Promising, context.ToChoose));
            var draws = Sample.WholeGrains(Math.Clamp(cells / pool.Promising.Length, 1, MostDraws));
            chosen.Add(pool.Choose(from, draws, rng.Split(), context));
        }
        return [.. chosen, heaviest];
    }

    // Says whether some band was listed in full.
    private static bool List(HeaviestSets tree, ScoreScale scale, SearchContext<Point> context)
    {
        var work = context.Budget.Search;
        for (var band = FirstBand; ; band *= 2)
        {
            var meter = context.Workers.Meter((band == FirstBand ? FirstWork : WiderWork) * work);
            if (!tree.ListAbove(scale.Mean - band * scale.Spread, meter))
                return band > FirstBand;
            if (
                band == LastBand
                || tree.Found.Count() >= EnoughEach * context.ToChoose
                || LeastGrowth * meter.Spent > WiderWork * work
            )
                return true;
        }
    }
}
