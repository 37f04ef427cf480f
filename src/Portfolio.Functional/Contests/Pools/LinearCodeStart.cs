namespace Portfolio.Functional;

/// <summary>
/// In a pool of evenly matched games, the best tickets form a covering code, which changing one pick at a time does not find.
/// This start is the best <see cref="LinearCode"/> that fits, with perturbed optima in any places that are left.
/// </summary>
internal sealed class LinearCodeStart(Instance instance, int[][] matches, GaloisField field, int[] settled)
    : IStart<Point>
{
    // Favourites that lead the least likely outcome by more than this are worth more than symmetry.
    private const double MostLean = 0.15;

    public string Name => "a linear code";

    public string Description => "The matches are evenly balanced, so take the tickets of an error-correcting code.";

    /// <summary>The start, if the problem is a pool whose open matches are alike and a code of its size can be built.</summary>
    public static LinearCodeStart? For(Instance instance, int k)
    {
        if (PoolBounds.Choices(instance) is not { } choices)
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
        return LinearCode.CanBuild(field, open.Length, instance.Entries.ToChoose(k))
            ? new(instance, open, field, settled)
            : null;
    }

    public Point[][] Build(SearchContext<Point> context)
    {
        var seed = context.Seed.Split(Streams.Candidates);
        var rng = new Rng(seed.Split(CandidateStreams.Own));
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
        var others = Perturbation.Solutions(instance, context.ToChoose - words.Length, seed, context.Workers);
        return [instance.Entries.Fill(tickets.AsPoints().Concat(others))];
    }
}
