namespace Portfolio.Functional.Testing;

/// <summary>Small changes to arrays, from which the shrinkers are made.</summary>
internal static class Shrinking
{
    public static T[] Without<T>(T[] items, int index) => [.. items[..index], .. items[(index + 1)..]];

    public static T[] With<T>(T[] items, int index, T item) => [.. items[..index], item, .. items[(index + 1)..]];

    /// <summary>The positions that can be dropped while one remains.</summary>
    public static IEnumerable<int> Droppable(int count) => Enumerable.Range(0, count > 1 ? count : 0);

    /// <summary>The same numbers, with one of them made 0 or a step nearer to it.</summary>
    public static IEnumerable<int[]> TowardZero(int[] numbers)
    {
        foreach (var (i, number) in numbers.Index())
        {
            if (number != 0)
                yield return With(numbers, i, 0);
            if (Math.Abs(number) > 1)
                yield return With(numbers, i, number - Math.Sign(number));
        }
    }
}
