namespace Portfolio.Functional;

/// <summary>A solution to be repaired. It is not whole if it also held elements that the family no longer has.</summary>
internal sealed record OldSolution(int[] Elements, bool IsWhole);

/// <summary>What is already settled about one entry of a portfolio.</summary>
/// <param name="locked">The elements that it must hold.</param>
/// <param name="banned">The elements that it must do without.</param>
/// <param name="isKept">Whether it is wholly fixed: its solution is the locked elements, and nothing else.</param>
internal sealed class Entry(int[] locked, int[] banned, bool isKept) : ComparedByValue
{
    public static Entry Open { get; } = new([], [], isKept: false);

    public int[] Locked => locked;

    public int[] Banned => banned;

    public bool IsKept => isKept;

    /// <summary>A kept entry's solution.</summary>
    public ISolution? Kept { get; private init; }

    /// <summary>The locked elements that must also stay in their slots.</summary>
    public Seat[] Seats { get; init; } = [];

    /// <summary>The solution that it should change as little as it can.</summary>
    public OldSolution? Old { get; init; }

    /// <summary>
    /// Its own solutions, where seats or an old solution make those fewer than the problem's. See
    /// <see cref="EntryResolution"/>.
    /// </summary>
    public Oracle? Family { get; private init; }

    protected override object?[] Parts => [locked, banned, isKept, Kept, Seats, Old?.Elements, Old?.IsWhole];

    public static Entry Keeping(ISolution solution) => new(solution.Elements, [], isKept: true) { Kept = solution };

    /// <summary>The query, narrowed to this entry's solutions.</summary>
    public Query Narrow(Query query) =>
        (Family is null ? query : query with { Within = Family }).Fixing(locked, banned);

    public Entry Within(Oracle family) =>
        new(locked, banned, isKept)
        {
            Kept = Kept,
            Seats = Seats,
            Old = Old,
            Family = family,
        };
}

/// <summary>A portfolio's entries by place. The first few are given, and all later ones are open.</summary>
internal sealed class Entries : ComparedByValue
{
    private readonly Entry[] _given;

    public Entries(IEnumerable<Entry> given)
    {
        // A solution that is kept twice would only waste a place.
        var seen = new HashSet<ISolution>();
        _given = [.. given.Where(entry => !entry.IsKept || seen.Add(entry.Kept!))];
        KeptSets = _given.Select(entry => entry.Kept).OfType<ISolution>().AsSets();
    }

    public static Entries None { get; } = new([]);

    /// <summary>How many entries are given. They stay in their places in every result.</summary>
    public int Count => _given.Length;

    /// <summary>The elements of the entries that are wholly fixed.</summary>
    public SolutionList KeptSets { get; }

    /// <summary>How many of the given entries are still to be completed.</summary>
    public int Partial => Count - KeptSets.Length;

    protected override object?[] Parts => [_given];

    public Entry this[int place] => place < _given.Length ? _given[place] : Entry.Open;

    public Entries With(IEnumerable<Entry> more) => new([.. _given, .. more]);

    /// <summary>How many solutions are left to choose in a portfolio of k.</summary>
    public int ToChoose(int k) => k - KeptSets.Length;

    /// <summary>The places that a search may change, in a portfolio of k.</summary>
    public int[] Movable(int k) => Array.FindAll(Sets.All(k), place => !this[place].IsKept);

    /// <summary>The solutions of a portfolio that were chosen, and not kept.</summary>
    public TSolution[] Chosen<TSolution>(TSolution[] portfolio) =>
        Array.ConvertAll(Movable(portfolio.Length), place => portfolio[place]);

    /// <summary>The solutions of the entries that are wholly fixed.</summary>
    public TSolution[] Kept<TSolution>() =>
        [.. _given.Where(entry => entry.IsKept).Select(entry => (TSolution)entry.Kept!)];

    /// <summary>The portfolio with these solutions in its movable places, in order.</summary>
    public TSolution[] Fill<TSolution>(IEnumerable<TSolution> chosen)
        where TSolution : ISolution
    {
        var waiting = new Queue<TSolution>(chosen);
        var given = Array.ConvertAll(_given, entry => entry.Kept is { } kept ? (TSolution)kept : waiting.Dequeue());
        return [.. given, .. waiting];
    }
}
