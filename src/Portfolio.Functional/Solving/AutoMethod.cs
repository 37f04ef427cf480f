using LanguageExt;

namespace Portfolio.Functional;

/// <summary>The automatic method: it carries out a plan from <see cref="Planner"/>.</summary>
internal static class AutoMethod
{
    /// <summary>The best portfolio so far after each step. Work is done only as the steps are read.</summary>
    public static Either<Failure, IEnumerable<Incumbent>> Run(SearchPlan plan, SearchContext context)
    {
        if (Obstacles.Find(context) is { } obstacle)
            return obstacle;
        var first = new Lazy<Either<Failure, Incumbent>>(() => ProveOrStart(plan, context));

        // Only rules can leave a problem without a portfolio, and the caller must hear of that before reading any step.
        if (!context.Admission.IsFree && first.Value.IsLeft)
            return (Failure)first.Value;
        return Either<Failure, IEnumerable<Incumbent>>.Right(Improve(plan.Stages, first, context));
    }

    private static Either<Failure, Incumbent> ProveOrStart(SearchPlan plan, SearchContext context)
    {
        var log = new List<StepRecord>();
        foreach (var proof in plan.Proofs)
        {
            var proved = proof.Try(context);
            log.Add(new(proof, proved?.Value, context.Workers.CollectWork()));
            if (proved is not null)
                return proved with { Log = [.. log] };
        }
        var started = plan.Opening is { } opening ? Open(opening, context) : StartRace.Run(plan.Starts, context);
        return started.Map(start => start with { Log = [.. log, .. start.Log] });
    }

    private static Either<Failure, Incumbent> Open(IOpening opening, SearchContext context) =>
        opening.Open(context) is { } start
            ? start with
            {
                Log = [new(opening, start.Value, context.Workers.CollectWork())],
            }
            : StartRace.NoPortfolio(context);

    private static IEnumerable<Incumbent> Improve(
        IReadOnlyList<IStage> stages,
        Lazy<Either<Failure, Incumbent>> first,
        SearchContext context
    )
    {
        var best = (Incumbent)first.Value with
        {
            Relaxation = context.Listing.RelaxationIfBuilt,
            Listed = context.Listing.SolutionsIfListed,
        };
        var run = new StageRun(stages, context);
        if (!best.IsFinal && stages.Count > 0)
            yield return best;
        foreach (var stage in stages.TakeWhile(_ => !best.IsFinal))
        {
            foreach (var step in run.Steps(stage, best))
            {
                best = step;
                if (step.Done < 1)
                    yield return step;
            }
            if (context.Workers.Cancelled && best.Done < 1)
                yield break;
            best = run.Close(stage, best);
        }
        yield return best with
        {
            Done = 1,
        };
    }
}
