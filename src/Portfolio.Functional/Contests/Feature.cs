namespace Portfolio.Functional;

/// <summary>
/// Something that a whole solution has or lacks, such as two elements that go together, and how often opponents' solutions
/// have it.
/// </summary>
/// <param name="Holds">
/// A pure test of a solution's elements, which several threads may call at once, very many times. It must not keep the
/// list.
/// </param>
/// <param name="Share">From 0 to 1.</param>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record Feature<T>(Func<IReadOnlyList<T>, bool> Holds, double Share);
