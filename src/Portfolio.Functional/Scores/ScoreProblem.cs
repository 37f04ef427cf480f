using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A problem with a caller's own score, as the engine sees it. It serves one solve, and remembers every score of that.</summary>
internal sealed partial record ScoreProblem<TSolution, TScenario> : IProblem<Candidate<TSolution>>
{
    private readonly Candidate<TSolution>[]? _list;
    private readonly Lazy<ScoredRows<TSolution, TScenario>>[] _fresh;
    private readonly Seed _seed;

    private ScoreProblem(
        ScoredProblem<TSolution, TScenario> face,
        Candidate<TSolution>[]? list,
        int k,
        ScoreBudget budget,
        Seed seed,
        Workers workers,
        int solves,
        long? draws
    )
    {
        (Face, _list, _seed, MovesRate) = (face, list, seed, budget.MovesRate);
        Entries = new(face.Kept.Select(solution => Entry.Keeping(face.Space.Hold(solution))));
        Rules = face.Steering.Rules();

        // The search fits one sample of a simulator, and values are found on another. A stopped solve takes few draws for that.
        var callsPerDraw = CallsPerDraw(face, list, k + 1);
        var valuing = face.Simulator is null ? 0 : (long)budget.ValuingDraws(callsPerDraw) * callsPerDraw;
        var count = face.Simulator is null
            ? face.Weights.Count(weight => weight > 0)
            : ScoreBudget.SearchDraws(budget.Calls - valuing, k, list?.Length);
        ScoredRows<TSolution, TScenario> Drawn(int rows, int stream) =>
            ScoredRows<TSolution, TScenario>.OfDraws(face, rows, seed.Split(stream), workers).WithScales(list, workers);
        LazyRows = new(() =>
            face.Simulator is null
                ? ScoredRows<TSolution, TScenario>.OfTable(face).WithScales(list, workers)
                : Drawn(count, Streams.Selection)
        );
        Lazy<ScoredRows<TSolution, TScenario>> Fresh(bool stopped) =>
            new(() => Drawn((int)(draws ?? budget.ValuingDraws(callsPerDraw, stopped)), Streams.Report));
        _fresh = [Fresh(stopped: false), Fresh(stopped: true)];

        // Every solve must score its first portfolio. A fold must also score its results on the rows that it holds out.
        var spare = (budget.Calls - valuing) / Math.Max(1, solves) - (long)count * (solves == 0 ? k : 2 * k + 2);
        AffordsHindsight = face.ResponseIsExact && spare >= count;
        SearchCalls = Math.Max(0, spare - (face.ResponseIsExact ? count : 0));
        OracleCalls = (budget.OracleCalls - 1) / 2 / Math.Max(1, solves);
        (First, Hindsight) = (new(FindFirst), new(() => Rows.Hindsight(workers)));
    }

    public Entries Entries { get; private init; }

    public PortfolioRules Rules { get; private init; }

    public Oracle? Family => Face.Space.Source.Family;

    public Objective Objective => Face.Objective;

    public bool ValueIsCost => Objective.ValueIsCost;

    public bool IsDear => true;

    public bool SearchesForSingle => _list is not null || !HasBestMean;

    public int[][]? RowGroups =>
        Face.Simulator is null
            ?
            [
                .. Sets.All(Rows.Count)
                    .GroupBy(row => Face.Groups?[Rows.Scenarios[row]] ?? row)
                    .Select(group => group.ToArray()),
            ]
            : null;

    public (bool IsLarge, double Effort) Folding => (false, ScoreBudget.FoldsShare);

    /// <inheritdoc cref="ScoreBudget.MovesRate"/>
    public double MovesRate { get; }

    /// <summary>The scenarios that the search sees.</summary>
    public ScoredRows<TSolution, TScenario> Rows => LazyRows.Value;

    /// <summary>The calls that have been made to the score.</summary>
    public long CallsMade =>
        _fresh.Append(LazyRows).Where(rows => rows.IsValueCreated).Sum(rows => rows.Value.Book.Calls);

    /// <summary>The solution that every start begins with: the best response to all the rows, or else any.</summary>
    public Lazy<Candidate<TSolution>> First { get; private init; }

    private ScoredProblem<TSolution, TScenario> Face { get; init; }

    private Lazy<ScoredRows<TSolution, TScenario>> LazyRows { get; init; }

    // Each row's best score by an exact best response, or null if finding that was cancelled.
    private Lazy<double[]?> Hindsight { get; }

    private bool AffordsHindsight { get; }

    private long SearchCalls { get; init; }

    private int OracleCalls { get; init; }

    private bool HasBestMean => Face.ResponseIsExact && Objective is { IsRisk: false, IsScore: true };

    public string Name(int element) => Face.Space.Source.Name(element);

    public Estimate ToCaller(Estimate value) => Objective.ToCaller(value);

    public SolveBudget Budget(int k, SolveOptions options, double share)
    {
        var ownShare = k > 1 && SearchesForSingle ? 1 - BestSingle.Share : 1;
        var calls = Family?.IsSlow == true ? (int)(ownShare * OracleCalls) : int.MaxValue;
        var work = Math.Floor(ownShare * SearchCalls / Schedule.Finalists) * Climber<TSolution, TScenario>.WorkPerCall;
        return new(
            work,
            share * options.Multiple,
            new(IsLimited: Family?.IsSlow == true, calls, Proof: calls, Bounds: 0, Checks: 0)
        );
    }

    public SearchPlan<Candidate<TSolution>> Plan(int k, Workers workers)
    {
        var space = Face.Space;
        IStart<Candidate<TSolution>> start = Rules.AreNone
            ? new RandomStart<TSolution, TScenario>(this)
            : new RuledStart<Candidate<TSolution>>(
                () => new((rng, meter) => RandomTastes.Weights(Family!, [], rng, meter), TypicalValue: 1),
                point => space.Hold(space.Source.Arrange(point))
            );
        return new([], [.. OwnStarts(), start], [new ClimbingStage<TSolution, TScenario>(this)]);
    }

    public Either<Failure, Func<Candidate<TSolution>[]>> Recipe(
        Method method,
        SearchContext<Candidate<TSolution>> context
    ) => method == Method.Paper ? FixedMethods.NotThePapers : FixedMethods.NoBasesToPeel;

    // The search's rows are fixed, so its values have no noise.
    public Estimate[] Value(Candidate<TSolution>[][] portfolios, Trial trial) =>
        Array.ConvertAll(portfolios, portfolio =>
            Estimate.Exactly(Rows.Value(ScoreTable.Best(Rows.Table(portfolio, trial.Workers).Scores)))
        );

    public Estimate Report(
        Candidate<TSolution>[] portfolio,
        Seed seed,
        Workers workers,
        bool isAside = false,
        long? draws = null
    ) => Unseen(portfolio, workers).Value(Objective.Tail ?? 1, isChance: Objective.Target is not null);

    /// <summary>A portfolio's expected best score, on the same rows as its reported value.</summary>
    public Estimate ExpectedScore(Candidate<TSolution>[] portfolio, Workers workers) =>
        Objective.Plain.ToCaller((Unseen(portfolio, workers) with { Worth = null }).Value(tail: 1));

    public ScoreTable Tabulate(Candidate<TSolution>[] solutions, int mostDraws, Seed seed, Workers workers) =>
        Rows.Table(solutions, workers);

    public Either<Failure, Enumeration<Candidate<TSolution>>> List(
        double work,
        Meter meter,
        Workers workers,
        Seed? draws = null
    )
    {
        // Whatever is cancelled, there must be one solution to return.
        if (_list is not null)
            return new Enumeration<Candidate<TSolution>>(this, Array.FindAll(_list, Rows.Allows), all =>
                Rows.Table(all, workers, needed: Entries.Count + 1)
            );
        return Face.Space.Source is FunctionSource<TSolution>
            ? Failure.NotApplicable("a searched space has no list of its solutions")
            : Failure.TooLarge("there are too many solutions to score them all");
    }

    // The start has already tried to find k.
    public IEnumerable<Candidate<TSolution>> Alternatives(Candidate<TSolution>[] portfolio, Rng rng, Meter meter)
    {
        meter.GiveUp();
        return [];
    }

    public double Mean(Candidate<TSolution> solution) => Rows.Mean(solution);

    public Candidate<TSolution> BestMean(Candidate<TSolution>[] inHand) =>
        (SearchesForSingle ? inHand : [First.Value, .. inHand]).MaxBy(Mean)!;

    /// <summary>A list has its table's bound. A simulator has none, since nothing is known of the tails of the caller's score.</summary>
    public IEnumerable<Bound> Bounds(SearchContext<Candidate<TSolution>> context, Candidate<TSolution>[] inHand)
    {
        if (
            _list is not null
            || Face.Simulator is not null
            || !AffordsHindsight
            || Hindsight.Value is not { } hindsight
        )
            yield break;
        yield return new(Rows.Value(hindsight), "hindsight");
        if (HasBestMean && context.K == 1 && Entries.Count == 0)
            yield return new(Rows.Value(Rows.TryScore(First.Value, default)!), "oracle");
    }

    public Certificate Audit(
        Bound bound,
        Estimate value,
        Candidate<TSolution>[] portfolio,
        Candidate<TSolution>[] inHand,
        SearchContext<Candidate<TSolution>> context
    )
    {
        if (Hindsight is { IsValueCreated: true, Value: { } hindsight })
            Rows.CheckExact(hindsight, inHand);
        if (bound.By == "oracle" && ScoredRows<TSolution, TScenario>.Beats(value.Mean, bound.Value))
            throw ScoredRows<TSolution, TScenario>.NotExact(portfolio[0], "on all the scenarios together");
        return new(bound);
    }

    public IProblem<Candidate<TSolution>> Alone() =>
        this with
        {
            Entries = Entries.None,
            Rules = PortfolioRules.None,
            SearchCalls = (long)(BestSingle.Share * SearchCalls),
            OracleCalls = (int)(BestSingle.Share * OracleCalls),
        };

    public IProblem<Candidate<TSolution>> OnRows(int[] rows)
    {
        // A warm start may have been fitted to the rows that are held out.
        var seen = this with
        {
            Face = Face with { Own = Face.Own with { Warm = new([]) } },
            LazyRows = new(Rows.Select(rows)),
        };
        return (seen with { First = new(seen.FindFirst) }).Floored(Workers.One);
    }

    public (double[] Weights, double[] Worths) WorthsIn(
        int[] rows,
        Candidate<TSolution>[] portfolio,
        Seed seed,
        Workers workers
    )
    {
        var table = Rows.Select(rows).Table(portfolio, workers.Alone);
        return (Rows.Weights.Pick(rows), table.Worths(ScoreTable.Best(table.Scores)));
    }

    private Candidate<TSolution> FindFirst() =>
        Face.BestResponse is null
            ? Face.Space.Hold(
                Face.Space.Source.Start(
                    new([]),
                    new(_seed.Split(Streams.Candidates)),
                    new(double.PositiveInfinity, calls: Math.Min(1, OracleCalls))
                )
            )
            : Rows.Respond(Sets.All(Rows.Count), Rows.Weights);

    // The portfolio on rows that did not choose it, or on the caller's own table.
    private ScoreTable Unseen(Candidate<TSolution>[] portfolio, Workers workers)
    {
        var rows = Face.Simulator is null ? Rows : _fresh[workers.Cancelled ? 1 : 0].Value;
        var table = rows.Table(portfolio, workers);
        if (_list is null && rows.Scales is { } scales)
            rows.CheckExact(Array.ConvertAll(scales, scale => scale.Best), portfolio);
        return table;
    }
}
