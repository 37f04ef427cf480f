namespace Portfolio.Functional;

/// <summary>Reads a seed's draws in order, for a loop that owns it.</summary>
internal sealed class Rng(Seed seed)
{
    private long _position;

    public int Below(int bound) => (int)Math.BigMul(seed.Bits(_position++), (ulong)bound, out _);

    public ulong Bits() => seed.Bits(_position++);

    public double Uniform() => seed.Uniform(_position++);

    public bool Chance(double probability) => Uniform() < probability;

    public Seed Split() => seed.Split(_position++);

    /// <summary>A uniformly random selection of at most <paramref name="count"/> items, in random order.</summary>
    public T[] Choose<T>(IEnumerable<T> items, int count)
    {
        T[] all = [.. items];
        count = Math.Min(count, all.Length);
        for (var i = 0; i < count; i++)
        {
            var other = i + Below(all.Length - i);
            (all[i], all[other]) = (all[other], all[i]);
        }
        return all[..count];
    }
}
