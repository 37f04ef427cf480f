namespace Portfolio.Functional;

/// <summary>
/// One iterated local search over a program's solutions. Each entry in turn asks the solver for its <see cref="Response"/> to the others,
/// until none gains. The chain then goes back to the best portfolio known, kicks one entry elsewhere, and lets the entries respond again.
/// Most calls solve only a <see cref="Neighbourhood"/> that earlier answers suggest. It lasts from round to round, and one thread owns it.
/// </summary>
internal sealed class ProgramChain(SearchContext context, Point[] start, Rng rng)
{
    // Of the kicks, these shares solve for costs moved towards a random draw, and take a solution from the pool. The rest add noise to a response.
    private const double RestartShare = 0.4;
    private const double PoolShare = 0.2;

    // That noise is up to this share of a draw's deviation from the means.
    private const double MostNoise = 0.5;

    // The solutions that guide one neighbourhood, and the share of neighbourhoods that the linear relaxation guides too.
    private const int Guides = 12;
    private const double RelaxationShare = 0.5;

    private readonly Instance _instance = context.Instance;
    private readonly CallSizing _sizing = new(context.Instance.Oracle);
    private readonly Queue<int> _unsettled = new(
        rng.Choose(context.Instance.Entries.Movable(start.Length), start.Length)
    );
    private Point[] _points = start;

    private int[] Movable => _instance.Entries.Movable(_points.Length);

    /// <summary>Searches until the chain has spent so much work in all. Returns the best portfolio that it knows, and the new solutions.</summary>
    public (PointPortfolio Best, Point[] Found) Run(
        PointDraws draws,
        PointPortfolio best,
        Point[] pool,
        double work,
        int calls
    )
    {
        // A start that was short of k solutions grows as more are found.
        if (best.Points.Length != _points.Length)
            _points = best.Points;
        var meter = _sizing.MeterUpTo(work, calls, context.Workers);
        var current = new PointPortfolio(draws, Array.ConvertAll(_points, point => draws.Score(point, meter)));
        var round = new Round(draws, [.. pool], LikelyAmounts(pool), meter);
        while (meter.HasWork && meter.HasCalls)
        {
            _sizing.Step(meter, () =>
                current = _unsettled.TryDequeue(out var place) ? Respond(round, current, place) : Kick(round, best)
            );

            // A chain that has wandered back to the best portfolio would only repeat its responses, so it kicks again.
            if (current.IsBetterThan(best))
                best = current;
            else if (current.Points.ToHashSet().SetEquals(best.Points) && current != best)
                _unsettled.Clear();
        }
        _points = current.Points;
        return (best, [.. round.Known.Skip(pool.Length)]);
    }

    private PointPortfolio Respond(Round round, PointPortfolio portfolio, int place)
    {
        var weights = Response.Weights(round.Draws, portfolio, place, round.LikelyAmounts, rng, round.Meter);
        foreach (var answer in Ask(round, portfolio, place, weights))
            portfolio = Offer(round, portfolio, answer);
        return portfolio;
    }

    private PointPortfolio Kick(Round round, PointPortfolio portfolio)
    {
        var place = Movable[rng.Below(Movable.Length)];
        var way = rng.Uniform();
        var newcomer =
            way < PoolShare
                ? round.Known[rng.Below(round.Known.Count)]
                : Ask(
                        round,
                        portfolio,
                        place,
                        KickWeights(round, portfolio, place, isRestart: way < PoolShare + RestartShare)
                    )
                    .FirstOrDefault();
        var scored = round.Draws.Score(newcomer ?? portfolio[place].Point, round.Meter);

        // It takes the place where it loses least, or half the time the one that it was found for.
        if (rng.Chance(0.5))
            place = Movable.MaxBy(portfolio.Gains(scored).ElementAt);
        if (!Admits(round, portfolio, place, scored.Point))
            return portfolio;
        Unsettle(first: place);
        return portfolio.With(place, scored);
    }

    private double[] KickWeights(Round round, PointPortfolio portfolio, int place, bool isRestart)
    {
        var model = _instance.Model;
        if (isRestart)
            return Perturbation.Weights(model, [], rng, round.Meter);
        var weights = Response.Weights(round.Draws, portfolio, place, round.LikelyAmounts, rng, round.Meter);
        var noise = MostNoise * rng.Uniform();
        var draw = model.DrawOne(rng.Split(), round.Meter);
        return [.. weights.Select((weight, e) => weight + noise * (draw[e] - model.Means[e]))];
    }

    // The solver's answers, best first. They join the known solutions.
    private Point[] Ask(Round round, PointPortfolio portfolio, int place, double[] weights)
    {
        var limits = Limits(round, portfolio, place);
        var entry = portfolio[place].Point;
        var start = round
            .Known.Where(point => limits.Allows(point.Elements))
            .Prepend(entry)
            .MaxBy(point => point.Total(weights))!;
        var query = limits with { Weights = weights, Start = start };
        if (!_sizing.NextIsWhole)
        {
            var guides = rng.Choose(portfolio.Points, Guides / 2).Concat(rng.Choose(round.Known, Guides / 2));
            var near = new Neighbourhood(
                start,
                rng.Choose(guides, Guides),
                _sizing.Size,
                rng.Chance(RelaxationShare),
                rng.Split()
            );
            query = query with { Near = near, Work = _sizing.NearWork };
        }
        var answer = _sizing.Call(query, round.Meter);
        Point[] answers = [answer.Point ?? start, .. answer.Passed ?? []];
        round.Known.AddRange(answers.Except(round.Known).ToArray());
        return answers;
    }

    // The portfolio with the newcomer in the place where it gains most, if it gains anywhere.
    private PointPortfolio Offer(Round round, PointPortfolio portfolio, Point newcomer)
    {
        if (portfolio.Points.Contains(newcomer))
            return portfolio;
        var scored = round.Draws.Score(newcomer, round.Meter);
        var gains = portfolio.Gains(scored);
        foreach (var place in Movable.Where(place => gains[place] > 0).OrderByDescending(place => gains[place]))
        {
            if (!Admits(round, portfolio, place, newcomer))
                continue;
            var changed = portfolio.With(place, scored);
            if (!changed.IsBetterThan(portfolio))
                continue;
            Unsettle(first: place);
            return changed;
        }
        return portfolio;
    }

    private bool Admits(Round round, PointPortfolio portfolio, int place, Point newcomer) =>
        !portfolio.Points.Contains(newcomer) && Limits(round, portfolio, place).Allows(newcomer.Elements);

    private Query Limits(Round round, PointPortfolio portfolio, int place)
    {
        if (context.Admission.IsFree)
            return new([]);
        var others = Point.SetsOf(portfolio.Points.Where((_, other) => other != place));
        return context.Admission.LimitsAt(place, others, _instance, round.Meter);
    }

    // A change to one entry changes the draws that every other wins.
    private void Unsettle(int first)
    {
        foreach (var place in rng.Choose(Movable, Movable.Length).Prepend(first))
            if (!_unsettled.Contains(place))
                _unsettled.Enqueue(place);
    }

    // Each element's largest amount in any known solution. For one that none holds, 1 is right if it is binary, and harmless otherwise.
    private double[] LikelyAmounts(Point[] pool)
    {
        var amounts = Sets.Filled(_instance.Model.Count, 1);
        foreach (var point in pool.Where(point => point.Amounts is not null))
        foreach (var (i, e) in point.Elements.Index())
            amounts[e] = Math.Max(amounts[e], point.AmountAt(i));
        return amounts;
    }

    private sealed record Round(PointDraws Draws, List<Point> Known, double[] LikelyAmounts, Meter Meter);
}
