using System.Globalization;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Makes failures, and the phrases that they share.</summary>
internal static class Faults
{
    // Edit distance takes quadratic time, and nobody types a name this long.
    private const int LongestCompared = 200;
    private const int LongestQuoted = 60;

    public static Failure Invalid(string message) => new(FailureKind.Invalid, [new(message)]);

    public static Failure TooLarge(string name, long limit, string what) =>
        new(
            FailureKind.TooLarge,
            [
                new(
                    $"{name} has more than {limit.ToString("N0", CultureInfo.InvariantCulture)} {what}, which is the limit."
                ),
            ]
        );

    /// <summary>" Did you mean 'x'?" for the nearest candidate, if one is near enough to be a slip; otherwise nothing.</summary>
    public static string Suggestion(string typed, IEnumerable<string> candidates)
    {
        if (typed.Length > LongestCompared)
            return "";
        var measure = new Fastenshtein.Levenshtein(typed.ToUpperInvariant());

        // One edit in a short word, two in a longer one, or a third of its letters.
        var allowed = Math.Max(typed.Length > 3 ? 2 : 1, typed.Length / 3);
        var near = candidates
            .Where(candidate => candidate.Length > 0 && Math.Abs(candidate.Length - typed.Length) <= allowed)
            .Select(candidate => (Text: candidate, Distance: measure.DistanceFrom(candidate.ToUpperInvariant())))
            .Where(found => found.Distance <= allowed)
            .ToList();
        return near.Count == 0 ? "" : $" Did you mean '{near.MinBy(found => found.Distance).Text}'?";
    }

    /// <summary>A cell's text for a message, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.Length > LongestQuoted ? $"'{text[..(LongestQuoted - "...".Length)]}...'" : $"'{text}'";

    /// <summary>The failure, or null. With <see cref="Value"/>, it lets several results be checked together.</summary>
    public static Failure? Error<T>(this Either<Failure, T> result) => result.IsLeft ? (Failure)result : null;

    public static T? Value<T>(this Either<Failure, T> result)
        where T : class => result.IsRight ? (T)result : null;

    /// <summary>Such as "1 row" or "2,500 matches".</summary>
    public static string Count(long count, string noun)
    {
        var plural = noun.EndsWith("ch", StringComparison.Ordinal) ? $"{noun}es" : $"{noun}s";
        return $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? noun : plural)}";
    }

    /// <summary>The first few of a list, and how many more there are. "And 1 more" would save nothing, so that one is shown.</summary>
    public static string Abridged(IEnumerable<string> items, int shown = 5)
    {
        var all = items.ToArray();
        return all.Length > shown + 1
            ? $"{string.Join(", ", all.Take(shown))} and {all.Length - shown} more"
            : string.Join(", ", all);
    }
}
