using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The search state for a <see cref="TicketPool"/> whose field is so large that a prize needs a nearly perfect ticket.
/// Draws would seldom show such an outcome. So it sums, exactly, over every outcome on which a ticket has at most so many
/// misses, and counts nothing beyond. One walk over those outcomes gives the draft's gain, and the gain of changing any one
/// pick.
/// </summary>
internal sealed class TicketState : GuidedState
{
    private readonly TicketPool _pool;
    private readonly Placing _placing;
    private readonly int _mostMisses;
    private readonly int[] _matchOf;

    // After each number of matches, the chance of each number of an opponent's misses.
    private readonly double[][] _fieldMisses;

    // What each place's tickets gain beside the other entries as they now stand.
    private readonly Dictionary<(int Place, UInt128 Ticket), Gain> _known = [];
    private UInt128[] _others = [];
    private double _value;

    // What the entry in focus adds as it is committed.
    private double _committedGain;

    public TicketState(TicketPool pool, Placing placing, int mostMisses, Point[] portfolio, Meter meter)
        : base(portfolio, meter)
    {
        _pool = pool;
        _placing = placing;
        _mostMisses = mostMisses;
        _matchOf = new int[pool.Chances.Length];
        foreach (var (match, elements) in pool.Matches.Index())
        foreach (var e in elements)
            _matchOf[e] = match;
        _fieldMisses = Array.ConvertAll(Sets.All(pool.Matches.Length + 1), _ => new double[mostMisses + 1]);
        _fieldMisses[0][0] = 1;

        // The value is the sum of what each ticket adds to those before it. That first valuing is free, so that a search
        // always gets to move.
        for (var place = 0; place < portfolio.Length; place++)
        {
            _others = Array.ConvertAll(portfolio[..place].AsSets(), TicketPool.Bits);
            _value += Walk(portfolio[place].Elements, Meter.Unlimited).Own;
        }
        MinimumGain = 1e-9 * _value + double.Epsilon;
    }

    // Outcomes with more misses are left out, but nothing is drawn, so a search has no noise to allow for.
    public override bool HasAllOutcomes => true;

    public override double MinimumGain { get; }

    public override double WorthOfUnit => 1;

    /// <summary>The work of one walk, which visits the outcomes with up to one more miss than counts.</summary>
    public static double WalkCost(TicketPool pool, int mostMisses, int tickets)
    {
        var byMisses = new double[mostMisses + 2];
        byMisses[0] = 1;
        foreach (var match in pool.Matches)
            for (var misses = byMisses.Length - 1; misses > 0; misses--)
                byMisses[misses] += byMisses[misses - 1] * (match.Count(e => pool.Chances[e] > 0) - 1);
        return byMisses.Sum() * pool.OutcomeCost(tickets) / 2;
    }

    public override double Value() => _value;

    public override double DraftValue() => _value - GainOf(this[Place]).Own + GainOf(Draft).Own;

    public override double[] Gains(Point[] proposals)
    {
        var (draft, held) = (GainOf(Draft), Draft.Elements);
        double Of(int[] proposal)
        {
            Meter.Charge(Cost.Difference(proposal.Length));
            var isOneChange = proposal.Length == held.Length && proposal.Shared(held) == held.Length - 1;
            return isOneChange && _matchOf[proposal.Minus(held)[0]] == _matchOf[held.Minus(proposal)[0]]
                ? draft.ByPick[proposal.Minus(held)[0]]
                : GainOf(new(proposal)).Own - draft.Own;
        }
        return Array.ConvertAll(proposals.AsSets(), Of);
    }

    public override IGuide Guide(Rng rng, bool isCautious = false) => new PickGuide(this);

    protected override void OnFocus() => _others = Array.ConvertAll(Others(Place).AsSets(), TicketPool.Bits);

    protected override void OnRedraft(Point solution) => _committedGain = GainOf(this[Place]).Own;

    protected override void OnCommit()
    {
        var gain = GainOf(Draft);
        _value += gain.Own - _committedGain;
        _known.Clear();
        _known[(Place, TicketPool.Bits(Draft.Elements))] = gain;
    }

    private Gain GainOf(Point ticket)
    {
        var key = (Place, TicketPool.Bits(ticket.Elements));
        Meter.Charge(Cost.Lookup);
        return _known.TryGetValue(key, out var known) ? known : _known[key] = Walk(ticket.Elements, Meter);
    }

    // Changing a pick from a to b takes a miss away wherever b happens, and adds one wherever a does.
    private Gain Walk(int[] ticket, Meter meter)
    {
        meter.Charge(WalkCost(_pool, _mostMisses, Count));
        var sums = new Sums[_pool.Chances.Length];
        var total = From(0, TicketPool.Bits(ticket), outcome: 0, misses: 0, chance: 1, sums);
        var byPick = Array.ConvertAll(sums, sum => sum.WithFewer);
        foreach (var own in ticket)
        foreach (var e in _pool.Matches[_matchOf[own]])
            byPick[e] = e == own ? 0 : byPick[e] + sums[own].WithMore;
        return new(total.Own, byPick);
    }

    // The sums over the outcomes that go on from these results. Those in which each element happens are added to its own.
    [MethodImpl(Lanes.Hot)]
    private Sums From(int match, UInt128 ticket, UInt128 outcome, int misses, double chance, Sums[] byElement)
    {
        if (match == _pool.Matches.Length)
            return On(outcome, misses, chance);
        var total = default(Sums);
        foreach (var e in _pool.Matches[match])
        {
            var withThis = misses + ((ticket & TicketPool.Bit(e)) == 0 ? 1 : 0);
            if (withThis > _mostMisses + 1 || _pool.Chances[e] == 0)
                continue;
            TicketPool.Extend(_fieldMisses[match], _pool.Shares[e], _fieldMisses[match + 1]);
            var below = From(
                match + 1,
                ticket,
                outcome | TicketPool.Bit(e),
                withThis,
                chance * _pool.Chances[e],
                byElement
            );
            byElement[e] += below;
            total += below;
        }
        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private Sums On(UInt128 outcome, int misses, double chance)
    {
        var othersMisses = _mostMisses + 1;
        foreach (var other in _others)
            othersMisses = Math.Min(othersMisses, _pool.Misses(other, outcome));
        if (othersMisses < misses)
            return default;
        var held = Prize(othersMisses);
        var own = misses < othersMisses ? Prize(misses) - held : 0;
        var withFewer = misses > 0 ? Prize(misses - 1) - held : own;
        var withMore = misses + 1 < othersMisses ? Prize(misses + 1) - held : 0;
        return new(chance * own, chance * (withFewer - own), chance * (withMore - own));
    }

    [MethodImpl(Lanes.Inline)]
    private double Prize(int misses)
    {
        if (misses > _mostMisses)
            return 0;
        var field = _fieldMisses[^1];
        var above = 0.0;
        for (var fewer = 0; fewer < misses; fewer++)
            above += field[fewer];
        return _placing.QuickPrize(new(above, field[misses]));
    }

    // What a ticket adds to the others, and for each element, what making that pick in its match would add to the ticket.
    private sealed record Gain(double Own, double[] ByPick);

    // Over some outcomes: the ticket's gain, and the change in it if the ticket had one miss fewer on each, or one more.
    private readonly record struct Sums(double Own, double WithFewer, double WithMore)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Own + b.Own, a.WithFewer + b.WithFewer, a.WithMore + b.WithMore);
    }

    private sealed class PickGuide(TicketState state) : IGuide
    {
        // An oracle leaves out an element of negative weight, and a ticket needs a pick in every match.
        public double[] Weights()
        {
            var gains = state.GainOf(state.Draft).ByPick;
            var lift = 2 * gains.Max(Math.Abs) + state.MinimumGain;
            return Array.ConvertAll(gains, gain => gain + lift);
        }
    }
}
