using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The methods that follow a fixed recipe, and refuse a problem that it does not fit.</summary>
internal static class FixedMethods
{
    private const double ListingWork = 6e8;
    private const double ProofWork = 2e10;
    private const double MostCandidateElements = 1.5e8;

    public static Either<Failure, IEnumerable<Incumbent>> Paper(Instance instance, int k, Seed seed, Workers workers)
    {
        if (instance.PaperSetting is not ({ Fullness: not Fullness.BasesOnly } matroid, var model))
            return Failure.NotApplicable(
                "The paper's method does not apply: it maximises over a matroid of independent elements that each pay the same or nothing."
            );
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, k - instance.Kept.Length);
        if (paper.FullSize > MostCandidateElements)
            return Failure.TooLarge(
                "The paper's method tries every prefix, and here they are too many. The automatic method thins them."
            );
        return Once(() =>
        {
            var candidates = Array.ConvertAll(paper.Build(true, seed.Split(Streams.Candidates), workers), sets =>
                instance.Kept.Concat(sets.Select(matroid.WithLocked)).Take(k).ToArray()
            );
            return Incumbent.Final(
                instance,
                candidates[Valuation.Race(instance, candidates, 2e9, seed.Split(Streams.Selection), workers)],
                seed
            );
        });
    }

    public static Either<Failure, IEnumerable<Incumbent>> Disjoint(Instance instance, int k, Seed seed) =>
        instance.Structure is not MatroidStructure matroid
            ? Failure.NotApplicable("The disjoint method does not apply: it peels the bases of a matroid.")
            : Once(() =>
                Incumbent.Final(
                    instance,
                    Filtering
                        .Peel(matroid.Free, instance.Model.Means)
                        .DefaultIfEmpty([])
                        .TakeWhile(basis => matroid.Fullness != Fullness.BasesOnly || basis.Length == matroid.Free.Rank)
                        .Select(basis =>
                            matroid.WithLocked(
                                matroid.Fullness == Fullness.Any ? Array.FindAll(basis, e => instance.Model.Means[e] >= 0) : basis
                            )
                        )
                        .Except(instance.Kept, Sets.Comparer)
                        .Take(k - instance.Kept.Length),
                    seed
                )
            );

    public static Either<Failure, IEnumerable<Incumbent>> Greedy(Instance instance, int k, Seed seed) =>
        Enumeration
            .Of(instance, ListingWork, seed.Split(Streams.Search))
            .MapLeft(failure => Refusal("greedy", failure))
            .Bind(list =>
                Once(() =>
                    Incumbent.Final(
                        instance,
                        list.Greedy(k - instance.Kept.Length).Select(j => list.Solutions[j]),
                        seed,
                        relaxation: Bounds.Relax(instance, k)
                    )
                )
            );

    public static Either<Failure, IEnumerable<Incumbent>> Exact(Instance instance, int k, Seed seed) =>
        instance.HasLinearOptimum(k)
            ? Once(() => Incumbent.Final(instance, [instance.Single.Elements], seed))
            : Enumeration
                .Of(instance, ListingWork)
                .Bind<MedianRelaxation>(list =>
                    new MedianRelaxation(list, k - instance.Kept.Length, 3e8) is var relaxation
                    && relaxation.IsProvable(ProofWork)
                        ? relaxation
                        : Failure.TooLarge(
                            $"there are too many ways to choose {k} of the {Checks.Show(list.Solutions.Length)} solutions"
                        )
                )
                .BiMap(Right: relaxation => Proof(instance, relaxation, seed), Left: failure => Refusal("exact", failure));

    // The best portfolio known comes first, so that a proof cut short still has an answer.
    private static IEnumerable<Incumbent> Proof(Instance instance, MedianRelaxation relaxation, Seed seed)
    {
        var start = Incumbent.Final(instance, relaxation.Known, seed);
        yield return new(start.Portfolio, start.Value, 0) { Relaxation = relaxation };
        yield return Incumbent.Final(instance, relaxation.Optimum(), seed, true, relaxation);
    }

    private static Failure Refusal(string method, Failure reason) =>
        new(
            reason.Kind,
            [
                new(
                    $"The {method} method {(reason.Kind == FailureKind.TooLarge ? "cannot take this problem" : "does not apply")}: {reason.Message}."
                ),
            ]
        );

    private static Either<Failure, IEnumerable<Incumbent>> Once(Func<Incumbent> solve) =>
        Either<Failure, IEnumerable<Incumbent>>.Right(Enumerable.Repeat(0, 1).Select(_ => solve()));
}
