using System.Globalization;

namespace Portfolio.Functional.IO;

internal static class BracketKind
{
    private const double UsualScale = 400;

    // Tenfold odds between the best team and the worst: fewer and every game is a toss-up, more and none is in doubt.
    private const double Flattest = 0.15;
    private const double Steepest = 8;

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
        if (
            sheet.Require("team") is not { } named
            || sheet.Rows == 0
            || sheet.Texts(named) is var names && !IsOneTournament(sheet, names, named, reading)
        )
            return null;
        var draw = new Draw(sheet, reading);
        if (draw.Places(options.Regions) is not { } places)
            return null;
        var teams = new Teams(sheet.Texts(named), places);
        sheet.Contents =
            Faults.Count(sheet.Rows, "team")
            + (sheet.Rows > places.Length ? $" with {Faults.Count(sheet.Rows - places.Length, "play-in")}" : "");
        void Locate(Fault fault) =>
            sheet.Locate(
                fault with
                {
                    Index = fault.Index is { } place && place < places.Length ? places[place][0] : null,
                }
            );

        if (reading.Take(Family.Bracket(teams.PlaceNames, Teams.Pick), Locate) is not { } family)
            return null;
        var results = options.Results is { } given
            ? ResultSheet.Read(given, reading, text =>
                teams.FindPick(text) is null
                    ? teams.Name(text)?.Reason ?? $"there is no such pick.{Faults.Suggestion(text, family.Elements)}"
                    : null
            )
            : [];
        var happened = Array.ConvertAll(results, text => teams.FindPick(text)!.Value);
        var points = options
            .Points?.Split(',')
            .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        var model =
            options.Pairwise is null && sheet.Find("rating") is null && teams.RoundColumns(sheet).Length > 0
                ? ByRounds(sheet, teams, options, reading) is { } chance
                    ? reading.Take(Distribution.RoundChances(teams.PlaceNames, Teams.Pick, chance, points), Locate)
                    : null
                : Beats(sheet, teams, draw.IsStated, options, reading) is { } beats
                    ? reading.Take(
                        Distribution.TournamentWithPlayIns(
                            Enumerable.Range(0, places.Length),
                            place => places[place],
                            (place, round) => Teams.Pick(teams.PlaceNames[place], round),
                            (a, b) =>
                                happened
                                    .FirstOrDefault(pick =>
                                        places[pick.Place].Contains(a)
                                        && places[pick.Place].Contains(b)
                                        && pick.Row is not null
                                    )
                                    .Row
                                    is { } winner
                                    ? (winner == a ? 1 : 0)
                                    : beats(a, b),
                            points
                        ),
                        Locate
                    )
                    : null;
        if (model is not null && happened.Length > 0)
            model = reading.Take(
                model.Assuming(
                    happened
                        .Where(pick => pick.Round > 0)
                        .Select(pick => Teams.Pick(teams.PlaceNames[pick.Place], pick.Round))
                ),
                fault => reading.Add($"{options.Results!.Name}: {fault.Message}")
            );
        var wording = new Wording("bracket")
        {
            Describe = FinalFour,
            Name = teams.Name,
            Rounds = picks =>
                [
                    teams.PlaceNames,
                    .. picks
                        .GroupBy(pick => pick[Teams.PlaceOf(pick).Length..], Teams.PlaceOf)
                        .Select(round => round.ToArray()),
                ],
            Columns = ["team", "round"],
            Details = (id, _) => [Teams.PlaceOf(id), id[(Teams.PlaceOf(id).Length + 1)..]],
        };
        return Parts.Of(family, model, wording) is { } parts
            ? parts with
            {
                Popularity = picks => Popularity(picks, teams, reading),
            }
            : null;
    }

    // Teams that come again and again are several tournaments, which some columns tell apart.
    private static bool IsOneTournament(Sheet sheet, string[] names, int named, Reading reading)
    {
        var (rows, conditions) = (sheet.AllRows.ToArray(), new List<string>());
        bool Repeats() => rows.DistinctBy(row => names[row]).Count() < rows.Length;
        foreach (
            var column in sheet
                .Columns.Where(column =>
                    column != named && column != sheet.Find("seed") && column != sheet.Find("region")
                )
                .TakeWhile(_ => Repeats())
        )
        {
            var same = Array.FindAll(rows, row => sheet[row, column].SequenceEqual(sheet[rows[0], column]));
            if (same.Length >= 2 && same.Length <= rows.Length - 2)
                (rows, conditions) = (
                    same,
                    [.. conditions, $"--where {sheet.Header[column]}={sheet[rows[0], column]}"]
                );
        }
        if (conditions.Count > 0 && !Repeats())
            reading.Add($"{sheet.Name} holds several tournaments. Choose one, as with {string.Join(' ', conditions)}");
        else
            foreach (var row in sheet.AllRows.Except(sheet.AllRows.DistinctBy(row => names[row])).Take(5))
                sheet.Fault(row, named, $"The id {Faults.Quote(names[row])} is repeated.");
        return reading.IsClean;
    }

    private static Func<string, int, double>? ByRounds(
        Sheet sheet,
        Teams teams,
        ProblemOptions options,
        Reading reading
    )
    {
        if (options.RatingScale is not null)
            reading.Add(
                $"--rating-scale does not apply: {sheet.Name} gives each round's chances. For its ratings, add --column rating=HEADER."
            );
        return teams.Shares(sheet, place => teams.Places[place], reading);
    }

    // The chance that one row's team beats another's.
    private static Func<int, int, double>? Beats(
        Sheet sheet,
        Teams teams,
        bool ordered,
        ProblemOptions options,
        Reading reading
    )
    {
        var season = sheet.FindByKey("season", "year") is { } column ? sheet[0, column].ToString() : null;
        var given = options.Pairwise is { } table ? PairwiseSheet.Read(table, teams, season, reading) : [];
        var missing = (
            from a in sheet.AllRows
            from b in Enumerable.Range(0, a)
            where given?.ContainsKey((a, b)) == false
            select $"{teams.Names[b]} and {teams.Names[a]}"
        )
            .Take(4)
            .ToArray();
        if (given is null || missing.Length == 0)
            return given is null ? null : (a, b) => given[(a, b)];
        if (options.Pairwise is not null && sheet.Find("rating") is null)
            reading.Add(
                $"{options.Pairwise.Name} has no chance for {string.Join(", or for ", missing.Take(3))}{(missing.Length > 3 ? ", or for others" : "")}."
            );
        else if (options.Pairwise is not null)
            reading.Notice(
                $"the ratings stand in for the pairs that {options.Pairwise.Name} lacks, such as {missing[0]}."
            );
        var scale = options.RatingScale ?? UsualScale;
        if (scale <= 0)
            reading.Add($"The rating scale is {NumberText.Write(scale)}: it must be above 0.");
        if (!reading.IsClean || sheet.Require("rating") is not { } rated)
            return null;

        var ratings = sheet.Numbers(rated);
        double Beats(int a, int b) => 1 / (1 + Math.Pow(10, (ratings[b] - ratings[a]) / scale));
        if ((ratings.Max() - ratings.Min()) / scale is (> 0 and < Flattest) or > Steepest)
            reading.Notice(
                $"at a rating scale of {NumberText.Write(scale)}, the best team beats the worst {Math.Round(100 * Beats(Array.IndexOf(ratings, ratings.Max()), Array.IndexOf(ratings, ratings.Min())))}% of the time. If that is wrong, set --rating-scale: it is 400 for Elo, and 13.13 for FiveThirtyEight."
            );
        var byName =
            teams.Names.Length >= 8 && teams.Names.SequenceEqual(teams.Names.Order(StringComparer.OrdinalIgnoreCase));
        if (
            !ordered
            && (
                byName
                || (
                    ratings.Length >= 4
                    && ratings.Distinct().Count() > 2
                    && (ratings.SequenceEqual(ratings.Order()) || ratings.SequenceEqual(ratings.OrderDescending()))
                )
            )
        )
            reading.Notice(
                $"{sheet.Name} is sorted by {(byName ? "name" : "rating")}, and is taken to be in bracket order: {teams.Names[0]} plays {teams.Names[1]}. If not, add a column 'seed' or 'slot'."
            );
        return (a, b) => given.TryGetValue((a, b), out var p) ? p : Beats(a, b);
    }

    private static Func<string, double>? Popularity(Table table, Teams teams, Reading reading)
    {
        var sheet = new Sheet(table, reading, ["team"]);
        if (sheet.Require("team") is not { } named || sheet.Rows == 0)
            return null;
        var names = sheet.Texts(named);
        var rows = sheet.AllRows.ToLookup(row => teams.Find(names[row])?.Place ?? -1);
        string[] lacking = [.. teams.PlaceNames.Where((_, place) => !rows.Contains(place))];
        foreach (var row in rows[-1])
        {
            if (lacking.Length > 0)
                sheet.Fault(
                    row,
                    named,
                    $"{Faults.Quote(names[row])} is not a team of the bracket. The nearest is {Faults.Quote(Teams.Nearest(names[row], lacking))}."
                );
            else
                reading.Notice(
                    $"{sheet.Name}: {Faults.Quote(names[row])} is not a team of the bracket, and is ignored."
                );
        }
        if (reading.IsClean && lacking.Length > 0)
            reading.Notice($"{sheet.Name} has no row for {Faults.Abridged(lacking)}, whom no opponent then picks.");
        sheet.Contents = $"the picks of {Faults.Count(sheet.Rows, "team")}";
        return teams.Shares(sheet, place => rows[place], reading) is { } share
            ? pick =>
                share(
                    Teams.PlaceOf(pick),
                    int.Parse(pick.AsSpan(pick.LastIndexOf('@') + 1), CultureInfo.InvariantCulture)
                )
            : null;
    }

    // Picks are listed by round, so the last seven end with the champion.
    private static string FinalFour(Solution<string> picks)
    {
        if (picks.Count == 1)
            return $"{Teams.PlaceOf(picks[0])} wins";
        string[] teams = [.. picks.TakeLast(7).Reverse().Select(Teams.PlaceOf).Distinct()];
        return $"{teams[0]} over {teams[1]}" + (teams.Length > 2 ? $"; semi-finals {teams[2]}, {teams[3]}" : "");
    }
}
