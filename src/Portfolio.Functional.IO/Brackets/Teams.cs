using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>That a place wins a round.</summary>
/// <param name="Place">Its position in the bracket.</param>
/// <param name="Row">The team's row; null if both teams of a play-in were named together.</param>
/// <param name="Round">From 1; 0 is the play-in.</param>
internal sealed record Win(int Place, int? Row, int Round);

/// <summary>A bracket's places in order, each with one team or the two of a play-in, and the names of its picks.</summary>
/// <param name="Names">Each row's team.</param>
/// <param name="Places">Each place's rows.</param>
internal sealed record Teams(string[] Names, int[][] Places)
{
    public string[] PlaceNames { get; } =
        Array.ConvertAll(Places, place => string.Join('/', place.Select(row => Names[row])));

    public int Rounds => int.Log2(Places.Length);

    public static string Pick(string place, int round) => $"{place}@{round}";

    public static string PlaceOf(string pick) => pick[..pick.LastIndexOf('@')];

    public static int RoundOf(string pick) =>
        int.Parse(pick.AsSpan(pick.LastIndexOf('@') + 1), CultureInfo.InvariantCulture);

    /// <summary>Shows a fault that the core found in a place on the row of that place's first team.</summary>
    public void Locate(Fault fault, Sheet sheet)
    {
        int? row = fault.Index is { } place && place < Places.Length ? Places[place][0] : null;
        sheet.Locate(fault with { Index = row });
    }

    /// <summary>Each place's share of each round: the sum over its rows of the sheet. Null after a fault.</summary>
    public Func<string, int, double>? Shares(Sheet sheet, Func<int, IEnumerable<int>> rowsOf, Reading reading)
    {
        var columns = RoundColumns.Of(sheet, Rounds, reading);
        if (columns.Length != Rounds)
        {
            sheet.HeaderFault(
                0,
                $"{Places.Length} teams play {Rounds} rounds, and there are {columns.Length} columns like 'round1'. --column round1=HEADER maps one."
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
    public (int Place, int? Row)? Find(string name) =>
        Find(name, text => text) ?? Find(name, text => Spelling.Fold(text));

    /// <summary>What text such as Duke@2 stands for, or null.</summary>
    public Win? FindPick(string text)
    {
        var at = text.LastIndexOf('@');
        if (at <= 0 || !int.TryParse(text.AsSpan(at + 1), CultureInfo.InvariantCulture, out var round))
            return null;
        if (round < 0 || round > Rounds || Find(text[..at]) is not { } found)
            return null;
        return new(found.Place, found.Row, round);
    }

    /// <summary>The pick that a user typed. For a team without a round, advice on adding one.</summary>
    public Naming? Name(string typed)
    {
        if (FindPick(typed) is { Round: > 0 } win)
            return new([Pick(PlaceNames[win.Place], win.Round)]);
        if (Find(typed) is not { } found)
            return null;
        var team = PlaceNames[found.Place];
        return new([], $"which round? {Pick(team, 1)} wins its first game, and {Pick(team, Rounds)} is the champion.");
    }

    /// <summary>
    /// The likeliest of some names for one that is spelt otherwise: that which shares most pairs of letters with it, or its
    /// initials.
    /// </summary>
    public static string Nearest(string name, IEnumerable<string> candidates)
    {
        static string[] Pairs(string text)
        {
            var key = Spelling.Fold(text);
            return [.. Enumerable.Range(0, Math.Max(0, key.Length - 1)).Select(i => key.Substring(i, 2)).Distinct()];
        }

        // The U of an abbreviation such as TCU stands for a "University" that the full name leaves out.
        static bool Abbreviates(string brief, string full) =>
            full.Split([' ', '-'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
            && Spelling.Fold(brief).TrimEnd('u') == Spelling.Fold(string.Concat(words.Select(word => word[0])));
        return candidates.MaxBy(other =>
            (Abbreviates(name, other) || Abbreviates(other, name) ? 1 : 0)
            + Pairs(name).Intersect(Pairs(other)).Count() / (1.0 + Pairs(name).Length + Pairs(other).Length)
        ) ?? "";
    }

    private (int Place, int? Row)? Find(string name, Func<string, string> normalise)
    {
        var wanted = normalise(name);
        var row = Array.FindIndex(Names, own => normalise(own) == wanted);
        if (row >= 0)
            return (Array.FindIndex(Places, rows => rows.Contains(row)), row);

        // The two teams of a play-in may be written in either order.
        var place = Array.FindIndex(PlaceNames, own =>
            normalise(own) == wanted || normalise(string.Join('/', own.Split('/').Reverse())) == wanted
        );
        return place >= 0 ? (place, null) : null;
    }
}
