using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>What <see cref="ProblemOptions.Features"/> and <see cref="ProblemOptions.For"/> say, ready for <see cref="Policy"/>.</summary>
public sealed class TableFeatures
{
    private TableFeatures(FeatureTable past, FeatureTable? tasks, string[] labels, double[] seconds) =>
        (Past, New, NewLabels, NewSeconds) = (past, tasks, labels.AsReadOnly(), seconds);

    /// <summary>A row for each of the problem's scenarios, in their order.</summary>
    public FeatureTable Past { get; }

    /// <summary>The new tasks, if any were given.</summary>
    public FeatureTable? New { get; }

    /// <summary>Their labels.</summary>
    public IReadOnlyList<string> NewLabels { get; }

    internal double[] NewSeconds { get; }

    /// <summary>A key for each scenario, if a column of the features groups them. One with no features is a group of its own.</summary>
    internal (string Name, bool IsAlone)[]? Groups { get; private init; }

    /// <summary>Joins the features to the scenarios that have been read, by their labels. It gives null after a fault.</summary>
    internal static TableFeatures? Read(Table table, ProblemOptions options, Reading reading)
    {
        if (reading.Scenarios is not { } scenarios)
        {
            reading.Add(
                $"{OptionTable.Features.Flag} needs a table of scenarios: give one with {OptionTable.Scenarios.Flag}."
            );
            return null;
        }
        var sheet = new Sheet(table, reading, ["instance"]);
        if (!reading.IsClean)
            return null;
        var wanted = scenarios.Labels.ToHashSet();
        var label = LabelColumns(sheet)
            .MaxBy(column => sheet.AllRows.Count(row => wanted.Contains(sheet[row, column].ToString())));
        var past = new FeatureSheet(sheet, label, options, reading);
        if (reading.GroupsByFeature is { } absent && sheet.Called(absent) is null)
            reading.Add(
                $"{OptionTable.FoldBy.Flag}: neither {scenarios.File} nor {sheet.Name} has a column {Faults.Quote(absent)}.{Faults.Suggestion(absent, reading.SeenHeaders)}"
            );
        var named = reading.IsClean && reading.GroupsByFeature is { } typed ? past.Groups(typed) : null;
        var columns = past.Columns();
        var known = reading.IsClean ? past.Read(columns, sheet.Name) : [];
        if (!reading.IsClean)
            return null;

        var places = past.Labels.Index().ToDictionary(task => task.Item, task => task.Index);
        Compare(scenarios, past.Labels, sheet.Name, reading);
        var blank = (new FeatureValue[columns.Length], 0.0);
        var joined = Table(
            [.. scenarios.Labels.Select(own => places.TryGetValue(own, out var place) ? known[place] : blank)],
            reading
        );
        var groups = named is null
            ? null
            : Array.ConvertAll(scenarios.Labels, own =>
                places.TryGetValue(own, out var place) ? (named[place], false) : (own, true)
            );
        if (groups is not null)
            sheet.Contents += $"; {Faults.Count(groups.Distinct().Count(), "group")} by {reading.GroupsByFeature}";
        if (joined is null || options.For is null)
            return joined is null ? null : new(joined, null, [], []) { Groups = groups };

        var newSheet = new Sheet(options.For, reading, ["instance"], sheet.Header.ToHashSet().Contains);
        if (!reading.IsClean)
            return null;
        var newLabel = newSheet
            .Columns.Where(column => newSheet.Header[column] == past.LabelHeader)
            .Concat(
                LabelColumns(newSheet)
                    .Where(column => !Array.Exists(columns, feature => feature.Header == newSheet.Header[column]))
            )
            .Cast<int?>()
            .FirstOrDefault();
        if (newLabel is null)
            newSheet.HeaderFault(0, $"there is no column of labels, such as {Faults.Quote(past.LabelHeader)}.");
        var fresh = reading.IsClean ? new FeatureSheet(newSheet, newLabel!.Value, options, reading) : null;
        var tasks = reading.IsClean ? fresh!.Read(columns, sheet.Name) : [];
        return reading.IsClean && Table(tasks, reading) is { } asked
            ? new(joined, asked, fresh!.Labels, Array.ConvertAll(tasks, task => task.Seconds)) { Groups = groups }
            : null;
    }

    // The first column, and any that is called the scenario's. A first one with no header may only number the rows.
    private static IEnumerable<int> LabelColumns(Sheet sheet) =>
        sheet
            .Columns.Where((column, i) => i == 0 || sheet.IsCalled(column, "instance"))
            .OrderBy(column => sheet.Header[column].Length == 0)
            .DefaultIfEmpty();

    private static FeatureTable? Table((FeatureValue[] Values, double Seconds)[] tasks, Reading reading) =>
        reading.IsClean
            ? reading.Take(
                FeatureTable
                    .Create(tasks.Select(task => task.Values))
                    .Bind(table => table.WithSeconds(tasks.Select(task => task.Seconds)))
            )
            : null;

    private static void Compare(ScenarioLabels scenarios, string[] labels, string name, Reading reading)
    {
        string[] bare = [.. scenarios.Labels.Except(labels)],
            idle = [.. labels.Except(scenarios.Labels)];
        static string Some(string[] all, string noun) =>
            $"{Faults.Count(all.Length, noun)}, such as {Faults.Quote(all[0])}";

        // Numbers that are one out would join every row to its neighbour's features.
        if (scenarios.AreNumbered && bare.Length + idle.Length > 0)
            reading.Add(
                $"{scenarios.File} has no column of labels, so the labels of {name} must be its rows' numbers, from 1 to {scenarios.Labels.Length}. Or give it a column 'scenario'."
            );
        else if (idle.Length == labels.Length)
            reading.Add(
                $"No label of {name}, such as {Faults.Quote(labels[0])}, is a scenario of {scenarios.File}, such as {Faults.Quote(bare[0])}."
            );
        else if (
            idle.ToLookup(own => Spelling.Fold(own)) is var alike
            && Array.Find(bare, own => alike.Contains(Spelling.Fold(own))) is { } slip
        )
            reading.Doubt(
                $"{scenarios.File} has the scenario {Faults.Quote(slip)}, and {name} has {Faults.Quote(alike[Spelling.Fold(slip)].First())}. If they are the same, spell them alike.",
                "they differ"
            );
        else if (bare.Length > 0)
            reading.Doubt(
                $"{name} has no row for {Some(bare, "scenario")}.{Faults.Suggestion(bare[0], idle)} Correct any label that is misspelt, or add the rows.",
                "nothing is known of such a scenario"
            );
        if (!reading.IsClean)
            return;
        if (bare.Length > 0)
            reading.Notice($"{name} has no row for {Some(bare, "scenario")}. Their features are taken as blank.");
        if (idle.Length > 0)
            reading.Notice(
                $"{name}: {scenarios.File} has nothing for {Some(idle, "task")}. Their features are left out."
            );
    }
}
