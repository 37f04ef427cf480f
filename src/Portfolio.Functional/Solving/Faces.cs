using LanguageExt;

namespace Portfolio.Functional;

/// <summary>One solve of a public problem: the engine's context, and the way back to the caller's types.</summary>
/// <param name="Context">What the engine works with.</param>
/// <param name="Face">The caller's problem.</param>
/// <param name="Result">Makes the caller's result.</param>
internal sealed record Posed<TSolution, TResult>(
    SearchContext<TSolution> Context,
    object Face,
    Func<TSolution[], Figures, TResult> Result
)
    where TSolution : class, ISolution
{
    public Either<Failure, IEnumerable<Pending<TResult>>> Steps() =>
        FixedMethods.Run(Context).Map(steps => steps.Select(Pending));

    public IReadOnlyList<PlanStep> Plan() =>
        new Frozen<PlanStep>(
            (
                Context.Options.Method == Method.Auto
                    ? Planner.For(Context).Steps
                    : [FixedMethods.StepOf(Context.Options.Method)]
            ).Select(step => new PlanStep(step))
        );

    public IReadOnlyList<Bound> Bounds()
    {
        // Where one call finds the optimum, a table could add nothing.
        if (Context.K > 1 || Context.Problem.SearchesForSingle || Context.Entries.Count > 0)
            _ = Context.Listing.List;
        return new Frozen<Bound>(Conclusion.Bounds(Context, inHand: []).Select(Context.Problem.ToCaller));
    }

    public TResult Certify(TSolution[] portfolio)
    {
        // Where the optimum can be proved, its value is the bound.
        if (
            Context.Listing.List is not null
            && new ProofByEnumeration<TSolution>().Try(Context) is { Verdict: Verdict.Proved } best
            && Context.Problem.Report(best.Portfolio, Context.Seed, Context.Workers) is { Exact: true } optimum
        )
            Context.Ceilings.Add(new(optimum.Mean, "enumeration"));
        return Conclusions(new(new(portfolio, Value: 0), Met: [], Log: [])).Last();
    }

    public Either<Failure, IReadOnlyList<TResult>> Curve() =>
        Curves
            .Of(Context)
            .Map<IReadOnlyList<TResult>>(sizes => new Frozen<TResult>(
                sizes.Select(size => Result(size.Portfolio, size.Figures))
            ));

    private IEnumerable<TResult> Conclusions(Step<TSolution> step)
    {
        var (portfolio, figures) = Conclusion.Of(step, Context);
        foreach (var tighter in Tightening.Of(figures, [.. portfolio.Union(step.Met)], Context))
            yield return Result(portfolio, tighter);
    }

    private Pending<TResult> Pending(Step<TSolution> step) =>
        new(
            (Face, Context.K, Context.Seed),
            step.Best.Portfolio,
            step.Best.Done,
            Context.Problem.ToCaller(step.Best.Value),
            () => Conclusions(step)
        );
}

/// <summary>Checks what is asked of the two public problems, and puts it in the engine's terms.</summary>
internal static class Faces
{
    public static SumProblem AsSums<T>(this Problem<T> problem)
        where T : notnull =>
        new(problem.Instance, problem.Objective, problem.Family.Ground.Name) { Own = Extensions(problem) };

    public static Either<Failure, Posed<Point, SolveResult<T>>> Pose<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        SolveOptions? options,
        CancellationToken cancellation,
        bool onEveryElement = false
    )
        where T : notnull
    {
        options ??= SolveOptions.Default;
        var workers = new Workers(options.Threads, cancellation);
        Posed<Point, SolveResult<T>> Searching(Problem<T> known)
        {
            // The other methods follow their recipes on every element, and a caller's starts and moves may give any.
            var shortlist =
                options.Method == Method.Auto && problem.Own is { Start: null, Move: null } && !onEveryElement
                    ? Shortlist.For(known.Instance, k, problem.Own.Warm.Select(given => given.Point.Elements))
                    : null;
            var sums = new SumProblem(shortlist?.Instance ?? known.Instance, problem.Objective, e =>
                problem.Family.Ground.Name(shortlist?.Elements[e] ?? e)
            )
            {
                Own = Extensions(problem) is { } own ? shortlist?.Narrow(own) ?? own : null,
                Sampler = problem.Instance is { Model.MeansExact: false, Goal.DrawsMore: false }
                    ? new(problem.Instance, options.SamplerCalls)
                    : null,
            };
            Point InWhole(Point found) => shortlist is null ? found : new(shortlist.Elements.Pick(found.Elements));
            return new(new(sums, k, seed, options, workers), problem, (portfolio, figures) =>
                new(problem, problem.ToCallerInPlaces(portfolio.Select(InWhole)), figures)
            );
        }
        return Check(problem, k, options)
            .Bind(() =>
                WithSamplerKnown(problem, seed, options, workers)
                    .Map(known => Searching(WithBestMeanKnown(known, seed, options, workers)))
            );
    }

    public static Either<Failure, Posed<Candidate<TSolution>, ScoredResult<TSolution>>> Pose<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        Seed seed,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        options ??= SolveOptions.Default;
        var workers = new Workers(options.Threads, cancellation);
        Posed<Candidate<TSolution>, ScoredResult<TSolution>> Searching(ScoreProblem<TSolution, TScenario> scores) =>
            new(new(scores, k, seed, options, workers), problem, (portfolio, figures) =>
                new(
                    portfolio.Select(candidate => candidate.Solution),
                    figures,
                    inSample: problem.Simulator is null,
                    scores.ExpectedScore(portfolio, workers),
                    scores.CallsMade
                )
            );
        return Check(problem, k, options)
            .Bind(() => ScoreProblem<TSolution, TScenario>.For(problem, k, options, seed, workers).Map(Searching));
    }

    public static Checks Check<T>(Problem<T> problem, int k, SolveOptions options)
        where T : notnull
    {
        var instance = problem.Instance;
        var checks = Check(
            k,
            instance.Entries.Count,
            instance.Entries.Partial > 0 ? "entries are given" : "solutions are kept",
            options
        );

        // A solution's size takes an oracle call, so it is asked for only where it could matter.
        if (k <= Limits.Solutions && (long)k * instance.Model.Count > Limits.Cells)
            checks.Within((long)k * instance.Size, Limits.Cells, "elements in the portfolio's solutions");
        return checks;
    }

    public static Checks Check<TSolution, TScenario>(
        ScoredProblem<TSolution, TScenario> problem,
        int k,
        SolveOptions options
    )
    {
        var checks = Check(k, problem.Kept.Count, "solutions are kept", options);
        checks.Within((long)k * problem.Scenarios.Count, Limits.Cells, "scores in the portfolio's scenarios");
        return checks;
    }

    private static SumExtensions? Extensions<T>(Problem<T> problem)
        where T : notnull =>
        problem.Own.IsNone
            ? null
            : new(problem.Own, problem.Unsteered, problem.KeepsDemands, problem.Family.Ground.Name);

    private static Checks Check(int k, int given, string how, SolveOptions options)
    {
        var checks = Estimator
            .Threads(options.Threads)
            .Require(k >= 1, $"k is {k}: a portfolio needs at least 1 solution.", "k")
            .Require(k < 1 || k >= given, $"k is {k}, but {given} {how}, and they count toward k.", "k")
            .Require(
                Enum.IsDefined(options.Method) && Enum.IsDefined(options.Effort),
                "The method or the effort is not one of those defined."
            )
            .Require(
                options.Certify is null or (>= 0 and <= 1),
                $"The share to certify is {Checks.Format(options.Certify ?? 0)}: it must lie between 0 and 1.",
                "certify"
            )
            .Require(
                options.OracleCalls is null or >= 1,
                $"The limit on oracle calls is {options.OracleCalls}: it must be at least 1.",
                "calls"
            )
            .Require(
                options.SamplerCalls is null or >= SamplerDraws.Least,
                $"The limit on sampler calls is {options.SamplerCalls}: it must be at least {SamplerDraws.Least}.",
                "calls"
            );
        checks.Within(k, Limits.Solutions, "solutions");
        return checks;
    }

    // A limit on the mean rests on the best mean, which one call may not have found.
    private static Problem<T> WithBestMeanKnown<T>(Problem<T> problem, Seed seed, SolveOptions options, Workers workers)
        where T : notnull
    {
        if (problem.Instance is not { NearBest: { } near, SingleIsProved: false } instance)
            return problem;
        var whole = new Instance(
            near.Whole,
            instance.Model,
            new BestScore(),
            Entries.None,
            PortfolioRules.None,
            instance.Single
        );
        var forMean = problem.AsSums() with { Instance = whole, Objective = problem.Objective.Plain };
        return problem.WithBestMean(
            forMean.BestMean(BestSingle.Find(new SearchContext<Point>(forMean, k: 1, seed, options, workers)))
        );
    }

    // A user's sampler is known from its pilot, or under a limit from one table of its draws.
    private static Either<Failure, Problem<T>> WithSamplerKnown<T>(
        Problem<T> problem,
        Seed seed,
        SolveOptions options,
        Workers workers
    )
        where T : notnull
    {
        var (model, drawsMore) = (problem.Distribution.Model, problem.Instance.Goal.DrawsMore);
        if (model.MeansExact)
            return problem;
        if (options.SamplerCalls is not { } limit)
            return problem.Piloted(drawsMore ? default : workers.Cancellation);
        if (drawsMore)
            return Failure.NotApplicable("A contest takes no limit on sampler calls. Give it a table of draws.");
        return problem.Knowing(SamplerDraws.ToFit(model, limit, seed, workers));
    }
}
