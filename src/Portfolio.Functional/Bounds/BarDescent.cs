namespace Portfolio.Functional;

/// <summary>
/// Runs an <see cref="ExcessSearch"/> with ever lower bars. Its work grows about as a power of the slack above the best excess
/// found, so the last two searches say how far the next bar can be lowered. That still holds when the levels are fitted again.
/// </summary>
internal sealed class BarDescent(ExcessSearch search)
{
    // Each search aims at so many times the work of the last, and the final one at this share of what is left.
    private const double Growth = 3;
    private const double ShareOfRest = 0.7;
    private const double LeastPower = 1.5;

    // Long searches over the same levels seldom overrun their forecast.
    private const double ShareWhenResumed = 0.85;

    // A slack below this share of the excess saves no work.
    private const double LeastSlack = 0.002;

    private (double Slack, double Work, double Power)? _last;
    private double _limit;

    public ExcessSearch Search => search;

    /// <summary>Begins again with other levels.</summary>
    public void Over(double[] levels)
    {
        search.Over(levels);
        _limit = double.PositiveInfinity;
    }

    /// <summary>The lowest limit that the work affords, given an excess that some solution has.</summary>
    public double Limit(double found, Meter meter, Workers workers)
    {
        var isFirst = double.IsPositiveInfinity(_limit);
        var share = isFirst ? ShareOfRest : ShareWhenResumed;
        if (isFirst)
        {
            var start = meter.Spent;
            _limit = search.Limit(double.PositiveInfinity, meter, workers);
            if (!(_last?.Slack is > 0 and var known && known < _limit - found))
                _last = (_limit - found, Cost.Lookup + meter.Spent - start, LeastPower);
        }
        while (meter.HasWork && _limit > (found = Math.Max(found, search.Found)))
        {
            var (lastSlack, lastWork, power) = _last!.Value;
            var affordable = share * meter.Left / lastWork;
            if (affordable <= 1 && !isFirst)
                break;
            var shrink = Math.Pow(affordable < 2 * Growth ? affordable : Growth, -1 / power);
            var (slack, before) = (shrink * lastSlack, meter.Spent);
            var bar = slack < LeastSlack * found ? found : found + slack;
            _limit = Math.Min(_limit, search.Limit(bar, meter, workers));
            var work = Cost.Lookup + meter.Spent - before;
            if (shrink < 1 && work > lastWork)
                power = Math.Max(LeastPower, Math.Log(work / lastWork) / -Math.Log(shrink));

            // A limit above its bar comes from branches that cannot be opened, or not with this work.
            if (_limit > Math.Max(bar, search.Found) || bar <= found)
                break;
            (_last, isFirst) = ((_limit - Math.Max(found, search.Found), work, power), false);
        }
        return _limit;
    }
}
