using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The methods that follow a fixed recipe, and refuse a problem that it does not fit.</summary>
internal static class FixedMethods
{
    private const double ListingWork = 6e8;
    private const double RelaxingWork = 3e8;
    private const double ProofWork = 2e10;
    private const double SelectionWork = 2e9;
    private const double MostCandidateElements = 1.5e8;

    public static Either<Failure, IEnumerable<Incumbent>> Paper(Job job)
    {
        var (instance, seed) = (job.Instance, job.Seed);
        if (instance.PaperSetting is not ({ Fullness: not Fullness.BasesOnly } matroid, var model))
            return Failure.NotApplicable(
                "The paper's method does not apply: it maximises over a matroid of independent elements that each pay the same or nothing."
            );
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, job.K - instance.Entries.Kept.Length);
        if (paper.FullSize > MostCandidateElements)
            return Failure.TooLarge(
                "The paper's method tries every prefix, and here they are too many. The automatic method thins them."
            );
        return Once(() =>
        {
            var candidates = Array.ConvertAll(paper.Build(true, seed.Split(Streams.Candidates), job.Workers), sets =>
                instance.Entries.Kept.Concat(sets.Select(matroid.WithLocked)).Take(job.K).ToArray()
            );
            return Incumbent.Final(
                job,
                candidates[
                    Selection.Race(instance, candidates, SelectionWork, seed.Split(Streams.Selection), job.Workers)
                ]
            );
        });
    }

    public static Either<Failure, IEnumerable<Incumbent>> Disjoint(Job job) =>
        job.Instance is not { Oracle: MatroidOracle matroid, Model.Means: var means, Entries.Kept: var kept }
            ? Failure.NotApplicable("The disjoint method does not apply: it peels the bases of a matroid.")
            : Once(() =>
                Incumbent.Final(
                    job,
                    Filtering
                        .Peel(matroid.Free, means)
                        .DefaultIfEmpty([])
                        .TakeWhile(basis => matroid.Fullness != Fullness.BasesOnly || basis.Length == matroid.Free.Rank)
                        .Select(basis =>
                            matroid.WithLocked(
                                matroid.Fullness == Fullness.Any ? Array.FindAll(basis, e => means[e] >= 0) : basis
                            )
                        )
                        .Except(kept, Sets.Comparer)
                        .Take(job.K - kept.Length)
                )
            );

    public static Either<Failure, IEnumerable<Incumbent>> Greedy(Job job)
    {
        var (instance, meter) = (job.Instance, job.Workers.Meter(calls: job.ProofCalls));
        return Enumeration
            .Of(instance, ListingWork, meter, job.Seed.Split(Streams.Search))
            .MapLeft(failure => Refusal("greedy", failure))
            .Bind(list =>
                Once(() =>
                {
                    var chosen = list.Greedy(job.K - instance.Entries.Kept.Length).Select(j => list.Solutions[j]);
                    var final = Incumbent.Final(job, chosen);
                    var relaxation = Bounds.Relax(
                        instance,
                        job.K,
                        job.Workers.Meter(calls: job.ProofCalls - meter.CallsMade)
                    );
                    return new(final.Portfolio, final.Value, 1) { Largest = true, Relaxation = relaxation };
                })
            );
    }

    public static Either<Failure, IEnumerable<Incumbent>> Exact(Job job)
    {
        var (instance, k) = (job.Instance, job.K);
        if (!job.Admission.IsFree)
        {
            return RuledStart
                .Find(job, ProofWork / 10)
                .Bind(start =>
                    start.Incumbent is { Done: 1, Largest: true }
                        ? Once(() => start.Incumbent)
                        : Refusal(
                            "exact",
                            Failure.TooLarge("there are too many portfolios that keep the rules, or too many outcomes")
                        )
                );
        }
        return instance.HasLinearOptimum(k)
            ? Once(() => Incumbent.Final(job, [instance.Single.Elements]))
            : Enumeration
                .Of(instance, ListingWork, job.Workers.Meter(calls: job.ProofCalls))
                .Bind<MedianRelaxation>(list =>
                    new MedianRelaxation(list, k - instance.Entries.Kept.Length, RelaxingWork) is var relaxation
                    && relaxation.IsProvable(ProofWork)
                        ? relaxation
                        : Failure.TooLarge(
                            $"there are too many ways to choose {k} of the {Checks.Format(list.Solutions.Length)} solutions"
                        )
                )
                .BiMap(Right: relaxation => Proof(job, relaxation), Left: failure => Refusal("exact", failure));
    }

    // The best portfolio known comes first, so that a proof cut short still has an answer.
    private static IEnumerable<Incumbent> Proof(Job job, MedianRelaxation relaxation)
    {
        var start = Incumbent.Final(job, relaxation.Known);
        yield return new(start.Portfolio, start.Value, 0) { Largest = true, Relaxation = relaxation };
        if (relaxation.Optimum(job.Workers.Cancellation) is var optimum && !job.Workers.Cancelled)
            yield return Incumbent.Final(job, optimum, true, relaxation);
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
