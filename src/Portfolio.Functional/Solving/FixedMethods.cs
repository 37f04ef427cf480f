using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A method that follows a fixed recipe, and refuses a problem that the recipe does not fit.</summary>
internal sealed record FixedMethod(
    string Name,
    string Description,
    Func<SearchContext, Either<Failure, IEnumerable<Incumbent>>> Run
) : IPlanStep
{
    public bool IsProof { get; init; }
}

/// <summary>Every method but the automatic one.</summary>
internal static class FixedMethods
{
    public static FixedMethod For(Method method) =>
        method switch
        {
            Method.Paper => new(
                "the paper's candidates",
                "Sample each solution from a prefix of the likeliest elements, for every prefix, and take the best.",
                WithoutRules(Paper)
            ),
            Method.Disjoint => new("disjoint bases", "Take the first k disjoint greedy bases.", WithoutRules(Disjoint)),
            Method.Greedy => new(
                "greedy",
                "List every solution, and add the one that gains most until there are k.",
                WithoutRules(Greedy)
            ),
            _ => new("enumeration", "List every solution and outcome, and prove the best portfolio.", Exact)
            {
                IsProof = true,
            },
        };

    private static Func<SearchContext, Either<Failure, IEnumerable<Incumbent>>> WithoutRules(
        Func<SearchContext, Either<Failure, IEnumerable<Incumbent>>> method
    ) =>
        context =>
            context.Admission.IsFree
                ? method(context)
                : Failure.NotApplicable(
                    context.Instance.Rules.AreNone
                        ? "Only the automatic and exact methods complete entries that have their own locks and bans."
                        : "Only the automatic and exact methods keep rules on exposure and difference."
                );

    private static Either<Failure, IEnumerable<Incumbent>> Paper(SearchContext context)
    {
        var (instance, seed) = (context.Instance, context.Seed);
        if (instance.PaperSetting is not ({ Fullness: not Fullness.BasesOnly } matroid, { } model))
        {
            return Failure.NotApplicable(
                "The paper's method does not apply: it maximises over a matroid of independent elements that each pay the same or nothing."
            );
        }
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, context.ToChoose);
        if (paper.FullSize > FixedMethodBudget.MostCandidateElements)
        {
            return Failure.TooLarge(
                "The paper's method tries every prefix, and here they are too many. The automatic method thins them."
            );
        }
        return WhenRead(() =>
        {
            var sampled = paper.Build(everyPrefix: true, seed.Split(Streams.Candidates), context.Workers);
            var candidates = Array.ConvertAll(sampled, sets =>
                instance.Entries.Fill(sets.Select(matroid.WithLocked).Take(context.ToChoose))
            );
            var race = Selection.Race(
                instance,
                candidates,
                FixedMethodBudget.PaperRace,
                seed.Split(Streams.Selection),
                context.Workers
            );
            return context.Finish(instance.Entries.Chosen(candidates[race.Winner]));
        });
    }

    private static Either<Failure, IEnumerable<Incumbent>> Disjoint(SearchContext context)
    {
        if (context.Instance.Oracle is not MatroidOracle matroid)
            return Failure.NotApplicable("The disjoint method does not apply: it peels the bases of a matroid.");
        var means = context.Instance.Model.Means;

        // Later sets may be short of a base. Where any independent set will do, elements of negative mean are left out.
        bool IsSolution(int[] set) => matroid.Fullness != Fullness.BasesOnly || set.Length == matroid.Free.Rank;
        int[] Useful(int[] set) => matroid.Fullness == Fullness.Any ? Array.FindAll(set, e => means[e] >= 0) : set;
        var solutions = Filtering
            .Peel(matroid.Free, means)
            .DefaultIfEmpty([])
            .TakeWhile(IsSolution)
            .Select(set => matroid.WithLocked(Useful(set)))
            .Except(context.Instance.Entries.Kept, Sets.Comparer);
        return WhenRead(() => context.Finish(solutions.Take(context.ToChoose)));
    }

    private static Either<Failure, IEnumerable<Incumbent>> Greedy(SearchContext context)
    {
        if (context.Instance.Goal.Tail < 1)
            return Refusal(
                "greedy",
                Failure.NotApplicable("a tail is not submodular, so Greedy has no guarantee for one")
            );
        var meter = context.Workers.Meter(calls: context.Budget.Calls.Proof);
        var listed = Enumeration.Of(
            context.Instance,
            ListingLimits.OnRequest,
            meter,
            context.Workers,
            context.Seed.Split(Streams.Search)
        );
        if (listed.IsLeft)
            return Refusal("greedy", (Failure)listed);
        var list = (Enumeration)listed;
        return WhenRead(() =>
            context.Finish(list.SolutionsOf(list.Table.Greedy(context.ToChoose))) with
            {
                IsLargest = true,
                Relaxation = Bounds.Relax(context.Instance, context.K, meter, context.Workers),
            }
        );
    }

    private static Either<Failure, IEnumerable<Incumbent>> Exact(SearchContext context)
    {
        if (!context.Admission.IsFree)
            return ExactUnderRules(context);
        if (context.Instance.BestMeanIsOptimal(context.K) && context.Instance.Oracle.HasAmounts)
            return WhenRead(() => new ProgramStart().Open(context)! with { Done = 1 });
        if (context.Instance.BestMeanIsOptimal(context.K))
            return WhenRead(() => new BestMean().Try(context));
        var listed = Enumeration.Of(
            context.Instance,
            ListingLimits.OnRequest,
            context.Workers.Meter(calls: context.Budget.Calls.Proof),
            context.Workers
        );
        if (listed.IsLeft)
            return Refusal("exact", (Failure)listed);
        var list = (Enumeration)listed;
        var relaxation = TableRelaxation.Of(
            list.Table,
            context.ToChoose,
            context.Workers.Meter(FixedMethodBudget.Relaxation),
            context.Workers
        );
        if (relaxation.IsProvable(FixedMethodBudget.Proof))
            return Either<Failure, IEnumerable<Incumbent>>.Right(Proof(context, list, relaxation));
        var solutions = Checks.Format(list.Solutions.Length);
        return Refusal(
            "exact",
            Failure.TooLarge($"there are too many ways to choose {context.K} of the {solutions} solutions")
        );
    }

    private static Either<Failure, IEnumerable<Incumbent>> ExactUnderRules(SearchContext context)
    {
        var plan = Planner.For(context.Instance, context.K) with { Stages = [] };
        var steps = AutoMethod.Run(plan, context);
        if (steps.IsLeft || context.ToChoose == 0 || context.Listing.Choice is { IsProved: true })
            return steps;
        return Refusal(
            "exact",
            Failure.TooLarge("there are too many portfolios that keep the rules, or too many outcomes")
        );
    }

    // The best portfolio known comes first, so that a proof which is cut short still has an answer.
    private static IEnumerable<Incumbent> Proof(SearchContext context, Enumeration list, TableRelaxation relaxation)
    {
        yield return context.Finish(list.SolutionsOf(relaxation.Known)) with
        {
            Done = 0,
            IsLargest = true,
            Relaxation = relaxation,
        };
        var optimum = relaxation.Optimum(context.Workers.Cancellation);
        if (!context.Workers.Cancelled)
            yield return context.Finish(list.SolutionsOf(optimum)) with
            {
                IsOptimal = true,
                IsLargest = true,
                Relaxation = relaxation,
            };
    }

    private static Failure Refusal(string method, Failure reason)
    {
        var verdict = reason.Kind == FailureKind.TooLarge ? "cannot take this problem" : "does not apply";
        return new(reason.Kind, [new($"The {method} method {verdict}: {reason.Message}.")]);
    }

    private static Either<Failure, IEnumerable<Incumbent>> WhenRead(Func<Incumbent> solve)
    {
        IEnumerable<Incumbent> OneStep()
        {
            yield return solve();
        }
        return Either<Failure, IEnumerable<Incumbent>>.Right(OneStep());
    }
}
