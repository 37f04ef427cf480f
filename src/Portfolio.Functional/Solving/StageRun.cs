namespace Portfolio.Functional;

/// <summary>One pass through a plan's stages. It turns each stage's progress into the solve's, and logs what the stage did.</summary>
internal sealed class StageRun(IReadOnlyList<IStage> stages, SearchContext shared)
{
    // The progress shown by a solve that was stopped in its last round.
    private const double NearlyDone = 0.999;

    // The steps may be read twice, so each pass spends from its own copy of the calls.
    private readonly SearchContext _context = shared with
    {
        Calls = new(shared.Calls.Left),
        Workers = shared.Workers with { Ledger = new() },
    };

    private readonly double _totalWeight = stages.Sum(stage => stage.Weight);
    private double _weightDone;

    /// <summary>A stage's steps, until it ends or the solve is cancelled. Only the very last step of a solve has Done = 1.</summary>
    public IEnumerable<Incumbent> Steps(IStage stage, Incumbent incumbent)
    {
        if (_context.Workers.Cancelled)
            yield break;
        var weight = stage.Weight > 0 ? stage.Weight : _totalWeight - _weightDone;
        var work = 0L;
        foreach (var step in stage.Improve(incumbent, _context))
        {
            var cancelled = _context.Workers.Cancelled;
            var done = step.IsFinal ? 1 : (_weightDone + weight * step.Done) / _totalWeight;
            work += _context.Workers.CollectWork();
            yield return step with
            {
                Done = cancelled ? Math.Min(done, NearlyDone) : done,
                Log = [.. incumbent.Log, new(stage, step.Value, work)],
            };
            if (cancelled)
                yield break;
        }
    }

    /// <summary>Ends a stage. One that gave no step is logged without a value.</summary>
    public Incumbent Close(IStage stage, Incumbent incumbent)
    {
        _weightDone += stage.Weight;
        var work = _context.Workers.CollectWork();
        return incumbent.Log is [.. var earlier, var last] && last.Step == stage
            ? incumbent with
            {
                Log = [.. earlier, last with { Work = last.Work + work }],
            }
            : incumbent with
            {
                Log = [.. incumbent.Log, new(stage, null, work)],
            };
    }
}
