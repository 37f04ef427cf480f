namespace Portfolio.Functional.IO;

/// <summary>
/// Puts a line-up's players in its slots. Locked players stay where they are. The most flexible slot gets the latest starter that it can,
/// since whoever is in it can be swapped for the most others, and so on down.
/// </summary>
internal sealed class Seating
{
    private readonly string[] _slots;
    private readonly Func<string, string, bool> _fits;
    private readonly Func<string, DateTime> _start;
    private readonly Lazy<int[]> _byFlexibility;

    public Seating(string[] slots, Func<string, string, bool> fits, Slate slate)
    {
        _slots = slots;
        _fits = fits;
        _start = id => slate.People.Attributes.Starts[slate.Row(id)];
        _byFlexibility = new(() =>
            [
                .. Enumerable
                    .Range(0, slots.Length)
                    .OrderByDescending(slot => slate.Ids.Count(id => fits(id, slots[slot]))),
            ]
        );
    }

    /// <param name="lineup">The players, already in slots that they fit.</param>
    /// <param name="locked">Those who must be in given slots. They are ignored unless the line-up can keep them all.</param>
    public Solution<string> Arrange(Solution<string> lineup, (string Element, int Slot)[] locked)
    {
        if (locked.Length == 0 && lineup.DistinctBy(_start).Count() == 1)
            return lineup;
        var seated = new string?[_slots.Length];
        foreach (var (element, slot) in locked)
            seated[slot] = element;
        if (!locked.All(seat => lineup.Contains(seat.Element)) || !CanComplete(lineup, seated))
            Array.Clear(seated);
        foreach (var slot in _byFlexibility.Value.Where(slot => seated[slot] is null))
        {
            var candidates = lineup
                .Where(id => !seated.Contains(id) && _fits(id, _slots[slot]))
                .OrderByDescending(id => _start(id))
                .ThenByDescending(id => id == lineup[slot]);
            foreach (var id in candidates.ToArray())
            {
                seated[slot] = id;
                if (CanComplete(lineup, seated))
                    break;
            }
        }
        return new(seated!);
    }

    // Whether the players who are not yet seated can fill the other slots, by augmenting paths.
    private bool CanComplete(Solution<string> lineup, string?[] seated)
    {
        string?[] holders = [.. seated];
        bool Seat(string id, bool[] tried)
        {
            for (var slot = 0; slot < holders.Length; slot++)
            {
                if (seated[slot] is not null || tried[slot] || !_fits(id, _slots[slot]))
                    continue;
                tried[slot] = true;
                if (holders[slot] is { } holder && !Seat(holder, tried))
                    continue;
                holders[slot] = id;
                return true;
            }
            return false;
        }
        return lineup.Where(id => !seated.Contains(id)).All(id => Seat(id, new bool[holders.Length]));
    }
}
