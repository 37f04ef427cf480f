namespace Portfolio.Functional;

/// <summary>Takes a start through a search's rounds, and holds the best portfolio so far.</summary>
internal sealed class Improvement
{
    // In a contest, gains on the portfolio for score are small, and take this many times the work to tell from noise.
    private const double RefiningWork = 2;

    private readonly Job _job;
    private readonly Instance _instance;
    private readonly Incumbent _first;
    private readonly int[][] _start;
    private readonly SolutionPool? _pool;
    private readonly ScenarioModel? _table;

    private Improvement(Job job, Incumbent first)
    {
        (_job, _instance, _first) = (job, job.Instance, first);
        _start = ScoringStart() is { } scoring
            ? Winner([first.Portfolio, scoring], 2, job.Work / Job.StartPart)
            : first.Portfolio;
        _pool = job.HasCallBudget ? new SolutionPool(_instance, job.Admission, _start) : null;
        _table = _instance.Goal.OfScore is null ? null : _instance.Model.Table(SearchPlan.FewOutcomes);
    }

    private int[][] Padded =>
        _job.Admission.IsFree ? [.. _start, .. Enumerable.Repeat(_start[^1], _job.K - _start.Length)] : _start;

    /// <summary>Yields the start, then each round's best unless the portfolio already held is better.</summary>
    public static IEnumerable<Incumbent> Run(Job job, Incumbent first, int calls)
    {
        yield return first;
        foreach (var step in job.Workers.Cancelled ? [] : new Improvement(job, first).Steps(calls))
            yield return step;
    }

    private IEnumerable<Incumbent> Steps(int calls)
    {
        var seed = _job.Seed.Split(Streams.Search);
        var rounds =
            _table is null && SwapSearch.Applies(_instance)
                ? SwapSearch.Run(_instance, _start, _job.Work, seed, _job.Workers)
                : new GeneralSearch(_instance, _job.Admission, _table, seed, _job.Workers).Run(
                    Padded,
                    _job.Work,
                    _pool,
                    calls
                );
        var (best, value) = (_start, _start == _first.Portfolio ? _first.Value : Value(_start));
        Incumbent Held(double done) =>
            new(best, value, done) { Largest = _first.Largest, Relaxation = _first.Relaxation };
        if (_start != _first.Portfolio)
            yield return Held(0);
        foreach (var round in _job.Workers.Cancelled ? [] : rounds)
        {
            if (round.Done == 1 && !_job.Workers.Cancelled)
            {
                SolutionList[] finalists = [.. round.Portfolios.Append(best).Append(_start).Select(Distinct)];
                best = Refined(Winner(finalists, 1, _job.Work / Job.FinalPart));
                value = Value(best);
            }
            else if (Value(round.Portfolios[0]) is var found && found > value)
            {
                (best, value) = (Distinct(round.Portfolios[0]), found);
            }
            var cancelled = _job.Workers.Cancelled;
            yield return Held(cancelled ? Math.Min(round.Done, 0.999) : round.Done);
            if (cancelled)
                yield break;
        }
    }

    // A search for score learns from every draw, and against a weak field its portfolio is most of the way there.
    private int[][]? ScoringStart()
    {
        if (_instance.Goal.OfScore is not null || _job.HasCallBudget || _job.K == 1)
            return null;
        var points = _job.ForScore();
        var value = Incumbent.Provisional(points, _first.Portfolio, points.Work / Job.ProgressPart);
        return Run(points, new(_first.Portfolio, value, 0), int.MaxValue).Last().Portfolio;
    }

    // Small early samples can undo such a start. Unless the search has clearly beaten it, go again from it on a few large ones.
    private int[][] Refined(int[][] best)
    {
        if (_start == _first.Portfolio)
            return best;
        var seed = _job.Seed.Split(Streams.Search).Split(-9);
        var values = _instance.Goal.Value(
            _instance.Model,
            [best, _start],
            new(_job.Work / Job.StartPart, seed.Split(-9), _job.Workers)
        );
        if (values[0].Low > values[1].High)
            return best;
        var work = RefiningWork * _job.Work;
        var ends = new GeneralSearch(_instance, _job.Admission, _table, seed, _job.Workers) { Refines = true }.Run(
            Padded,
            work,
            _pool,
            0
        );
        return Winner([.. ends.Last().Portfolios.Select(Distinct), best], 3, work / Job.FinalPart);
    }

    private double Value(int[][] portfolio) => Incumbent.Provisional(_job, portfolio, _job.Work / Job.ProgressPart);

    private int[][] Winner(SolutionList[] finalists, int stream, double work) =>
        finalists[
            Selection.Race(_instance, finalists, work, _job.Seed.Split(Streams.Selection).Split(stream), _job.Workers)
        ];

    private int[][] Distinct(int[][] portfolio) =>
        Seeding.Distinct(
            _pool?.Oracle() ?? _instance.Oracle,
            _instance.Model.Means,
            portfolio,
            Padded.Length,
            _job.Seed.Split(Streams.Candidates).Split(-1),
            Meter.Unlimited
        );
}
