using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A family over element positions. Only <see cref="Optimize"/> is required; everything else is derived from it.</summary>
internal abstract class Oracle(int count) : ComparedByValue
{
    /// <summary>The work that a solver gets for a first look.</summary>
    public const double FirstLookWork = 3e9;

    // Branches tried to get away from other solutions, by a search and by a thorough call.
    private const int BriefBranches = 8;
    private const int ThoroughBranches = 200;

    public int Count { get; } = count;

    /// <summary>The work of a typical call.</summary>
    public abstract double CallCost { get; }

    /// <summary>Whether solutions that another always matches or beats are left out of listings.</summary>
    public virtual bool OmitsDominated => false;

    /// <summary>Whether a positive weight counts as 0, as for a shortest path.</summary>
    public virtual bool TakesOnlyCosts => false;

    /// <summary>Whether a call may go on to <see cref="BranchAndCut"/>, and then cost many times <see cref="CallCost"/>.</summary>
    public virtual bool BranchesAndCuts => false;

    public virtual Trust Trust => Trust.Proved;

    /// <inheritdoc cref="SolverTraits.MostAmounts"/>
    public virtual double[]? MostAmounts => null;

    /// <inheritdoc cref="SolverTraits.RelaxationCost"/>
    public virtual double? RelaxationCost => null;

    /// <summary>Whether a call seldom ends with a proof.</summary>
    public virtual bool IsHard => false;

    /// <summary>Whether a solution may hold an element in an amount other than 1.</summary>
    public bool HasAmounts => MostAmounts is not null;

    /// <summary>Whether <see cref="Optimize"/> keeps to <see cref="Query.Apart"/> by itself.</summary>
    protected virtual bool Separates => false;

    /// <summary>The calls that a solve for k should make, if they are so dear that each must be counted; otherwise null.</summary>
    public virtual int? CallBudget(int k) => null;

    /// <summary>Whether calls are so dear that a solve counts them, as for a user's function or an integer program.</summary>
    public bool IsSlow => CallBudget(1) is not null;

    /// <summary>The one call: the heaviest solution within the query's limits, as far as the oracle's work allows.</summary>
    public Answer Solve(Query query, Meter meter)
    {
        if (query.Locked.Shared(query.Banned) > 0)
            return Answer.None;
        if (query.Within is { } part)
            return part.Solve(query with { Within = null }, meter);
        return query.Apart is null || Separates ? Optimize(query, meter) : Separate(query, meter);
    }

    /// <summary>A thorough call outside any budget.</summary>
    public Answer Best(double[] weights) => Solve(new(weights) { Thorough = true }, Meter.Unlimited);

    /// <summary>The same, except that a hard program soon settles for a good solution and a ceiling.</summary>
    public Answer FirstLook(double[] weights) =>
        Solve(new(weights) { Thorough = true, Work = FirstLookWork }, Meter.Unlimited);

    /// <summary>Solutions near this one, within the query's limits, that look promising under its weights.</summary>
    public IEnumerable<int[]> Neighbours(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        query.Within is { } part
            ? part.Moves(solution, query with { Within = null }, wanted, rng, meter).Where(query.Allows)
            : Moves(solution, query, wanted, rng, meter).Where(query.Allows);

    /// <summary>The same for solutions that may have amounts.</summary>
    public virtual IEnumerable<Point> Near(Point solution, Query query, int wanted, Rng rng, Meter meter) =>
        Neighbours(solution.Elements, query, wanted, rng, meter).Select(set => new Point(set));

    /// <summary>The family to solve over, given which way is better and whether values can be negative.</summary>
    public virtual Either<Failure, Oracle> For(Sense sense, bool nonNegative) => this;

    /// <summary>The same family with nothing omitted, for when a rule may make a dominated solution the only one that fits.</summary>
    public virtual Oracle WithDominated() => this;

    /// <summary>The solutions in which these elements fill these slots, or null if the family has no such slots.</summary>
    public virtual Oracle? Seating(Seat[] seats) => null;

    /// <summary>The solutions that hold every locked element and no banned one.</summary>
    public virtual Oracle Pin(int[] locked, int[] banned) => new PinnedOracle(this, locked, banned);

    /// <summary>
    /// Inequalities that every solution satisfies, and that with <see cref="Cut"/> only solutions do. Null if they are not
    /// known.
    /// </summary>
    public virtual IEnumerable<Inequality>? Inequalities() => null;

    /// <summary>An inequality that every solution satisfies and this set, which is none, does not.</summary>
    public virtual Inequality Cut(int[] set) => Inequality.Excluding(set, Count);

    /// <summary>A solution's elements in the order that a reader expects.</summary>
    public virtual int[] Arrange(int[] solution) => solution;

    /// <summary>Why a set is no solution, or null when it is one.</summary>
    public abstract string? Violation(int[] set, Func<int, string> name);

    /// <summary>The same for a solution with amounts.</summary>
    public virtual string? Violation(Point point, Func<int, string> name)
    {
        if (point.Amounts is not { } amounts)
            return Violation(point.Elements, name);
        var odd = Array.FindIndex(amounts, amount => amount != 1);
        return $"it holds {Checks.Format(amounts[odd])} of {name(point.Elements[odd])}, where the amount can only be 0 or 1";
    }

    /// <summary>
    /// Asks an oracle that may be faulty whether it stands by a solution that it gave, and throws if not. One call at most.
    /// </summary>
    public virtual void Confirm(int[] solution, Func<int, string> name) { }

    /// <summary>
    /// Every solution once, unless the meter then says that it gave up. The oracle is asked for the solution least like a
    /// known one; an element on which they differ splits the rest into two parts, each with a known solution.
    /// </summary>
    public virtual IEnumerable<int[]> Enumerate(Meter meter)
    {
        var any = new Query(new double[Count]) { Thorough = true };
        if (Witness(any, meter) is not { } first)
            yield break;
        yield return first;
        var parts = new Stack<(int[] Known, Query Limits)>([(first, any)]);
        while (parts.TryPop(out var part))
        {
            var unlike = Signs(part.Known, -1);
            var (other, ceiling) = Solve(part.Limits with { Weights = unlike }, meter);
            int[] differing = other is null ? [] : [.. other.Minus(part.Known), .. part.Known.Minus(other)];
            if (differing is not [var e, ..])
            {
                // Any other solution weighs at least 1 more than the known one.
                if (ceiling > part.Known.Total(unlike) + 0.5)
                    meter.GiveUp();
                continue;
            }
            yield return other!;
            foreach (var known in new[] { part.Known, other! })
                parts.Push((known, known.Has(e) ? part.Limits.Fixing([e], []) : part.Limits.Fixing([], [e])));
        }
    }

    /// <summary>The same for solutions that may have amounts.</summary>
    public virtual IEnumerable<Point> Points(Meter meter) => Enumerate(meter).Select(set => new Point(set));

    /// <summary>Answers the query, and charges the meter. No element is both locked and banned.</summary>
    protected abstract Answer Optimize(Query query, Meter meter);

    /// <summary>Proposals for <see cref="Neighbours"/>. By default: solve again with one element forced out or in.</summary>
    protected virtual IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        var outside = Sets.Descending(query.Forced()).Where(e => !solution.Has(e)).Take(2 * wanted);
        foreach (var e in rng.Choose(solution, wanted / 4).Concat(rng.Choose(outside, wanted / 4)))
            if (Solve(solution.Has(e) ? query.Fixing([], [e]) : query.Fixing([e], []), meter).Solution is { } neighbour)
                yield return neighbour;
    }

    /// <summary>The query's solution. Having none without a proof is noted on the meter.</summary>
    protected int[]? Witness(Query query, Meter meter)
    {
        var answer = Solve(query, meter);
        if (answer is { Solution: null, IsNone: false })
            meter.GiveUp();
        return answer.Solution;
    }

    /// <summary>One weight inside the set, and its opposite outside.</summary>
    protected double[] Signs(int[] set, double inside)
    {
        var signs = Sets.Filled(Count, -inside);
        foreach (var e in set)
            signs[e] = inside;
        return signs;
    }

    // A depth-first search for a solution far enough from the others. An answer that is too like one of them is branched on:
    // by banning an element that they share, lightest first, or else by locking the heaviest element that neither holds.
    private Answer Separate(Query query, Meter meter)
    {
        var open = new Stack<Query>([query with { Apart = null }]);
        var ceiling = double.NegativeInfinity;
        var mostBranches = query.Thorough ? ThoroughBranches : BriefBranches;
        for (var tried = 0; tried < mostBranches && open.TryPop(out var branch); tried++)
        {
            var answer = Optimize(branch, meter);
            ceiling = Math.Max(ceiling, answer.Ceiling);
            if (answer.Solution is not { } found)
                continue;
            if (query.Apart!.TooNear(found) is not { } near)
                return answer with { Ceiling = ceiling };
            var unused = Sets.Descending(query.Weights)
                .Where(e => !near.Has(e) && !found.Has(e) && !branch.Banned.Has(e));
            foreach (var e in unused.Take(1))
                open.Push(branch.Fixing([e], []));
            foreach (var e in found.Where(near.Has).Except(query.Locked).OrderByDescending(e => query.Weights[e]))
                open.Push(branch.Fixing([], [e]));
        }
        return Answer.GaveUp(ceiling);
    }
}
