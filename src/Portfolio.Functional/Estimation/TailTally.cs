namespace Portfolio.Functional;

/// <summary>The mean of the worst share of equally likely draws, with a 95% interval.</summary>
internal sealed class TailTally
{
    // With fewer draws in the tail than this, their spread says little, and the interval is widened by Student's factor.
    private const int FewInTail = 200;

    // An edge from so many draws in the tail lowers the value by about a ten-thousandth of their spread.
    private const double EnoughInTail = 5000;

    // A term moves by at most its draw's distance from the edge over the share. The draws' range stands in for one not yet seen.
    private readonly double _jump;
    private readonly double _share;
    private readonly double _edge;
    private Tally _terms;

    /// <param name="first">The draws that decide where the tail's edge is. They count only once they are added.</param>
    /// <param name="share">The share of the draws that counts, above 0.</param>
    public TailTally(double[] first, double share)
    {
        _share = share;
        var pilot = first[..(int)Math.Min(first.Length, Math.Ceiling(EnoughInTail / share))];
        _edge = share < 1 ? Tails.Worst(pilot, Sets.Filled(pilot.Length, 1), share * pilot.Length).Edge : first[0];
        _jump = (first.Max() - first.Min()) / share;
    }

    public static Estimate Of(double[] draws, double share)
    {
        var tally = new TailTally(draws, share);
        tally.Add(draws);
        return tally.Estimate();
    }

    // Terms are tallied around the edge, so that a large mean costs the variance no precision.
    public void Add(double[] draws)
    {
        foreach (var draw in draws)
            _terms += Tally.Of(Tails.Contribution(draw, _edge, _share) - _edge);
    }

    public Estimate Estimate()
    {
        var inTail = _share * _terms.Count;
        var z = inTail < FewInTail ? Tally.Student((int)Math.Max(1, inTail / 2)) : Tally.Z95;
        var (low, high) = _terms.Interval(z, _jump);
        return new(_edge + _terms.Mean, _edge + low, _edge + high, false, _terms.Count);
    }
}
