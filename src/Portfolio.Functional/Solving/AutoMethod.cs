using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The automatic method: a proof where one is cheap, and otherwise the best candidate improved by search.</summary>
internal static class AutoMethod
{
    /// <summary>The work of a proof that is made whatever the effort.</summary>
    public const double CheapProof = 3e8;

    // A share of the gain over a single solution that is not worth searching for.
    private const double Negligible = 0.002;

    public static Either<Failure, IEnumerable<Incumbent>> Run(Job job) =>
        job.Admission.IsFree
            ? Either<Failure, IEnumerable<Incumbent>>.Right(Unruled(job))
            : RuledStart
                .Find(job, CheapProof * job.Share)
                .Map(start =>
                    start.Incumbent.Done < 1 ? Improvement.Run(job, start.Incumbent, start.Calls) : [start.Incumbent]
                );

    /// <summary>The best portfolio of one solution, whatever is kept. A rationed oracle is not asked again.</summary>
    public static int[][] BestSingle(Job job, int[][] portfolio)
    {
        var instance = job.Instance;
        if (instance.Goal.IsScore)
            return [instance.Single.Elements];
        var family = job.HasCallBudget
            ? new ListOracle(
                instance.Model.Count,
                [.. portfolio.Append(instance.Single.Elements).Distinct(Sets.Comparer)]
            )
            : instance.Oracle;
        var options = new SolveOptions { Effort = Effort.Quick, Threads = job.Workers.Threads };
        return Unruled(new(instance.Alone(family), 1, job.Seed, options, job.Workers.Cancellation)).Last().Portfolio;
    }

    /// <summary>Search with no attempt at a proof: the best candidate, and then its improvements.</summary>
    public static IEnumerable<Incumbent> Search(Job job, MedianRelaxation? relaxation, int calls)
    {
        var (instance, seed) = (job.Instance, job.Seed.Split(Streams.Candidates));
        var seeded = Math.Min(job.K - 1, instance.Entries.Kept.Length + calls / 2);
        List<int[][]> candidates = relaxation is null
            ? []
            :
            [
                [.. instance.Entries.Kept, .. relaxation.Known],
            ];
        // At high rank scores are near normal, and one step by their moments outdoes any of the paper's samples.
        if (instance.PaperSetting is ({ Free.Rank: <= SwapSearch.MostRank } matroid, var model))
        {
            var paper = new PaperCandidates(matroid.Free, model.Probabilities, job.K - instance.Entries.Kept.Length);
            var sampled = paper.Build(false, seed, job.Workers);
            candidates.AddRange(
                job.Workers.Map(sampled.Length, i =>
                    instance.Entries.Kept.Concat(paper.Complete(sampled[i]).Select(matroid.WithLocked)).ToArray()
                )
            );
        }
        else
        {
            candidates.Add([
                .. Seeding.Portfolio(instance, instance.Oracle, seeded, seed, job.Workers),
                instance.Single.Elements,
            ]);
        }
        if (
            LinearCode.Start(
                instance,
                job.K - instance.Entries.Kept.Length,
                new(seed.Split(-2)),
                job.Workers.Meter(job.Work / Job.StartPart)
            ) is
            { } code
        )
            candidates.Add([
                .. instance.Entries.Kept,
                .. code,
                .. candidates[^1]
                    .Skip(instance.Entries.Kept.Length)
                    .Take(job.K - instance.Entries.Kept.Length - code.Length),
            ]);
        var best = candidates[
            Selection.Race(
                instance,
                [.. candidates],
                job.Work / Job.StartPart,
                job.Seed.Split(Streams.Selection),
                job.Workers
            )
        ];

        var filling = job.Workers.Meter(calls: (calls - seeded + instance.Entries.Kept.Length) / 2);
        var start = Seeding.Distinct(instance.Oracle, instance.Model.Means, best, job.K, seed.Split(-1), filling);

        // Fewer than k may be all the solutions that there are, and certain values leave nothing to search for.
        var all = start.Length < job.K && !filling.GaveUp;
        var first = new Incumbent(
            start,
            Incumbent.Provisional(job, start, job.Work / Job.ProgressPart),
            all || (instance.Model.IsCertain && instance.Goal.OfScore is not null) || MeetsBound(job, start) ? 1 : 0
        )
        {
            Proved = all,
            Largest = all,
            Relaxation = relaxation,
        };
        return first.Done < 1
            ? Improvement.Run(job, first, calls - seeded + instance.Entries.Kept.Length - filling.CallsMade)
            : [first];
    }

    private static IEnumerable<Incumbent> Unruled(Job job)
    {
        var instance = job.Instance;
        if (job.K == instance.Entries.Kept.Length || instance.HasLinearOptimum(job.K))
        {
            yield return Incumbent.Final(
                job,
                instance.Entries.Kept.Length > 0 ? [] : [instance.Single.Elements],
                proved: instance.Entries.Kept.Length > 0
            );
            yield break;
        }
        var listing = job.Workers.Meter(calls: job.ListingCalls);
        var relaxation = instance.Model.IsCertain ? null : Bounds.Relax(instance, job.K, listing);
        var steps =
            relaxation?.IsProvable(CheapProof) == true
                ? [Incumbent.Final(job, relaxation.Optimum(), proved: true, relaxation)]
                : Search(job, relaxation, job.SearchCalls - listing.CallsMade);
        foreach (var step in steps)
            yield return step;
    }

    // Whether a bound that costs nothing leaves no gain worth a search. A rough value rules most portfolios out.
    private static bool MeetsBound(Job job, int[][] portfolio)
    {
        var instance = job.Instance;
        if (
            !instance.Goal.IsScore
            || (CountingBounds.Covering(instance, job.K) ?? CountingBounds.IndependentCopies(instance, job.K))
                is not { } bound
        )
            return false;
        var enough = bound - Negligible / job.Scaled(1) * (bound - instance.Single.Ceiling);
        for (var part = Job.ProgressPart; part >= 1; part /= 4)
            if (
                instance.Value(
                    portfolio,
                    new(job.Work / part, job.Seed.Split(Streams.Progress).Split((long)part), job.Workers)
                )
                    is var value
                && (value.High < enough || value.Low >= enough || job.Workers.Cancelled)
            )
                return value.Exact ? value.Mean >= bound - 1e-9 * bound : value.Low >= enough;
        return false;
    }
}
