namespace Portfolio.Functional;

/// <summary>
/// Something that a whole solution has or lacks, over element positions in any order, and the share of opponents whose
/// solutions have it.
/// </summary>
internal sealed record SetFeature(Func<int[], bool> Holds, double Share)
{
    /// <summary>What makes two features equal, if their tests are made afresh each time.</summary>
    public object? Identity { get; init; }

    public bool Equals(SetFeature? other) =>
        other is not null && (Identity ?? Holds).Equals(other.Identity ?? other.Holds);

    public override int GetHashCode() => (Identity ?? Holds).GetHashCode();
}

/// <summary>
/// Makes a way of picking meet the shares of some features. A solution's chance is multiplied by a weight for each feature
/// that it has, which is the least change, in relative entropy, that can do so. Picks are drawn in the plain way and
/// rejected in proportion.
/// </summary>
internal sealed class FeatureWeights(SetFeature[] features, double[] logWeights)
{
    // Rejecting takes about as many tries as the weights are large, so they are limited.
    private const double MostLogWeight = 3;

    // The share of its error that a weight moves by in one round. Features overlap, so the whole of it could overshoot.
    private const double Damping = 0.7;

    // A share of 0 or 1 would need an infinite weight.
    private const double LeastShare = 1e-4;

    private readonly double[] _weights = Array.ConvertAll(logWeights, Math.Exp);

    /// <summary>About how many plain picks one accepted pick takes.</summary>
    public double Tries { get; private init; } = 1;

    public int Count => features.Length;

    public static FeatureWeights Even(SetFeature[] features) => new(features, new double[features.Length]);

    /// <summary>Whether to keep a plain pick, given a uniform number. Most are rejected before all the features are tested.</summary>
    public bool Accepts(int[] pick, double uniform)
    {
        var chance = 1.0;
        for (var i = 0; i < features.Length && chance > uniform; i++)
            chance *= Acceptance(i, features[i].Holds(pick));
        return chance > uniform;
    }

    /// <summary>Each plain pick's chance of being kept, and the weights after one round of iterative scaling on those picks.</summary>
    /// <param name="picks">The plain picks.</param>
    /// <param name="step">The share of a usual step to take.</param>
    public (double[] Chances, FeatureWeights Next) Fit(SolutionList picks, double step = 1)
    {
        var chances = Sets.Filled(picks.Length, 1);
        var keptWith = new double[features.Length];
        var holds = new bool[features.Length];
        var total = 0.0;
        for (var pick = 0; pick < picks.Length; pick++)
        {
            for (var i = 0; i < features.Length; i++)
            {
                holds[i] = features[i].Holds(picks[pick]);
                chances[pick] *= Acceptance(i, holds[i]);
            }
            for (var i = 0; i < features.Length; i++)
                keptWith[i] += holds[i] ? chances[pick] : 0;
            total += chances[pick];
        }
        double Next(int i)
        {
            // A feature that no pick has, or that all have, cannot be moved by any weight.
            var seen = keptWith[i] / total;
            var error = seen is > 0 and < 1 - 1e-12 ? LogOdds(features[i].Share) - LogOdds(seen) : 0;
            return Math.Clamp(logWeights[i] + step * Damping * error, -MostLogWeight, MostLogWeight);
        }
        return (
            chances,
            new(features, Array.ConvertAll(Sets.All(features.Length), Next)) { Tries = picks.Length / total }
        );
    }

    public double ChanceOfKeeping(int[] pick) =>
        Sets.All(Count).Aggregate(1.0, (chance, i) => chance * Acceptance(i, features[i].Holds(pick)));

    private static double LogOdds(double share)
    {
        var clamped = Math.Clamp(share, LeastShare, 1 - LeastShare);
        return Math.Log(clamped / (1 - clamped));
    }

    private double Acceptance(int i, bool holds) => (holds ? _weights[i] : 1) / Math.Max(1, _weights[i]);
}
