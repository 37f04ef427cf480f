using LanguageExt;

namespace Portfolio.Functional;

/// <summary>One of the portfolios that the paper's method chooses among.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
/// <param name="Prefix">The elements that it was made from.</param>
/// <param name="Mixer">What made it: <c>disjoint</c>, <c>replacement</c>, <c>coins</c>, <c>columns</c> or <c>own</c>.</param>
/// <param name="Portfolio">The trimmed samples, which may repeat.</param>
/// <param name="Value">Its value: exact, or from draws that played no part in the choice.</param>
/// <param name="Balance">The balance of the prefix's scheme, less its tolerance. It is null if no scheme was needed.</param>
public sealed record PaperCandidate<T>(
    PaperPrefix<T> Prefix,
    string Mixer,
    SolutionPortfolio<T> Portfolio,
    Estimate Value,
    double? Balance
)
    where T : notnull;

/// <summary>Everything that one run of the paper's method tried, and what it chose.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record PaperRun<T>
    where T : notnull
{
    internal PaperRun(IEnumerable<PaperCandidate<T>> candidates, int winner, SolutionPortfolio<T> portfolio)
    {
        Candidates = new Frozen<PaperCandidate<T>>(candidates);
        (Winner, Portfolio) = (Candidates[winner], portfolio);
    }

    /// <summary>The first k disjoint bases, and then a portfolio for each prefix and mixer.</summary>
    public IReadOnlyList<PaperCandidate<T>> Candidates { get; }

    /// <summary>The candidate that the selection chose.</summary>
    public PaperCandidate<T> Winner { get; }

    /// <summary>The winner's solutions, with others in place of repeats. There are k, unless no more can help.</summary>
    public SolutionPortfolio<T> Portfolio { get; }
}

/// <summary>The paper's method, with its parts open to view and to change.</summary>
public static class Paper
{
    // The work of valuing all the candidates again, for the caller to see.
    private const double ValuingWork = 3e8;

    /// <summary>
    /// Filters, mixes, trims and selects. With the paper's own parts, it chooses the solutions that <see cref="Method.Paper"/> does
    /// under the same seed. It does not search, so it ignores a start and moves. A part of yours that throws, or that gives what it may not, is an error that names the part.
    /// </summary>
    public static Either<Failure, PaperRun<T>> Run<T>(
        Problem<T> problem,
        int k,
        Seed seed,
        PaperParts<T>? parts = null,
        int? threads = null
    )
        where T : notnull
    {
        var used = parts ?? new();
        var options = new SolveOptions { Method = Method.Paper, Threads = threads };
        PaperRun<T> Shown(SearchContext<Point> context)
        {
            var (mixed, portfolios, winner, chosen) = PaperRecipes.Run(
                problem.Instance,
                problem.Family.Ground,
                used,
                context
            );
            var fresh = new Trial(ValuingWork, seed.Split(Streams.Profile), context.Workers) { IsReported = true };
            var values = Array.ConvertAll(context.Problem.Value(portfolios, fresh), context.Problem.ToCaller);
            PaperCandidate<T> Candidate(Mixed<T> each, int i) =>
                new(each.Prefix, each.Mixer, problem.ToCaller(portfolios[i]), values[i], each.Balance);
            return new(mixed.Select(Candidate), winner, problem.ToCaller(chosen));
        }
        return UserFunctionException.Catch(() =>
            Faces
                .Check(problem, k, options)
                .Require(used.Scale is > 0 and <= 1, "The scale must be above 0 and at most 1.", "scale")
                .Bind<PaperRun<T>>(() =>
                    PaperRecipes.Obstacle(problem.Instance, k, everyPrefix: used.Filter is null) is { } obstacle
                        ? obstacle
                        : Shown(new(problem.AsSums(), k, seed, options, new(threads)))
                )
        );
    }
}
