namespace Portfolio.Functional;

/// <summary>Bounds for a betting pool, whose tickets name one outcome of each match.</summary>
internal static class PoolBounds
{
    // For a pool: the range of λ, in units of one right pick, and the iterations for one match at one λ.
    private const double LeastPoolLambda = 0.02;
    private const double MostPoolLambda = 20;
    private const int MatchIterations = 100;

    // The work of one pair of a match's outcomes on one interval, and of all intervals at the usual effort.
    private const double WorkPerPair = 30;
    private const double IntervalsWork = 6e7;

    /// <summary>
    /// No ticket reaches a score more often than the one that names every favourite, so by the union bound, k
    /// tickets reach it at most k times as often. This is the sphere-covering bound of coding theory, and perfect codes meet it.
    /// </summary>
    public static double? Covering(Instance instance, int k)
    {
        if (Choices(instance) is not { } matches || instance.Goal.OfScore is not { } worth)
            return null;
        var model = (IndicatorModel)instance.Model;
        var favourites = Array.ConvertAll(matches, match =>
            model.Probabilities.Pick(match.Allowed).DefaultIfEmpty().Max()
        );
        return CountingBounds.ExpectedWorth(worth, model.Unit!.Value, CountingBounds.Tails(favourites), chance =>
            Math.Min(1, k * chance)
        );
    }

    /// <summary>Each match's outcomes and those that a ticket may name. Null unless a solution holds at most one of each match.</summary>
    public static (int[] All, int[] Allowed)[]? Choices(Instance instance)
    {
        if (instance is not { Oracle: MatroidOracle matroid, Model: MatchModel { Unit: not null } model })
            return null;
        var emptySet = matroid.Free.Start();
        int[][] matches = [.. model.Matches];
        if (matches.Any(match => matroid.Free.RankOf(match) + match.Count(matroid.Locked.Has) > 1))
            return null;
        bool IsAllowed(int e) => matroid.Locked.Has(e) || emptySet.CanAdd(e);
        return Array.ConvertAll(matches, match => (match, Array.FindAll(match, IsAllowed)));
    }

    /// <summary>The <see cref="SaddlepointBound"/> for a pool, or null for any other problem.</summary>
    public static double? Saddlepoint(Instance instance, int k, double effort, Meter meter)
    {
        if (!instance.Goal.IsScore || Choices(instance) is not { } matches)
            return null;
        var model = (IndicatorModel)instance.Model;
        var chances = matches
            .Where(match => match.Allowed.Length > 0)
            .Select(match => model.Probabilities.Pick(match.Allowed))
            .ToArray();
        var (entropy, fitted) = Entropy(chances, k);
        var intervalWork = WorkPerPair * chances.Sum(p => (p.Length + 1.0) * (p.Length + 1));
        var intervals = (int)(effort * Math.Min(Contour.UsualIntervals, IntervalsWork / intervalWork));
        if (intervals < Contour.FewestIntervals)
            return model.Unit!.Value * entropy;
        meter.Charge(intervals * intervalWork);
        var integral = Contour.Least(fitted, intervals, (lambda, count) =>
            At(chances, k, Array.ConvertAll(chances, p => MatchTerm(p, lambda).Y), lambda, count, meter)
        );
        return model.Unit!.Value * Math.Min(entropy, integral);
    }

    /// <summary>
    /// The <see cref="EntropyBound"/> in right picks, and its λ. Matches are independent and a ticket names one outcome of each,
    /// so it is a sum with a term for each match.
    /// </summary>
    public static (double Bound, double Lambda) Entropy(double[][] chances, int k) =>
        LineSearch.ByRatios(LeastPoolLambda, MostPoolLambda, lambda =>
            lambda * (Math.Log(k) + chances.Sum(p => MatchTerm(p, lambda).Term))
        );

    /// <summary>The saddlepoint bound in right picks, at any y and λ. It is infinite if it is cancelled.</summary>
    /// <param name="chances">For each match, the chances of the outcomes that a ticket may name. Any others have y = 0.</param>
    /// <param name="k">The number of tickets.</param>
    /// <param name="y">A number for each of those outcomes.</param>
    /// <param name="lambda">A positive number.</param>
    /// <param name="intervals">The intervals of the integral.</param>
    /// <param name="meter">Says whether to stop.</param>
    public static double At(double[][] chances, int k, double[][] y, double lambda, int intervals, Meter meter)
    {
        var logMean = Contour.LogMean(k, intervals, (from, to) =>
            meter.HasWork ? chances.Zip(y, (p, own) => LogModulus(p, own, lambda, from, to)).Sum() : double.NaN
        );
        return double.IsFinite(logMean)
            ? chances.Zip(y, (p, own) => p.Zip(own, (a, b) => a * b).Sum()).Sum() + lambda * logMean
            : double.PositiveInfinity;
    }

    // A limit on the logarithm of one match's modulus on an interval, whichever outcome is named. The squared modulus has a
    // cosine for each pair of outcomes, and naming one changes only the pairs that it is in.
    private static double LogModulus(double[] p, double[] y, double lambda, double from, double to)
    {
        double[] rates = [.. y.Select(own => -own / lambda), 0];
        double[] chances = [.. p, Math.Max(0, 1 - p.Sum())];
        var sizes = Array.ConvertAll(Sets.All(rates.Length), i => chances[i] * Math.Exp(rates[i]));
        double WithOthers(int i, double rate)
        {
            var sum = 0.0;
            for (var j = 0; j < sizes.Length; j++)
                if (j != i && sizes[j] > 0)
                    sum += sizes[j] * Contour.GreatestCosine(rate - rates[j], from, to);
            return sum;
        }
        var pairs = Array.ConvertAll(Sets.All(sizes.Length), i => sizes[i] * WithOthers(i, rates[i]));
        var (unnamed, total) = (pairs.Sum() + sizes.Sum(size => size * size), sizes.Sum());
        var greatest = 0.0;
        for (var i = 0; i < p.Length; i++)
        {
            var rate = rates[i] + 1 / lambda;
            var named = p[i] * Math.Exp(rate);
            var square = unnamed - sizes[i] * sizes[i] - 2 * pairs[i] + named * (named + 2 * WithOthers(i, rate));
            greatest = Math.Max(greatest, square + Contour.RoundingAllowance * (total + named) * (total + named));
        }
        return Math.Log(greatest) / 2;
    }

    // One match's entropy term, over λ, and the y that Blahut and Arimoto's iteration finds. The outcomes that a ticket may name
    // have chances p. Each has a share of the tickets, and y = λ ln(1 + lift × share); any other outcome has y = 0. The
    // iteration multiplies each share by the moment of a ticket that names its outcome.
    private static (double Term, double[] Y) MatchTerm(double[] p, double lambda)
    {
        var lift = Math.Exp(1 / lambda) - 1;
        var otherOutcomes = 1 - p.Sum();
        var shares = Sets.Filled(p.Length, 1.0 / p.Length);
        var moments = new double[p.Length];
        var least = double.PositiveInfinity;
        for (var iteration = 0; iteration < MatchIterations; iteration++)
        {
            var meanYOverLambda = 0.0;
            var momentWithoutPick = otherOutcomes;
            for (var i = 0; i < p.Length; i++)
            {
                meanYOverLambda += p[i] * Math.Log(1 + lift * shares[i]);
                momentWithoutPick += p[i] / (1 + lift * shares[i]);
            }
            for (var i = 0; i < p.Length; i++)
                moments[i] = momentWithoutPick + lift * p[i] / (1 + lift * shares[i]);
            least = Math.Min(least, meanYOverLambda + Math.Log(moments.Max()));
            for (var i = 0; i < p.Length; i++)
                shares[i] *= moments[i];
        }
        return (least, Array.ConvertAll(shares, share => lambda * Math.Log(1 + lift * share)));
    }
}
