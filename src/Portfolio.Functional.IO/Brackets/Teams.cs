using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>A bracket's places in order, each with one team or the two of a play-in, and the names of its picks.</summary>
/// <param name="Names">Each row's team.</param>
/// <param name="Places">Each place's rows.</param>
internal sealed partial record Teams(string[] Names, int[][] Places)
{
    public string[] PlaceNames { get; } =
        Array.ConvertAll(Places, place => string.Join('/', place.Select(row => Names[row])));

    public int Rounds => int.Log2(Places.Length);

    public static string Pick(string place, int round) => $"{place}@{round}";

    public static string PlaceOf(string pick) => pick[..pick.LastIndexOf('@')];

    /// <summary>A sheet's columns of round1, round2 and so on, less a first one that is the play-in.</summary>
    public int[] RoundColumns(Sheet sheet)
    {
        int[] columns =
        [
            .. sheet
                .Columns.Select(column => (column, Round().Match(Headers.Key(sheet.Header[column]))))
                .Where(found => found.Item2.Success)
                .OrderBy(found => int.Parse(found.Item2.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
                .Select(found => found.column),
        ];
        return columns.Length == Rounds + 1 ? columns[1..] : columns;
    }

    /// <summary>Each place's share of each round: the sum over its rows of the sheet. Null after a fault.</summary>
    public Func<string, int, double>? Shares(Sheet sheet, Func<int, IEnumerable<int>> rowsOf, Reading reading)
    {
        var columns = RoundColumns(sheet);
        if (columns.Length != Rounds)
        {
            sheet.HeaderFault(
                0,
                $"{Places.Length} teams play {Rounds} rounds, and there are {columns.Length} columns like 'round1'."
            );
            return null;
        }
        var shares = Array.ConvertAll(columns, column =>
            ShareColumn.Read(
                sheet,
                column,
                sheet.Numbers(columns[0]).Any(share => share > ShareColumn.LargestShare),
                reading
            )
        );
        var rows = PlaceNames.Index().ToDictionary(place => place.Item, place => rowsOf(place.Index).ToArray());
        return (place, round) => Math.Min(1, rows[place].Sum(row => shares[round - 1][row]));
    }

    /// <summary>The place that a name stands for, and its row if it is one team's. Case, accents and punctuation do not matter.</summary>
    public (int Place, int? Row)? Find(string name)
    {
        foreach (var key in new Func<string, string>[] { text => text, text => Spelling.Fold(text) })
        {
            if (Array.FindIndex(Names, own => key(own) == key(name)) is >= 0 and var row)
                return (Array.FindIndex(Places, place => place.Contains(row)), row);
            if (
                Array.FindIndex(PlaceNames, own =>
                    key(own) == key(name) || key(string.Join('/', own.Split('/').Reverse())) == key(name)
                )
                is >= 0
                    and var place
            )
                return (place, null);
        }
        return null;
    }

    /// <summary>Text such as Duke@2, as a place, a row and a round.</summary>
    public (int Place, int? Row, int Round)? FindPick(string text) =>
        text.LastIndexOf('@') is > 0 and var at
        && int.TryParse(text.AsSpan(at + 1), CultureInfo.InvariantCulture, out var round)
        && round >= 0
        && round <= Rounds
        && Find(text[..at]) is var (place, row)
            ? (place, row, round)
            : null;

    /// <summary>A team without a round is a question, and not a pick.</summary>
    public Naming? Name(string typed) =>
        FindPick(typed) is var (place, _, round) && round > 0 ? new([Pick(PlaceNames[place], round)])
        : Find(typed) is var (named, _) && PlaceNames[named] is var team
            ? new([], $"which round? {Pick(team, 1)} wins its first game, and {Pick(team, Rounds)} is the champion.")
        : null;

    /// <summary>The likeliest of some names for one that is spelt otherwise: that which shares most pairs of letters with it, or its initials.</summary>
    public static string Nearest(string name, IEnumerable<string> candidates)
    {
        static string[] Pairs(string text) =>
            [
                .. Spelling.Fold(text) is var key
                    ? Enumerable.Range(0, Math.Max(0, key.Length - 1)).Select(i => key.Substring(i, 2)).Distinct()
                    : [],
            ];
        static bool Abbreviates(string brief, string full) =>
            full.Split([' ', '-'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
            && Spelling.Fold(brief).TrimEnd('u') == Spelling.Fold(string.Concat(words.Select(word => word[0])));
        return candidates.MaxBy(other =>
            (Abbreviates(name, other) || Abbreviates(other, name) ? 1 : 0)
            + Pairs(name).Intersect(Pairs(other)).Count() / (1.0 + Pairs(name).Length + Pairs(other).Length)
        ) ?? "";
    }

    [GeneratedRegex("^(?:round|rd)([0-9]{1,2})(?:win)?$")]
    private static partial Regex Round();
}
