using System.Globalization;

namespace Portfolio.Functional.Testing;

/// <summary>Writes the parts of a counterexample, in the same way in every culture.</summary>
internal static class Words
{
    public static string Of(object? value) =>
        value switch
        {
            double number => number.ToString("G6", CultureInfo.InvariantCulture),
            Array items => $"[{string.Join(", ", items.Cast<object?>().Select(Of))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public static string Set<T>(IEnumerable<T> elements) =>
        $"{{{string.Join(", ", elements.Select(element => Of(element)))}}}";

    /// <summary>A number for each element, such as <c>a: 1, b: 2</c>.</summary>
    public static string Each<T>(IEnumerable<T> elements, Func<T, double> number) =>
        string.Join(", ", elements.Select(element => $"{Of(element)}: {Of(number(element))}"));
}
