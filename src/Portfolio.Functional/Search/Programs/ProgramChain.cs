namespace Portfolio.Functional;

/// <summary>
/// One iterated local search over a program's solutions. Each entry in turn asks the solver for its <see cref="Response"/>
/// to the others, until none gains. The chain then goes back to the best portfolio known, kicks one entry elsewhere, and
/// lets the entries respond again. A response tries <see cref="Recombination"/> before the solver. Most calls solve only a
/// <see cref="Neighbourhood"/> that earlier answers suggest. A chain lasts from round to round, and one thread owns it.
/// </summary>
internal sealed class ProgramChain(SearchContext context, Point[] start, Rng rng)
{
    // This share of the kicks take a known solution. The others ask the solver, for noisy weights.
    private const double PoolShare = 0.2;

    // Of those, this share start from the means and not from a response, and this share ban one of the entry's elements.
    private const double RestartShare = 0.4;
    private const double BanShare = 0.15;

    // The noise is up to a multiple of a draw's deviation from the means. That reach is adapted, so that this share of the answers are new.
    private const double NewShare = 0.6;
    private const double ReachStep = 0.3;
    private const double LeastReach = 1;
    private const double MostReach = 3;

    // The solutions that recombination offers for one response.
    private const int Recombined = 8;

    // The solutions that guide one neighbourhood, and the share of neighbourhoods that the linear relaxation guides too.
    private const int Guides = 12;
    private const double RelaxationShare = 0.5;

    private readonly Instance _instance = context.Instance;
    private readonly CallSizing _sizing = new(context.Instance.Oracle);
    private readonly Queue<int> _unsettled = new(
        rng.Choose(context.Instance.Entries.Movable(start.Length), start.Length)
    );
    private Point[] _points = start;
    private double _reach = LeastReach;

    private int[] Movable => _instance.Entries.Movable(_points.Length);

    /// <summary>
    /// Searches until the chain has spent so much work in all. Returns the best portfolio that it knows, and the new
    /// solutions.
    /// </summary>
    public (PointPortfolio Best, Point[] Found) Run(
        PointDraws draws,
        PointPortfolio best,
        Point[] pool,
        double work,
        int calls,
        bool isStuck
    )
    {
        _sizing.IsStuck = isStuck;

        // A start that was short of k solutions grows as more are found.
        if (best.Points.Length != _points.Length)
            _points = best.Points;
        var meter = _sizing.MeterUpTo(work, calls, context.Workers);
        var current = new PointPortfolio(draws, Array.ConvertAll(_points, point => draws.Score(point, meter)));
        var round = new Round(draws, [.. pool], LikelyAmounts(pool), meter)
        {
            Recombination = _instance.Oracle.Program!.Rows is { } rows ? new(rows) : null,
        };
        round.Learn(pool);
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
        CallSizing.ChargeResponse(round.Draws.Weights.Length, round.Meter);
        var recombined = portfolio;
        if (round.Recombination is { } recombination)
        {
            foreach (var nearby in recombination.Around(portfolio[place].Point, weights, Recombined, round.Meter))
                recombined = Offer(round, recombined, nearby);
            round.Learn(recombined.Points);
            if (!rng.Chance(_sizing.ChanceOfAsking(hasGained: recombined != portfolio)))
                return recombined;
        }
        var answered = recombined;
        foreach (var answer in Ask(round, recombined, place, weights, banned: []))
            answered = Offer(round, answered, answer);
        _sizing.NoteResponse(hasGained: answered != recombined);
        return answered;
    }

    private PointPortfolio Kick(Round round, PointPortfolio portfolio)
    {
        var place = Movable[rng.Below(Movable.Length)];
        var newcomer = rng.Chance(PoolShare)
            ? round.Known[rng.Below(round.Known.Count)]
            : Explore(round, portfolio, place);
        var scored = round.Draws.Score(newcomer, round.Meter);

        // It takes the place where it loses least, or half the time the one that it was found for.
        if (rng.Chance(0.5))
            place = Movable.MaxBy(portfolio.Gains(scored).ElementAt);
        if (!Admits(round, portfolio, place, scored.Point))
            return portfolio;
        Unsettle(first: place);
        return portfolio.With(place, scored);
    }

    private Point Explore(Round round, PointPortfolio portfolio, int place)
    {
        var model = _instance.Model;
        var centre = rng.Chance(RestartShare)
            ? model.Means
            : Response.Weights(round.Draws, portfolio, place, round.LikelyAmounts, rng, round.Meter);
        var noise = _reach * Math.Sqrt(rng.Uniform());
        var draw = model.DrawOne(rng.Split(), round.Meter);
        double[] weights = [.. centre.Select((weight, e) => weight + noise * (draw[e] - model.Means[e]))];
        int[] banned = rng.Chance(BanShare) ? [.. rng.Choose(portfolio[place].Point.Elements, 1)] : [];
        var knownBefore = round.Known.Count;
        var answer = Ask(round, portfolio, place, weights, banned)[0];
        var novelty = round.Known.IndexOf(answer) >= knownBefore ? 1 : 0;
        if (banned.Length == 0)
            _reach = Math.Clamp(_reach * Math.Exp(ReachStep * (NewShare - novelty)), LeastReach, MostReach);
        return answer;
    }

    // The solver's answers, best first. They join the known solutions.
    private Point[] Ask(Round round, PointPortfolio portfolio, int place, double[] weights, int[] banned)
    {
        var limits = Limits(round, portfolio, place).Fixing([], banned);
        var entry = portfolio[place].Point;
        var start = round.Known.Where(point => limits.Allows(point.Elements)).MaxBy(point => point.Total(weights))
            ?? entry;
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
        round.Learn(answers);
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

    private sealed record Round(PointDraws Draws, List<Point> Known, double[] LikelyAmounts, Meter Meter)
    {
        public Recombination? Recombination { get; init; }

        public void Learn(Point[] solutions)
        {
            Known.AddRange(solutions.Except(Known).ToArray());
            foreach (var solution in solutions)
                Recombination?.Add(solution, Meter);
        }
    }
}
