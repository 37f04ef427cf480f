namespace Portfolio.Functional;

/// <summary>
/// The paper's own portfolios, from <see cref="PaperCandidates"/>. Two things differ from the paper: only a geometric selection
/// of the prefixes is tried, and each sampled set is completed to a base, which cannot lower its score.
/// </summary>
internal sealed class PaperStart(MatroidOracle matroid, PayoffModel model) : IStart<Point>
{
    public string Name => "the paper's candidates";

    public string Description =>
        "Filter the elements to a prefix of the likeliest, and sample each solution from it, as the paper does.";

    public Point[][] Build(SearchContext<Point> context)
    {
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, context.ToChoose);
        var sampled = paper.Build(context.Seed.Split(Streams.Candidates), context.Workers);
        return context.Workers.Map(sampled.Length, i =>
            context.Entries.Fill(paper.Complete(sampled[i]).Select(matroid.WithLocked).AsPoints())
        );
    }
}

/// <summary>The start for any family: solutions from <see cref="Perturbation"/>, and the one of best mean.</summary>
internal sealed class PerturbedStart(Instance instance) : IStart<Point>
{
    public string Name => "perturbed optima";

    public string Description =>
        "Take the best solution for the means, and the best for values moved towards random draws.";

    public Point[][] Build(SearchContext<Point> context)
    {
        var count =
            instance.Model.IsCertain && !instance.Goal.DrawsMore ? 0 : context.Calls.TakeUpTo(context.ToChoose - 1);
        var seed = context.Seed.Split(Streams.Candidates);
        var perturbed = Perturbation.Solutions(instance, count, seed, context.Workers);
        return [instance.Entries.Fill([.. perturbed, instance.Single.Point])];
    }
}

/// <summary>
/// The expected score of one solution is the sum of its elements' means, so one oracle call finds the best. The oracle's own
/// ceiling is the bound, since a hard oracle may have stopped short. If a solver's first look did, the whole solve goes into one long call.
/// </summary>
internal sealed class BestMean(Instance instance) : IProof<Point>
{
    private const double LongCall = 3e10;

    public string Name => "best mean";

    public string Description => "One solution is wanted, so the best is the one with the best expected score.";

    public Incumbent<Point> Try(SearchContext<Point> context)
    {
        var best = instance.Single.Point;
        if (instance.Oracle is not SolverOracle || instance.SingleIsProved)
            return context.Finish([best]);
        var query = new Query(instance.Model.Means)
        {
            Thorough = true,
            Start = best,
            Work = LongCall * context.Budget.Effort,
        };
        var answer = instance.Oracle.Solve(query, context.Calls.Half(context.Workers));
        context.Ceilings.Add(new(answer.Ceiling, "oracle"));
        return context.Finish([context.Problem.BestMean(answer.Point is null ? [] : [answer.Point])]);
    }
}
