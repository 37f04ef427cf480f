using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>What the words in a header suggest. A hint chooses among readings that the data supports, or raises a question.</summary>
internal static partial class Hints
{
    private static readonly string[] Costs =
        "seconds secs sec ms duration elapsed latency par cost error err loss logloss rmse mse mae distance dist gap".Split(
            ' '
        );

    private static readonly string[] Scores =
        "score points pts fpts profit amount accuracy acc auc precision recall reward".Split(' ');

    private static readonly string[] Choices =
    [
        .. "algorithm algo solver method heuristic configuration config model classifier learner estimator".Split(' '),
        .. "framework engine tool command params pipeline optimizer planner facility depot site".Split(' '),
    ];

    private static readonly string[] Scenarios =
        "scenario instance problem benchmark dataset data task basket graph file client customer respondent".Split(' ');

    private static readonly string[] Descriptions =
    [
        .. "mean avg average median std stddev stdev sd min max total sum rank vbs oracle".Split(' '),
        .. "lat latitude lon lng longitude".Split(' '),
    ];

    private static readonly string[] Weights = "demand population weight weights wgt wt".Split(' ');

    public static string[] Words(string header) =>
        [.. Word().Matches(header).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>The sense that a measure of this name has, if the name says.</summary>
    public static Sense? SenseOf(string header)
    {
        var words = Words(header);
        if (words.Contains("neg"))
            return Sense.Maximize;

        // A PAR10 score is a cost, so a word for cost outweighs one for score.
        bool IsCost(string word) => Costs.Contains(word) || word.EndsWith("time", StringComparison.Ordinal);
        return words.Any(word => IsCost(word) || IsCost(word.TrimEnd('s'))) ? Sense.Minimize
            : words.Any(Scores.Contains) ? Sense.Maximize
            : null;
    }

    public static bool NamesMeasure(string header) =>
        SenseOf(header) is not null || Headers.Key(header) is "value" or "result";

    /// <summary>Above 0 for a column that seems to name choices, and below for scenarios. A bare 'id' counts for less.</summary>
    public static int Role(string header)
    {
        var words = Words(header);
        bool Has(string[] known) => words.Any(word => known.Contains(word) || known.Contains(word.TrimEnd('s')));
        return words is ["id"] ? 1 : (Has(Choices) ? 2 : 0) - (Has(Scenarios) ? 2 : 0);
    }

    /// <summary>Whether a name is that of a statistic, or of a fact about a scenario.</summary>
    public static bool Describes(string name) =>
        Descriptions.Contains(Headers.Key(name)) || Weights.Contains(Headers.Key(name));

    public static bool Weighs(string header) => Words(header).Any(Weights.Contains);

    /// <summary>Asks which way is better, if the user has not said and these headers are all of costs.</summary>
    public static void AskSense(Sheet sheet, int[] columns, Reading reading)
    {
        if (reading.Sense is null && columns.All(column => SenseOf(sheet.Header[column]) == Sense.Minimize))
            reading.Ask(
                $"{sheet.Name}: the values in {sheet.Quoted(columns)} look like times, costs or errors. Say which way is better.",
                new("lower is better", OptionTable.Minimize.Flag),
                new("higher is better", OptionTable.Maximize.Flag)
            );
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();
}
