namespace Portfolio.Functional.IO;

/// <summary>One outcome of one match, and its probability.</summary>
internal sealed record PoolOutcome(string Match, int Row, int Column, double Chance);

/// <summary>A table with a row for each match and a column for each outcome, among whatever else a bookmaker lists.</summary>
internal sealed class PoolSheet(Table table, bool odds, Reading reading)
{
    // How far from 1 the probabilities of guessed columns may sum.
    private const double SumTolerance = 0.05;

    // The least sum of the probabilities that odds imply. Guessed columns must look like one bookmaker's. Once the columns are
    // settled less will do, since the best prices of several bookmakers can sum to under 1.
    private const double LeastGuessedTotal = 0.99;
    private const double LeastTotal = 0.9;

    private static readonly string[][] UsualHeaders =
    [
        ["1", "x", "2"],
        ["home", "draw", "away"],
        ["h", "d", "a"],
        ["homewin", "draw", "awaywin"],
    ];

    private bool _american;

    public Sheet Sheet { get; } = new(table, reading, ["match", "home", "away"]);

    /// <summary>The column where a fault in a match's name is shown.</summary>
    public int MatchColumn { get; private set; }

    /// <param name="chosen">The outcomes' headers, if the user has said.</param>
    public PoolOutcome[]? Read(string? chosen)
    {
        if (Sheet.Rows == 0 || Matches() is not { } matches)
            return null;
        var columns = chosen is null
            ? GuessOutcomeColumns()
            :
            [
                .. chosen
                    .Split(',', StringSplitOptions.TrimEntries)
                    .Select(name => Sheet.Named(name, OptionTable.Outcomes.Flag))
                    .OfType<int>(),
            ];
        if (reading.IsClean && columns.Distinct().Count() < Math.Max(2, columns.Length))
            Sheet.HeaderFault(MatchColumn, "a pool needs at least two columns of outcomes after this one.");
        if (!reading.IsClean)
            return null;
        _american = odds && columns.Any(column => Sheet.AllRows.Any(row => Odds.IsSigned(Sheet[row, column])));
        Sheet.Contents =
            $"{Faults.Count(Sheet.Rows, "match")} with outcomes {Faults.Abridged(columns.Select(column => Sheet.Header[column]))}{(_american ? ", in American odds" : "")}";
        PoolOutcome[] outcomes = [.. Sheet.AllRows.SelectMany(row => Outcomes(matches[row], row, columns))];
        return reading.IsClean ? outcomes : null;
    }

    private string[]? Matches()
    {
        var home = Sheet.Find("home");
        var away = Sheet.Find("away");
        var match = Sheet.Find("match");

        // Columns called home and away may hold teams, or the chances of those outcomes.
        var hasTeams = home is not null && away is not null && !Sheet.HasNumber(home.Value) && !IsPrice(home.Value);
        if (match is null && hasTeams)
        {
            MatchColumn = away!.Value;
            var names = Enumerable.Zip(Sheet.Texts(home!.Value), Sheet.Texts(MatchColumn), (first, second) =>
                $"{first} v {second}"
            );
            return Repeats.Numbered(names, " #");
        }
        if (Sheet.Require("match") is not { } column)
            return null;
        MatchColumn = column;
        return Sheet.Texts(column);
    }

    // Every column of numbers after the match's, unless some of them make a whole book without the others.
    private int[] GuessOutcomeColumns()
    {
        int[] all =
        [
            .. Sheet.Columns.Where(column =>
                column > MatchColumn && Sheet.Header[column].Length > 0 && (Sheet.HasNumber(column) || IsPrice(column))
            ),
        ];
        _american = odds && all.Any(column => Sheet.AllRows.Any(row => Odds.IsSigned(Sheet[row, column])));
        if (all.Length <= 2 || (!odds && IsBook(all)))
            return all;
        string Key(int column) => Headers.Key(Sheet.Header[column]);
        int[] Having(IEnumerable<string> keys) =>
            [.. keys.Select(key => Array.Find(all, column => Key(column) == key)).Where(column => column > 0)];
        int[] unlabelled = Array.FindAll(all, column => !Headers.IsLabel(Sheet.Header[column]));
        IEnumerable<int[]> books =
        [
            .. UsualHeaders.Select(Having).Where(book => book.Length == 3),
            .. all.Where(column => Key(column).EndsWith('h'))
                .Select(column => Having("hda".Select(last => Key(column)[..^1] + last)))
                .Where(book => book.Length == 3),
            Array.FindAll(unlabelled, column => !Sheet.IsAll(column, cell => cell.All(char.IsAsciiDigit))),
            unlabelled,
        ];
        var chosen = books.FirstOrDefault(IsBook) ?? unlabelled;
        if (chosen.Length < all.Length)
            reading.Notice(
                $"{Sheet.Name}: the outcomes are taken to be {Faults.Abridged(chosen.Select(column => Sheet.Header[column]))}. Name others with --outcomes A,B,C."
            );
        return chosen;
    }

    private bool IsPrice(int column) =>
        odds
        && !Headers.IsLabel(Sheet.Header[column])
        && Sheet.AllRows.Any(row => Odds.Fractional(Sheet[row, column].ToString()) is not null);

    // Whether, in every match, these columns hold probabilities that sum to 1 or odds with a bookmaker's margin.
    private bool IsBook(int[] columns) =>
        columns.Length >= 2
        && Sheet.AllRows.All(row =>
        {
            var total = columns
                .Where(column => !Sheet[row, column].IsEmpty)
                .Sum(column => TentativeChance(row, column));
            return odds
                ? total >= LeastGuessedTotal && total <= MostMargin(columns.Length)
                : Math.Abs(total - 1) <= SumTolerance;
        });

    // A cell's probability, read without noting any fault, since its column may turn out not to be an outcome.
    private double TentativeChance(int row, int column)
    {
        var text = Sheet[row, column];
        var number = NumberText.Read(text, Sheet.Header[column].Contains('%'));
        var hasDecimalComma = double.IsNaN(number.ByPoint) || (number.IsAmbiguous && text.Contains(','));
        var value = hasDecimalComma ? number.ByComma : number.ByPoint;
        if (!odds)
            return value;
        var price = Odds.Fractional(text.ToString()) ?? (_american ? Odds.FromAmerican(value) : value);
        return 1 / price;
    }

    // Bookmakers take a few percent on a match, and far more on a race.
    private static double MostMargin(int outcomes) => Math.Min(1.6, 1.15 + 0.05 * outcomes);

    // An empty cell is an outcome that the match does not have; the row's sum shows if one was left out by mistake.
    private PoolOutcome[] Outcomes(string match, int row, int[] columns)
    {
        PoolOutcome[] given =
        [
            .. columns
                .Where(column => !Sheet[row, column].IsEmpty)
                .Select(column => new PoolOutcome(match, row, column, Cell(row, column))),
        ];
        var implied = given.Sum(outcome => 1 / outcome.Chance);
        if (given.Length == 0)
            Sheet.Fault(row, columns[0], "the match has no outcomes.");
        else if (odds && double.IsFinite(implied) && (implied < LeastTotal || implied > MostMargin(given.Length)))
            Sheet.Fault(
                row,
                columns[0],
                $"these odds imply probabilities that sum to {NumberText.Write(Math.Round(implied, 2))}, far from 1. If some columns are not outcomes, name those that are with --outcomes A,B,C."
            );
        else if (given.Length < columns.Length && Sheet.Grid.HidesErrors)
            reading.Notice(
                $"{Sheet.Name}: a blank is taken as an outcome that the match does not have. In this format an error cell is blank too; .xlsx shows them."
            );
        return odds
            ? Array.ConvertAll(given, outcome => outcome with { Chance = 1 / outcome.Chance / implied })
            : given;
    }

    private double Cell(int row, int column)
    {
        var text = Sheet[row, Sheet.Use(column)].ToString();
        if (odds && Odds.Fractional(text) is { } fractional)
            return fractional;
        var number = Sheet.Number(row, column);
        if (NumberText.Read(text).IsNumber && WhyOutOfRange(number) is { } reason)
        {
            Sheet.Fault(row, column, $"{Faults.Quote(text)} {reason}");
            return 0;
        }
        if (number == 0)
            return 0;
        return _american ? Odds.FromAmerican(number) : number;
    }

    private string? WhyOutOfRange(double number)
    {
        if (_american)
            return Math.Abs(number) < Odds.AmericanStake ? "is not American odds, as others in this table are." : null;
        if (odds)
            return number < 1
                ? "is not decimal odds, which are at least 1. If these are probabilities, leave out --odds."
                : null;
        return number > 1
            ? "is not a probability. If these are decimal odds, add --odds; if percentages, write them with %."
            : null;
    }
}
