using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Every method but the automatic one. Each follows a fixed recipe, and refuses a problem that the recipe does not fit.</summary>
internal static class FixedMethods
{
    public static Failure NotThePapers =>
        Failure.NotApplicable(
            "The paper's method does not apply: it maximises over a matroid of independent elements that each pay the same or nothing."
        );

    public static Failure NoBasesToPeel =>
        Failure.NotApplicable(
            "The disjoint method does not apply: it peels the bases of a matroid, by their elements' means."
        );

    /// <summary>The method as the one step of a plan.</summary>
    public static IPlanStep StepOf(Method method) =>
        method switch
        {
            Method.Paper => new Named(
                PlanStepKind.Start,
                "the paper's candidates",
                "Sample each solution from a prefix of the likeliest elements, for every prefix, and take the best."
            ),
            Method.Disjoint => new(PlanStepKind.Start, "disjoint bases", "Take the first k disjoint greedy bases."),
            Method.Greedy => new(
                PlanStepKind.Start,
                "greedy",
                "List every solution, and add the one that gains most until there are k."
            ),
            _ => new(
                PlanStepKind.Proof,
                "enumeration",
                "List every solution and outcome, and prove the best portfolio."
            ),
        };

    /// <summary>The options' method, automatic or not.</summary>
    public static Either<Failure, IEnumerable<Step<TSolution>>> Run<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        var method = context.Options.Method;
        if (method == Method.Auto)
            return Engine.Run(context, () => Planner.For(context));
        if (method != Method.Exact && context.Problem.HasOwnSearch)
            return Failure.NotApplicable("Only the automatic method searches, and so only it takes a start or moves.");
        if (method != Method.Exact && !context.Admission.IsFree)
        {
            return Failure.NotApplicable(
                context.Problem.Rules.AreNone
                    ? "Only the automatic and exact methods complete entries that have their own locks and bans."
                    : "Only the automatic and exact methods keep rules on exposure and difference."
            );
        }

        IEnumerable<Step<TSolution>> WhenRead(Func<Incumbent<TSolution>> solve)
        {
            var best = solve();
            yield return new(best, [], [new(StepOf(method), best.Value, 1)]);
        }
        var recipe = method switch
        {
            Method.Exact => Exact(context),
            Method.Greedy => Greedy(context),
            _ => context
                .Problem.Recipe(method, context)
                .Map<Func<Incumbent<TSolution>>>(choose =>
                    () => context.Finish(choose(), method == Method.Paper ? Verdict.Largest : Verdict.Final)
                ),
        };
        return recipe.Map(WhenRead);
    }

    private static Either<Failure, Func<Incumbent<TSolution>>> Greedy<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        if (context.Problem.Objective.Tail < 1)
            return Refusal(
                "greedy",
                Failure.NotApplicable("a tail is not submodular, so Greedy has no guarantee for one")
            );
        var listed = context.Listing.Attempt.IsRight
            ? context.Listing.Attempt
            : context.Listing.Enumerate(context.Seed.Split(Streams.Search));
        return listed
            .MapLeft(reason => Refusal("greedy", reason))
            .Map<Func<Incumbent<TSolution>>>(list =>
                () => context.Finish(list.SolutionsOf(list.Table.Greedy(context.ToChoose)), Verdict.Largest)
            );
    }

    private static Either<Failure, Func<Incumbent<TSolution>>> Exact<TSolution>(SearchContext<TSolution> context)
        where TSolution : class, ISolution
    {
        static Either<Failure, Func<Incumbent<TSolution>>> Done(Incumbent<TSolution> proved) =>
            Either<Failure, Func<Incumbent<TSolution>>>.Right(() => proved);

        if (Engine.Obstacle(context) is { } obstacle)
            return obstacle;
        var ownProofs =
            context.ToChoose == 0
                ? [new NothingToChoose<TSolution>()]
                : context.Problem.Plan(context.K, context.Workers).Proofs;
        if (ownProofs.Select(proof => proof.Try(context)).FirstOrDefault(proved => proved is not null) is { } outright)
            return Done(outright);
        if (context.Listing.List is not { } list)
            return Refusal(
                "exact",
                ownProofs.Count > 0
                    ? Failure.TooLarge("there are too many solutions or outcomes")
                    : (Failure)context.Listing.Attempt
            );
        if (!list.IsExact && !context.Workers.Cancelled)
            return Refusal(
                "exact",
                Failure.NotApplicable("the worths are drawn or only bounded, so no table of them is exact")
            );
        if (new ProofByEnumeration<TSolution>().Try(context) is { } best)
            return Done(best);
        if (context.Listing.SawEveryPortfolio)
            return StartRace.NoPortfolio(context);
        var ways =
            $"there are too many ways to choose {context.K} of the {Checks.Format(list.Solutions.Length)} solutions";
        return Refusal(
            "exact",
            Failure.TooLarge(context.Admission.IsFree ? ways : "there are too many portfolios that keep the rules")
        );
    }

    private static Failure Refusal(string method, Failure reason)
    {
        var verdict = reason.Kind == FailureKind.TooLarge ? "cannot take this problem" : "does not apply";
        return new(reason.Kind, [new($"The {method} method {verdict}: {reason.Message}.")]);
    }

    private sealed record Named(PlanStepKind Kind, string Name, string Description) : IPlanStep;
}
