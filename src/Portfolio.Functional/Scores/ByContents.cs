using System.Collections;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Equality by <c>Equals</c>, except that arrays, tuples and the framework's collections, which would compare by reference, compare
/// by what they hold. Sets and dictionaries do so in any order.
/// </summary>
internal sealed class ByContents<T> : IEqualityComparer<T>
{
    private static readonly bool IsPlain = typeof(T).IsPrimitive || typeof(T) == typeof(string);

    public static ByContents<T> Instance { get; } = new();

    public bool Equals(T? x, T? y) => IsPlain ? EqualityComparer<T>.Default.Equals(x, y) : Same(x, y);

    public int GetHashCode(T obj) => IsPlain ? obj!.GetHashCode() : Hash(obj);

    private static bool Same(object? x, object? y)
    {
        if (x is null || y is null)
            return Equals(x, y);
        if (x is int[] numbers && y is int[] others)
            return numbers.AsSpan().SequenceEqual(others);
        if (Items(x) is not { } first || Items(y) is not { } second)
            return x.Equals(y);
        return first.Length == second.Length
            && IsUnordered(x) == IsUnordered(y)
            && (
                IsUnordered(x)
                    ? first.All(item => second.Any(other => Same(item, other)))
                    : first.Select((item, i) => Same(item, second[i])).All(same => same)
            );
    }

    private static int Hash(object? value)
    {
        if (value is int[] numbers)
            return numbers.Aggregate(0, HashCode.Combine);
        if (value is null || Items(value) is not { } items)
            return value?.GetHashCode() ?? 0;
        return IsUnordered(value)
            ? items.Aggregate(0, (hash, item) => unchecked(hash + HashCode.Combine(Hash(item))))
            : items.Aggregate(0, (hash, item) => HashCode.Combine(hash, Hash(item)));
    }

    // A caller's own collection may have more to it than its items, so only its Equals can say.
    private static object?[]? Items(object value) =>
        value switch
        {
            Array { Rank: 1 } array => [.. array],
            Array array => [.. Enumerable.Range(0, array.Rank).Select(array.GetLength), .. array],
            ITuple tuple => [.. Enumerable.Range(0, tuple.Length).Select(i => tuple[i])],
            IDictionary pairs when IsFrameworks(value) =>
            [
                .. pairs.Keys.Cast<object>().Select(key => (object)(key, pairs[key])),
            ],
            IEnumerable items when IsFrameworks(value) => [.. items],
            _ => null,
        };

    // The compiler makes types of its own for collection expressions.
    private static bool IsFrameworks(object value) =>
        value.GetType().Namespace?.StartsWith("System.Collections", StringComparison.Ordinal)
        ?? value.GetType().IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

    private static bool IsUnordered(object value) =>
        value is IDictionary || (value is not Array && value.GetType().Name.Contains("Set", StringComparison.Ordinal));
}
