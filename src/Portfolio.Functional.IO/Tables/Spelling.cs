using System.Buffers;
using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>Compares names as people would, with no help from the operating system's locale data.</summary>
internal static class Spelling
{
    // The plain letter of each character from U+00C0 to U+017F; a space where there is none.
    private const string Latin =
        "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
        + "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
        + "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyz0123456789_-"
    );

    private static readonly string[] Suffixes = ["jr", "sr", "ii", "iii", "iv", "v"];

    /// <summary>Text without its case, accents, spacing or punctuation.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        const int LongestOnStack = 128;
        var key = text.Length <= LongestOnStack ? stackalloc char[LongestOnStack] : new char[text.Length];
        var length = 0;
        foreach (var c in text)
            if (char.IsLetterOrDigit(c))
                key[length++] = Plain(c);
        return new(key[..length]);
    }

    /// <summary>A person's name, folded and without a suffix such as Jr.</summary>
    public static string Person(string name) =>
        name.Split([' ', ',', '\u00A0'], StringSplitOptions.RemoveEmptyEntries) is [_, _, .., var last] words
        && Suffixes.Contains(Fold(last))
            ? Fold(string.Concat(words[..^1]))
            : Fold(name);

    /// <summary>Pairs of names that differ only in case, accents, width, spacing or a full stop at the end.</summary>
    public static IEnumerable<(string First, string Second)> Alike(IEnumerable<string> names)
    {
        // Ids that a program made are usually all plain, and two plain names that differ are never alike.
        if (names.All(IsPlain))
            yield break;
        var seen = new Dictionary<string, string>();
        foreach (var name in names.Distinct())
        {
            var key = !IsPlain(name)
                ? string.Concat(
                    name.TrimEnd('.')
                        .Where(c =>
                            !char.IsWhiteSpace(c) && char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark
                        )
                        .Select(Plain)
                )
                : name;
            if (!seen.TryAdd(key, name))
                yield return (seen[key], name);
        }
    }

    private static bool IsPlain(string name) => !name.AsSpan().ContainsAnyExcept(PlainCharacters);

    private static char Plain(char c) =>
        c switch
        {
            >= '\u00C0' and <= '\u017F' => Latin[c - 0xC0],
            '\u0218' or '\u0219' => 's',
            '\u021A' or '\u021B' => 't',

            // Full-width forms, as East Asian keyboards type them.
            >= '\uFF01' and <= '\uFF5E' => char.ToLowerInvariant((char)(c - '\uFF01' + '!')),
            _ => char.ToLowerInvariant(c),
        };
}
