namespace Portfolio.Functional;

/// <summary>
/// The centre y and the level that would give the least <see cref="FenceBound"/> if the solutions met so far were all. Any
/// centre gives a true bound, so nothing here needs a proof.
/// </summary>
internal sealed class FenceCentre(double[] means, double[] variances, int k)
{
    private const int Steps = 40;

    // Each step multiplies a solution's share by its excess over the mean excess, within this factor and to this power.
    private const double MostRatio = 3;
    private const double Power = 0.5;

    // Each fit first spreads this much evenly, so that a solution that had lost its share can regain it.
    private const double Revived = 0.03;

    // A solution pulls the centre harder the nearer it is, and would trap it. Within this share of a typical deviation it eases off.
    private const double Easing = 0.3;

    // For a large k, a full step of the centre overshoots ever further. So its stride shortens whenever the bound rises, and
    // lengthens again while it falls.
    private const double Shortening = 0.7;
    private const double Lengthening = 1.1;
    private const double LeastStride = 0.15;

    // No deviation counts as less than this share of the greatest element's.
    private const double LeastDeviation = 1e-4;

    private readonly List<Point> _points = [];
    private readonly double _mostVariance = variances.Max();
    private double[] _shares = [];

    public IReadOnlyList<Point> Points => _points;

    public double[] Amounts { get; } = new double[means.Length];

    public double Level { get; private set; }

    /// <summary>The typical deviation, about the centre, of the solutions that matter.</summary>
    public double Scale { get; private set; }

    /// <summary>Σ σ²y², the variance about the centre of a solution that holds nothing.</summary>
    public double AtOrigin { get; private set; }

    /// <summary>Adds a solution, and says whether it is new.</summary>
    public bool Meet(Point point)
    {
        if (_points.Contains(point))
            return false;
        _points.Add(point);
        return true;
    }

    /// <summary>Σ σ²(x − y)².</summary>
    public double Variance(Point point)
    {
        var total = AtOrigin;
        for (var i = 0; i < point.Elements.Length; i++)
        {
            var (e, amount) = (point.Elements[i], point.AmountAt(i));
            total += variances[e] * amount * (amount - 2 * Amounts[e]);
        }
        return Math.Max(0, total);
    }

    /// <summary>A limit on that variance for any amounts from 0 to these.</summary>
    public double Widest(double[] most) =>
        Amounts.Select((y, e) => variances[e] * Math.Max(y * y, (most[e] - y) * (most[e] - y))).Sum();

    /// <summary>The deviation of another centre about this one.</summary>
    public double DistanceFrom(double[] other) =>
        Math.Sqrt(other.Select((y, e) => variances[e] * Math.Pow(y - Amounts[e], 2)).Sum());

    /// <summary>Of the solutions met, the one with the greatest excess over a level.</summary>
    public Point Worst(double level) =>
        _points.MaxBy(point => NormalExcess.Of(point.Total(means) - level, Variance(point)).Mean)!;

    /// <summary>What the bound would be at this centre if the solutions met were all, and its level.</summary>
    public (double Bound, double Level) OfMet(Meter meter)
    {
        // Only a solution with more variance than each one of greater mean can have the greatest excess.
        List<(double Mean, double Variance)> front = [];
        foreach (
            var (mean, variance) in _points.Select(point => (point.Total(means), Variance(point))).OrderDescending()
        )
            if (front.Count == 0 || variance > front[^1].Variance)
                front.Add((mean, variance));
        meter.Charge(_points.Sum(point => NormalExcess.Work + 5 * point.Elements.Length));
        return LineSearch.OverLevels(k, Level, level =>
        {
            meter.Charge(NormalExcess.Work * front.Count);
            return front.Max(each => NormalExcess.Of(each.Mean - level, each.Variance).Mean);
        });
    }

    /// <summary>
    /// Moves the centre, and gives about the least bound that any centre allows. The best centre answers a mixture of the
    /// solutions, which is found by multiplicative weights.
    /// </summary>
    public double Fit(Meter meter)
    {
        var count = _points.Count;
        double[] totals = [.. _points.Select(point => point.Total(means))];
        if (_shares.Length == 0)
            Level = totals.Max();
        _shares = Normalised([
            .. Sets.All(count).Select(j => j < _shares.Length ? _shares[j] + Revived / count : 1.0 / count),
        ]);
        var (pulls, promised) = (_shares, double.NegativeInfinity);
        var best = (Bound: double.PositiveInfinity, Pulls: pulls, Level, Scale: Math.Sqrt(_mostVariance));
        var (stride, last) = (1.0, double.PositiveInfinity);
        for (var step = 0; step < Steps; step++)
        {
            MoveTo(pulls);
            double[] spreads =
            [
                .. _points.Select(point => Variance(point) + LeastDeviation * LeastDeviation * _mostVariance),
            ];
            var excesses = Array.ConvertAll(Sets.All(count), j => NormalExcess.Of(totals[j] - Level, spreads[j]));
            var (excess, chance, density, deviation) = (0.0, 0.0, 0.0, 0.0);
            for (var j = 0; j < count; j++)
            {
                excess += _shares[j] * excesses[j].Mean;
                chance += _shares[j] * excesses[j].Chance;
                density += _shares[j] * excesses[j].Density;
                deviation += _shares[j] * Math.Sqrt(spreads[j]);
            }
            promised = Level + k * excess;
            var bound = Level + k * excesses.Max(each => each.Mean);
            stride = Math.Clamp(stride * (bound > last ? Shortening : Lengthening), LeastStride, 1);
            last = bound;
            if (bound < best.Bound)
                best = (bound, pulls, Level, count == 1 ? best.Scale : deviation);
            if (!(density > 0 && chance > 0 && excess > 0))
            {
                Level = totals.Max();
                continue;
            }

            // At the best level, the mixture is above it one time in k. This is Newton's step towards that.
            Level += Math.Clamp(Math.Log(k * chance) * chance / density, -deviation, deviation);
            var factors = Array.ConvertAll(excesses, each =>
                Math.Pow(Math.Clamp(each.Mean / excess, 1 / MostRatio, MostRatio), Power)
            );
            _shares = Normalised([.. _shares.Select((share, j) => share * factors[j])]);

            // The centre answers the shares of one step ahead, or the two would circle each other.
            double Pull(int j) =>
                factors[j]
                * (excesses[j].Density / density)
                * Math.Min(1, Math.Sqrt(spreads[j]) / (Easing * deviation));
            var ahead = Normalised([.. _shares.Select((share, j) => share * Pull(j))]);
            pulls = [.. pulls.Select((pull, j) => pull + stride * (ahead[j] - pull))];
        }
        MoveTo(best.Pulls);
        (Level, Scale) = (best.Level, best.Scale);
        meter.Charge(
            Steps * (2.0 * means.Length + _points.Sum(point => 2 * NormalExcess.Work + 5 * point.Elements.Length))
        );
        return Math.Min(promised, best.Bound);
    }

    private static double[] Normalised(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private void MoveTo(double[] mixture)
    {
        Array.Clear(Amounts);
        foreach (var (j, point) in _points.Index())
            for (var i = 0; i < point.Elements.Length; i++)
                Amounts[point.Elements[i]] += mixture[j] * point.AmountAt(i);
        AtOrigin = 0;
        for (var e = 0; e < Amounts.Length; e++)
            AtOrigin += variances[e] * Amounts[e] * Amounts[e];
    }
}
