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
}
