namespace Portfolio.Functional;

/// <summary>What every step of one solve works with.</summary>
internal sealed record SearchContext<TSolution>
    where TSolution : class, ISolution
{
    /// <param name="problem">What is solved.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="seed">The draws.</param>
    /// <param name="options">The caller's method, effort and limits.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="share">The part of that effort which this solve gets, if it is one of several.</param>
    /// <param name="larger">The listing of a solve of the same problem with more solutions, which need not be made again.</param>
    public SearchContext(
        IProblem<TSolution> problem,
        int k,
        Seed seed,
        SolveOptions options,
        Workers workers,
        double share = 1,
        Listing<TSolution>? larger = null
    )
    {
        (Problem, K, Seed, Options, Share) = (problem, k, seed, options, share);
        Budget = problem.Budget(k, options, share).For(options.Method);
        Workers = workers with { Ledger = new() };
        Admission = new(problem.Rules, k, problem.Entries);
        Calls = new(Budget.Calls.Search);
        Pool = problem.IsDear ? new() : null;
        Listing = new(
            problem,
            Admission,
            Budget,
            Calls.Track(Workers.Meter(calls: Budget.Calls.Listing)),
            Workers,
            larger
        );
        Single = new(() => BestSingle.Find(this));
    }

    public IProblem<TSolution> Problem { get; init; }

    public int K { get; }

    public Seed Seed { get; init; }

    public SolveOptions Options { get; }

    public double Share { get; }

    public SolveBudget Budget { get; init; }

    public Workers Workers { get; init; }

    public Admission Admission { get; init; }

    public CallAccount Calls { get; init; }

    /// <summary>The share of the calls that are left which the stage under way may spend.</summary>
    public double CallShare { get; init; } = 1;

    /// <summary>The solutions that have been met, if they are dear.</summary>
    public Pool<TSolution>? Pool { get; init; }

    /// <summary>The problem written out in full, if it is small enough.</summary>
    public Listing<TSolution> Listing { get; }

    /// <summary>The best single solution that a brief search finds, and then any others that it has paid for.</summary>
    public Lazy<TSolution[]> Single { get; }

    /// <summary>What each earlier stage made of its portfolio, if it changed it.</summary>
    public Dictionary<IPlanStep, TSolution[]> Improved { get; init; } = [];

    /// <summary>Limits on the optimum that steps have found on their way.</summary>
    public List<Bound> Ceilings { get; } = [];

    public Entries Entries => Problem.Entries;

    /// <summary>How many solutions are left to choose.</summary>
    public int ToChoose => Entries.ToChoose(K);

    /// <summary>A portfolio with its rough value.</summary>
    public Incumbent<TSolution> Hold(TSolution[] portfolio) => new(portfolio, Value(portfolio, Budget.RoughValue));

    /// <summary>The end of a solve: the kept solutions and these, without repeats. Its rough value takes the fewest draws.</summary>
    public Incumbent<TSolution> Finish(IEnumerable<TSolution> chosen, Verdict verdict = Verdict.Final)
    {
        var portfolio = Entries.Fill(chosen);
        if (Admission.IsFree)
            portfolio = [.. portfolio.Distinct()];
        return new(portfolio, Value(portfolio, work: 0), Verdict: verdict | Verdict.Final);
    }

    /// <summary>The best of these portfolios. Each race of a solve has its own stream of draws.</summary>
    public TSolution[] Best(IEnumerable<TSolution[]> portfolios, double work, int stream)
    {
        List<TSolution[]> distinct = [];
        foreach (var portfolio in portfolios)
            if (!distinct.Exists(other => other.Length == portfolio.Length && other.ToHashSet().SetEquals(portfolio)))
                distinct.Add(portfolio);
        return distinct[
            Selection.Race(Problem, [.. distinct], work, Seed.Split(Streams.Selection).Split(stream), Workers).Winner
        ];
    }

    /// <summary>
    /// A search may hold a solution twice, which is harmless to it. A result may not. This replaces repeats until there are k
    /// solutions, no more exist, or the meter gives up. Without a meter it makes no counted call. Under rules or entries' own
    /// locks a search avoids repeats itself, and nothing is changed.
    /// </summary>
    public TSolution[] WithoutRepeats(TSolution[] portfolio, Meter? meter = null)
    {
        if (!Admission.IsFree)
            return portfolio;
        TSolution[] distinct = [.. portfolio.Distinct()];
        if (distinct.Length >= K)
            return distinct;
        var rng = new Rng(Seed.Split(Streams.Candidates).Split(CandidateStreams.ReplacingRepeats));
        var others =
            Pool is not null && meter is null
                ? Pool.Promising
                : Problem.Alternatives(distinct, rng, meter ?? Meter.Unlimited);
        return [.. distinct.Union(others).Take(K)];
    }

    /// <summary>What the entry in a place must respect: its own locks and bans, and what these others leave it.</summary>
    public Query LimitsAt(int place, IEnumerable<TSolution> others, Meter meter) =>
        Admission.IsFree ? new([]) : Admission.LimitsAt(place, others.AsSets(), Problem.Family!.Count, meter);

    private double Value(TSolution[] portfolio, double work) =>
        Problem.Value([portfolio], new(work, Seed.Split(Streams.Progress), Workers))[0].Mean;
}
