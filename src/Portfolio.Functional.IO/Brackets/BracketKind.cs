namespace Portfolio.Functional.IO;

internal static class BracketKind
{
    private const int MostRepeatsShown = 5;

    // The winners of four quarter-finals, two semi-finals and the final.
    private const int PicksOfLastThreeRounds = 7;

    public static Kind Kind { get; } =
        new(
            "bracket",
            "a consistent bracket; column team, with rating or round1, round2, ..., and seed or slot",
            "teams.csv -k 3",
            [],
            [
                OptionTable.RatingScale,
                OptionTable.Points,
                OptionTable.Regions,
                OptionTable.Pairwise,
                OptionTable.Results,
            ],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["team", "rating", "seed"]);
        if (sheet.Require("team") is not { } named || sheet.Rows == 0)
            return null;
        var names = sheet.Texts(named);
        if (!IsOneTournament(sheet, names, named, reading))
            return null;
        var draw = new Draw(sheet, reading);
        if (draw.Places(options.Regions) is not { } places)
            return null;
        var teams = new Teams(names, places);
        sheet.Contents =
            Faults.Count(sheet.Rows, "team")
            + (sheet.Rows > places.Length ? $" with {Faults.Count(sheet.Rows - places.Length, "play-in")}" : "");
        if (
            reading.Take(Family.Bracket(teams.PlaceNames, Teams.Pick), fault => teams.Locate(fault, sheet))
            is not { } family
        )
            return null;
        var results = options.Results is { } given ? ReadResults(given, teams, family, reading) : [];
        if (new BracketModel(sheet, teams, options, reading).Read(results, draw.IsStated) is not { } model)
            return null;
        return new(family, model, WordingOf(teams))
        {
            Popularity = picks => BracketPopularity.Read(picks, teams, reading),
        };
    }

    private static Win[] ReadResults(Table table, Teams teams, Family<string> family, Reading reading)
    {
        string? WhyInvalid(string text)
        {
            if (teams.FindPick(text) is not null)
                return null;
            return teams.Name(text)?.Reason ?? $"there is no such pick.{Faults.Suggestion(text, family.Elements)}";
        }
        return [.. ResultSheet.Read(table, reading, WhyInvalid).Select(teams.FindPick).OfType<Win>()];
    }

    private static Wording WordingOf(Teams teams) =>
        new("bracket")
        {
            Describe = FinalFour,
            Name = teams.Name,
            Rounds = picks =>
                [teams.PlaceNames, .. picks.GroupBy(Teams.RoundOf, Teams.PlaceOf).Select(round => round.ToArray())],
            Columns = ["team", "round"],
            Details = (id, _) => [Teams.PlaceOf(id), NumberText.Write(Teams.RoundOf(id))],
        };

    // Teams that come again and again are several tournaments, which some columns tell apart.
    private static bool IsOneTournament(Sheet sheet, string[] names, int named, Reading reading)
    {
        var rows = sheet.AllRows.ToArray();
        List<string> conditions = [];
        bool Repeats() => rows.DistinctBy(row => names[row]).Count() < rows.Length;

        // Narrow the rows to those that agree with the first, a column at a time, until no team repeats.
        var candidates = sheet.Columns.Where(column =>
            column != named && column != sheet.Find("seed") && column != sheet.Find("region")
        );
        foreach (var column in candidates)
        {
            if (!Repeats())
                break;
            var value = sheet[rows[0], column].ToString();
            var same = Array.FindAll(rows, row => sheet[row, column].SequenceEqual(value));

            // A tournament has at least two teams, and so have the others.
            if (same.Length < 2 || same.Length > rows.Length - 2)
                continue;
            rows = same;
            conditions.Add($"--where {sheet.Header[column]}={value}");
        }
        if (conditions.Count > 0 && !Repeats())
            reading.Add($"{sheet.Name} holds several tournaments. Choose one, as with {string.Join(' ', conditions)}");
        else
            foreach (
                var row in sheet.AllRows.Except(sheet.AllRows.DistinctBy(row => names[row])).Take(MostRepeatsShown)
            )
                sheet.Fault(row, named, $"The id {Faults.Quote(names[row])} is repeated.");
        return reading.IsClean;
    }

    // Picks are listed by round, so read backwards they name the champion, the runner-up and then the semi-finalists.
    private static string FinalFour(Solution<string> picks)
    {
        if (picks.Count == 1)
            return $"{Teams.PlaceOf(picks[0])} wins";
        string[] teams = [.. picks.TakeLast(PicksOfLastThreeRounds).Reverse().Select(Teams.PlaceOf).Distinct()];
        return $"{teams[0]} over {teams[1]}" + (teams.Length > 2 ? $"; semi-finals {teams[2]}, {teams[3]}" : "");
    }
}
