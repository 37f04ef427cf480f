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
        if (instance.PaperSetting is not ({ Fullness: not Fullness.BasesOnly } matroid, { } model))
            return FixedMethods.NotThePapers;
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, context.ToChoose);
        if (paper.FullSize > MostElements)
            return Failure.TooLarge(
                "The paper's method tries every prefix, and here they are too many. The automatic method thins them."
            );

        Point[] Choose()
        {
            var sampled = paper.Build(everyPrefix: true, context.Seed.Split(Streams.Candidates), context.Workers);
            var candidates = Array.ConvertAll(sampled, sets =>
                instance.Entries.Fill(sets.Select(matroid.WithLocked).Take(context.ToChoose).AsPoints())
            );
            var race = Selection.Race(
                context.Problem,
                candidates,
                RaceWork,
                context.Seed.Split(Streams.Selection),
                context.Workers
            );
            return instance.Entries.Chosen(candidates[race.Winner]);
        }
        return Either<Failure, Func<Point[]>>.Right(Choose);
    }

    public static Either<Failure, Func<Point[]>> Disjoint(Instance instance, SearchContext<Point> context)
    {
        if (instance.Oracle is not MatroidOracle matroid)
            return FixedMethods.NoBasesToPeel;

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
        return Either<Failure, Func<Point[]>>.Right(() => solutions.Take(context.ToChoose).AsPoints());
    }
}
