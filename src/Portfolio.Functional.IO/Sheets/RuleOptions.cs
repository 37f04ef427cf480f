using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>Turns the options that are rules on a solution into the library's, each named as the user wrote it.</summary>
/// <param name="attributes">The rows that the rules speak of.</param>
/// <param name="rowOf">Each element's row.</param>
/// <param name="cost">Each element's cost, if there are costs.</param>
/// <param name="reading">Where faults go.</param>
internal sealed class RuleOptions(
    Attributes attributes,
    Func<string, int> rowOf,
    Func<string, double>? cost,
    Reading reading
)
{
    /// <summary>Each option, an example of its value, and what it means.</summary>
    public static (string Flag, string Example, string Meaning)[] All { get; } =
    [
        ("--max-per", "team=4", "At most so many elements share a value of the column."),
        ("--min-distinct", "game=2", "At least so many different values of the column."),
        ("--at-least", "2:team=A|B", "At least so many elements match."),
        ("--at-most", "2:team=A|B", "At most so many elements match."),
        ("--min-cost", "49000", "Spend at least this."),
        ("--stack", "QB:WR/TE:2", "Each chosen QB comes with at least 2 WRs or TEs of his team."),
        ("--bring-back", "QB:RB/WR/TE:1", "The same, from the team that he plays."),
        ("--avoid", "DST:QB/RB", "No chosen DST plays against a chosen QB or RB."),
    ];

    public static string[] Flags { get; } = Array.ConvertAll(All, rule => rule.Flag);

    public static Rule<string>[] Read(
        Elements elements,
        ProblemOptions options,
        Reading reading,
        Func<string, double>? cost = null,
        Func<string, string>? person = null
    )
    {
        if (
            options.Rules.Any(rule => rule.Flag == "--min-cost")
            && cost is null
            && elements.Sheet.Require("cost") is not null
        )
            cost = elements.Number("cost");
        var rules = new RuleOptions(elements.Attributes, id => elements.RowOf(person?.Invoke(id) ?? id), cost, reading);
        return
        [
            .. options
                .Rules.Select(rule => rules.Parse(rule.Flag, rule.Value)?.Named($"{rule.Flag} {rule.Value}"))
                .OfType<Rule<string>>(),
        ];
    }

    private Rule<string>? Parse(string flag, string value)
    {
        var option = $"{flag} {value}";
        static string[] Parts(string text, char separator, int most) =>
            text.Split(separator, most, StringSplitOptions.TrimEntries);
        static int? Count(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;
        switch (flag)
        {
            case "--max-per"
            or "--min-distinct" when Parts(value, '=', 2) is [var column, var number] && Count(number) is { } count:
                return attributes.Values(column, option) is not { } values ? null
                    : flag == "--max-per" ? Rule.MaxPer<string, string>(count, id => Group(values, id))
                    : Rule.MinDistinct<string, string>(count, id => Group(values, id));
            case "--at-least"
            or "--at-most"
                when Parts(value, ':', 2) is [var number, var test]
                    && Count(number) is { } count
                    && Parts(test, '=', 2) is [var column, var wanted]:
                return Matching(column, Parts(wanted, '|', int.MaxValue), option) is not { } matches ? null
                    : flag == "--at-least" ? Rule.AtLeast(count, matches)
                    : Rule.AtMost(count, matches);
            case "--min-cost" when NumberText.Read(value).ByPoint is >= 0 and var least:
                return cost is null ? null : Rule.MinCost(least, cost);
            case "--stack"
            or "--bring-back"
                when Parts(value, ':', 3) is [var trigger, var companions, .. var rest]
                    && Count(rest.FirstOrDefault("1")) is { } count:
                return Related(trigger, companions, flag == "--stack", option) is var (isTrigger, isCompanion)
                    ? Rule.Implies(isTrigger, count, isCompanion)
                    : null;
            case "--avoid" when Parts(value, ':', 3) is [var trigger, var others]:
                return Related(trigger, others, false, option) is var (isAvoiding, isAvoided)
                    ? Rule.Excludes(isAvoiding, isAvoided)
                    : null;
            default:
                reading.Add($"{option}: write it like {flag} {Array.Find(All, rule => rule.Flag == flag).Example}.");
                return null;
        }
    }

    // An element with several positions counts for its first.
    private string? Group(string[][] values, string id) => values[rowOf(id)].FirstOrDefault()?.ToUpperInvariant();

    private Func<string, bool>? Matching(string column, string[] wanted, string option)
    {
        if (attributes.Values(column, option) is not { } values)
            return null;
        var matches = reading.Matching(wanted, values.SelectMany(own => own), $"{option}: no {column} is");
        var byRow = Array.ConvertAll(values, own => own.Any(matches));
        return id => byRow[rowOf(id)];
    }

    private (Func<string, bool>, Func<string, string, bool>)? Related(
        string trigger,
        string others,
        bool sameTeam,
        string option
    )
    {
        var (isTrigger, isOther) = (
            Matching("position", Attributes.Split(trigger), option),
            Matching("position", Attributes.Split(others), option)
        );
        if (
            attributes.Values("team", option) is not { } teams
            || attributes.Values(sameTeam ? "team" : "opponent", option) is not { } wanted
            || isTrigger is null
            || isOther is null
        )
            return null;
        return (isTrigger, (first, second) =>
            rowOf(first) != rowOf(second)
            && isOther(second)
            && wanted[rowOf(first)] is [var team]
            && teams[rowOf(second)] is [var own]
            && team.Equals(own, StringComparison.OrdinalIgnoreCase)
        );
    }
}
