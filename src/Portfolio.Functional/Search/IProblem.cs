using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// A problem as the engine sees it. It is always maximised. There are two kinds: scores that are sums over elements, whoever
/// answers for the family, and a caller's own score. The public problems are typed faces of these.
/// </summary>
/// <typeparam name="TSolution">Its solutions.</typeparam>
internal interface IProblem<TSolution>
    where TSolution : class, ISolution
{
    /// <summary>What is already settled about each entry.</summary>
    Entries Entries { get; }

    /// <summary>What the solutions must do together.</summary>
    PortfolioRules Rules { get; }

    /// <summary>The solutions as sets of elements, if they are that. Only then can there be rules.</summary>
    Oracle? Family { get; }

    Objective Objective { get; }

    /// <summary>Whether a lower value is better in the caller's terms.</summary>
    bool ValueIsCost { get; }

    /// <summary>Whether a new solution costs calls that are counted, so that every one is remembered.</summary>
    bool IsDear { get; }

    /// <summary>Whether the best single solution has to be searched for.</summary>
    bool SearchesForSingle { get; }

    /// <summary>The rows of the caller's table of scenarios, in the groups that are held out together. Null without a table.</summary>
    int[][]? RowGroups { get; }

    /// <summary>Whether its table is so large that one held-out share will do, and the share of a solve's effort that all the folds get.</summary>
    (bool IsLarge, double Effort) Folding { get; }

    /// <summary>Whether the caller has added starts or moves.</summary>
    bool HasOwnSearch { get; }

    /// <summary>The bounds that more work can tighten, for each multiple of their usual work. None of them rests on draws.</summary>
    Func<double, Bound[]> Tighter(SearchContext<TSolution> context, TSolution[] inHand) => _ => [];

    /// <summary>Whether the values are known only from draws of them, so that more work on a bound would prove nothing.</summary>
    bool RestsOnDraws => false;

    /// <summary>Throws if a caller's moves have led to something that is no solution.</summary>
    void Confirm(TSolution[] portfolio) { }

    /// <summary>What messages call an element.</summary>
    string Name(int element);

    /// <summary>A solution's expected score.</summary>
    double Mean(TSolution solution);

    Estimate ToCaller(Estimate value);

    /// <summary>The work and calls for choosing k solutions, with this share of the options' effort.</summary>
    SolveBudget Budget(int k, SolveOptions options, double share);

    /// <summary>Its own proofs, starts and stages. <see cref="Planner"/> adds those that any problem has.</summary>
    SearchPlan<TSolution> Plan(int k, Workers workers);

    /// <summary>One of the methods that follow a recipe for this kind of problem, or why it does not apply.</summary>
    Either<Failure, Func<TSolution[]>> Recipe(Method method, SearchContext<TSolution> context);

    /// <summary>The portfolios' values on common draws, for choosing among them.</summary>
    Estimate[] Value(TSolution[][] portfolios, Trial trial);

    /// <summary>A value for the caller: exact, or from draws that nothing else uses.</summary>
    /// <param name="portfolio">What to value.</param>
    /// <param name="seed">The caller's seed.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="isAside">Whether it is only printed beside another, and so gets less work where work is dear.</param>
    /// <param name="draws">The number of draws, if the work should not decide it.</param>
    Estimate Report(TSolution[] portfolio, Seed seed, Workers workers, bool isAside = false, long? draws = null);

    /// <summary>These solutions' scores, on all the outcomes if they are few and otherwise on up to so many draws.</summary>
    ScoreTable Tabulate(TSolution[] solutions, int mostDraws, Seed seed, Workers workers);

    /// <summary>The problem written out in full within the work, or why it cannot be. With a seed, draws may stand in for outcomes.</summary>
    Either<Failure, Enumeration<TSolution>> List(double work, Meter meter, Workers workers, Seed? draws = null);

    /// <summary>Solutions to take the places of repeats, the most promising first. Unless the meter gives up, they are all the rest.</summary>
    IEnumerable<TSolution> Alternatives(TSolution[] portfolio, Rng rng, Meter meter);

    /// <summary>The solution of best mean that is known, or the best of these if it is better.</summary>
    TSolution BestMean(TSolution[] inHand);

    /// <summary>Its limits on any portfolio of k, given some solutions that are known. They ignore the rules on the portfolio.</summary>
    IEnumerable<Bound> Bounds(SearchContext<TSolution> context, TSolution[] inHand);

    /// <summary>The bound, unless the caller's functions that it rests on are known or seen not to be exact.</summary>
    Certificate Audit(
        Bound bound,
        Estimate value,
        TSolution[] portfolio,
        TSolution[] inHand,
        SearchContext<TSolution> context
    );

    /// <summary>The choice of one solution, with nothing kept and no rule on the portfolio.</summary>
    IProblem<TSolution> Alone();

    /// <summary>The same problem on some of its table's rows.</summary>
    IProblem<TSolution> OnRows(int[] rows);

    /// <summary>Those rows' weights, and a portfolio's worth in each. For a mean, all of them may stand as one row.</summary>
    (double[] Weights, double[] Worths) WorthsIn(int[] rows, TSolution[] portfolio, Seed seed, Workers workers);
}

/// <summary>A limit on the optimum, in the core's terms.</summary>
/// <param name="Bound">The tightest that can be believed.</param>
/// <param name="Warning">Why it certifies nothing, if the family rests on a function that is not exact.</param>
internal sealed record Certificate(Bound Bound, string? Warning = null);
