namespace Portfolio.Functional;

/// <summary>
/// Proposals from a family that can be asked freely. The state's guide turns "what would help here" into linear weights, and the
/// family turns those into its best solution for them, and into neighbours of the draft.
/// </summary>
internal sealed class OracleProposer(Instance instance, GuidedState state, Rng rng) : IProposer<Point>
{
    // Neighbours valued at each step.
    private const int NeighboursPerStep = 16;

    // Where weights may mislead, plain exchanges are tried too: up to so many on a whole table, and fewer on draws.
    private const int PlainExchanges = 256;
    private const int PlainExchangesOnDraws = 16;

    // Weights hold only near the draft, so a proposal that changes this many elements may overshoot.
    private const int LongJump = 3;

    // This share of the restarts lean towards one of the portfolio's solutions.
    private const double LeaningShare = 0.5;

    // A call of branch and cut can cost as much as dozens of exchanges, and gains less, so beside them it gets this share of the work.
    private const double CuttingShare = 0.05;

    private readonly Oracle _family = instance.Oracle;
    private readonly Meter _meter = state.Meter;
    private readonly IGuide _guide = state.Guide(rng);
    private readonly HashSet<Point> _met = [];
    private double[]? _scratch;
    private double _spentOnCalls;
    private (Point? Solution, double[] Weights) _lastSwap = (null, []);

    // What the best step away from a local optimum has lost, and how often. Their mean is the unit of temperature.
    private double _totalLoss;
    private int _localOptima;

    public SearchState<Point> State => state;

    /// <summary>The drafts that no response could improve, and the oracle's answers for sets of rows.</summary>
    public IEnumerable<Point> Met => _met;

    private bool AllowsCall => !_family.BranchesAndCuts || _spentOnCalls <= CuttingShare * _meter.Spent;

    public bool StepsAreCheap => _guide.WeightsBoundGains;

    public IEnumerable<IEnumerable<Point>> Responses(Query limits, bool exchange) =>
        _guide.WeightsBoundGains ? BoundedResponses(limits) : GuessedResponses(limits, exchange);

    // Such weights take a pass over all the values, where a swap takes two columns. So they serve for as long as they lead to gains,
    // and swaps are always worth trying.
    private IEnumerable<IEnumerable<Point>> BoundedResponses(Query limits)
    {
        if (ReferenceEquals(_lastSwap.Solution, state.Draft))
            foreach (var swap in Swaps(limits, _lastSwap.Weights))
                yield return [swap];
        var weights = _guide.Weights();
        if (AllowsCall)
            yield return Jumps(limits, weights);
        foreach (var swap in Swaps(limits, weights))
            yield return [swap];
        _met.Add(state.Draft);
    }

    // The neighbours that such weights allow to gain, the most hopeful first.
    private IEnumerable<Point> Swaps(Query limits, double[] weights)
    {
        var draft = state.Draft;
        var draftWeight = draft.Total(weights);
        Point[] hopeful =
        [
            .. Neighbours(limits, weights, NeighboursPerStep)
                .Where(other => other.Elements.Length != draft.Elements.Length || other.Total(weights) > draftWeight),
        ];
        foreach (var other in hopeful)
        {
            _lastSwap = (other, weights);
            yield return other;

            // It has not gained, so what it adds was overrated.
            if (other.Elements.Minus(draft.Elements) is [var added])
                weights[added] -= Math.Max(0, other.Total(weights) - draft.Total(weights));
        }
    }

    private IEnumerable<IEnumerable<Point>> GuessedResponses(Query limits, bool exchange)
    {
        var weights = _guide.Weights();
        if (!exchange || AllowsCall)
            yield return Jumps(limits, weights);
        if (!exchange)
            yield break;
        yield return Exchanges(limits, weights);
        if (_guide.MayMislead)
            yield return AnyExchanges(limits);
        _met.Add(state.Draft);
    }

    public IEnumerable<Point> Repairs(Query limits)
    {
        var weights = _guide.Weights();
        return Neighbours(limits, weights, NeighboursPerStep).Concat(Jumps(limits, weights));
    }

    public Point? Elsewhere(Query limits)
    {
        var near = rng.Chance(LeaningShare) ? state[rng.Below(state.Count)].Elements : [];
        return _family
            .Solve(limits with { Weights = Perturbation.Weights(instance.Model, near, rng, _meter) }, _meter)
            .Point;
    }

    /// <summary>A neighbour or none, with Boltzmann's probabilities: the best gain after Gumbel noise has them.</summary>
    public Point? Wander(Query limits, double heat)
    {
        Point[] neighbours =
        [
            .. Neighbours(limits, _guide.ExploringWeights(), NeighboursPerStep / 2)
                .Where(other => !other.Equals(state.Draft)),
        ];
        var gains = state.Gains(neighbours);
        if (gains.Length > 0 && gains.Max() < -state.MinimumGain)
        {
            _totalLoss -= gains.Max();
            _localOptima++;
        }

        var temperature = heat * _totalLoss / Math.Max(1, _localOptima);
        double WithNoise(double gain) => gain - temperature * Math.Log(-Math.Log(double.Epsilon + rng.Uniform()));
        double[] noisy = [.. gains.Select(WithNoise), WithNoise(0)];
        return neighbours.ElementAtOrDefault(Array.IndexOf(noisy, noisy.Max()));
    }

    // The best solution for the weights. If that is a long jump, a shorter one is tried too, by a bonus for staying.
    private IEnumerable<Point> Jumps(Query limits, double[] weights)
    {
        var draft = state.Draft;
        if (Solve(limits, weights) is not { } jump)
            yield break;
        if (state.HasAllOutcomes && !_guide.WeightsBoundGains)
            _met.Add(jump);
        yield return jump;

        // Only weights from derivatives, which need the elements' variances, are precise enough to be worth a second call.
        var changes = draft.Elements.Minus(jump.Elements).Length;
        if (changes < LongJump || instance.Model.Variances is null)
            yield break;

        // If the changes' gains are roughly exponential, this bonus leaves about the square root of their number.
        var meanGain = (jump.Total(weights) - draft.Total(weights)) / changes;
        var bonus = meanGain * Math.Max(1, Math.Log(changes) / 2);
        var favouringDraft = _scratch ??= new double[weights.Length];
        weights.CopyTo(favouringDraft, 0);
        foreach (var e in draft.Elements)
            favouringDraft[e] += bonus;
        if (Solve(limits, favouringDraft) is { } step)
            yield return step;
    }

    private IEnumerable<Point> Exchanges(Query limits, double[] plainWeights)
    {
        var weights = _guide.CanExplore ? _guide.ExploringWeights() : plainWeights;
        var neighbours = Neighbours(limits, weights, NeighboursPerStep);

        return _guide.CanExplore && AllowsCall ? neighbours.Concat(Jumps(limits, weights)) : neighbours;
    }

    // Neighbours under weights that are mostly noise. They keep the means' signs, since some families take only one sign.
    private IEnumerable<Point> AnyExchanges(Query limits)
    {
        var weights = Array.ConvertAll(instance.Model.Means, mean => mean < 0 ? -rng.Uniform() : rng.Uniform());
        _meter.Charge(Cost.Step * weights.Length);
        return Neighbours(
            limits,
            weights,
            state.HasAllOutcomes && _family is MatroidOracle or ListOracle ? PlainExchanges : PlainExchangesOnDraws
        );
    }

    private Point? Solve(Query limits, double[] weights)
    {
        var before = _meter.Spent;
        var answer = _family.Solve(limits with { Weights = weights, Start = state.Draft }, _meter);
        _spentOnCalls += _meter.Spent - before;
        return answer.Point;
    }

    private IEnumerable<Point> Neighbours(Query limits, double[] weights, int wanted) =>
        _family.Near(state.Draft, limits with { Weights = weights }, wanted, rng, _meter);
}
