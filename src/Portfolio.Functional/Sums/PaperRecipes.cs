using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The paper's own method, and the baseline that it is compared with.</summary>
internal static class PaperRecipes
{
    // The work of choosing among the paper's candidates, and the elements that all of them may hold together.
    private const double RaceWork = 2e9;
    private const double MostElements = 1.5e8;

    public static Either<Failure, Func<Point[]>> Candidates(Instance instance, SearchContext<Point> context)
    {
        if (Obstacle(instance, context.K, everyPrefix: true) is { } obstacle)
            return obstacle;
        var positions = new Ground<int>(Sets.All(instance.Oracle.Count));
        return Either<Failure, Func<Point[]>>.Right(() =>
            instance.Entries.Chosen(Run(instance, positions, new(), context).Chosen)
        );
    }

    /// <summary>Why the paper's method cannot take this problem, if it cannot.</summary>
    public static Failure? Obstacle(Instance instance, int k, bool everyPrefix)
    {
        if (instance.PaperSetting is not ({ Fullness: not Fullness.BasesOnly } matroid, _))
            return FixedMethods.NotThePapers;
        if (!instance.AdmitsFreely)
            return Failure.NotApplicable(
                "The paper's method takes no rules on the portfolio, and no partly filled entries."
            );
        return everyPrefix && FullSize(matroid.Free, instance.Entries.ToChoose(k)) > MostElements
            ? Failure.TooLarge(
                "The paper's method tries every prefix, and here they are too many. The automatic method thins them."
            )
            : null;
    }

    /// <summary>The paper's method: make the candidates, select one, and replace its repeats, which cannot lower its value.</summary>
    public static (Mixed<T>[] Candidates, Point[][] Portfolios, int Winner, Point[] Chosen) Run<T>(
        Instance instance,
        Ground<T> ground,
        PaperParts<T> parts,
        SearchContext<Point> context
    )
        where T : notnull
    {
        var (matroid, model) = instance.PaperSetting!.Value;
        var steps = new PaperSteps<T>(parts, new(ground, matroid.Free), model.Probabilities, context.ToChoose);
        var candidates = steps.Candidates(context.Seed.Split(Streams.Candidates), context.Workers);
        var portfolios = Array.ConvertAll(candidates, candidate =>
            instance.Entries.Fill(candidate.Sets.Select(matroid.WithLocked).AsPoints())
        );
        var seed = context.Seed.Split(Streams.Selection);
        var winner = parts.Selection is { } select
            ? Selected(select, new(portfolios.Select(portfolio => ground.Portfolio(portfolio.AsSets()))), seed)
            : Selection.Race(context.Problem, portfolios, RaceWork, seed, context.Workers).Winner;
        return (candidates, portfolios, winner, context.WithoutRepeats(portfolios[winner], Meter.Unlimited));
    }

    /// <summary>How many elements all the candidates of every prefix would hold, or the like for building their schemes and columns.</summary>
    public static double FullSize(Independence matroid, int k)
    {
        double count = Sets.All(matroid.Count).Count(matroid.Start().CanAdd);
        return Filtering.IsUniform(matroid)
            ? count * k * matroid.Rank
            : count * (3.0 * k + count / 10 + 50 * count / Math.Max(1, matroid.Rank));
    }

    public static Either<Failure, Func<Point[]>> Disjoint(Instance instance, SearchContext<Point> context) =>
        instance.Oracle is MatroidOracle matroid
            ? Either<Failure, Func<Point[]>>.Right(() => DisjointBases(instance, matroid, context.ToChoose))
            : FixedMethods.NoBasesToPeel;

    public static Point[] DisjointBases(Instance instance, MatroidOracle matroid, int count)
    {
        // Later sets may be short of a base. Where any independent set will do, elements of negative mean are left out.
        var means = instance.Model.Means;
        bool IsSolution(int[] set) => matroid.Fullness != Fullness.BasesOnly || set.Length == matroid.Free.Rank;
        int[] Useful(int[] set) => matroid.Fullness == Fullness.Any ? Array.FindAll(set, e => means[e] >= 0) : set;
        var solutions = Filtering
            .Peel(matroid.Free, means)
            .DefaultIfEmpty([])
            .TakeWhile(IsSolution)
            .Select(set => matroid.WithLocked(Useful(set)))
            .Except(instance.Entries.KeptSets, Sets.Comparer);
        return solutions.Take(count).AsPoints();
    }

    private static int Selected<T>(
        Func<IReadOnlyList<SolutionPortfolio<T>>, Seed, int> select,
        Frozen<SolutionPortfolio<T>> portfolios,
        Seed seed
    )
        where T : notnull
    {
        var winner = UserCall.Guard("selection", () => select(portfolios, seed));
        return winner >= 0 && winner < portfolios.Count
            ? winner
            : throw new UserFunctionException(
                $"The selection gave {winner}, but the candidates' positions run from 0 to {portfolios.Count - 1}.",
                "selection"
            );
    }
}
