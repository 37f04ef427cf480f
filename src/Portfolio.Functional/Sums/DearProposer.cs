namespace Portfolio.Functional;

/// <summary>
/// Proposals from an oracle whose calls are counted: a caller's function, or a solver. A response first tries what needs no call,
/// and goes on to ask about as often as asking has lately gained. A restart asks under noisy weights.
/// </summary>
/// <param name="instance">The problem.</param>
/// <param name="state">The chain's portfolio.</param>
/// <param name="known">The earlier answers that are worth building on.</param>
/// <param name="habits">What the chain has learnt in earlier rounds.</param>
/// <param name="isStuck">Whether the last round made no progress.</param>
/// <param name="rng">The draws.</param>
internal sealed class DearProposer(
    Instance instance,
    GuidedState state,
    Point[] known,
    DearProposer.Habits habits,
    bool isStuck,
    Rng rng
) : IProposer<Point>
{
    // This share of the restarts take a known solution. Of those that ask, these shares begin at the means and not at a response,
    // and ban one of the entry's elements.
    private const double KnownShare = 0.2;
    private const double MeansShare = 0.4;
    private const double BanShare = 0.15;

    // The known solutions that are looked up for one response, and that guide one call of a solver.
    private const int Lookups = 4;
    private const int Guides = 12;

    // Where weights may mislead, so many plain exchanges are tried too.
    private const int PlainExchanges = 64;

    private readonly Oracle _family = instance.Oracle;
    private readonly Meter _meter = state.Meter;
    private readonly IGuide _guide = state.Guide(rng, isCautious: instance.Oracle is SolverOracle);
    private readonly List<Point> _known = [.. known];
    private bool _hasBegun;
    private bool _hasRestarted;

    public SearchState<Point> State => state;

    public bool IsDear => true;

    /// <summary>Without calls, a caller's earlier answers can still be searched. A solver's have had their turn in the pool's table.</summary>
    public bool HasWork => _meter.HasWork && (habits.Search is null || _meter.HasCalls);

    public IEnumerable<Point> Met => _known.Skip(known.Length);

    private ISolverSearch? Search
    {
        get
        {
            if (!_hasBegun)
                habits.Search?.Begin(known, isStuck, _meter);
            _hasBegun = true;
            return habits.Search;
        }
    }

    public IEnumerable<IEnumerable<Point>> Responses(Query limits, bool exchange)
    {
        var query = limits with { Weights = _guide.Weights() };
        var draft = state.Draft;
        try
        {
            yield return WithoutCall(query);
            if (exchange && _guide.MayMislead && habits.Exchanges is { } exchanges)
                yield return exchanges
                    .Around(draft, PlainExchanges, rng, _meter)
                    .Where(near => query.Allows(near.Elements));
        }
        finally
        {
            Learn([state.Draft]);
        }

        // After a round without progress, the portfolio has had its responses, and a solver's few calls are better spent on restarts.
        var isSpent = isStuck && !_hasRestarted && habits.Search is not null;
        if (!_meter.HasCalls || isSpent || !rng.Chance(habits.ChanceOfAsking))
            yield break;
        try
        {
            yield return Ask(query);
        }
        finally
        {
            habits.NoteResponse(hasGained: state.Draft != draft);
        }
    }

    public IEnumerable<Point> Repairs(Query limits)
    {
        var query = limits with { Weights = _guide.Weights() };
        return [.. LookUp(query), .. Ask(query)];
    }

    public Point? Elsewhere(Query limits)
    {
        _hasRestarted = true;
        if (!_meter.HasCalls || rng.Chance(KnownShare))
        {
            _meter.Charge(Cost.Lookup);
            var any = _known[rng.Below(_known.Count)];
            return limits.Allows(any.Elements) ? any : null;
        }

        var model = instance.Model;
        var centre = rng.Chance(MeansShare) ? model.Means : _guide.ExploringWeights();
        var noise = habits.Reach * Math.Sqrt(rng.Uniform());
        var draw = model.DrawOne(rng.Split(), _meter);
        double[] weights = [.. centre.Select((weight, e) => weight + noise * (draw[e] - model.Means[e]))];
        var banned = rng.Chance(BanShare) ? rng.Choose(state.Draft.Elements, 1) : [];

        var knownBefore = _known.Count;
        var answer = Ask(limits.Fixing([], banned) with { Weights = weights }).FirstOrDefault();
        if (banned.Length == 0)
            habits.NoteRestart(isNew: answer is not null && _known.IndexOf(answer) >= knownBefore);
        return answer;
    }

    private IEnumerable<Point> WithoutCall(Query query) =>
        Search is { } search ? Allowed(search.Guess(state.Draft, query.Weights, _meter), query) : LookUp(query);

    private IEnumerable<Point> LookUp(Query query) =>
        new ListOracle(_family.Count, _known.ToArray())
            .Near(state.Draft, query with { Within = null }, Lookups, rng, _meter)
            .Where(point => query.Allows(point.Elements));

    // The answers of one call, best first.
    private Point[] Ask(Query query)
    {
        query = query with
        {
            Start = _known.Where(point => query.Allows(point.Elements)).MaxBy(point => point.Total(query.Weights)),
        };
        Point[] answers;
        if (_family is SolverOracle solver && query is { Within: null, Start: not null } && Search is { } search)
        {
            var guides = rng.Choose(
                [.. rng.Choose(state.Solutions(), Guides / 2), .. rng.Choose(_known, Guides / 2)],
                Guides
            );
            answers = [.. Allowed(search.Ask(solver.RequestFor(query), guides, rng.Split(), _meter), query)];
        }
        else
        {
            answers = _family.Solve(query, _meter).Point is { } answer ? [answer] : [];
        }
        Learn(answers);
        return answers;
    }

    private IEnumerable<Point> Allowed(IEnumerable<Point> points, Query limits) =>
        points.Where(point => ((SolverOracle)_family).Keeps(point) && limits.Allows(point.Elements));

    private void Learn(Point[] answers) => _known.AddRange(answers.Where(answer => !_known.Contains(answer)));

    /// <summary>What one chain learns from round to round.</summary>
    internal sealed class Habits(Oracle family)
    {
        // A response asks with a chance that is a multiple of the share of recent calls that gained. The latest has this weight.
        private const double LeastChanceOfAsking = 0.3;
        private const double AskingMultiple = 4;
        private const double LatestWeight = 0.1;

        // A restart's noise is adapted within these multiples of a draw's deviation, so that this share of its answers are new.
        private const double LeastReach = 1;
        private const double MostReach = 3;
        private const double NewShare = 0.6;
        private const double ReachStep = 0.3;

        private double _gainingShare = 1 / AskingMultiple;

        public ISolverSearch? Search { get; } = (family as SolverOracle)?.Solver.NewSearch();

        public RowExchanges? Exchanges =>
            field ??= family is SolverOracle { HasRows: true } solver ? new(solver) : null;

        public double Reach { get; private set; } = LeastReach;

        public double ChanceOfAsking => Math.Max(LeastChanceOfAsking, AskingMultiple * _gainingShare);

        public void NoteResponse(bool hasGained) =>
            _gainingShare += LatestWeight * ((hasGained ? 1 : 0) - _gainingShare);

        public void NoteRestart(bool isNew) =>
            Reach = Math.Clamp(Reach * Math.Exp(ReachStep * (NewShare - (isNew ? 1 : 0))), LeastReach, MostReach);
    }
}
