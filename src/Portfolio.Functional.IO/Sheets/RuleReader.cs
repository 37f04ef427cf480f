using System.Diagnostics;
using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>Turns the options that are rules on a solution into the library's, each named as the user wrote it.</summary>
/// <param name="attributes">The rows that the rules speak of.</param>
/// <param name="rowOf">Each element's row.</param>
/// <param name="cost">Each element's cost, if there are costs.</param>
/// <param name="reading">Where faults go.</param>
internal sealed class RuleReader(
    Attributes attributes,
    Func<string, int> rowOf,
    Func<string, double>? cost,
    Reading reading
)
{
    /// <param name="elements">The rows that the rules speak of.</param>
    /// <param name="options">The rules.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="cost">Each element's cost, if it is not simply the column of costs.</param>
    /// <param name="person">The id of the row that an element belongs to, if that is not its own.</param>
    public static Rule<string>[] Read(
        Elements elements,
        ProblemOptions options,
        Reading reading,
        Func<string, double>? cost = null,
        Func<string, string>? person = null
    )
    {
        if (OptionTable.MinCost.IsGiven(options) && cost is null && elements.Sheet.Require("cost") is not null)
            cost = elements.Number("cost");
        var reader = new RuleReader(elements.Attributes, id => elements.RowOf(person?.Invoke(id) ?? id), cost, reading);
        return [.. options.Rules.Select(rule => reader.Parse(rule)?.Named(rule.ToString())).OfType<Rule<string>>()];
    }

    // Each of these gives null after a fault.
    private Rule<string>? Parse(RuleSetting rule)
    {
        var option = rule.Option;
        if (option == OptionTable.MaxPer || option == OptionTable.MinDistinct)
            return OnGroups(rule);
        if (option == OptionTable.AtLeast || option == OptionTable.AtMost)
            return OnMatches(rule);
        if (option == OptionTable.MinCost)
            return OnCost(rule);
        if (option == OptionTable.Stack || option == OptionTable.BringBack)
            return OnCompanions(rule);
        if (option == OptionTable.Avoid)
            return OnOpponents(rule);
        throw new UnreachableException($"{rule.Flag} has no reader.");
    }

    // COLUMN=COUNT
    private Rule<string>? OnGroups(RuleSetting rule)
    {
        if (Split(rule.Value, '=', 2) is not [var column, var number] || Count(number) is not { } count)
            return Malformed(rule);
        if (attributes.Values(column, rule.ToString()) is not { } values)
            return null;
        return rule.Option == OptionTable.MaxPer
            ? Rule.MaxPer<string, string>(count, id => Group(values, id))
            : Rule.MinDistinct<string, string>(count, id => Group(values, id));
    }

    // COUNT:COLUMN=A|B
    private Rule<string>? OnMatches(RuleSetting rule)
    {
        if (
            Split(rule.Value, ':', 2) is not [var number, var test]
            || Count(number) is not { } count
            || Split(test, '=', 2) is not [var column, var wanted]
        )
            return Malformed(rule);
        if (Matching(column, Split(wanted, '|'), rule.ToString()) is not { } matches)
            return null;
        return rule.Option == OptionTable.AtLeast ? Rule.AtLeast(count, matches) : Rule.AtMost(count, matches);
    }

    private Rule<string>? OnCost(RuleSetting rule)
    {
        var least = NumberText.Read(rule.Value).ByPoint;
        if (double.IsNaN(least) || least < 0)
            return Malformed(rule);
        return cost is null ? null : Rule.MinCost(least, cost);
    }

    // POSITIONS:POSITIONS:COUNT, where the count is 1 if it is left out.
    private Rule<string>? OnCompanions(RuleSetting rule)
    {
        if (
            Split(rule.Value, ':', 3) is not [var trigger, var companions, .. var rest]
            || Count(rest.FirstOrDefault("1")) is not { } count
        )
            return Malformed(rule);
        var related = Related(trigger, companions, sameTeam: rule.Option == OptionTable.Stack, rule.ToString());
        return related is { } pair ? Rule.Implies(pair.IsTrigger, count, pair.IsRelated) : null;
    }

    // POSITIONS:POSITIONS
    private Rule<string>? OnOpponents(RuleSetting rule)
    {
        if (Split(rule.Value, ':', 3) is not [var trigger, var avoided])
            return Malformed(rule);
        var related = Related(trigger, avoided, sameTeam: false, rule.ToString());
        return related is { } pair ? Rule.Excludes(pair.IsTrigger, pair.IsRelated) : null;
    }

    private Rule<string>? Malformed(RuleSetting rule)
    {
        reading.Add($"{rule}: write it like {rule.Flag} {rule.Option?.ValueName}.");
        return null;
    }

    private static string[] Split(string text, char separator, int mostParts = int.MaxValue) =>
        text.Split(separator, mostParts, StringSplitOptions.TrimEntries);

    private static int? Count(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;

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

    // Which elements set a rule off, and which others are in the given positions on their team or on the team that they play.
    private (Func<string, bool> IsTrigger, Func<string, string, bool> IsRelated)? Related(
        string trigger,
        string others,
        bool sameTeam,
        string option
    )
    {
        var isTrigger = Matching("position", Attributes.Split(trigger), option);
        var isOther = Matching("position", Attributes.Split(others), option);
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
