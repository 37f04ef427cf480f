using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Works out, for each partly filled entry, which solutions it may take under a problem's locks, bans and rules.</summary>
/// <param name="family">The solutions before any steering.</param>
/// <param name="demands">What every solution must meet.</param>
/// <param name="name">Names an element in a message.</param>
internal sealed class EntryResolution(Oracle family, Demands demands, Func<int, string> name)
{
    private readonly List<Fault> _faults = [];
    private readonly System.Collections.Generic.HashSet<int[]> _kept = new(Sets.Comparer);

    /// <summary>
    /// The entries with their own families, where those that need no repair are kept. Otherwise why some have no solution.
    /// </summary>
    public Either<Failure, Entries> Of(Entries entries)
    {
        if (entries.Partial == 0)
            return entries;
        _kept.UnionWith(entries.KeptSets);
        var resolved = Array.ConvertAll(Sets.All(entries.Count), place =>
            entries[place].IsKept ? entries[place] : Resolve(entries[place], place)
        );
        return _faults.Count > 0 ? new Failure(FailureKind.Infeasible, _faults) : new Entries(resolved);
    }

    private Entry Resolve(Entry entry, int place)
    {
        Entry Refused(string reason)
        {
            _faults.Add(new($"Entry {place + 1}: {reason}", "entry", place));
            return entry;
        }

        var all = demands with
        {
            Locked = demands.Locked.With(entry.Locked),
            Banned = demands.Banned.With(entry.Banned),
        };
        var both = Array.FindAll(all.Locked, all.Banned.Has);
        if (both.Length > 0)
            return Refused($"{Sets.Names(both, name)} cannot be both locked and banned.");
        if ((entry.Seats.Length == 0 ? family : family.Seating(entry.Seats)) is not { } seated)
            return Refused("it puts an element in a slot that the family does not have.");
        var whole = seated.WithDominated();

        // An old solution that two entries hold can be kept only once. The second entry gets it too, as the solution nearest to itself.
        var stillFits =
            entry.Old is { IsWhole: true, Elements: var old }
            && (whole.Violation(old, name) ?? all.Violation(old, name)) is null;
        if (stillFits && _kept.Add(entry.Old!.Elements))
            return Entry.Keeping(new Point(entry.Old.Elements)).Within(seated);
        if (all.On(whole).Best(new double[family.Count]).IsNone)
            return Refused(all.Failure(seated, Answer.None, name).Message);
        if (entry.Old is null)
            return entry.Seats.Length == 0 ? entry : entry.Within(demands.On(whole));
        return NearOracle.Of(demands.On(whole), entry.Old.Elements, entry.Narrow(new([]))) is { } nearest
            ? entry.Within(nearest)
            : Refused("the search gave up before it found a solution to repair it with.");
    }
}
