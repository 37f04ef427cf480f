using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds the families that are not matroids; see <see cref="Matroid"/> for those. Elements must be distinct.</summary>
public static partial class Family
{
    /// <summary>Exactly the listed solutions. For a choice among single items, such as solvers, list each alone.</summary>
    public static Either<Failure, Family<T>> List<T>(IEnumerable<IEnumerable<T>> solutions)
        where T : notnull
    {
        var listed = new SolutionPortfolio<T>(solutions);
        var checks = new Checks();
        var ground = checks.Ground(listed.SelectMany(solution => solution).Distinct());
        return checks.Then(() =>
            new Family<T>(
                ground,
                new ListOracle(ground.Count, [.. listed.Select(ground.Positions).Distinct(Sets.Comparer)])
            )
        );
    }

    /// <summary>The sets whose total cost is within the budget. Costs are real numbers, and cannot be negative.</summary>
    public static Either<Failure, Family<T>> Knapsack<T>(IEnumerable<T> elements, Func<T, double> cost, double budget)
        where T : notnull
    {
        var checks = new Checks().Require(
            Checks.IsOrdinary(budget),
            "The budget must be a number no larger than 1e15.",
            "budget"
        );
        var ground = checks.Ground(elements);
        var costs = checks.NonNegative(ground, cost, "cost");
        return checks.Bind<Family<T>>(() =>
            costs.Min() > Budget.Padded(budget)
                ? Failure.Infeasible(
                    $"The budget of {Checks.Format(budget)} buys nothing: the cheapest element, {ground.Name(Array.IndexOf(costs, costs.Min()))}, costs {Checks.Format(costs.Min())}."
                )
                : new Family<T>(ground, new KnapsackOracle(new(costs, budget)))
        );
    }

    /// <summary>
    /// One element in every slot, within a budget. A solution is the set of elements, whichever slots they take.
    /// </summary>
    /// <param name="elements">The players.</param>
    /// <param name="slots">The slots; a name may repeat.</param>
    /// <param name="fits">Whether an element may take a slot.</param>
    /// <param name="cost">An element's cost.</param>
    /// <param name="budget">The most that a line-up may cost; infinity for no limit.</param>
    public static Either<Failure, Family<T>> Lineup<T, TSlot>(
        IEnumerable<T> elements,
        IEnumerable<TSlot> slots,
        Func<T, TSlot, bool> fits,
        Func<T, double> cost,
        double budget
    )
        where T : notnull
    {
        TSlot[] named = [.. slots];
        var checks = new Checks()
            .Require(named.Length > 0, "There are no slots.", "slots")
            .Require(!double.IsNaN(budget), "The budget must be a number.", "budget");
        checks.Within(named.Length, 1000, "slots");
        var ground = checks.Ground(elements);
        var costs = checks.NonNegative(ground, cost, "cost");
        return checks.Bind<Family<T>>(() =>
        {
            int[][] slotsOf =
            [
                .. ground.Items.Select(element =>
                    Array.FindAll(Sets.All(named.Length), slot => fits(element, named[slot]))
                ),
            ];
            var lineups = new LineupOracle(slotsOf, Array.ConvertAll(named, Checks.Name), new(costs, budget));
            return lineups.Shortage() is { } shortage ? Failure.Infeasible(shortage) : new Family<T>(ground, lineups);
        });
    }

    /// <summary>The simple paths from an origin to a destination. They are minimised, and no arc's value may be negative.</summary>
    public static Either<Failure, Family<T>> Route<T, TVertex>(
        IEnumerable<T> arcs,
        Func<T, TVertex> from,
        Func<T, TVertex> to,
        TVertex origin,
        TVertex destination,
        bool undirected = false
    )
        where T : notnull
        where TVertex : notnull
    {
        var checks = new Checks().Require(
            !origin.Equals(destination),
            $"The route starts and ends at {Checks.Name(origin)}.",
            "destination"
        );
        var ground = checks.Ground(arcs);
        var vertices = new Dictionary<TVertex, int>();
        var (tails, heads) = (ground.Classes(from, vertices), ground.Classes(to, vertices));
        checks.Require(
            vertices.TryGetValue(origin, out var source),
            $"No arc touches the origin {Checks.Name(origin)}.",
            "origin"
        );
        checks.Require(
            vertices.TryGetValue(destination, out var sink),
            $"No arc touches the destination {Checks.Name(destination)}.",
            "destination"
        );
        return checks.Bind<Family<T>>(() =>
        {
            var routes = new RouteOracle(new(tails, heads, vertices.Count, undirected), source, sink, [], []);
            return routes.Best(new double[ground.Count]).IsNone
                ? Failure.Infeasible(
                    $"{Checks.Name(destination)} cannot be reached from {Checks.Name(origin)}{(undirected ? "" : " along the arcs' directions")}."
                )
                : new Family<T>(ground, routes);
        });
    }

    /// <summary>A family known only by its oracle. Search, locks, bans, enumeration and bounds are all derived from it.</summary>
    /// <param name="elements">What solutions are made of.</param>
    /// <param name="best">
    /// A pure function from weights, of either sign, to a solution of the greatest total weight. Several threads may call
    /// it at once. Bounds are true only if it is exact.
    /// </param>
    public static Either<Failure, Family<T>> FromOracle<T>(
        IEnumerable<T> elements,
        Func<Func<T, double>, IEnumerable<T>> best
    )
        where T : notnull => FromFunction(elements, best, null, Trust.Claimed);

    /// <summary>
    /// A family known by a function that finds a good solution, and maybe not the best. It is searched as an oracle's is, but a
    /// result has no certificate. Nothing can tell whether a given set is a solution, so kept and evaluated ones are taken on trust.
    /// </summary>
    /// <param name="elements">What solutions are made of.</param>
    /// <param name="good">A pure function from weights, of either sign, to a feasible solution. Several threads may call it at once.</param>
    public static Either<Failure, Family<T>> FromHeuristic<T>(
        IEnumerable<T> elements,
        Func<Func<T, double>, IEnumerable<T>> good
    )
        where T : notnull => FromFunction(elements, good, null, Trust.Heuristic);

    /// <summary>
    /// A family known by an oracle that is never given a negative weight, such as Dijkstra's algorithm. The values may not
    /// be negative either. A lock when minimising, or a ban when maximising, cannot be forced on it, and may be given up on.
    /// </summary>
    /// <param name="elements">What solutions are made of.</param>
    /// <param name="sense">Whether the function finds the heaviest solution or the lightest. The objective must agree.</param>
    /// <param name="best">A pure, exact function from weights to that solution. Several threads may call it at once.</param>
    public static Either<Failure, Family<T>> FromNonNegativeOracle<T>(
        IEnumerable<T> elements,
        Sense sense,
        Func<Func<T, double>, IEnumerable<T>> best
    )
        where T : notnull => FromFunction(elements, best, sense, Trust.Claimed);

    private static Either<Failure, Family<T>> FromFunction<T>(
        IEnumerable<T> elements,
        Func<Func<T, double>, IEnumerable<T>> best,
        Sense? only,
        Trust trust
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        return checks.Bind(() =>
        {
            checks.Known(ground, UserCall.Guard("oracle", () => best(_ => 1)?.ToArray()!), "oracle");
            return checks.Then(() => new Family<T>(ground, new UserOracle<T>(ground, best, only, trust)));
        });
    }
}
