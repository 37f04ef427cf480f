using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Matches a second table's rows to the elements: by id, or else by name, with team and position to settle a tie.</summary>
/// <param name="sheet">The elements.</param>
/// <param name="ids">Their ids.</param>
/// <param name="other">The second table, which has a column of ids or names.</param>
/// <param name="reading">Where faults and notices go.</param>
internal sealed partial class Join(Sheet sheet, string[] ids, Sheet other, Reading reading)
{
    // The evidence that a row is an element's. A team outweighs a position, and a captain's row loses to any ordinary one.
    private const int SameTeam = 2;
    private const int SamePosition = 1;
    private const int CaptainsRow = -4;

    private readonly Attributes _ours = new(sheet);
    private readonly Attributes _theirs = new(other);
    private readonly string[] _keys = other.OptionalTexts(other.Find("id"));
    private readonly ILookup<string, int> _byId = sheet.AllRows.ToLookup(element => ids[element]);

    private ILookup<string, int> ByName =>
        field ??= sheet.AllRows.ToLookup(element => Spelling.Person(OurName(element)));

    private int[] OurDefences => field ??= [.. sheet.AllRows.Where(_ours.IsDefence)];

    private int NameColumn => other.Find("name") ?? other.Find("id") ?? 0;

    /// <summary>For each element, its row in the other table or -1. A tie is a fault.</summary>
    public int[] OneRowEach() => Array.ConvertAll(Match(allowSeveral: false), rows => rows.FirstOrDefault(-1));

    /// <summary>For each element, all its rows in the other table. A tie goes to the first element, with a notice.</summary>
    public int[][] AllRowsOfEach() => Match(allowSeveral: true);

    private int[][] Match(bool allowSeveral)
    {
        var rowsByElement = new Dictionary<int, int[]>();
        List<string> unmatched = [];
        foreach (var row in other.AllRows.TakeWhile(_ => !reading.HasTooManyFaults))
        {
            var found = Candidates(row);
            if (found.Length == 0)
            {
                unmatched.Add(TheirName(row));
                continue;
            }
            if (found.Length > 1 && !allowSeveral)
            {
                other.Fault(
                    row,
                    NameColumn,
                    $"{Faults.Quote(TheirName(row))} could be any of the ids {Faults.Abridged(found.Select(element => ids[element]))} in {sheet.Name}. Give the id, or a team and a position."
                );
                continue;
            }
            if (found.Length > 1)
                reading.Notice(
                    $"{other.Name}: several are called {Faults.Quote(TheirName(row))}, and it is taken to mean the first, {ids[found[0]]}."
                );
            rowsByElement[found[0]] = [.. rowsByElement.GetValueOrDefault(found[0], []), row];
        }
        int[][] matched = [.. ids.Select((_, element) => rowsByElement.GetValueOrDefault(element, []))];
        if (!allowSeveral)
        {
            foreach (var (element, rows) in rowsByElement.Where(pair => pair.Value.Length > 1))
            {
                matched[element] = [BestRow(element, rows)];
                unmatched.AddRange(rows.Except(matched[element]).Select(TheirName));
            }
        }
        ReportUnmatched(unmatched, anyMatched: rowsByElement.Count > 0);
        return matched;
    }

    // The elements that a row of the other table fits best.
    private int[] Candidates(int row)
    {
        var idInBrackets = NameAndId().Match(_keys[row]).Groups["id"].Value;
        int[] found = [.. _byId[_keys[row]].Union(_byId[idInBrackets])];
        if (found.Length > 0)
            return found;
        var name = Spelling.Person(TheirName(row));
        if (name.Length > 0)
            found = [.. ByName[name]];

        if (found.Length == 0)
            found = Defences(row);
        return found.Length < 2 ? found : AllBest(found, element => Agreement(element, row));
    }

    // Sites and projections seldom agree on what a defence is called: "Cowboys", "Dallas Cowboys" or "Cowboys D/ST".
    private int[] Defences(int row)
    {
        var positions = _theirs.Positions[row];
        var isDefence = positions.Intersect(Attributes.Defence, StringComparer.OrdinalIgnoreCase).Any();
        if (!isDefence && positions.Length > 0)
            return [];
        var theirs = TeamWords(TheirName(row));
        bool IsNamed(int element)
        {
            var ours = TeamWords(OurName(element));
            return Math.Min(ours.Length, theirs.Length) > 0
                && (ours.AsSpan().EndsWith(theirs) || theirs.AsSpan().EndsWith(ours));
        }
        var named = Array.FindAll(OurDefences, IsNamed);
        return named.Length > 0 ? named : Array.FindAll(OurDefences, element => isDefence && IsSameTeam(element, row));
    }

    private static string[] TeamWords(string name) =>
        [
            .. name.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => Spelling.Fold(word))
                .Where(word => word is not ("dst" or "def" or "defense" or "defence" or "d")),
        ];

    private int BestRow(int element, int[] rows)
    {
        var best = AllBest(rows, row => _keys[row] == ids[element] ? int.MaxValue : Agreement(element, row));
        if (best.Length > 1)
            other.Fault(
                best[1],
                NameColumn,
                $"an earlier row is for {Faults.Quote(OurName(element))} too. Remove one, or tell them apart by id, team or position."
            );
        return best[0];
    }

    private void ReportUnmatched(List<string> names, bool anyMatched)
    {
        // Rows for elements that were left out on purpose need no notice. With no column of names, Yahoo's layout is assumed:
        // the id, then the first and the last name.
        var leftOut = sheet
            .LeftOut(cells => sheet.Find("name") is { } name ? cells[name] : string.Join(' ', cells.Skip(1).Take(2)))
            .Select(Spelling.Person)
            .ToHashSet();
        names.RemoveAll(name => leftOut.Contains(Spelling.Person(name)));
        if (!anyMatched && reading.IsClean)
            other.HeaderFault(0, $"no row matches an id or a name in {sheet.Name}.");
        else if (names.Count > 0)
            reading.Notice(
                $"{other.Name}: nothing in {sheet.Name} matches {Faults.Count(names.Count, "row")}: {Faults.Abridged(names.Select(name => Faults.Quote(name)), 3)}."
            );
    }

    private int Agreement(int element, int row)
    {
        var agreement = IsSameTeam(element, row) ? SameTeam : 0;
        if (_ours.Positions[element].Intersect(_theirs.Positions[row], StringComparer.OrdinalIgnoreCase).Any())
            agreement += SamePosition;
        if (_theirs.Positions[row].Contains("CPT"))
            agreement += CaptainsRow;
        return agreement;
    }

    private bool IsSameTeam(int element, int row)
    {
        var ours = _ours.Teams[element];
        var theirs = _theirs.Teams[row];
        return ours.Length > 0 && ours.Equals(theirs, StringComparison.OrdinalIgnoreCase);
    }

    private string OurName(int element) => _ours.Names[element].Length > 0 ? _ours.Names[element] : ids[element];

    private string TheirName(int row)
    {
        var text = _theirs.Names[row].Length > 0 ? _theirs.Names[row] : _keys[row];
        return NameAndId().Match(text).Groups["name"].Value;
    }

    private static int[] AllBest(int[] candidates, Func<int, int> score) =>
        [.. candidates.GroupBy(score).MaxBy(tied => tied.Key)!];

    // A name, perhaps followed by an id in brackets.
    [GeneratedRegex(@"^(?<name>.*?)(?:\s*\((?<id>[0-9-]+)\))?$", RegexOptions.Singleline)]
    private static partial Regex NameAndId();
}
