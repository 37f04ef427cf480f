namespace Portfolio.Functional;

/// <summary>
/// Calls the caller's score and remembers what it said, so that no solution is scored twice in one scenario. Any number of threads
/// may use it. The scores are in the core's terms, in which more is better.
/// </summary>
/// <param name="problem">The score and its sense.</param>
/// <param name="scenarios">The table, or some draws.</param>
internal sealed class ScoreBook<TSolution, TScenario>(
    ScoredProblem<TSolution, TScenario> problem,
    IReadOnlyList<TScenario> scenarios
)
{
    // A part is locked while one of its solutions is scored, so there are enough that threads seldom wait.
    private const int PartBits = 8;

    private readonly ScorePages<TSolution>?[] _parts = new ScorePages<TSolution>[1 << PartBits];

    private long _calls;
    private long _callsAtTrim;

    public IReadOnlyList<TScenario> Scenarios => scenarios;

    /// <summary>The calls so far. Between parallel tasks it is the same on any threads, being the number of distinct pairs asked for.</summary>
    public long Calls => Interlocked.Read(ref _calls);

    /// <summary>Writes a solution's scores in these scenarios. It stops, and returns false, once cancelled.
    /// If it keeps them, they are never asked for again.</summary>
    public bool TryScore(
        Candidate<TSolution> solution,
        ReadOnlySpan<int> rows,
        Span<double> scores,
        CancellationToken cancellation,
        bool keeps = false
    )
    {
        var part = PartOf(solution);
        var (calls, done) = (0, 0);
        lock (part)
        {
            ref var page = ref part.Open(solution, rows.Length);
            page.IsKept |= keeps;
            for (; done < rows.Length; done++)
            {
                ref var score = ref page.At(rows[done]);
                if (double.IsNaN(score))
                {
                    if (cancellation.IsCancellationRequested)
                        break;
                    calls++;
                    score = Call(solution.Solution, rows[done]);
                }
                scores[done] = score;
            }
        }
        if (calls > 0)
            Interlocked.Add(ref _calls, calls);
        return done == rows.Length;
    }

    /// <summary>If the book has grown large, forgets all but the solutions that it was told to keep. No task may be using it.</summary>
    public void Trim()
    {
        // A solution's own memory is unknown, so each counts as this many scores.
        const int ScoresPerPage = 50;
        const long MostScores = 10_000_000;
        if (_calls - _callsAtTrim + ScoresPerPage * _parts.Sum(part => part?.Count ?? 0L) < MostScores)
            return;
        foreach (var part in _parts)
            part?.Trim();
        _callsAtTrim = _calls;
    }

    private ScorePages<TSolution> PartOf(Candidate<TSolution> solution)
    {
        ref var part = ref _parts[(uint)solution.GetHashCode() * 0x9E3779B9 >> (32 - PartBits)];
        if (part is null)
            Interlocked.CompareExchange(ref part, new(scenarios.Count, problem.Space.Comparer), null);
        return part;
    }

    private double Call(TSolution solution, int row)
    {
        double score;
        try
        {
            score = problem.Score(solution, scenarios[row]);
        }
        catch (Exception error)
        {
            throw Fault(solution, row, $"threw {UserCall.Describe(error)}");
        }
        return Checks.IsOrdinary(score)
            ? problem.Objective.Sign * score
            : throw Fault(
                solution,
                row,
                $"is {Checks.Format(score)}: it must be a number no larger than 1e15 in size."
            );
    }

    private UserFunctionException Fault(TSolution solution, int row, string what)
    {
        var scenario = problem.Simulator is null ? $"scenario {row + 1}" : "the drawn scenario";
        return new(
            $"The score of the solution {UserCall.Show(solution)} in {scenario} ({UserCall.Show(scenarios[row])}) {what}",
            "score"
        )
        {
            Index = problem.Simulator is null ? row : null,
        };
    }
}
