using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// The best portfolio of each size. The largest gets a whole solve. Each smaller one starts from the most useful solutions of the one
/// above, and together they get less than a second solve.
/// </summary>
internal static class Curves
{
    // Of the largest solve's search.
    private const double SearchShare = 0.4;

    // Of its draws for the value, for all the smaller sizes together, and the fewest for any.
    private const double DrawsShare = 1.5;
    private const int FewestDraws = 16 * Sample.Grain;

    /// <summary>From the least size to the largest. A size for which the rules leave no portfolio is left out.</summary>
    public static Either<Failure, (TSolution[] Portfolio, Figures Figures)[]> Of<TSolution>(
        SearchContext<TSolution> largest
    )
        where TSolution : class, ISolution =>
        FixedMethods.Run(largest).Map(steps => Concluded(steps.Last(), largest).Reverse().ToArray());

    /// <summary>The last step of the search for each smaller size, from the largest down. Nothing is valued or bounded.</summary>
    /// <param name="last">The end of the largest solve.</param>
    /// <param name="single">The best single solution.</param>
    /// <param name="largest">That solve.</param>
    /// <param name="isBounded">Whether each size will need a bound, whose making also guides its search.</param>
    public static IEnumerable<(Step<TSolution> Step, SearchContext<TSolution> Context)> Smaller<TSolution>(
        Step<TSolution> last,
        TSolution single,
        SearchContext<TSolution> largest,
        bool isBounded
    )
        where TSolution : class, ISolution
    {
        var sizes = SizesBelow(largest);
        double Work(int k) => largest.Problem.Budget(k, largest.Options, largest.Share).Search;
        var share = Math.Min(SearchShare, SearchShare * Work(largest.K) / Math.Max(1, sizes.Sum(Work)));
        var solved = last;
        foreach (var k in sizes.Reverse())
        {
            var context = new SearchContext<TSolution>(
                largest.Problem,
                k,
                largest.Seed,
                largest.Options.Part(share),
                largest.Workers,
                share * largest.Share,
                largest.Listing
            );
            context = context with { Budget = context.Budget with { Search = share * Work(k) } };
            context.Pool?.Remember(last.Met);
            var above = solved.Best.Portfolio;
            var steps =
                largest.Options.Method == Method.Auto
                    ? Engine.Run(context, () => From(above, single, context, isBounded))
                    : FixedMethods.Run(context);
            if (steps.IsLeft)
                continue;
            solved = InOrder(steps.OrThrow().Last(), context);
            yield return (solved, context);
        }
    }

    /// <summary>The same step with its most useful solutions first.</summary>
    public static Step<TSolution> InOrder<TSolution>(Step<TSolution> step, SearchContext<TSolution> context)
        where TSolution : class, ISolution => Holding(step, Conclusion.Ordered(step, context));

    private static Step<TSolution> Holding<TSolution>(Step<TSolution> step, TSolution[] portfolio)
        where TSolution : class, ISolution => step with { Best = step.Best with { Portfolio = portfolio } };

    private static int[] SizesBelow<TSolution>(SearchContext<TSolution> largest)
        where TSolution : class, ISolution =>
        Array.FindAll(Sets.All(largest.K), k => k >= Math.Max(1, largest.Entries.Count));

    private static IEnumerable<(TSolution[], Figures)> Concluded<TSolution>(
        Step<TSolution> last,
        SearchContext<TSolution> largest
    )
        where TSolution : class, ISolution
    {
        var (portfolio, figures) = Conclusion.Of(last, largest);
        figures = Tightening.Of(figures, [.. portfolio.Union(last.Met)], largest).Last();
        yield return (portfolio, figures);

        var single = BestSingle.Beside(portfolio, [.. portfolio.Union(last.Met)], largest);
        long? draws = figures.Value.Exact
            ? null
            : Math.Max(
                FewestDraws,
                (long)(figures.Value.Samples * Math.Min(1, DrawsShare / SizesBelow(largest).Length))
            );
        foreach (var (step, context) in Smaller(Holding(last, portfolio), single, largest, isBounded: true))
        {
            (portfolio, figures) = Conclusion.Below(figures, step, context, draws);
            yield return (portfolio, figures);
        }
    }

    private static SearchPlan<TSolution> From<TSolution>(
        TSolution[] above,
        TSolution single,
        SearchContext<TSolution> context,
        bool isBounded
    )
        where TSolution : class, ISolution
    {
        // A table's relaxation costs as much for each size as a fold's whole solve.
        if (
            !isBounded
            && context is { Admission.IsFree: true, ToChoose: > 0, Listing.ListIfMade: not null }
            && above.Length > context.K
        )
            return new([], [new Prefix<TSolution>(above, single)], [new BriefTableSearch<TSolution>()]);
        var plan = Planner.For(context);
        plan = plan with { Stages = [.. plan.Stages.Where(stage => stage is not BestSingleStage<TSolution>)] };
        return context.Admission.IsFree && plan.Starts.Count > 0
            ? plan with
            {
                Starts =
                [
                    new Prefix<TSolution>(above, single),
                    .. plan.Starts.Where(start =>
                        start is ListedStart<TSolution>
                        || (start is OwnStart<TSolution> && context.Options.OracleCalls is null)
                    ),
                ],
            }
            : plan;
    }

    private sealed class Prefix<TSolution>(TSolution[] above, TSolution single) : IStart<TSolution>
        where TSolution : class, ISolution
    {
        public string Name => "the next size up";

        public string Description =>
            "Take the most useful solutions of the portfolio with one more, with or without the best single solution.";

        public TSolution[][] Build(SearchContext<TSolution> context) =>
            [
                [.. above.Take(context.K)],
                [.. above.Take(context.K - 1).Union([single, .. above]).Take(context.K)],
            ];
    }

    private sealed class BriefTableSearch<TSolution> : IStage<TSolution>
        where TSolution : class, ISolution
    {
        public string Name => "brief table search";

        public string Description => "Swap the listed solutions in and out, with a few kicks.";

        public double Weight => 1;

        public IEnumerable<Incumbent<TSolution>> Improve(
            Incumbent<TSolution> incumbent,
            SearchContext<TSolution> context
        )
        {
            var list = context.Listing.List!;
            if (list.ColumnsOf(context.Entries.Chosen(incumbent.Portfolio)) is not { Length: > 0 } start)
                yield break;
            var search = new TableSearch(list.Table, TableSearch.Brief(list.Table), context.Workers);
            foreach (var (best, _, done) in search.Run(start, context.Seed.Split(Streams.Search)))
                yield return new(
                    context.Entries.Fill(list.SolutionsOf(best.Portfolio)),
                    best.Value + list.Table.Offset,
                    done
                );
        }
    }
}
