namespace Portfolio.Functional.IO;

/// <summary>The entries that a table lists, and what can no longer change in them.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Seats">Each one's locked elements with their slots. It is empty if nothing has begun.</param>
/// <param name="Closed">The elements that no entry may take up.</param>
internal sealed record EntriesUnderWay(int Count, (string Element, int Slot)[][] Seats, string[] Closed)
{
    /// <summary>
    /// Elements that a solve must not choose, though rivals and a portfolio that is only valued may hold them. A table with
    /// no entries has only these.
    /// </summary>
    public string[] Barred { get; init; } = [];

    public bool HaveBegun => Closed.Length > 0;

    /// <summary>The entry in a place. One past those that are listed has only the bans.</summary>
    public Entry<string> At(int place)
    {
        var seats = SeatsAt(place);
        return new Entry<string>([], Closed.Except(seats.Select(seat => seat.Element))).InSlots(seats);
    }

    public (string Element, int Slot)[] SeatsAt(int place) => place < Seats.Length ? Seats[place] : [];

    /// <summary>Whether a solution may take a place: it holds that entry's locked elements, and no other that is closed.</summary>
    public bool Allows(IEnumerable<string> solution, int place) =>
        solution.Intersect(Closed).ToHashSet().SetEquals(SeatsAt(place).Select(seat => seat.Element));
}
