namespace Portfolio.Functional;

/// <summary>
/// Iterated local search for one portfolio on one sample. It descends by best responses until no entry improves. It then
/// spends the rest of its work on kicks, and undoes each kick that does not pay.
/// </summary>
internal sealed class LocalSearch(Instance instance, Oracle family, Admission admission, SearchState state, Rng rng)
{
    // Draws are replaced every round, so fitting them closely would be wasted.
    private const int StepsOnDraws = 2;

    // Annealing leaves the rest of the work for descending.
    private const double AnnealingShare = 0.8;

    // Under rules, this share of the kicks are trades. Where shakes apply, they are this share of the rest.
    private const double TradeShare = 0.75;
    private const double ShakeShare = 0.5;

    // This share of the restarts lean towards one of the portfolio's solutions.
    private const double LeaningShare = 0.5;

    // With so few entries, each depends on all the others, and moves only if several do.
    private const int FewEntries = 4;
    private const int MostShaken = 3;
    private const int SweepsAfterShake = 4;

    private readonly BestResponse _response = new(instance, family, admission, state, rng);
    private readonly Meter _meter = state.Meter;
    private readonly int[] _movable = instance.Entries.Movable(state.Count);

    private int Steps => state.HasAllOutcomes ? BestResponse.MostSteps : StepsOnDraws;

    /// <param name="heat">
    /// How far to wander into worse portfolios first, from 0 to 1. Only a whole table needs that: fresh draws do it by their noise.
    /// </param>
    public void Run(double heat)
    {
        if (heat > 0 && state.HasAllOutcomes)
            Anneal(heat);
        Descend(Steps);
        while (_meter.HasWork)
        {
            if (!admission.IsFree && _movable.Length > 1 && rng.Chance(TradeShare))
                KeepOrUndo(Trade);
            else if ((state.HasAllOutcomes || _movable.Length <= FewEntries) && rng.Chance(ShakeShare))
                KeepOrUndo(Shake);
            else
                Relocate(AnyEntry());
        }
    }

    // Moves an entry to a neighbour or leaves it, with Boltzmann's probabilities: the best gain after Gumbel noise has them.
    // The unit of temperature is what the best step away from a local optimum typically loses.
    private void Anneal(double heat)
    {
        var totalLoss = 0.0;
        var localOptima = 0;
        while (_meter.HasWork && _meter.Progress < AnnealingShare)
        {
            _response.Focus(AnyEntry());
            var (neighbours, gains) = _response.SomeNeighbours();
            if (gains.Length > 0 && gains.Max() < -state.MinimumGain)
            {
                totalLoss -= gains.Max();
                localOptima++;
            }
            var temperature = heat * totalLoss / Math.Max(1, localOptima);
            double WithNoise(double gain) => gain - temperature * Math.Log(-Math.Log(double.Epsilon + rng.Uniform()));
            double[] noisy = [.. gains.Select(WithNoise), WithNoise(0)];
            var chosen = Array.IndexOf(noisy, noisy.Max());
            if (chosen < neighbours.Length)
                state.Redraft(neighbours[chosen]);
            state.Commit();
        }
    }

    private void Descend(int mostSweeps)
    {
        var changed = true;
        for (var sweep = 0; sweep < mostSweeps && changed; sweep++)
        {
            changed = false;
            foreach (var place in rng.Choose(_movable, _movable.Length).TakeWhile(_ => _meter.HasWork))
            {
                _response.Focus(place);
                changed |= _response.Improve(Steps, exchange: true);
                state.Commit();
            }
        }
    }

    // Starts one entry again elsewhere, and keeps it there if that does better.
    private void Relocate(int place)
    {
        _response.Focus(place);
        var toBeat = ToBeat(state.DraftValue());
        Restart();
        if (state.DraftValue() > toBeat)
            state.Commit();
    }

    // Starts a few entries again whatever the loss, and lets the others adapt.
    private bool Shake()
    {
        foreach (var place in rng.Choose(_movable, 1 + rng.Below(MostShaken)))
        {
            _response.Focus(place);
            Restart();
            state.Commit();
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
        _response.Focus(first, [.. state.Solutions().Where((_, place) => place != first && place != second)]);
        var limited = state.Draft.Where(e => admission.Most(e) < admission.K).Except(state[second]);
        var givenUp = rng.Choose(limited, rng.Below(2));
        if (!_response.Evict(givenUp))
            return false;
        if (!_response.Improve(1, exchange: true) && givenUp.Length == 0)
            return false;
        state.Commit();

        _response.Focus(second);
        if (!_response.Evict([]))
            return false;
        _response.Improve(StepsOnDraws, exchange: true);
        state.Commit();
        return true;
    }

    // A kick returns false if it could not be finished.
    private void KeepOrUndo(Func<bool> kick)
    {
        var toBeat = ToBeat(state.Value());
        var before = state.Solutions();
        if (kick() && state.Value() > toBeat)
            return;
        foreach (var place in _movable)
            if (before[place] != state[place])
                state.Replace(place, before[place]);
    }

    // On draws a kick must gain. On a whole table, moving at no loss is worth having, since it may lead somewhere better.
    private double ToBeat(double value) => value + (state.HasAllOutcomes ? -state.MinimumGain : state.MinimumGain);

    private void Restart()
    {
        var near = rng.Chance(LeaningShare) ? state[rng.Below(state.Count)] : [];
        var weights = Perturbation.Weights(instance.Model, near, rng, _meter);
        if (family.Solve(_response.Limits with { Weights = weights }, _meter).Solution is { } fresh)
            state.Redraft(fresh);
        _response.Improve(BestResponse.MostSteps, exchange: state.HasAllOutcomes);
    }

    private int AnyEntry() => _movable[rng.Below(_movable.Length)];
}
