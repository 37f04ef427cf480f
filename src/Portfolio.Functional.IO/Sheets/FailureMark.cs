namespace Portfolio.Functional.IO;

/// <summary>Watches values for a best one that stands apart, as -1 does among times, and so may be a program's mark of failure.</summary>
internal sealed class FailureMark(bool minimize)
{
    private const int FewestOthers = 6;

    // A score stands apart if it is this many times the next.
    private const double Gap = 10;

    // Scores are negated, so that the best is the least.
    private double _best = double.PositiveInfinity;
    private double _next = double.PositiveInfinity;
    private long _bests;
    private long _count;
    private bool _areWhole = true;

    /// <summary>The only negative cost, unless it just continues a scale of whole numbers; or a repeated score far above the rest.</summary>
    public double? Mark
    {
        get
        {
            if (_count - _bests < FewestOthers || _best >= 0 || !double.IsInteger(_best))
                return null;
            if (minimize)
                return _next >= 0 && !(_areWhole && _next == _best + 1) ? _best : null;
            return _bests > 1 && _next < 0 && _best < Gap * _next ? -_best : null;
        }
    }

    /// <summary>The mark among some costs. NaN if there is none, or if they show failures by having no value.</summary>
    public static double Of(IEnumerable<double[]> costs)
    {
        var seen = new FailureMark(minimize: true);
        foreach (var row in costs)
        foreach (var cost in row)
        {
            if (double.IsNaN(cost))
                return double.NaN;
            seen.Add(cost);
        }
        return seen.Mark ?? double.NaN;
    }

    public void Add(double value)
    {
        var cost = minimize ? value : -value;
        _count++;
        _areWhole = _areWhole && double.IsInteger(cost);
        if (cost < _best)
            (_best, _next, _bests) = (cost, _best, 1);
        else if (cost == _best)
            _bests++;
        else if (cost < _next)
            _next = cost;
    }
}
