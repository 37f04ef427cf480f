namespace Portfolio.Functional;

/// <summary>One entry of a portfolio that is partly settled already, such as a line-up whose first games have begun.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record Entry<T>
    where T : notnull
{
    /// <summary>An entry that must hold some elements, and must do without others.</summary>
    public Entry(IEnumerable<T> locked, IEnumerable<T>? banned = null)
    {
        Locked = new Frozen<T>(locked);
        Banned = new Frozen<T>(banned ?? []);
    }

    /// <summary>The elements that it must hold.</summary>
    public IReadOnlyList<T> Locked { get; }

    /// <summary>The elements that it must do without.</summary>
    public IReadOnlyList<T> Banned { get; }

    internal Frozen<(T Element, int Slot)> Seats { get; private init; } = new([]);

    internal Frozen<T>? Old { get; private init; }

    /// <summary>
    /// The same entry of a line-up, which must also hold these elements in these slots. Slots count from 0, in the family's
    /// order.
    /// </summary>
    public Entry<T> InSlots(IEnumerable<(T Element, int Slot)> seats) =>
        this with
        {
            Seats = new([.. Seats, .. seats]),
        };

    /// <summary>The same entry, which repairs this solution as <see cref="Problem{T}.Repair"/> does.</summary>
    public Entry<T> Repairing(IEnumerable<T> solution) => this with { Old = new(solution) };
}
