namespace Portfolio.Functional;

/// <summary>
/// Weights for the elements that are seldom active, and then move a score by more than its deviation. A normal approximation is far
/// out for those. Such an element is worth its probability times the gain of moving the draft by its payoff on every draw.
/// </summary>
internal sealed class LongShotWeights(PayoffModel model, int[] longShots, SumState state)
{
    // Gains are found at this many steps between the least payoff and the greatest, and interpolated.
    private const int Steps = 3;

    private readonly int[] _holders = new int[model.Count];
    private readonly (int Sign, int[] Elements, double Least, double Most)[] _sides =
    [
        .. longShots
            .GroupBy(e => Math.Sign(model.Payoffs[e]))
            .Select(side =>
                (
                    side.Key,
                    side.ToArray(),
                    side.Min(e => Math.Abs(model.Payoffs[e])),
                    side.Max(e => Math.Abs(model.Payoffs[e]))
                )
            ),
    ];

    /// <summary>Null if there is no such element.</summary>
    public static LongShotWeights? For(ValueModel model, SumState state) =>
        model is PayoffModel coins && coins.LongShots(state.Ramp.Spread) is { Length: > 0 } longShots
            ? new(coins, longShots, state)
            : null;

    /// <summary>Replaces those elements' weights, which are gains divided by the chance that the draft is the best.</summary>
    public void Correct(double[] weights, double chanceOfWinning)
    {
        Array.Clear(_holders);
        foreach (var other in state.Others(state.Place))
        foreach (var e in other.Elements)
            _holders[e]++;
        foreach (var (sign, elements, least, most) in _sides)
        {
            var sizes = Array.ConvertAll(Sets.All(Steps + 1), step =>
                least * Math.Pow(most / least, (double)step / Steps)
            );
            var gains = state.Sample.Gains(
                state.Entry,
                Array.ConvertAll(sizes, size => new Move([], [], (float)(sign * size))),
                state.Meter
            );
            foreach (var e in elements)
            {
                // A second holder only shares the win.
                weights[e] =
                    sign > 0 && _holders[e] > 0
                        ? model.Means[e] / (1 + _holders[e])
                        : model.Probabilities[e] * Between(sizes, gains, Math.Abs(model.Payoffs[e])) / chanceOfWinning;
            }
        }
        state.Meter.Charge(Cost.Step * (4.0 * longShots.Length + state.Count * state.Draft.Elements.Length));
    }

    private static double Between(double[] sizes, double[] gains, double size)
    {
        var step = 0;
        while (step < Steps - 1 && size > sizes[step + 1])
            step++;
        var width = sizes[step + 1] - sizes[step];
        return width > 0 ? double.Lerp(gains[step], gains[step + 1], (size - sizes[step]) / width) : gains[step];
    }
}
