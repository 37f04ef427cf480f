namespace Portfolio.Functional;

/// <summary>What some draws of a user's sampler showed.</summary>
/// <param name="Means">Each element's mean.</param>
/// <param name="NonNegative">Whether no value was below 0.</param>
/// <param name="Remembered">The first few draws.</param>
internal sealed record Pilot(double[] Means, bool NonNegative, double[][] Remembered);

/// <summary>A user's sampler, with pilot draws that are taken under a seed that no solve uses, and only when they are needed.</summary>
/// <param name="sampler">The function.</param>
/// <param name="width">The number of elements.</param>
/// <param name="name">Names an element.</param>
internal sealed class UserSampler(Func<Seed, IEnumerable<double>> sampler, int width, Func<int, string> name)
    : ComparedByValue
{
    /// <summary>The draws that check a sampler when it is given.</summary>
    public const int CheckDraws = 10;

    // A whole pilot has about so many values, within these numbers of draws. A sixty-fourth of the draws are remembered.
    private const int PilotValues = 4_000_000;
    private const int FewestPilotDraws = 64;
    private const int MostPilotDraws = 16_384;
    private const int RememberedPart = 64;

    private Pilot? _whole;

    public int Width => width;

    protected override object?[] Parts => [sampler];

    /// <summary>One draw. A faulty one throws.</summary>
    public double[] Draw(Seed seed)
    {
        var values = UserCall.Guard("sampler", () => sampler(seed)?.ToArray()!);
        if (values.Length != width)
            throw new UserFunctionException(
                $"The sampler gave {values.Length} values for {width} elements.",
                "sampler"
            );
        var odd = Array.FindIndex(values, value => !Checks.IsOrdinary(value));
        return odd < 0
            ? values
            : throw new UserFunctionException(
                $"The sampler gave {Checks.Format(values[odd])} for {name(odd)}.",
                "sampler"
            )
            {
                Index = odd,
            };
    }

    public Pilot Check() => Take(CheckDraws, default)!;

    /// <summary>The whole pilot, which is taken once, or null if that is cancelled.</summary>
    public Pilot? Whole(CancellationToken cancellation) =>
        _whole ??= Take(Math.Clamp(PilotValues / Math.Max(1, width), FewestPilotDraws, MostPilotDraws), cancellation);

    private Pilot? Take(int draws, CancellationToken cancellation)
    {
        var means = new double[width];
        var nonNegative = true;
        var remembered = new List<double[]>();
        for (var s = 0; s < draws; s++)
        {
            if (cancellation.IsCancellationRequested)
                return null;
            var values = Draw(new Seed(Seed.Gamma).Split(~s));
            for (var e = 0; e < width; e++)
            {
                means[e] += values[e] / draws;
                nonNegative &= values[e] >= 0;
            }
            if (s < Math.Max(CheckDraws, draws / RememberedPart))
                remembered.Add(values);
        }
        return new(means, nonNegative, [.. remembered]);
    }
}
