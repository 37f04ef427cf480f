using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>
/// The players who can be chosen: the rows of a table, less those who are out or have no value, and each again as a
/// captain.
/// </summary>
internal sealed partial class Slate
{
    private readonly Dictionary<string, Captain> _captains;
    private readonly Dictionary<string, string> _whyLeftOut;
    private readonly double[]? _costs;
    private readonly HashSet<string> _markedOut;

    private Slate(Elements people, Captain[] captains, Dictionary<string, string> whyLeftOut, HashSet<string> markedOut)
    {
        People = people;
        Captains = captains;
        _whyLeftOut = whyLeftOut;
        _markedOut = markedOut;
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
    /// <param name="held">The players who are locked into entries, and so are never left out.</param>
    /// <param name="options">Any projections or scenarios.</param>
    /// <param name="reading">Where faults go.</param>
    public static Slate? Read(
        Sheet sheet,
        int id,
        Recognition known,
        bool dropOut,
        HashSet<string> held,
        ProblemOptions options,
        Reading reading
    )
    {
        var whyLeftOut = new Dictionary<string, string>();
        void Drop(Func<int, bool> isUnwanted, string reason, string advice)
        {
            bool Goes(int row) => isUnwanted(row) && !held.Contains(sheet[row, id].ToString());
            int[] rows = [.. sheet.AllRows.Where(Goes)];
            var names = new Attributes(sheet).Names;
            string Name(int row) => names[row].Length > 0 ? names[row] : sheet[row, id].ToString();
            foreach (var row in rows)
            {
                var explanation = $"{Name(row)} {reason}. {advice}";
                whyLeftOut[sheet[row, id].ToString()] = explanation;
                whyLeftOut[Spelling.Person(Name(row))] = explanation;
            }
            var ofAll = rows.Length == 1 ? reason : reason.Replace("is ", "are ").Replace("has ", "have ");
            if (rows.Length > 0)
                reading.Notice(
                    $"{Faults.Count(rows.Length, "player")} left out who {ofAll}: {Faults.Abridged(rows.Select(Name), 3)}. {advice}"
                );
            sheet.Keep(row => !Goes(row));
        }

        var captainRows = known.Site is null ? [] : TakeCaptainRows(sheet, id);

        // A locked captain's person must stay too.
        var keys = captainRows.Count == 0 ? [] : PersonKeys(new(sheet));
        foreach (var (row, key) in keys.Index())
            if (CaptainRow(captainRows, key) is { } captain && held.Contains(captain.Id))
                held.Add(sheet[row, id].ToString());
        var absences = new Absences(sheet, known, (options.Site ?? SiteFile.BuiltIn).Statuses);
        var ways = absences.Kinds().ToArray();

        // A player with a result was in someone's line-up, which must still be read.
        var withResults = (options.Results?.Grids ?? [])
            .SelectMany(grid => Enumerable.Range(0, grid.Rows).SelectMany(grid.Row))
            .ToHashSet();
        bool HasResult(int row) =>
            withResults.Contains(sheet[row, id].ToString())
            || (sheet.Find("name") is { } name && withResults.Contains(sheet[row, name].ToString()));
        foreach (var (isOut, reason) in dropOut ? ways : [])
            Drop(row => isOut(row) && !HasResult(row), reason, "--include-out keeps them.");
        if (absences.UnknownStatuses() is { } unknown)
            reading.Notice(unknown);
        if (
            known.Site is not null
            && options is { AllProjections: [], Scenarios: null }
            && Values.MeanColumn(sheet, options, reading) is { } mean
        )
            Drop(row => sheet[row, mean].IsEmpty, $"has no {sheet.Header[mean]}", "--projections can give one.");
        if (sheet.Rows == 0)
            reading.Add($"{sheet.Name}: no player is left to choose.");
        if (sheet.Rows == 0 || Elements.Of(sheet, id, "player", options, reading, held) is not { } people)
            return null;
        return new(
            people,
            known.Site is null ? [] : [.. CaptainsOf(people, captainRows, known.SingleGame)],
            whyLeftOut,
            [.. sheet.AllRows.Where(row => ways.Any(way => way.Test(row))).Select(row => people.Ids[row])]
        );
    }

    public Captain? CaptainOf(string id) => _captains.GetValueOrDefault(id);

    public string Person(string id) => CaptainOf(id)?.Person ?? id;

    public int Row(string id) => People.RowOf(Person(id));

    public bool IsOut(string id) => _markedOut.Contains(Person(id));

    public string Name(string id) => People.Attributes.Names[Row(id)] is { Length: > 0 } name ? name : Person(id);

    public string Label(string id) => CaptainOf(id) is { } captain ? $"{Name(id)}@{captain.Role}" : Name(id);

    /// <summary>
    /// The positions and slots that a row lists, as they are written. A captain's role is not among an ordinary player's.
    /// </summary>
    public string[] Positions(string id) =>
        CaptainOf(id)?.Slots
        ?? Array.FindAll(People.Attributes.Positions[Row(id)], slot => !Multiplied().IsMatch(slot));

    /// <summary>A name stands for the person in every role, and NAME@CPT or NAME@FLEX for one.</summary>
    public Naming? Find(string typed)
    {
        var at = Captains.Length > 0 ? typed.LastIndexOf('@') : -1;
        var name = at > 0 ? typed[..at] : typed;
        var role = at > 0 ? typed[(at + 1)..].ToUpperInvariant() : null;
        var found = Array.FindAll(Ids, id => Name(id) == name || (role is not null && Person(id) == name));
        if (found.Length == 0)
            found = Array.FindAll(Ids, id => Spelling.Person(Name(id)) == Spelling.Person(name));
        if (role is not null)
            found = Array.FindAll(found, id => HasRole(id, role));

        string[] people = [.. found.Select(Person).Distinct()];
        if (people.Length > 1)
            return new([], $"several have that name. Use one of the ids {string.Join(", ", people)}.");
        if (found.Length > 0)
            return new(found);
        var reason = _whyLeftOut.GetValueOrDefault(name) ?? _whyLeftOut.GetValueOrDefault(Spelling.Person(name));
        if (reason is not null)
            return new([], reason, IsLeftOut: true);
        if (People.LeftOut.Contains(name) || People.Sheet.LeftOutNames().Contains(name))
            return new([], "that row was left out.", IsLeftOut: true);
        return null;
    }

    // Either site's word for a role will do.
    private bool HasRole(string id, string role)
    {
        var captain = CaptainOf(id);
        if (role is "FLEX" or "UTIL" or "ANYFLEX")
            return captain is null;
        if (role is "CPT" or "MVP")
            return captain?.Role is "CPT" or "MVP";
        return captain?.Role == role;
    }

    // DraftKings gives a captain a row of its own. Those rows are taken out, and each is known by its person's name, team and position.
    private static Dictionary<PersonKey, (string Id, double Cost)> TakeCaptainRows(Sheet sheet, int id)
    {
        var attributes = new Attributes(sheet);
        var slots = attributes.Listed("rosterposition");
        var keys = PersonKeys(attributes);
        var captainRows = new Dictionary<PersonKey, (string, double)>();
        foreach (var row in sheet.AllRows.Where(row => slots[row] is ["CPT"]))
            captainRows[keys[row]] = (
                sheet[row, id].ToString(),
                sheet.Find("cost") is { } cost ? sheet.Number(row, cost) : 0
            );
        if (captainRows.Count > 0)
            sheet.Keep(row => slots[row] is not ["CPT"]);
        return captainRows;
    }

    private static (string Id, double Cost)? CaptainRow(
        Dictionary<PersonKey, (string Id, double Cost)> rows,
        PersonKey person
    ) => rows.TryGetValue(person, out var own) || rows.TryGetValue(person with { Position = "" }, out own) ? own : null;

    private static PersonKey[] PersonKeys(Attributes attributes) =>
        [
            .. attributes
                .Listed("position")
                .Select(
                    (own, row) =>
                        new PersonKey(
                            attributes.Names[row],
                            attributes.Teams[row],
                            own is ["CPT"] ? "" : string.Join('/', own)
                        )
                ),
        ];

    private static IEnumerable<Captain> CaptainsOf(
        Elements people,
        Dictionary<PersonKey, (string Id, double Cost)> captainRows,
        SiteContest? singleGame
    )
    {
        var sheet = people.Sheet;
        var keys = PersonKeys(people.Attributes);
        var slots = people.Attributes.Listed("rosterposition");
        var mvpSalary = singleGame?.CaptainSalaryColumn is { } header ? sheet.FindByKey(Headers.Key(header)) : null;
        var usualMultiple = singleGame?.CaptainMultiple ?? Captain.UsualMultiple;
        foreach (var (row, id) in people.Ids.Index())
        {
            if (CaptainRow(captainRows, keys[row]) is { } own)
                yield return new(own.Id, id, "CPT", ["CPT"], usualMultiple, own.Cost);
            var roles = slots[row].Select(slot => Multiplied().Match(slot)).Where(match => match.Success).ToArray();
            foreach (var match in roles.Length == 0 && mvpSalary is not null ? [Multiplied().Match("MVP")] : roles)
            {
                var role = match.Groups["role"].Value.ToUpperInvariant();
                var multiple = match.Groups["times"].Success
                    ? double.Parse(match.Groups["times"].ValueSpan, CultureInfo.InvariantCulture)
                    : usualMultiple;
                var costColumn = role == "MVP" && mvpSalary is not null ? mvpSalary : sheet.Find("cost");
                var cost = costColumn is null ? 0 : sheet.Number(row, costColumn.Value);
                yield return new($"{id}@{role}", id, role, [match.Value, role], multiple, cost);
            }
        }
    }

    // FanDuel writes a role like "MVP - 1.5X Points".
    [GeneratedRegex(@"^(?:(?<role>MVP)$|(?<role>[A-Za-z]+) - (?<times>[0-9]+(?:\.[0-9]+)?)[xX])(?: .*)?")]
    private static partial Regex Multiplied();

    // The position is empty where a captain's row gives only CPT.
    private readonly record struct PersonKey(string Name, string Team, string Position);
}
