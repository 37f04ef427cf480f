namespace Portfolio.Functional;

/// <summary>The least value of a unimodal function, and where it is, by golden sections.</summary>
internal static class LineSearch
{
    private const double Golden = 0.6180339887498949;

    // Either number of sections leaves about a thousandth of the range.
    private const int EvenSections = 16;
    private const int LogarithmicSections = 14;

    public static (double Least, double At) Between(double low, double high, Func<double, double> function) =>
        Search(low, high, EvenSections, (from, to) => from + Golden * (to - from), function);

    /// <summary>The same on a logarithmic scale, between two positive ends.</summary>
    public static (double Least, double At) ByRatios(double low, double high, Func<double, double> function) =>
        Search(low, high, LogarithmicSections, (from, to) => from * Math.Pow(to / from, Golden), function);

    /// <summary>The least of level + k × excess, which is convex in the level, sought around a good level.</summary>
    public static (double Least, double At) OverLevels(int k, double near, Func<double, double> excess)
    {
        double BoundAt(double level) => level + k * excess(level);
        var first = BoundAt(near);
        var best = Between(2 * near - first, first, BoundAt);
        return first < best.Least ? (first, near) : best;
    }

    // The best point so far is always the golden section nearer to one end. That end may be the lower or the higher.
    private static (double Least, double At) Search(
        double farEnd,
        double nearEnd,
        int sections,
        Func<double, double, double> section,
        Func<double, double> function
    )
    {
        var best = section(farEnd, nearEnd);
        var least = function(best);
        for (var step = 0; step < sections; step++)
        {
            var probe = section(nearEnd, farEnd);
            var value = function(probe);
            if (value < least)
                (nearEnd, best, least) = (best, probe, value);
            else
                (farEnd, nearEnd) = (nearEnd, probe);
        }
        return (least, best);
    }
}
