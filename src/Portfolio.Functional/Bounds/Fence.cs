namespace Portfolio.Functional;

/// <summary>Every solution whose mean is from <paramref name="Low"/> to <paramref name="High"/> has mean + slope × variance ≤ limit.</summary>
internal readonly record struct Rail(double Slope, double Limit, double Low, double High)
{
    /// <summary>How much greater a deviation may be now than about the centre for which the rail was proved.</summary>
    public double Drift { get; init; }

    /// <summary>The slope of the rail that touches the curve of this excess at this mean.</summary>
    /// <param name="mean">The mean, less the level.</param>
    /// <param name="excess">The excess.</param>
    /// <param name="scale">A typical deviation. The rail touches at no less than half of it.</param>
    public static double SlopeAt(double mean, double excess, double scale)
    {
        const double Step = 1.1;

        // A rail must not be level, or it would say nothing of variances.
        const double LeastSlope = 0.01;
        const double LeastVariance = 1e-300;
        var variance = Math.Max(LeastVariance, scale * scale / 4);
        while (NormalExcess.Of(mean, variance).Mean < excess)
            variance *= Step;
        var (_, chance, density) = NormalExcess.Of(mean, variance);
        return Math.Max(density / (2 * chance), LeastSlope / Math.Sqrt(variance));
    }

    /// <summary>A limit on the variance at this mean or above. It is negative if no solution is there.</summary>
    public double Widest(double mean)
    {
        // No solution lies in an empty slice.
        if (double.IsNegativeInfinity(Limit))
            return -1;
        var variance = (Limit - mean) / Slope;
        return variance < 0 || Drift == 0 ? variance : variance + Drift * (2 * Math.Sqrt(variance) + Drift);
    }
}

/// <summary>A region of the plane that holds every solution's mean and variance.</summary>
/// <param name="top">A limit on the means.</param>
internal sealed class Fence(double top)
{
    // The search for the greatest excess ends once it is known to this share, or after so many halvings.
    private const double Precision = 2e-3;
    private const int MostHalvings = 400;

    // A normal value's excess vanishes so many deviations from its mean.
    private const double Vanishing = 40;

    private readonly List<Rail> _rails = [];
    private readonly PriorityQueue<(double Low, double High), double> _ranges = new();
    private double _widest;

    /// <summary>Follows the centre to a new place. By the triangle inequality, no deviation grows by more than the distance.</summary>
    /// <param name="distance">The deviation of the new centre about the old.</param>
    /// <param name="widest">A limit on all variances about the new centre.</param>
    public void Move(double distance, double widest)
    {
        _widest = widest;
        for (var i = 0; i < _rails.Count; i++)
            _rails[i] = _rails[i] with { Drift = _rails[i].Drift + distance };
    }

    public void Add(Rail rail) => _rails.Add(rail);

    /// <summary>A limit on the variance of the solutions whose mean is in this range. It is negative if there are none.</summary>
    public double Widest(double low, double high)
    {
        var least = _widest;
        foreach (var rail in _rails)
            if (rail.Low <= low && high <= rail.High)
                least = Math.Min(least, rail.Widest(low));
        return least;
    }

    /// <summary>A limit on the mean excess over a level of any point in the region, and the mean at which it is reached.</summary>
    public (double Excess, double Mean) Worst(double level, Meter meter)
    {
        // The excess rises with both mean and variance, so over a range of means it is at most that of the range's corner.
        double Corner(double low, double high)
        {
            meter.Charge(NormalExcess.Work + 5 * _rails.Count);
            var variance = Widest(low, high);
            return variance < 0 ? 0 : NormalExcess.Of(high - level, variance).Mean;
        }
        var ranges = _ranges;
        ranges.Clear();
        void Open(double low, double high) => ranges.Enqueue((low, high), -Corner(low, high));

        var bottom = Math.Min(top, level) - Vanishing * Math.Sqrt(_widest);
        var ends = _rails.SelectMany(rail => new[] { rail.Low, rail.High }).Where(end => bottom < end && end < top);
        double[] posts = [bottom, .. ends.Distinct().Order(), top];
        for (var i = 1; i < posts.Length; i++)
            Open(posts[i - 1], posts[i]);
        for (var halvings = 0; ; halvings++)
        {
            ranges.TryDequeue(out var range, out var negated);
            var middle = (range.Low + range.High) / 2;
            if (halvings == MostHalvings || -negated <= (1 + Precision) * Corner(middle, middle))
                return (Math.Max(-negated, Corner(double.NegativeInfinity, bottom)), middle);
            Open(range.Low, middle);
            Open(middle, range.High);
        }
    }
}
