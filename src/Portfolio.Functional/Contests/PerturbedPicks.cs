namespace Portfolio.Functional;

/// <summary>
/// A way to pick from any family, by its oracle alone: take the best solution under each element's appeal plus logistic noise.
/// The appeals are fitted by stochastic approximation, until each element is picked about as often as its share says.
/// </summary>
internal sealed class PerturbedPicks
{
    // Fitting gets this much work, within these numbers of oracle calls, in this many steps.
    private const double FittingWork = 1e9;
    private const int FewestCalls = 128;
    private const int MostCalls = 32_768;
    private const int Steps = 32;

    // Step t moves an appeal by 4 / (6 + t) of its error, which settles as Robbins and Monro require.
    private const double StepScale = 4;
    private const double StepDelay = 6;

    // The wanted share counts as this many more picks, which steadies the step of an element that is seldom seen.
    private const double PriorPicks = 2;

    // A share of 0 or 1 would need an infinite appeal.
    private const double LeastShare = 1e-6;

    // After so many picks have been rejected for their features, the next is kept.
    private const int MostTries = 200;

    private readonly Oracle _family;
    private readonly int[] _unpopular;
    private readonly int[] _fallback;
    private readonly double[] _appeal;
    private readonly bool _takesOnlyCosts;
    private readonly FeatureWeights _features;

    /// <param name="family">What opponents choose from.</param>
    /// <param name="shares">The share who should pick each element.</param>
    /// <param name="features">The shares whose solutions should have some features.</param>
    /// <param name="fallback">A solution to use when the oracle gives up.</param>
    public PerturbedPicks(Oracle family, double[] shares, SetFeature[] features, int[] fallback)
    {
        _family = family;
        _fallback = fallback;
        _unpopular = Array.FindAll(Sets.All(shares.Length), e => shares[e] == 0);
        _takesOnlyCosts = family.For(Sense.Maximize, nonNegative: true).IsLeft;
        var wanted = Array.ConvertAll(shares, share => Math.Clamp(share, LeastShare, 1 - LeastShare));
        _appeal = Array.ConvertAll(wanted, Logit);
        _features = FeatureWeights.Even(features);
        var picksEach = FittingCalls(family) / Steps;
        for (var step = 0; step < Steps; step++)
        {
            var picks = Array.ConvertAll(Sets.All(picksEach), i => PlainPick(default(Seed).Split(step).Split(i)));
            (var chances, _features) = _features.Fit(picks);
            var uses = new double[family.Count];
            foreach (var (i, pick) in picks.Index())
            foreach (var e in pick)
                uses[e] += chances[i] * _features.Tries;
            for (var e = 0; e < uses.Length; e++)
            {
                var seen = (uses[e] + PriorPicks * wanted[e]) / (picksEach + PriorPicks);
                _appeal[e] += (Logit(wanted[e]) - Logit(seen)) * StepScale / (StepDelay + step);
            }
        }
    }

    public double PickCost => _features.Tries * PlainCost(_family);

    /// <summary>The number of picks that fitting makes.</summary>
    public static int FittingCalls(Oracle family) =>
        (int)Math.Clamp(FittingWork / PlainCost(family), FewestCalls, MostCalls);

    public int[] Pick(Seed seed)
    {
        var pick = PlainPick(seed);
        for (var tries = 1; tries < MostTries && !_features.Accepts(pick, seed.Split(-tries).Uniform(0)); tries++)
            pick = PlainPick(seed.Split(tries));
        return pick;
    }

    private int[] PlainPick(Seed seed)
    {
        var weights = new double[_appeal.Length];
        for (var e = 0; e < weights.Length; e++)
        {
            var liking = _appeal[e] + Logit(Math.Max(double.Epsilon, seed.Uniform(e)));
            weights[e] = _takesOnlyCosts ? -Math.Exp(-liking / 2) : liking;
        }
        return _family.Solve(new(weights) { Banned = _unpopular }, Meter.Unlimited).Solution ?? _fallback;
    }

    private static double PlainCost(Oracle family) => family.CallCost + Cost.Lookup * family.Count;

    private static double Logit(double share) => Math.Log(share / (1 - share));
}
