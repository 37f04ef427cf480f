namespace Portfolio.Functional;

/// <summary>Opens a portfolio for search on draws that are already made. Several threads may call it at once.</summary>
internal delegate GuidedState StateOpener(Point[] portfolio, Meter meter);

/// <summary>A state for scores that are sums, which can also say what each element is worth to the draft.</summary>
internal abstract class GuidedState(Point[] portfolio, Meter meter) : SearchState<Point>(portfolio, meter)
{
    /// <summary>A source of element weights under which an oracle is likely to improve the draft.</summary>
    /// <param name="rng">Varies the weights.</param>
    /// <param name="isCautious">Whether to favour short steps, which nearly always gain, since a wasted call is dear.</param>
    public abstract IGuide Guide(Rng rng, bool isCautious = false);
}

/// <summary>
/// Linear weights that imitate what each element is worth to the draft. A family's oracle and moves turn them into
/// proposals. They need only be suggestive, because the state values every proposal before it is taken.
/// </summary>
internal interface IGuide
{
    /// <summary>Whether <see cref="ExploringWeights"/> can differ from <see cref="Weights"/>.</summary>
    bool CanExplore => false;

    /// <summary>Whether an exchange gains at most its change in weight, so that one which loses weight cannot help.</summary>
    bool WeightsBoundGains => false;

    /// <summary>Whether a solution may be good for a reason that no weights show, such as its low variance.</summary>
    bool MayMislead => false;

    /// <summary>The best guess. It is partly random, so asking again may give another proposal.</summary>
    double[] Weights();

    /// <summary>A guess that also looks at draws which the draft does not win yet.</summary>
    double[] ExploringWeights() => Weights();
}
