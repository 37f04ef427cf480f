namespace Portfolio.Functional;

/// <summary>
/// Finds a portfolio that keeps the rules on exposure and difference. Filling it greedily would run out of elements, so an
/// entry with no room may break a limit, at a price. Prices rise while a limit stays broken, and the entries at fault choose
/// again, as wires do in negotiated routing (McMurchie and Ebeling, 1995).
/// </summary>
/// <param name="family">The solutions.</param>
/// <param name="entries">What is settled about each entry.</param>
/// <param name="admission">The rules.</param>
/// <param name="tastes">What the entries would choose if there were no rules.</param>
/// <param name="rng">The draws.</param>
/// <param name="meter">Charged for the oracle's calls.</param>
internal sealed class Negotiation(
    Oracle family,
    Entries entries,
    Admission admission,
    Tastes tastes,
    Rng rng,
    Meter meter
)
{
    private const int MostPasses = 60;

    // A broken limit's first price is this share of a typical element's value. It then grows by this factor in each pass.
    private const double FirstPrice = 0.05;
    private const double PriceGrowth = 1.35;

    // An element that is used up costs this many times its price, and one that is owed earns as much.
    private const double Urgency = 2;

    // While a place is empty, about this many entries choose again in each pass although they break nothing.
    private const double Volunteers = 2;

    private readonly int _elements = family.Count;
    private readonly double[] _prices = new double[family.Count];
    private readonly int[]?[] _solutions = new int[]?[admission.K];

    // How many places hold each element, how many hold each solution, and how many are filled.
    private readonly int[] _uses = new int[family.Count];
    private readonly Dictionary<int[], int> _holders = new(Sets.Comparer);
    private int _filled;

    // The rules see only sets, so each set's amounts are remembered beside it.
    private readonly Dictionary<int[], Point> _points = new(Sets.Comparer);

    /// <summary>The solutions chosen for the largest portfolio found that keeps every rule, or null if none did.</summary>
    public Point[]? Run()
    {
        foreach (var place in Sets.All(admission.K).Where(place => entries[place].IsKept))
            Put(place, entries[place].Locked);
        SolutionList? best = null;
        for (var pass = 0; pass < MostPasses && best?.Length != admission.K && (pass == 0 || meter.HasWork); pass++)
        {
            foreach (var place in rng.Choose(entries.Movable(admission.K), admission.K))
                if (ShouldChooseAgain(place, pass))
                    Choose(place, isFirstPass: pass == 0);
            var fitting = Fitting();
            if (fitting?.Length > (best?.Length ?? 0))
                best = fitting;
            for (var e = 0; e < _elements; e++)
                if (_uses[e] > admission.Most(e) || _uses[e] < admission.Least(e))
                    _prices[e] = Math.Max(FirstPrice * tastes.TypicalValue, PriceGrowth * _prices[e]);
        }
        return best is null ? null : Array.ConvertAll(entries.Chosen(best), set => _points[set]);
    }

    private bool ShouldChooseAgain(int place, int pass)
    {
        if (_solutions[place] is not { } solution)
            return true;
        var holdsOverused = solution.Any(e => _uses[e] > admission.Most(e));
        var lacksOwed = admission.Wanted.Any(e => _uses[e] < admission.Least(e) && !solution.Has(e));
        if (holdsOverused || lacksOwed)
            return true;

        // An empty place does not say who is in its way, so now and then an entry makes way unasked.
        return pass > 0 && _filled < admission.K && rng.Chance(Volunteers / admission.K);
    }

    // Each query asks for less than the one before, and the first that has an answer is taken.
    private void Choose(int place, bool isFirstPass)
    {
        var before = _solutions[place];
        Put(place, null);
        var weights = PricedWeights(_uses);
        var limits = admission.Limits(_solutions.OfType<int[]>(), _uses, later: admission.K - _filled - 1);
        limits = limits with { Apart = limits.Apart is { } apart ? apart with { IsTaken = IsTaken } : null };
        int[]? Solve(Query query) =>
            family.Solve(entries[place].Narrow(query) with { Weights = weights }, meter).Point is { } point
                ? (_points[point.Elements] = point).Elements
                : null;

        int[]? chosen = null;
        var behind = Array.FindAll(admission.Wanted, e => _uses[e] * admission.K < admission.Least(e) * (_filled + 1));
        if (isFirstPass && behind.Length > 0)
            chosen = Solve(limits.Fixing(rng.Choose(behind, 1), []));
        chosen ??= Solve(limits);
        if (isFirstPass)
            chosen ??= Solve(limits with { Thorough = true });
        var breakingLimits = limits with
        {
            Locked = [],
            Banned = Array.FindAll(limits.Banned, e => admission.Most(e) == 0),
        };
        chosen ??= Solve(breakingLimits);

        // An entry that is already under way must have a solution, even one that another entry has.
        if (place < entries.Count && admission.LeastDifferent == 0)
            chosen ??= before ?? Solve(breakingLimits with { Apart = null, Thorough = true });
        Put(place, chosen ?? before);
    }

    private void Put(int place, int[]? solution)
    {
        Count(_solutions[place], -1);
        _solutions[place] = solution;
        Count(solution, 1);
    }

    private void Count(int[]? solution, int change)
    {
        if (solution is null)
            return;
        _filled += change;
        _holders[solution] = _holders.GetValueOrDefault(solution) + change;
        foreach (var e in solution)
            _uses[e] += change;
    }

    private bool IsTaken(int[] solution) => _holders.GetValueOrDefault(solution) > 0;

    // An element that has been scarce is dearer to every entry, so that those which can spare it do.
    private double[] PricedWeights(int[] uses)
    {
        var weights = tastes.Weights(rng, meter);
        for (var e = 0; e < _elements; e++)
        {
            if (uses[e] < admission.Least(e))
                weights[e] += Urgency * _prices[e];
            else if (uses[e] >= admission.Most(e))
                weights[e] -= Urgency * _prices[e];
            else if (admission.Least(e) == 0)
                weights[e] -= _prices[e] * ((double)uses[e] / admission.Most(e));
        }
        return weights;
    }

    // The solutions that fit when taken in order. Null if that loses a given entry, or misses a least exposure.
    private SolutionList? Fitting()
    {
        var fitting = new List<int[]>();
        var uses = new int[_elements];
        foreach (var (place, solution) in _solutions.Index())
        {
            if (solution is null || solution.Any(e => uses[e] >= admission.Most(e)))
            {
                if (place < entries.Count)
                    return null;
                continue;
            }
            fitting.Add(solution);
            foreach (var e in solution)
                uses[e]++;
        }
        return admission.Wanted.All(e => uses[e] >= admission.Least(e)) ? [.. fitting] : null;
    }
}

/// <summary>Random weights under which an oracle gives varied and good solutions.</summary>
/// <param name="Weights">Draws them.</param>
/// <param name="TypicalValue">The size of one that a solution would hold.</param>
internal sealed record Tastes(Func<Rng, Meter, double[]> Weights, double TypicalValue);
