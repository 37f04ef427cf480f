using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>The distribution of a bracket's results: from each round's chances, or from pairwise chances and ratings.</summary>
internal sealed class BracketModel(Sheet sheet, Teams teams, ProblemOptions options, Reading reading)
{
    private const double EloScale = 400;

    // Limits on log10 of the odds that the best team beats the worst. Below the first every game is a toss-up, and above the
    // second none is in doubt. Either suggests the wrong scale.
    private const double LeastLogOdds = 0.15;
    private const double MostLogOdds = 8;

    // Fewer teams than these may well be in order by chance.
    private const int FewestSortedByName = 8;
    private const int FewestSortedByRating = 4;

    private const int MostPairsShown = 3;

    /// <summary>Null after a fault.</summary>
    /// <param name="results">The games that have been played.</param>
    /// <param name="isOrderStated">Whether slots or seeds gave the order of the teams.</param>
    public Distribution<string>? Read(Win[] results, bool isOrderStated)
    {
        var hasOnlyRounds =
            options.Pairwise is null
            && sheet.Find("rating") is null
            && RoundColumns.Of(sheet, teams.Rounds, reading).Length > 0;
        var model = hasOnlyRounds ? ByRounds() : ByGames(results, isOrderStated);
        if (model is null || results.Length == 0)
            return model;

        // Round 0 is a play-in, which is no pick.
        var picks = results
            .Where(win => win.Round > 0)
            .Select(win => Teams.Pick(teams.PlaceNames[win.Place], win.Round));
        return reading.Take(model.Assuming(picks), fault => reading.Add($"{options.Results!.Name}: {fault.Message}"));
    }

    // What is not a number becomes NaN, which the core refuses.
    private IEnumerable<double>? Points() =>
        options
            .Points?.Split(',')
            .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);

    private void Locate(Fault fault) => teams.Locate(fault, sheet);

    private Distribution<string>? ByRounds()
    {
        if (options.RatingScale is not null)
            reading.Add(
                $"--rating-scale does not apply: {sheet.Name} gives each round's chances. For its ratings, add --column rating=HEADER."
            );
        if (teams.Shares(sheet, place => teams.Places[place], reading) is not { } chance)
            return null;
        return reading.Take(Distribution.RoundChances(teams.PlaceNames, Teams.Pick, chance, Points()), Locate);
    }

    private Distribution<string>? ByGames(Win[] results, bool isOrderStated)
    {
        if (GameChances(isOrderStated) is not { } beats)
            return null;

        // A result that names one team of a play-in settles that game.
        double Chance(int a, int b)
        {
            foreach (var win in results)
                if (win.Row is { } winner && teams.Places[win.Place].Contains(a) && teams.Places[win.Place].Contains(b))
                    return winner == a ? 1 : 0;
            return beats(a, b);
        }
        return reading.Take(
            Distribution.TournamentWithPlayIns(
                Enumerable.Range(0, teams.Places.Length),
                place => teams.Places[place],
                (place, round) => Teams.Pick(teams.PlaceNames[place], round),
                Chance,
                Points()
            ),
            Locate
        );
    }

    // The chance that one row's team beats another's: as given for the pair, or else from their ratings.
    private Func<int, int, double>? GameChances(bool isOrderStated)
    {
        var season = sheet.FindByKey("season", "year") is { } column ? sheet[0, column].ToString() : null;
        var given = options.Pairwise is { } table ? PairwiseSheet.Read(table, teams, season, reading) : [];
        if (given is null)
            return null;
        var unlisted =
            from a in sheet.AllRows
            from b in Enumerable.Range(0, a)
            where !given.ContainsKey((a, b))
            select $"{teams.Names[b]} and {teams.Names[a]}";
        string[] missing = [.. unlisted.Take(MostPairsShown + 1)];
        if (missing.Length == 0)
            return (a, b) => given[(a, b)];
        if (options.Pairwise is not null)
            ReportMissingPairs(options.Pairwise, missing);
        if (RatedChances(isOrderStated) is not { } rated)
            return null;
        return (a, b) => given.TryGetValue((a, b), out var p) ? p : rated(a, b);
    }

    private void ReportMissingPairs(Table pairwise, string[] missing)
    {
        if (sheet.Find("rating") is not null)
        {
            reading.Notice($"the ratings stand in for the pairs that {pairwise.Name} lacks, such as {missing[0]}.");
            return;
        }
        var others = missing.Length > MostPairsShown ? ", or for others" : "";
        reading.Add(
            $"{pairwise.Name} has no chance for {string.Join(", or for ", missing.Take(MostPairsShown))}{others}."
        );
    }

    private Func<int, int, double>? RatedChances(bool isOrderStated)
    {
        var scale = options.RatingScale ?? EloScale;
        if (scale <= 0)
            reading.Add($"The rating scale is {NumberText.Write(scale)}: it must be above 0.");
        if (!reading.IsClean || sheet.Require("rating") is not { } column)
            return null;

        var ratings = sheet.Numbers(column);
        double Beats(double rating, double other) => 1 / (1 + Math.Pow(10, (other - rating) / scale));
        double BestOverWorst() => Math.Round(100 * Beats(ratings.Max(), ratings.Min()));
        if ((ratings.Max() - ratings.Min()) / scale is (> 0 and < LeastLogOdds) or > MostLogOdds)
        {
            var doubt =
                $"at a rating scale of {NumberText.Write(scale)}, the best team beats the worst {BestOverWorst()}% of the time.";
            if (options.RatingScale is not null)
                reading.Notice(doubt);
            else
                reading.Ask(
                    $"{sheet.Name}: {doubt} Give --rating-scale, the gap in ratings at which the odds are ten to one.",
                    new Interpretation(
                        "the ratings are in points, as FiveThirtyEight's are",
                        OptionTable.RatingScale.Flag,
                        "13.13"
                    ),
                    new Interpretation("they are Elo ratings", OptionTable.RatingScale.Flag, "400")
                );
        }
        if (!isOrderStated)
            RefuseIfSorted(ratings);
        return (a, b) => Beats(ratings[a], ratings[b]);
    }

    // A sorted table is probably not in bracket order.
    private void RefuseIfSorted(double[] ratings)
    {
        var byName =
            teams.Names.Length >= FewestSortedByName
            && teams.Names.SequenceEqual(teams.Names.Order(StringComparer.OrdinalIgnoreCase));
        var byRating =
            ratings.Length >= FewestSortedByRating
            && ratings.Distinct().Count() > 2
            && (ratings.SequenceEqual(ratings.Order()) || ratings.SequenceEqual(ratings.OrderDescending()));
        var sortedBy = byName ? "name" : "rating";
        if (byName || byRating)
            reading.Add(
                $"{sheet.Name} is sorted by {sortedBy}, so it may not be in bracket order. Add a column 'seed', or if {teams.Names[0]} does play {teams.Names[1]}, a column 'slot' that counts from 1."
            );
    }
}
