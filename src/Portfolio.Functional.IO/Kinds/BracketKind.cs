using System.Globalization;

namespace Portfolio.Functional.IO;

internal static class BracketKind
{
    public static Kind Kind { get; } =
        new(
            "bracket",
            "a consistent bracket; columns team, rating, in bracket order",
            "teams.csv -k 3",
            [],
            ["--rating-scale", "--points"],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["team", "rating"]);
        if ((sheet.Require("team"), sheet.Require("rating")) is not ({ } named, not null) || sheet.Rows == 0)
            return null;
        var teams = Elements.Of(sheet, named, "team", reading);
        var points = options
            .Points?.Split(',')
            .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        static string Pick(string team, int round) => $"{team}@{round}";
        return Parts.Of(
            reading.Take(Family.Bracket(teams.Ids, Pick), sheet.Locate),
            reading.Take(
                Distribution.RatedTournament(teams.Ids, Pick, teams.Number("rating"), options.RatingScale ?? 400, points),
                sheet.Locate
            ),
            new("bracket")
            {
                Describe = FinalFour,
                Columns = ["team", "round"],
                Details = (id, _) => [Team(id), id[(Team(id).Length + 1)..]],
            }
        );
    }

    private static string Team(string pick) => pick[..pick.LastIndexOf('@')];

    // Picks are listed by round, so the last seven end with the champion.
    private static string FinalFour(Solution<string> picks)
    {
        if (picks.Count == 1)
            return $"{Team(picks[0])} wins";
        string[] teams = [.. picks.TakeLast(7).Reverse().Select(Team).Distinct()];
        return $"{teams[0]} over {teams[1]}" + (teams.Length > 2 ? $"; semi-finals {teams[2]}, {teams[3]}" : "");
    }
}
