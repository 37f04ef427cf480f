namespace Portfolio.Functional;

/// <summary>
/// Finds a portfolio that keeps the rules on exposure and difference. Filling it greedily would run dry, so an entry with
/// no room may break a limit at a price. Prices rise while a limit stays broken, and the entries at fault choose again,
/// as wires do in negotiated routing (McMurchie and Ebeling, 1995).
/// </summary>
internal sealed class Negotiation(Instance instance, Admission admission, Rng rng, Meter meter)
{
    private const int MostPasses = 60;

    // A broken limit's first price is this share of a typical value, and it then grows by this factor in each pass.
    private const double FirstPrice = 0.05;
    private const double Growth = 1.35;

    private readonly int _count = instance.Model.Count;
    private readonly double[] _prices = new double[instance.Model.Count];
    private readonly int[]?[] _entries =
    [
        .. instance.Entries.Kept,
        .. new int[admission.K - instance.Entries.Kept.Length][],
    ];

    private int[][] Filled => [.. _entries.OfType<int[]>()];

    /// <summary>The largest portfolio found that keeps every rule, kept solutions first; null if a least exposure was never met.</summary>
    public int[][]? Run()
    {
        var unit = Math.Max(1e-9, instance.Single.Elements.Sum(e => Math.Abs(instance.Model.Means[e])) / instance.Size);
        int[][]? best = null;
        for (var pass = 0; pass < MostPasses && best?.Length != admission.K && (pass == 0 || meter.HasWork); pass++)
        {
            foreach (
                var place in rng.Choose(Sets.All(admission.K)[instance.Entries.Kept.Length..], admission.K)
                    .Where(place => IsAtFault(place, pass))
            )
                Choose(place, first: pass == 0);
            if (Trimmed() is { } found && found.Length > (best?.Length ?? 0))
                best = found;
            var uses = Admission.Uses(Filled, _count);
            for (var e = 0; e < _count; e++)
                if (uses[e] > admission.Most(e) || uses[e] < admission.Least(e))
                    _prices[e] = Math.Max(FirstPrice * unit, Growth * _prices[e]);
        }
        return best;
    }

    // Now and then an entry makes way unasked, since an empty place does not say who is in its way.
    private bool IsAtFault(int place, int pass)
    {
        var uses = Admission.Uses(Filled, _count);
        return _entries[place] is not { } entry
            || entry.Any(e => uses[e] > admission.Most(e))
            || admission.Wanted.Any(e => uses[e] < admission.Least(e) && !entry.Has(e))
            || (pass > 0 && _entries.Contains(null) && rng.Chance(2.0 / admission.K));
    }

    private void Choose(int place, bool first)
    {
        var before = _entries[place];
        _entries[place] = null;
        var others = Filled;
        var (limits, uses) = (
            admission.Limits(others, _count, later: admission.K - others.Length - 1),
            Admission.Uses(others, _count)
        );
        var weights = Seeding.Weights(instance.Model, [], rng, meter);
        for (var e = 0; e < _count; e++)
        {
            // An element that has been short is dearer to everyone, so that those who can spare it do.
            var used = uses[e] >= admission.Most(e) ? 2 : (double)uses[e] / admission.Most(e);
            weights[e] +=
                _prices[e]
                * (
                    uses[e] < admission.Least(e) ? 2
                    : admission.Least(e) > 0 && used < 1 ? 0
                    : -used
                );
        }
        var due = Array.FindAll(admission.Wanted, e =>
            uses[e] * admission.K < admission.Least(e) * (others.Length + 1)
        );
        int[]? Solved(Query query) => instance.Oracle.Solve(query with { Weights = weights }, meter).Solution;
        _entries[place] = (first && due.Length > 0 ? Solved(limits.Fixing(rng.Choose(due, 1), [])) : null)
            ?? Solved(limits)
            ?? (first ? Solved(limits with { Thorough = true }) : null)
            ?? Solved(limits with { Locked = [], Banned = Array.FindAll(limits.Banned, e => admission.Most(e) == 0) })
            ?? before;
    }

    // The entries that fit when taken in order, if those meet every least exposure.
    private int[][]? Trimmed()
    {
        var (fitting, uses) = (new List<int[]>(), new int[_count]);
        foreach (var entry in Filled.Where(entry => entry.All(e => uses[e] < admission.Most(e))))
        {
            fitting.Add(entry);
            foreach (var e in entry)
                uses[e]++;
        }
        return admission.Wanted.All(e => uses[e] >= admission.Least(e)) ? [.. fitting] : null;
    }
}
