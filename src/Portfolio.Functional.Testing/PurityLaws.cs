using FsCheck;
using FsCheck.Fluent;

namespace Portfolio.Functional.Testing;

/// <summary>Checks that a sampler or a score gives ordinary numbers, and depends on nothing but its arguments.</summary>
internal static class PurityLaws
{
    // The largest size of number that the library takes.
    private const double Largest = 1e15;

    private const int SmallSeeds = 10;

    /// <summary>Any seed. One that fails is replaced by a small one, if a small one fails too.</summary>
    public static Arbitrary<Seed> Seeds =>
        Arb.From(Gen.Choose(0, int.MaxValue - 1).Select(number => new Seed((ulong)number)), seed =>
            Enumerable.Range(0, (int)Math.Min(SmallSeeds, seed.Value)).Select(small => new Seed((ulong)small))
        );

    public static string? SamplerFault<T>(T[] elements, Func<Seed, IEnumerable<double>> sampler, Seed seed)
    {
        var drawn = sampler(seed);
        double[] values = [.. drawn];
        var said = $"Under seed {seed.Value}, the sampler gives";
        if (values.Length != elements.Length)
            return $"{said} {values.Length} values for {elements.Length} elements.";
        var odd = Array.FindIndex(values, value => !IsOrdinary(value));
        if (odd >= 0)
            return $"{said} {Words.Of(values[odd])} for {Words.Of(elements[odd])}. A value must be a number no larger than 1e15 in size.";

        // Another draw comes between, to disturb any state that the sampler keeps. A lazy sequence is read only once, as in a solve.
        _ = sampler(seed.Split(0)).ToArray();
        if (drawn is ICollection<double> && !drawn.SequenceEqual(values))
            return $"{said} values that change when another draw is made. Threads cannot share its memory.";
        double[] again = [.. sampler(seed)];
        return again.SequenceEqual(values)
            ? null
            : $"{said} {Words.Of(values)} and then {Words.Of(again)}. It must take all its randomness from the seed.";
    }

    public static string? ScoreFault<TSolution, TScenario>(
        Func<TSolution, TScenario, double> score,
        (TSolution Solution, TScenario Scenario) pair,
        (TSolution Solution, TScenario Scenario) other
    )
    {
        // The words come first, since a faulty score may change its arguments.
        var said = $"The score of {Words.Of(pair.Solution)} in {Words.Of(pair.Scenario)} is";
        var first = score(pair.Solution, pair.Scenario);
        if (!IsOrdinary(first))
            return $"{said} {Words.Of(first)}. It must be a number no larger than 1e15 in size.";
        _ = score(other.Solution, other.Scenario);
        var second = score(pair.Solution, pair.Scenario);
        return second == first
            ? null
            : $"{said} {Words.Of(first)} and then {Words.Of(second)}. It must be a pure function that leaves its arguments alone.";
    }

    public static bool IsOrdinary(double value) => Math.Abs(value) <= Largest;
}
