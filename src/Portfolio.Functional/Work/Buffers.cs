namespace Portfolio.Functional;

/// <summary>
/// Lends out arrays for draws, and takes them all back at once. A search makes the same arrays again in every round, and a
/// valuation in every block, which would otherwise keep the collector as busy as the arithmetic. Several threads may take at once.
/// </summary>
internal sealed class Buffers
{
    private readonly Lock _lending = new();
    private readonly Dictionary<(Type, int Length), Shelf> _shelves = [];
    private ulong[]? _zeros;

    /// <summary>An array with any contents, which is the caller's until <see cref="Reclaim"/>. Without buffers it is a new one.</summary>
    public static T[] Take<T>(Buffers? buffers, int length)
        where T : unmanaged => buffers?.Lend<T>(length) ?? GC.AllocateUninitializedArray<T>(length);

    /// <summary>The same, full of one value.</summary>
    public static T[] Filled<T>(Buffers? buffers, int length, T value = default)
        where T : unmanaged
    {
        var array = Take<T>(buffers, length);
        Array.Fill(array, value);
        return array;
    }

    /// <summary>At least so many zeros, which others share, so that nobody may change them.</summary>
    public static ulong[] Zeros(Buffers? buffers, int length) =>
        buffers is null ? new ulong[length]
        : buffers._zeros is { } zeros && zeros.Length >= length ? zeros
        : buffers._zeros = new ulong[length];

    /// <summary>Takes back all that was lent. Lengths that nobody has asked for since the last time are let go.</summary>
    public Buffers Reclaim()
    {
        foreach (var (key, shelf) in _shelves)
        {
            if (shelf.Lent == 0)
                _shelves.Remove(key);
            shelf.Lent = 0;
        }
        return this;
    }

    private T[] Lend<T>(int length)
    {
        lock (_lending)
        {
            if (!_shelves.TryGetValue((typeof(T), length), out var shelf))
                _shelves[(typeof(T), length)] = shelf = new();
            if (shelf.Lent == shelf.Arrays.Count)
                shelf.Arrays.Add(GC.AllocateUninitializedArray<T>(length));
            return (T[])shelf.Arrays[shelf.Lent++];
        }
    }

    private sealed class Shelf
    {
        public List<Array> Arrays { get; } = [];

        public int Lent { get; set; }
    }
}
