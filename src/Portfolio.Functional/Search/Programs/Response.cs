namespace Portfolio.Functional;

/// <summary>
/// The linear objective that asks a solver for an entry's best response to the others: the mean values on the draws where a
/// better score would count. For the expected best score those are the draws that the entry wins, and a solution that is
/// better on them on average cannot lower the portfolio's value. For other goals, each draw is weighted by the rise in
/// worth across a window around the entry's score.
/// </summary>
internal static class Response
{
    // The window's half-width is drawn between these, in deviations of the entry's lead over the others.
    private const double NarrowestWindow = 0.05;
    private const double WidestWindow = 0.8;

    // A window that catches no rise is widened by this factor, so many times at most.
    private const double Widening = 4;
    private const int MostWidenings = 4;

    // Leads within this many deviations of 0 measure the density of ties.
    private const double TieBand = 0.25;

    /// <param name="draws">The sample.</param>
    /// <param name="portfolio">The portfolio.</param>
    /// <param name="place">The entry.</param>
    /// <param name="steps">For each element, the amount that a solution which takes it up is likely to hold.</param>
    /// <param name="rng">Varies the window and the bonus, so that asking again may give another answer.</param>
    /// <param name="meter">Charged for the sums.</param>
    public static double[] Weights(
        PointDraws draws,
        PointPortfolio portfolio,
        int place,
        double[] steps,
        Rng rng,
        Meter meter
    )
    {
        var leads = Leads(draws, portfolio, place);
        var deviation = Deviation(leads, draws.Weights);
        var window = deviation * NarrowestWindow * Math.Pow(WidestWindow / NarrowestWindow, rng.Uniform());
        for (var widened = 0; widened <= MostWidenings; widened++, window *= Widening)
        {
            var rises = Rises(draws, portfolio, place, window);
            if (!rises.AsSpan().ContainsAnyExcept(0))
                continue;
            var weights = draws.Sample.MeansUnder(rises, meter);
            if (draws.Instance.Model.Variances is { } variances && rng.Chance(0.5))
            {
                var bonus = rng.Uniform() * Curvature(leads, draws.Weights, deviation);
                var amounts = portfolio[place].Point.Dense(weights.Length);
                for (var e = 0; e < weights.Length; e++)
                    weights[e] += bonus * variances[e] * (amounts[e] == 0 ? steps[e] : -amounts[e]);
            }
            return weights;
        }
        return Perturbation.Weights(draws.Instance.Model, [], rng, meter);
    }

    // The entry's score less the best of the others', or its own score if it is alone.
    private static double[] Leads(PointDraws draws, PointPortfolio portfolio, int place)
    {
        var scores = portfolio[place].Scores;
        var leads = new double[draws.Weights.Length];
        for (var draw = 0; draw < leads.Length; draw++)
            leads[draw] = scores[draw] - (portfolio.Rival(place, draw)?.Scores[draw] ?? 0);
        return leads;
    }

    // It is never 0, since windows are multiples of it.
    private static double Deviation(double[] leads, double[] weights)
    {
        var mean = leads.Select((lead, draw) => weights[draw] * lead).Sum();
        var variance = leads.Select((lead, draw) => weights[draw] * (lead - mean) * (lead - mean)).Sum();
        return variance > 0 ? Math.Sqrt(variance) : Math.Max(1, Math.Abs(mean));
    }

    // On each draw, its probability times what the portfolio's worth rises by as the entry's score crosses the window.
    private static double[] Rises(PointDraws draws, PointPortfolio portfolio, int place, double window)
    {
        var scores = portfolio[place].Scores;
        var rises = new double[scores.Length];
        for (var draw = 0; draw < rises.Length; draw++)
        {
            var floor = portfolio.Rival(place, draw)?.Worths[draw] ?? double.NegativeInfinity;
            double Counted(double score) => Math.Min(portfolio.Edge, Math.Max(floor, draws.Worth(draw, score)));
            rises[draw] = draws.Weights[draw] * (Counted(scores[draw] + window) - Counted(scores[draw] - window));
        }
        return rises;
    }

    // Means on the draws that an entry wins flatter the elements that it holds already, since they helped it to win. To second order, a
    // change d in an independent element's amount gains a further d² × variance × the density of ties / (2 × the chance of leading).
    private static double Curvature(double[] leads, double[] weights, double deviation)
    {
        var band = TieBand * deviation;
        var leading = leads.Select((lead, draw) => lead > -band ? weights[draw] : 0).Sum();
        var nearTie = leads.Select((lead, draw) => Math.Abs(lead) < band ? weights[draw] : 0).Sum();
        return nearTie == 0 ? 0 : nearTie / (2 * band) / (2 * leading);
    }
}
