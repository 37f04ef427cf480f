using System.Globalization;

namespace Portfolio.Functional.OrTools;

/// <summary>Arrays by position.</summary>
internal static class Positions
{
    public static int[] UpTo(int count) => [.. Enumerable.Range(0, count)];

    public static T[] At<T>(this T[] values, int[] positions) => Array.ConvertAll(positions, j => values[j]);
}

/// <summary>Failures of one fault, and the numbers in their messages.</summary>
internal static class Refusals
{
    public static Failure Because(this FailureKind kind, string message) => new(kind, [new(message)]);

    public static string Format(double number) => number.ToString("G10", CultureInfo.InvariantCulture);

    public static string Format(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static bool IsOrdinary(double number) => Math.Abs(number) <= Limits.Magnitude;
}
