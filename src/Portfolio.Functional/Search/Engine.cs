using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Where a solve stands after one of its steps.</summary>
/// <param name="Best">The best portfolio so far. Its share done is that of the whole solve.</param>
/// <param name="Met">Other solutions that have been paid for, the most promising first.</param>
/// <param name="Log">What each step of the plan has done so far.</param>
internal sealed record Step<TSolution>(Incumbent<TSolution> Best, TSolution[] Met, StepRecord[] Log);

/// <summary>Carries out a plan.</summary>
internal static class Engine
{
    // The progress shown by a solve that was stopped in its last round.
    private const double NearlyDone = 0.999;

    /// <summary>The best portfolio so far after each step. Work is done only as the steps are read. Only the last has done it all.</summary>
    public static Either<Failure, IEnumerable<Step<TSolution>>> Run<TSolution>(
        SearchContext<TSolution> context,
        Func<SearchPlan<TSolution>> plan
    )
        where TSolution : class, ISolution
    {
        if (Obstacle(context) is { } obstacle)
            return obstacle;
        var planned = new Lazy<SearchPlan<TSolution>>(plan);
        var first = new Lazy<Either<Failure, Step<TSolution>>>(() => ProveOrStart(planned.Value, context));

        // Only rules can leave a problem without a portfolio, and the caller must hear of that before reading any step.
        if (!context.Admission.IsFree && first.Value.IsLeft)
            return (Failure)first.Value;
        return Either<Failure, IEnumerable<Step<TSolution>>>.Right(Improve(planned, first, context));
    }

    public static Failure? Obstacle<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution =>
        context.Problem.Rules.AreNone ? null : new Obstacles<TSolution>(context).Find();

    private static Either<Failure, Step<TSolution>> ProveOrStart<TSolution>(
        SearchPlan<TSolution> plan,
        SearchContext<TSolution> context
    )
        where TSolution : class, ISolution
    {
        List<StepRecord> log = [];
        foreach (var proof in plan.Proofs)
        {
            var proved = proof.Try(context);
            log.Add(new(proof, proved?.Value, context.Workers.CollectWork()));
            if (proved is not null)
                return new Step<TSolution>(proved, [], [.. log]);
        }
        return StartRace
            .Run(plan.Starts, context, log)
            .Map(start => new Step<TSolution>(start, context.Pool?.Promising ?? [], [.. log]));
    }

    private static IEnumerable<Step<TSolution>> Improve<TSolution>(
        Lazy<SearchPlan<TSolution>> plan,
        Lazy<Either<Failure, Step<TSolution>>> first,
        SearchContext<TSolution> shared
    )
        where TSolution : class, ISolution
    {
        var step = (Step<TSolution>)first.Value;
        var (best, stages) = (step.Best, plan.Value.Stages);
        if (best.IsFinal || stages.Count == 0)
        {
            yield return step;
            yield break;
        }
        yield return step with
        {
            Best = best with { Done = 0 },
        };

        // The steps may be read twice, so each pass has its own copy of what stages change.
        var context = shared with
        {
            Calls = new(shared.Calls.Left),
            Workers = shared.Workers with { Ledger = new() },
            Pool = shared.Pool?.Copy(),
            Improved = [],
        };
        List<StepRecord> log = [.. step.Log];
        var (totalWeight, weightDone) = (stages.Sum(stage => stage.Weight), 0.0);
        Step<TSolution> Snapshot(double done) =>
            new(best with { Done = done }, context.Pool?.Promising ?? [], [.. log]);

        foreach (var stage in stages.TakeWhile(_ => !best.IsFinal))
        {
            if (context.Workers.Cancelled)
                yield break;
            var before = best.Portfolio;
            var (stageDone, callShare) = (0.0, stage.Weight == 0 ? 0 : stage.Weight / (totalWeight - weightDone));
            log.Add(new(stage, null, 0));
            void Record(double? value) => log[^1] = new(stage, value, log[^1].Work + context.Workers.CollectWork());

            foreach (var improved in stage.Improve(best, context with { CallShare = callShare }))
            {
                (best, stageDone) = (improved, improved.Done);
                Record(best.Value);
                if (stageDone < 1 || stage != stages[^1] || context.Workers.Cancelled)
                    yield return Snapshot(
                        Math.Min(
                            NearlyDone,
                            (weightDone + stage.Weight * stageDone) / Math.Max(totalWeight, double.Epsilon)
                        )
                    );
                if (context.Workers.Cancelled)
                    yield break;
            }
            if (context.Workers.Cancelled)
                yield break;
            Record(log[^1].Value);
            weightDone += stage.Weight;
            if (!best.Portfolio.SequenceEqual(before))
                context.Improved[stage] = best.Portfolio;
        }
        yield return Snapshot(done: 1);
    }
}
