namespace Portfolio.Functional;

/// <summary>
/// The paper's own portfolios, from <see cref="PaperCandidates"/>. Two things differ from the paper: only a geometric selection
/// of the prefixes is tried, and each sampled set is completed to a base, which cannot lower its score.
/// </summary>
internal sealed class PaperStart(MatroidOracle matroid, PayoffModel model) : IStart
{
    public string Name => "the paper's candidates";

    public string Description =>
        "Filter the elements to a prefix of the likeliest, and sample each solution from it, as the paper does.";

    public SolutionList[] Build(SearchContext context)
    {
        var paper = new PaperCandidates(matroid.Free, model.Probabilities, context.ToChoose);
        var sampled = paper.Build(everyPrefix: false, context.Seed.Split(Streams.Candidates), context.Workers);
        return context.Workers.Map(sampled.Length, i =>
            context.Instance.Entries.Fill(paper.Complete(sampled[i]).Select(matroid.WithLocked))
        );
    }
}

/// <summary>The start for any family: solutions from <see cref="Perturbation"/>, and the one of best mean.</summary>
internal sealed class PerturbedStart : IStart
{
    public string Name => "perturbed optima";

    public string Description =>
        "Take the best solution for the means, and the best for values moved towards random draws.";

    public SolutionList[] Build(SearchContext context)
    {
        var instance = context.Instance;
        var count = context.Calls.TakeUpTo(context.ToChoose - 1);
        var seed = context.Seed.Split(Streams.Candidates);
        var perturbed = Perturbation.Solutions(instance, instance.Oracle, count, seed, context.Workers);
        return [instance.Entries.Fill([.. perturbed, instance.Single.Elements])];
    }
}

/// <summary>If a problem could be listed but not proved, the portfolio that its relaxation found is a strong start.</summary>
internal sealed class ListedStart : IStart
{
    public string Name => "the listed solutions";

    public string Description =>
        "If the solutions could be listed, take Greedy's choice among them, improved by swaps.";

    public SolutionList[] Build(SearchContext context) =>
        context.Listing.Relaxation is { } relaxation
            ? [context.Instance.Entries.Fill(context.Listing.List!.SolutionsOf(relaxation.Known))]
            : [];
}

/// <summary>
/// In a pool of evenly matched games, the best tickets form a covering code, which changing one pick at a time does not find.
/// This start is the best <see cref="LinearCode"/> that fits, with perturbed optima in any places that are left.
/// </summary>
internal sealed class LinearCodeStart(int[][] matches, GaloisField field, int[] settled) : IStart
{
    // Favourites that lead the least likely outcome by more than this are worth more than symmetry.
    private const double MostLean = 0.15;

    public string Name => "a linear code";

    public string Description => "The matches are evenly balanced, so take the tickets of an error-correcting code.";

    /// <summary>The start, if the problem is a pool whose open matches are alike and a code of its size can be built.</summary>
    public static LinearCodeStart? For(Instance instance, int k)
    {
        if (CountingBounds.Choices(instance) is not { } choices)
            return null;
        var p = instance.Model.Means.Select(mean => mean / instance.Model.Unit!.Value).ToArray();
        int[][] open =
        [
            .. choices
                .Where(match => match.Allowed.Length > 1)
                .Select(match => match.Allowed.OrderByDescending(e => p[e]).ToArray()),
        ];
        if (open.Length < 2 || GaloisField.Of(open[0].Length) is not { } field)
            return null;
        if (open.Any(outcomes => outcomes.Length != field.Order || p[outcomes[0]] - p[outcomes[^1]] > MostLean))
            return null;
        int[] settled = [.. choices.Where(match => match.Allowed.Length == 1).Select(match => match.Allowed[0])];
        return LinearCode.CanBuild(field, open.Length, instance.Entries.ToChoose(k)) ? new(open, field, settled) : null;
    }

    public SolutionList[] Build(SearchContext context)
    {
        var (instance, seed) = (context.Instance, context.Seed.Split(Streams.Candidates));
        var rng = new Rng(seed.Split(CandidateStreams.LinearCode));
        var words = LinearCode.Best(
            field,
            matches.Length,
            context.ToChoose,
            rng,
            context.Workers.Meter(context.Budget.StartRace)
        );
        var tickets = words.Select(word =>
            Sets.Sorted(word.Select((letter, match) => matches[match][letter]).Concat(settled))
        );
        var others = Perturbation.Solutions(
            instance,
            instance.Oracle,
            context.ToChoose - words.Length,
            seed,
            context.Workers
        );
        return [instance.Entries.Fill(tickets.Concat(others))];
    }
}
