using System.Collections.Concurrent;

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
    private readonly ConcurrentDictionary<Candidate<TSolution>, Page> _pages = [];

    private long _calls;
    private long _callsAtTrim;

    public IReadOnlyList<TScenario> Scenarios => scenarios;

    /// <summary>The calls so far. Between parallel tasks it is the same on any threads, being the number of distinct pairs asked for.</summary>
    public long Calls => Interlocked.Read(ref _calls);

    /// <summary>Writes a solution's scores in these scenarios. It stops, and returns false, once cancelled.</summary>
    public bool TryScore(
        Candidate<TSolution> solution,
        ReadOnlySpan<int> rows,
        Span<double> scores,
        CancellationToken cancellation
    )
    {
        var page = _pages.GetOrAdd(solution, static _ => new());
        var (calls, done) = (0, 0);
        lock (page)
        {
            page.Reserve(rows.Length, scenarios.Count);
            for (; done < rows.Length; done++)
            {
                scores[done] = page[rows[done]];
                if (!double.IsNaN(scores[done]))
                    continue;
                if (cancellation.IsCancellationRequested)
                    break;
                calls++;
                page[rows[done]] = scores[done] = Call(solution.Solution, rows[done]);
            }
        }
        Interlocked.Add(ref _calls, calls);
        return done == rows.Length;
    }

    /// <summary>Marks a solution whose scores must never be asked for again.</summary>
    public void Keep(Candidate<TSolution> solution) => _pages.GetOrAdd(solution, static _ => new()).IsKept = true;

    /// <summary>If the book has grown large, forgets all but the solutions that it was told to keep. No task may be using it.</summary>
    public void Trim()
    {
        // A solution's own memory is unknown, so each counts as this many scores.
        const int ScoresPerPage = 50;
        const long MostScores = 10_000_000;
        if (_calls - _callsAtTrim + (long)ScoresPerPage * _pages.Count < MostScores)
            return;
        var kept = _pages.Where(page => page.Value.IsKept).ToArray();
        _pages.Clear();
        foreach (var (solution, page) in kept)
            _pages[solution] = page;
        _callsAtTrim = _calls;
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

    // One solution's known scores, with NaN for the rest. Most proposals are dropped after a few, which a short list holds.
    // A whole column is made only once a fair share of it is asked for, so that memory stays in proportion to the calls.
    private sealed class Page
    {
        private const int MostListed = 24;
        private const int MostCellsPerScore = 8;

        private (int Row, double Score)[] _listed = [];
        private int _count;
        private Dictionary<int, double>? _some;
        private double[]? _all;

        public bool IsKept { get; set; }

        public double this[int row]
        {
            get
            {
                if (_all is not null)
                    return _all[row];
                if (_some is not null)
                    return _some.GetValueOrDefault(row, double.NaN);
                for (var i = 0; i < _count; i++)
                    if (_listed[i].Row == row)
                        return _listed[i].Score;
                return double.NaN;
            }
            set
            {
                if (_all is not null)
                    _all[row] = value;
                else if (_some is not null)
                    _some[row] = value;
                else
                    _listed[_count++] = (row, value);
            }
        }

        public void Reserve(int more, int rows)
        {
            var wanted = (_some?.Count ?? _count) + more;
            if (_all is not null || wanted <= _listed.Length)
                return;
            if (_some is null && wanted <= MostListed)
            {
                Array.Resize(ref _listed, wanted);
                return;
            }
            if ((long)wanted * MostCellsPerScore < rows)
                _some ??= _listed.Take(_count).ToDictionary();
            else
            {
                _all = Sets.Filled(rows, double.NaN);
                foreach (var (row, score) in _some?.Select(pair => (pair.Key, pair.Value)) ?? _listed.Take(_count))
                    _all[row] = score;
                _some = null;
            }
            _listed = [];
        }
    }
}
