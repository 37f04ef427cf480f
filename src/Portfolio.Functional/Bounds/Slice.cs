namespace Portfolio.Functional;

/// <summary>A range of means, to which the call for a <see cref="Rail"/> is confined.</summary>
internal readonly record struct Slice(double Low, double High)
{
    public static Slice Whole => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// From so far below a mean to half as far above it. A row on the mean makes a call harder, so a side is closed only if a
    /// solution beyond it would hold the rail out, by being higher than every one inside.
    /// </summary>
    public static Slice Around(double mean, double reach, (double Mean, double Height)[] met)
    {
        var near = new Slice(mean - reach, mean + reach / 2);
        var held = met.Where(each => near.Holds(each.Mean))
            .Select(each => each.Height)
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();
        var higher = Array.FindAll(met, each => each.Height > held);
        return new(
            higher.Any(each => each.Mean < near.Low) ? near.Low : Whole.Low,
            higher.Any(each => each.Mean > near.High) ? near.High : Whole.High
        );
    }

    public bool Holds(double mean) => Low <= mean && mean <= High;

    /// <summary>Rows that allow every mean in the range, and this share more. Their greatest coefficient has size 1.</summary>
    public IEnumerable<LinearRule> Rows(double[] means, double allowance)
    {
        var priced = Array.FindAll(Sets.All(means.Length), e => means[e] != 0);
        var unit = means.Max(Math.Abs);
        LinearRule Row(double sign, double end) =>
            new(priced, means.Pick(priced, sign / unit), (sign * end + allowance * Math.Abs(end)) / unit);
        if (double.IsFinite(Low))
            yield return Row(-1, Low);
        if (double.IsFinite(High))
            yield return Row(1, High);
    }
}
