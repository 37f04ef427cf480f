namespace Portfolio.Functional;

/// <summary>Improves one portfolio on one sample: best responses, restarts of one entry or a few, and trades between two.</summary>
internal sealed class LocalSearch(Instance instance, Oracle family, Admission admission, SearchState portfolio, Rng rng)
{
    // Draws are replaced every round, so fitting them closely would be wasted.
    private const int StepsOnDraws = 2;

    // Annealing leaves the rest of the work for settling.
    private const double AnnealingShare = 0.8;

    // So few entries are stuck together, and move only if several do.
    private const int FewEntries = 4;
    private const int MostShaken = 3;
    private const int SweepsAfterShake = 4;

    private readonly BestResponse _response = new(instance, family, admission, portfolio, rng);
    private readonly Meter _meter = portfolio.Meter;
    private readonly bool _whole = portfolio.HasAllOutcomes;
    private readonly int[] _free = Sets.All(portfolio.Count)[instance.Entries.Kept.Length..];

    private int Steps => _whole ? BestResponse.MostSteps : StepsOnDraws;

    /// <param name="heat">How far into worse portfolios to wander first, from 0 to 1. Fresh draws do this by their noise; a whole table cannot.</param>
    public void Run(double heat)
    {
        if (heat > 0 && _whole)
            Anneal(heat);
        Descend(Steps);
        while (_meter.HasWork)
        {
            if (!admission.IsFree && _free.Length > 1 && rng.Chance(0.75))
                KeepIfNoWorse(Trade);
            else if ((_whole || _free.Length <= FewEntries) && rng.Chance(0.5))
                KeepIfNoWorse(Shake);
            else
                Relocate(AnyEntry());
        }
    }

    // Takes a neighbour or stays, with Boltzmann's probabilities. The unit of temperature is what the best step away typically loses.
    private void Anneal(double heat)
    {
        var (losses, count) = (0.0, 0);
        while (_meter.HasWork && _meter.Progress < AnnealingShare)
        {
            _response.Take(AnyEntry());
            var (near, gains) = _response.Around();
            if (gains.Length > 0 && gains.Max() < -_response.Noise)
                (losses, count) = (losses - gains.Max(), count + 1);
            var temperature = heat * losses / Math.Max(1, count);
            double Drawn(double gain) => gain - temperature * Math.Log(-Math.Log(double.Epsilon + rng.Uniform()));
            double[] drawn = [.. gains.Select(Drawn), Drawn(0)];
            if (Array.IndexOf(drawn, drawn.Max()) is var chosen && chosen < near.Length)
                portfolio.Redraft(near[chosen]);
            portfolio.Commit();
        }
    }

    private void Descend(int sweeps)
    {
        for (var changed = true; changed && sweeps-- > 0; )
        {
            changed = false;
            foreach (var j in rng.Choose(_free, _free.Length).TakeWhile(_ => _meter.HasWork))
            {
                _response.Take(j);
                changed |= _response.Improve(Steps, exchange: true);
                portfolio.Commit();
            }
        }
    }

    // Starts one entry again elsewhere, and keeps it if it does better there.
    private void Relocate(int j)
    {
        _response.Take(j);
        var before = portfolio.DraftValue();
        Restart();
        if (portfolio.DraftValue() > before - (_whole ? _response.Noise : -_response.Noise))
            portfolio.Commit();
    }

    // Starts a few entries again whatever the loss, and lets the others adapt.
    private bool Shake()
    {
        foreach (var j in rng.Choose(_free, 1 + rng.Below(MostShaken)))
        {
            _response.Take(j);
            Restart();
            portfolio.Commit();
        }
        Descend(SweepsAfterShake);
        return true;
    }

    // Under a limit, one entry can take an element only as another gives it up. The first chooses as if the second were not
    // there, and perhaps gives up an element of its own; the second then makes the best of what is left.
    private bool Trade()
    {
        var pair = rng.Choose(_free, 2);
        _response.Take(pair[0], [.. portfolio.Solutions().Where((_, j) => !pair.Contains(j))]);
        var given = rng.Choose(
            portfolio.Draft.Where(e => admission.Most(e) < admission.K).Except(portfolio[pair[1]]),
            rng.Below(2)
        );
        if (!_response.Evict(given) || !(_response.Improve(1, exchange: true) || given.Length > 0))
            return false;
        portfolio.Commit();
        _response.Take(pair[1]);
        if (!_response.Evict([]))
            return false;
        _response.Improve(StepsOnDraws, exchange: true);
        portfolio.Commit();
        return true;
    }

    private void KeepIfNoWorse(Func<bool> change)
    {
        var (before, saved) = (portfolio.Value(), portfolio.Solutions());
        if (change() && portfolio.Value() >= before - _response.Noise)
            return;
        foreach (var j in _free.Where(j => saved[j] != portfolio[j]))
            portfolio.Replace(j, saved[j]);
    }

    private void Restart()
    {
        var weights = Seeding.Weights(
            instance.Model,
            rng.Chance(0.5) ? portfolio[rng.Below(portfolio.Count)] : [],
            rng,
            _meter
        );
        if (family.Solve(_response.Limits with { Weights = weights }, _meter).Solution is { } fresh)
            portfolio.Redraft(fresh);
        _response.Improve(BestResponse.MostSteps, exchange: _whole);
    }

    private int AnyEntry() => _free[rng.Below(_free.Length)];
}
