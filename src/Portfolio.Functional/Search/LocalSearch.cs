namespace Portfolio.Functional;

/// <summary>
/// Iterated local search for one portfolio on one sample. It descends by best responses until no entry improves. It then
/// spends the rest of its work on kicks, and undoes each kick that does not pay.
/// </summary>
internal sealed class LocalSearch<TSolution>(SearchContext<TSolution> context, IProposer<TSolution> proposer, Rng rng)
    where TSolution : class, ISolution
{
    // Enough steps to settle.
    private const int MostSteps = 40;

    // Draws are replaced every round, so fitting them closely would be wasted.
    private const int StepsOnDraws = 2;

    // Annealing leaves the rest of the work for descending.
    private const double AnnealingShare = 0.8;

    // Under rules, this share of the kicks are trades. Where shakes apply, they are this share of the rest.
    private const double TradeShare = 0.75;
    private const double ShakeShare = 0.5;

    // With so few entries, each depends on all the others, and moves only if several do.
    private const int FewEntries = 4;
    private const int MostShaken = 3;
    private const int SweepsAfterShake = 4;

    // An exact response would take a shaken entry straight back, so this share of them stay until the others have adapted.
    private const double StayingShare = 0.25;

    private readonly BestResponse<TSolution> _response = new(context, proposer);
    private readonly SearchState<TSolution> _state = proposer.State;
    private readonly int[] _movable = context.Entries.Movable(proposer.State.Count);

    private int Steps => _state.HasAllOutcomes || proposer.IsDear ? MostSteps : StepsOnDraws;

    /// <param name="heat">
    /// How far to wander into worse portfolios first, from 0 to 1. Only a whole table needs that: fresh draws do it by their noise.
    /// </param>
    public void Run(double heat)
    {
        if (heat > 0 && _state.HasAllOutcomes)
            Anneal(heat);
        Descend(Steps);
        while (proposer.HasWork)
        {
            if (!context.Admission.IsFree && _movable.Length > 1 && rng.Chance(TradeShare))
                KeepOrUndo(Trade);
            else if ((_state.HasAllOutcomes || _movable.Length <= FewEntries) && rng.Chance(ShakeShare))
                KeepOrUndo(Shake);
            else
                Relocate(AnyEntry());
        }
    }

    private void Anneal(double heat)
    {
        bool IsHot() => proposer is { HasWork: true, CanWander: true } && _state.Meter.Progress < AnnealingShare;
        while (IsHot())
        {
            foreach (var place in rng.Choose(_movable, _movable.Length).TakeWhile(_ => IsHot()))
            {
                _response.Focus(place);
                if (proposer.Wander(_response.Limits, heat) is { } reached)
                    _state.Redraft(reached);
                _state.Commit();
            }
        }
    }

    private void Descend(int mostSweeps)
    {
        var changed = true;
        for (var sweep = 0; sweep < mostSweeps && changed; sweep++)
        {
            changed = false;
            foreach (var place in rng.Choose(_movable, _movable.Length).TakeWhile(_ => proposer.HasWork))
            {
                _response.Focus(place);
                changed |= _response.Improve(proposer.StepsAreCheap ? MostSteps : Steps, exchange: true);
                _state.Commit();
            }
        }
    }

    // Starts one entry again elsewhere, and keeps it there if that does better.
    private void Relocate(int place)
    {
        _response.Focus(place);
        var toBeat = ToBeat(_state.DraftValue());
        Restart(responds: true);
        if (_state.DraftValue() > toBeat)
            _state.Commit();
    }

    // Starts a few entries again whatever the loss, and lets the others adapt.
    private bool Shake()
    {
        foreach (var place in rng.Choose(_movable, 1 + rng.Below(MostShaken)))
        {
            _response.Focus(place);
            Restart(responds: !(_state.HasAllOutcomes && !proposer.IsDear && rng.Chance(StayingShare)));
            _state.Commit();
        }
        Descend(SweepsAfterShake);
        return true;
    }

    // Under a limit on exposure, one entry can take an element only as another gives it up. So the first entry chooses as if
    // the second were not there, and perhaps gives up a limited element of its own. The second makes the best of what is left.
    private bool Trade()
    {
        var pair = rng.Choose(_movable, 2);
        var (first, second) = (pair[0], pair[1]);
        _response.Focus(first, [.. _state.Solutions().Where((_, place) => place != first && place != second)]);
        var limited = _state
            .Draft.Elements.Where(e => context.Admission.Most(e) < context.K)
            .Except(_state[second].Elements);
        var givenUp = rng.Choose(limited, rng.Below(2));
        if (!_response.Evict(givenUp))
            return false;
        if (!_response.Improve(1, exchange: true) && givenUp.Length == 0)
            return false;
        _state.Commit();

        _response.Focus(second);
        if (!_response.Evict([]))
            return false;
        _response.Improve(StepsOnDraws, exchange: true);
        _state.Commit();
        return true;
    }

    // A kick returns false if it could not be finished.
    private void KeepOrUndo(Func<bool> kick)
    {
        var toBeat = ToBeat(_state.Value());
        var before = _state.Solutions();
        if (kick() && _state.Value() > toBeat)
            return;
        foreach (var place in _movable)
            if (before[place] != _state[place])
                _state.Replace(place, before[place]);
    }

    // On draws a kick must gain. On a whole table, moving at no loss is worth having, since it may lead somewhere better.
    private double ToBeat(double value) => value + (_state.HasAllOutcomes ? -_state.MinimumGain : _state.MinimumGain);

    private void Restart(bool responds)
    {
        if (proposer.Elsewhere(_response.Limits) is { } fresh)
            _state.Redraft(fresh);
        if (responds)
            _response.Improve(MostSteps, exchange: _state.HasAllOutcomes);
    }

    private int AnyEntry() => _movable[rng.Below(_movable.Length)];
}
