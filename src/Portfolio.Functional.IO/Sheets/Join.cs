using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Matches a second table's rows to the elements: by id, or else by name, with team and position to settle a tie.</summary>
internal static partial class Join
{
    /// <summary>For each of the sheet's rows, its row in the other table or -1.</summary>
    public static int[] Rows(Sheet sheet, string[] ids, Sheet other, Reading reading) =>
        Array.ConvertAll(Claims(sheet, ids, other, false, reading), rows => rows.FirstOrDefault(-1));

    /// <summary>For each of the sheet's rows, its rows in the other table.</summary>
    /// <param name="sheet">The elements.</param>
    /// <param name="ids">Their ids.</param>
    /// <param name="other">The second table, which has a column of ids or names.</param>
    /// <param name="lenient">Whether an element may have several rows, and a tie goes to the first element with a notice.</param>
    /// <param name="reading">Where faults and notices go.</param>
    public static int[][] Claims(Sheet sheet, string[] ids, Sheet other, bool lenient, Reading reading)
    {
        var (ours, theirs) = (new Attributes(sheet), new Attributes(other));
        var keys = other.OptionalTexts(other.Find("id"));
        string Name(int row) =>
            WithId().Match(theirs.Names[row].Length > 0 ? theirs.Names[row] : keys[row]).Groups["name"].Value;
        string OurName(int row) => ours.Names[row].Length > 0 ? ours.Names[row] : ids[row];
        var (byId, byName) = (
            sheet.AllRows.ToLookup(row => ids[row]),
            new Lazy<ILookup<string, int>>(() => sheet.AllRows.ToLookup(row => Spelling.Person(OurName(row))))
        );

        int[] Candidates(int row)
        {
            int[] found = [.. byId[keys[row]].Union(byId[WithId().Match(keys[row]).Groups["id"].Value])];
            if (found.Length > 0)
                return found;
            found = [.. Spelling.Person(Name(row)) is { Length: > 0 } name ? byName.Value[name] : []];

            // Sites and projections seldom agree on what a defence is called.
            if (
                found.Length == 0
                && theirs.Teams[row].Length > 0
                && theirs.Positions[row].Intersect(["DST", "DEF"]).Any()
            )
                found =
                [
                    .. sheet.AllRows.Where(own =>
                        Same(ours.Teams[own], theirs.Teams[row])
                        && ours.Positions[own].Intersect(Attributes.Defence).Any()
                    ),
                ];
            return found.Length < 2 ? found : Fittest(found, own => Agreement(ours, own, theirs, row));
        }

        var (claims, unmatched) = (new Dictionary<int, List<int>>(), new List<string>());
        foreach (var row in other.AllRows.TakeWhile(_ => !reading.HasTooManyFaults))
        {
            var found = Candidates(row);
            if (found.Length > 1 && lenient)
                reading.Notice(
                    $"{other.Name}: several are called {Faults.Quote(Name(row))}, and it is taken to mean the first, {ids[found[0]]}."
                );
            if (found.Length > 1 && !lenient)
                other.Fault(
                    row,
                    other.Find("name") ?? other.Find("id") ?? 0,
                    $"{Faults.Quote(Name(row))} could be any of the ids {Faults.Abridged(found.Select(own => ids[own]))} in {sheet.Name}. Give the id, or a team and a position."
                );
            else if (found is [var own, ..])
                claims[own] = [.. claims.GetValueOrDefault(own, []), row];
            else
                unmatched.Add(Name(row));
        }
        var rows = Array.ConvertAll(Enumerable.Range(0, ids.Length).ToArray(), own =>
            claims.GetValueOrDefault(own, []).ToArray()
        );
        foreach (var (own, claimants) in claims.Where(claim => claim.Value.Count > 1 && !lenient))
        {
            var fittest = Fittest([.. claimants], row =>
                keys[row] == ids[own] ? int.MaxValue : Agreement(ours, own, theirs, row)
            );
            if (fittest.Length > 1)
                other.Fault(
                    fittest[1],
                    other.Find("name") ?? other.Find("id") ?? 0,
                    $"an earlier row is for {Faults.Quote(OurName(own))} too. Remove one, or tell them apart by id, team or position."
                );
            rows[own] = fittest[..1];
            unmatched.AddRange(claimants.Except(rows[own]).Select(Name));
        }

        // Rows for elements that were left out on purpose are no news.
        var leftOut = sheet
            .LeftOut(cells => sheet.Find("name") is { } name ? cells[name] : string.Join(' ', cells.Skip(1).Take(2)))
            .Select(Spelling.Person)
            .ToHashSet();
        unmatched.RemoveAll(name => leftOut.Contains(Spelling.Person(name)));
        if (claims.Count == 0 && reading.IsClean)
            other.HeaderFault(0, $"no row matches an id or a name in {sheet.Name}.");
        else if (unmatched.Count > 0)
            reading.Notice(
                $"{other.Name}: nothing in {sheet.Name} matches {Faults.Count(unmatched.Count, "row")}: {Faults.Abridged(unmatched.Select(name => Faults.Quote(name)), 3)}."
            );
        return rows;
    }

    private static int Agreement(Attributes ours, int own, Attributes theirs, int row) =>
        (Same(ours.Teams[own], theirs.Teams[row]) ? 2 : 0)
        + (ours.Positions[own].Intersect(theirs.Positions[row], StringComparer.OrdinalIgnoreCase).Any() ? 1 : 0)
        - (theirs.Positions[row].Contains("CPT") ? 4 : 0);

    private static int[] Fittest(int[] rows, Func<int, int> agreement) =>
        [.. rows.GroupBy(agreement).MaxBy(same => same.Key)!];

    private static bool Same(string first, string second) =>
        first.Length > 0 && first.Equals(second, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^(?<name>.*?)(?:\s*\((?<id>[0-9-]+)\))?$", RegexOptions.Singleline)]
    private static partial Regex WithId();
}
