using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// The least and the most share of a portfolio's solutions that may hold an element. With no most, the general limit holds.
/// </summary>
internal readonly record struct Exposure(int Element, double Least, double? Most);

/// <summary>What a portfolio's solutions must do together, whatever their number.</summary>
/// <param name="MostShare">The most exposure of any element that has no limits of its own.</param>
/// <param name="Exposures">Elements' own limits.</param>
/// <param name="LeastDifferent">How many elements each solution has that any other lacks.</param>
internal sealed record PortfolioRules(double MostShare, Frozen<Exposure> Exposures, int LeastDifferent)
{
    public static PortfolioRules None { get; } = new(1, new([]), 0);

    public bool AreNone => MostShare == 1 && Exposures.Count == 0 && LeastDifferent == 0;

    /// <summary>The same solutions, unless together they break a rule.</summary>
    /// <param name="portfolio">The solutions.</param>
    /// <param name="elements">The number of elements.</param>
    /// <param name="name">An element's name.</param>
    /// <param name="family">If given, the solutions may also be all that fit of a larger portfolio from this family.</param>
    public Either<Failure, TSolution[]> Admit<TSolution>(
        TSolution[] portfolio,
        int elements,
        Func<int, string> name,
        Oracle? family = null
    )
        where TSolution : class, ISolution =>
        !AreNone
        && new Admission(this, portfolio.Length).Violation(portfolio.AsSets(), elements, name) is { } reason
        && (family is null || !IsShort(portfolio.AsSets(), family))
            ? Failure.Invalid($"The portfolio breaks a rule: {reason}.", "solution")
            : portfolio;

    // A solve that finds fewer than k solutions has counted exposure out of k. The least k that allows these is tried: if
    // one more solution fits there, it fits under any larger k too, so nothing shows that these are short.
    private bool IsShort(SolutionList solutions, Oracle family)
    {
        var uses = Sets.Uses(solutions, family.Count);
        var used = Sets.Union(solutions);
        var larger = Enumerable
            .Range(solutions.Length + 1, Math.Max(0, Limits.Solutions - solutions.Length))
            .Select(k => new Admission(this, k))
            .FirstOrDefault(admission => used.All(e => uses[e] <= admission.Most(e)));
        if (larger is null)
            return false;
        var later = larger.K - solutions.Length;
        var oneMore = larger.Limits(solutions, uses, later - 1) with { Weights = new double[family.Count] };
        return larger.Violation(solutions, family.Count, _ => "", later) is null
            && family.Solve(oneMore, Meter.Unlimited).Solution is null;
    }
}

/// <summary>The one test of a solution against the rest of a portfolio of k. Every start, move, fill and proof goes through it.</summary>
internal sealed class Admission
{
    // So that 30% of 10 is 3, however the product rounds.
    private const double Rounding = 1e-9;

    // The passes over the other solutions' elements that working out an entry's limits is charged for.
    private const double PassesForLimits = 4;

    private readonly Entries _entries;
    private readonly bool _hasRules;
    private readonly int _mostOfAny;
    private readonly int _leastDifferent;
    private readonly Dictionary<int, (int Least, int Most)> _exposures = [];

    public Admission(PortfolioRules rules, int k, Entries? entries = null, bool forbidsRepeats = false)
    {
        int Floor(double share) => (int)Math.Floor(share * k + Rounding);
        K = k;
        _entries = entries ?? Entries.None;
        _hasRules = !rules.AreNone || forbidsRepeats;
        _mostOfAny = Floor(rules.MostShare);
        _leastDifferent = rules.LeastDifferent;
        foreach (var (e, least, most) in rules.Exposures)
        {
            var fewest = (int)Math.Ceiling(least * k - Rounding);
            _exposures[e] = (fewest, most is null ? Math.Max(fewest, _mostOfAny) : Floor(most.Value));
        }
        Wanted = Sets.Sorted(_exposures.Keys.Where(e => Least(e) > 0));
    }

    public int K { get; }

    public int LeastDifferent => _leastDifferent;

    /// <summary>Whether any solution may take any movable place. A search may then hold repeats, which are replaced when it ends.</summary>
    public bool IsFree => !_hasRules && _entries.Partial == 0;

    /// <summary>The elements that must appear.</summary>
    public int[] Wanted { get; }

    public int Least(int e) => _exposures.GetValueOrDefault(e).Least;

    public int Most(int e) => _exposures.Count > 0 && _exposures.TryGetValue(e, out var own) ? own.Most : _mostOfAny;

    /// <summary>What one more solution must respect to join these.</summary>
    /// <param name="others">The rest of the portfolio.</param>
    /// <param name="count">The number of elements.</param>
    /// <param name="later">How many more solutions may follow, and make up a least exposure.</param>
    public Query Limits(SolutionList others, int count, int later = 0) =>
        IsFree ? new([]) : Limits(others, Sets.Uses(others, count), later);

    /// <summary>The same, for a caller who already has the others' <see cref="Sets.Uses"/>.</summary>
    public Query Limits(IEnumerable<int[]> others, int[] uses, int later)
    {
        if (IsFree)
            return new([]);
        return new([])
        {
            Locked = Array.FindAll(Wanted, e => uses[e] + later < Least(e)),
            Banned = UsedUp(uses),
            Apart = new(others, _leastDifferent),
        };
    }

    /// <summary>What the entry in this place must respect: its own locks and bans, and what the others leave it.</summary>
    public Query LimitsAt(int place, SolutionList others, int count, Meter meter)
    {
        meter.Charge(Cost.Step * (count + PassesForLimits * others.Sum(other => other.Length)));
        return _entries[place].Narrow(Limits(others, count));
    }

    /// <summary>The first rule that the solutions break, if so many more may follow; null if there is none.</summary>
    public string? Violation(SolutionList solutions, int count, Func<int, string> name, int later = 0)
    {
        if (IsFree)
            return null;
        var uses = Sets.Uses(solutions, count);
        for (var e = 0; e < count; e++)
        {
            if (uses[e] > Most(e))
                return $"{name(e)} is in {uses[e]} of {K} solutions, and may be in at most {Most(e)}";
            if (uses[e] + later < Least(e))
                return $"{name(e)} can be in only {uses[e] + later} of {K} solutions, and must be in at least {Least(e)}";
        }
        for (var j = 0; j < solutions.Length && _leastDifferent > 0; j++)
            if (new Separation(solutions[..j], _leastDifferent).TooNear(solutions[j]) is { } near)
                return $"solutions {Array.IndexOf(solutions, near) + 1} and {j + 1} differ by fewer than {_leastDifferent} elements";
        return null;
    }

    private int[] UsedUp(int[] uses)
    {
        List<int> usedUp = [];
        for (var e = 0; e < uses.Length; e++)
            if (uses[e] >= Most(e))
                usedUp.Add(e);
        return [.. usedUp];
    }
}
