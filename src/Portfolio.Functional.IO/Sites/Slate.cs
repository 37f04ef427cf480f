using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>A person in a role that multiplies the score.</summary>
/// <param name="Id">The element.</param>
/// <param name="Person">The id of the same person in an ordinary slot.</param>
/// <param name="Role">Such as CPT.</param>
/// <param name="Slots">The names of the slots that it fits.</param>
/// <param name="Multiple">What the person's score is multiplied by.</param>
/// <param name="Cost">Its salary.</param>
internal sealed record Captain(string Id, string Person, string Role, string[] Slots, double Multiple, double Cost);

/// <summary>The players who can be chosen: the rows of a table, less those who are out or have no value, and each again as a captain.</summary>
internal sealed partial class Slate
{
    private readonly Dictionary<string, Captain> _captains;
    private readonly Dictionary<string, string> _absent;
    private readonly double[]? _costs;
    private readonly HashSet<string> _out;

    private Slate(Elements people, Captain[] captains, Dictionary<string, string> absent, HashSet<string> markedOut)
    {
        (People, Captains, _absent, _out) = (people, captains, absent, markedOut);
        _captains = captains.DistinctBy(captain => captain.Id).ToDictionary(captain => captain.Id);
        _costs = people.Sheet.Find("cost") is { } cost ? people.Sheet.Numbers(cost) : null;
        Ids = [.. people.Ids, .. captains.Select(captain => captain.Id)];
    }

    public Elements People { get; }

    public Captain[] Captains { get; }

    public string[] Ids { get; }

    public Func<string, double>? Cost => _costs is null ? null : id => CaptainOf(id)?.Cost ?? _costs[People.RowOf(id)];

    /// <param name="sheet">The table.</param>
    /// <param name="id">Its column of ids.</param>
    /// <param name="known">Its site.</param>
    /// <param name="dropOut">Whether to leave out the players who are marked out.</param>
    /// <param name="options">Any projections or scenarios.</param>
    /// <param name="reading">Where faults go.</param>
    public static Slate? Read(
        Sheet sheet,
        int id,
        Recognition known,
        bool dropOut,
        ProblemOptions options,
        Reading reading
    )
    {
        var absent = new Dictionary<string, string>();
        void Drop(Func<int, bool> test, string reason, string advice)
        {
            int[] rows = [.. sheet.AllRows.Where(test)];
            var names = new Attributes(sheet).Names;
            string Name(int row) => names[row].Length > 0 ? names[row] : sheet[row, id].ToString();
            foreach (var row in rows)
                absent[sheet[row, id].ToString()] = absent[Spelling.Person(Name(row))] =
                    $"{Name(row)} {reason}. {advice}";
            if (rows.Length > 0)
                reading.Notice(
                    $"{Faults.Count(rows.Length, "player")} left out who {(rows.Length == 1 ? reason : reason.Replace("is ", "are ").Replace("has ", "have "))}: {Faults.Abridged(rows.Select(Name), 3)}. {advice}"
                );
            sheet.Keep(row => !test(row));
        }

        var doubles = known.Site is null ? [] : DoubleRows(sheet, id);
        var status = known.Site is null ? null : sheet.FindByKey("injuryindicator", "injurystatus", "status");
        bool IsOut(int row) =>
            status is { } column
            && SiteRules.Out.Contains(
                sheet[row, sheet.Use(column)].ToString().ToUpperInvariant().TrimEnd("0123456789-".ToCharArray())
            );
        if (dropOut)
            Drop(IsOut, "is marked out", "--include-out keeps them.");
        if (
            known.Site is not null
            && options is { Projections: null, Scenarios: null }
            && Values.MeanColumn(sheet, options, reading) is { } mean
        )
            Drop(row => sheet[row, mean].IsEmpty, $"has no {sheet.Header[mean]}", "--projections can give one.");
        if (sheet.Rows == 0)
            reading.Add($"{sheet.Name}: no player is left to choose.");
        if (sheet.Rows == 0 || Elements.Of(sheet, id, "player", options, reading) is not { } people)
            return null;
        return new(
            people,
            known.Site is null ? [] : [.. CaptainsOf(people, doubles)],
            absent,
            [.. sheet.AllRows.Where(IsOut).Select(row => people.Ids[row])]
        );
    }

    public Captain? CaptainOf(string id) => _captains.GetValueOrDefault(id);

    public string Person(string id) => CaptainOf(id)?.Person ?? id;

    public int Row(string id) => People.RowOf(Person(id));

    public bool IsOut(string id) => _out.Contains(Person(id));

    public string Name(string id) => People.Attributes.Names[Row(id)] is { Length: > 0 } name ? name : Person(id);

    public string Label(string id) => CaptainOf(id) is { } captain ? $"{Name(id)}@{captain.Role}" : Name(id);

    /// <summary>The positions and slots that a row lists, as they are written. A captain's role is not among an ordinary player's.</summary>
    public string[] Positions(string id) =>
        CaptainOf(id)?.Slots
        ?? Array.FindAll(People.Attributes.Positions[Row(id)], slot => !Multiplied().IsMatch(slot));

    /// <summary>A name stands for the person in every role, and NAME@CPT or NAME@FLEX for one.</summary>
    public Naming? Find(string typed)
    {
        var (name, role) =
            Captains.Length > 0 && typed.LastIndexOf('@') is > 0 and var at
                ? (typed[..at], typed[(at + 1)..].ToUpperInvariant())
                : (typed, null);
        string[] exact = [.. Ids.Where(id => Name(id) == name || (role is not null && Person(id) == name))];
        var found = Array.FindAll(
            exact.Length > 0 ? exact : [.. Ids.Where(id => Spelling.Person(Name(id)) == Spelling.Person(name))],
            id =>
                role is null
                || (
                    role is "FLEX" or "UTIL" or "ANYFLEX"
                        ? CaptainOf(id) is null
                        : CaptainOf(id) is { } captain
                            && (captain.Role == role || (role is "CPT" or "MVP" && captain.Role is "CPT" or "MVP"))
                )
        );
        if (found.Select(Person).Distinct().ToArray() is { Length: > 1 } people)
            return new([], $"several have that name. Use one of the ids {string.Join(", ", people)}.");
        if (found.Length > 0)
            return new(found);
        return (_absent.GetValueOrDefault(name) ?? _absent.GetValueOrDefault(Spelling.Person(name))) is { } reason
                ? new([], reason, true)
            : People.LeftOut.Contains(name)
            || People
                .Sheet.LeftOut(cells => People.Sheet.Find("name") is { } column ? cells[column] : "")
                .Contains(name)
                ? new([], "that row was left out.", true)
            : null;
    }

    // DraftKings gives a captain a row of its own. Those rows are taken out, and each is known by its person's name, team and position.
    private static Dictionary<string, (string Id, double Cost)> DoubleRows(Sheet sheet, int id)
    {
        var attributes = new Attributes(sheet);
        var (slots, keys) = (attributes.Listed("rosterposition"), PersonKeys(attributes));
        var doubles = new Dictionary<string, (string, double)>();
        foreach (var row in sheet.AllRows.Where(row => slots[row] is ["CPT"]))
            doubles[keys[row]] = (
                sheet[row, id].ToString(),
                sheet.Find("cost") is { } cost ? sheet.Number(row, cost) : 0
            );
        if (doubles.Count > 0)
            sheet.Keep(row => slots[row] is not ["CPT"]);
        return doubles;
    }

    private static string[] PersonKeys(Attributes attributes) =>
        [
            .. attributes
                .Listed("position")
                .Select(
                    (own, row) =>
                        $"{attributes.Names[row]}\n{attributes.Teams[row]}\n{(own is ["CPT"] ? "" : string.Join('/', own))}"
                ),
        ];

    private static IEnumerable<Captain> CaptainsOf(
        Elements people,
        Dictionary<string, (string Id, double Cost)> doubles
    )
    {
        var (sheet, keys, slots) = (
            people.Sheet,
            PersonKeys(people.Attributes),
            people.Attributes.Listed("rosterposition")
        );
        var dearer = sheet.FindByKey("mvp15xsalary");
        foreach (var (row, id) in people.Ids.Index())
        {
            if (
                doubles.TryGetValue(keys[row], out var own)
                || doubles.TryGetValue(keys[row][..(keys[row].LastIndexOf('\n') + 1)], out own)
            )
                yield return new(own.Id, id, "CPT", ["CPT"], SiteRules.CaptainMultiple, own.Cost);
            var roles = slots[row].Select(slot => Multiplied().Match(slot)).Where(match => match.Success).ToArray();
            foreach (var match in roles.Length == 0 && dearer is not null ? [Multiplied().Match("MVP")] : roles)
            {
                var role = match.Groups["role"].Value.ToUpperInvariant();
                var multiple = match.Groups["times"].Success
                    ? double.Parse(match.Groups["times"].ValueSpan, CultureInfo.InvariantCulture)
                    : SiteRules.CaptainMultiple;
                yield return new(
                    $"{id}@{role}",
                    id,
                    role,
                    [match.Value, role],
                    multiple,
                    ((role == "MVP" ? dearer : null) ?? sheet.Find("cost")) is { } cost ? sheet.Number(row, cost) : 0
                );
            }
        }
    }

    // FanDuel writes a role like "MVP - 1.5X Points".
    [GeneratedRegex(@"^(?:(?<role>MVP)$|(?<role>[A-Za-z]+) - (?<times>[0-9]+(?:\.[0-9]+)?)[xX])(?: .*)?")]
    private static partial Regex Multiplied();
}
