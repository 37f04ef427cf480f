using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What is feasible, what is uncertain and what counts, with any steering. It always has a solution.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed partial record Problem<T>
    where T : notnull
{
    private readonly Oracle _unsteered;
    private readonly Steering _steering;

    private Problem(
        Family<T> family,
        Distribution<T> distribution,
        Objective objective,
        Oracle oracle,
        Steering steering,
        Instance instance
    )
    {
        Family = family;
        Distribution = distribution;
        Objective = objective;
        _unsteered = oracle;
        _steering = steering;
        Instance = instance;
    }

    /// <summary>The feasible solutions, before locks and bans.</summary>
    public Family<T> Family { get; }

    /// <summary>The elements' values.</summary>
    public Distribution<T> Distribution { get; }

    /// <summary>What a portfolio is worth.</summary>
    public Objective Objective { get; }

    internal Instance Instance { get; }

    /// <summary>The family before any steering, which is all that binds opponents.</summary>
    internal Oracle Unsteered => _unsteered;

    /// <summary>
    /// Puts these elements in every solution. A conflict is <see cref="FailureKind.Infeasible"/>, and names its elements.
    /// </summary>
    public Either<Failure, Problem<T>> Lock(IEnumerable<T> elements) =>
        Steer(checks => _steering.Locking(checks.Known(Family.Ground, elements, "lock")));

    /// <summary>
    /// Keeps these elements out of every solution. A conflict is <see cref="FailureKind.Infeasible"/>, and names its
    /// elements.
    /// </summary>
    public Either<Failure, Problem<T>> Ban(IEnumerable<T> elements) =>
        Steer(checks => _steering.Banning(checks.Known(Family.Ground, elements, "ban")));

    /// <summary>Makes every solution keep these rules. Unlike the family's own rules, they do not bind opponents.</summary>
    public Either<Failure, Problem<T>> Require(IEnumerable<Rule<T>> rules) =>
        Rule.Constraints(Family, rules).Bind(added => Steer(_ => _steering.Requiring(added)));

    /// <summary>Starts every portfolio with these solutions, which count toward k and must respect the locks and bans.</summary>
    public Either<Failure, Problem<T>> Keep(IEnumerable<IEnumerable<T>> solutions) =>
        Steer(checks =>
            _steering with
            {
                Entries = _steering.Entries.With(Positions(checks, solutions).Select(Entry.Keeping)),
            }
        );

    /// <summary>
    /// Starts every portfolio with entries that have their own locks and bans. A solve completes them all together, and keeps
    /// them in this order, after any that were given or kept before. They count toward k. Two may get the same solution if
    /// their locks leave no other. An entry that no solution fits is <see cref="FailureKind.Infeasible"/>.
    /// </summary>
    public Either<Failure, Problem<T>> WithEntries(IEnumerable<Entry<T>> entries) =>
        Steer(checks =>
        {
            var added = entries.Take(Limits.Solutions + 1).Select((entry, place) => Positions(checks, entry, place));
            var all = _steering.Entries.With(added);
            checks.Within(all.Count, Limits.Solutions, "entries");
            return _steering with { Entries = all };
        });

    /// <summary>
    /// Starts every portfolio with these solutions, in order. Those that the problem allows are kept, whenever its locks
    /// and bans were given. Each of the others keeps as many of its elements as it can (a route adds as few arcs as it
    /// can), and is then the best for the portfolio. An element that the family no longer has counts as banned.
    /// </summary>
    public Either<Failure, Problem<T>> Repair(IEnumerable<IEnumerable<T>> solutions) =>
        WithEntries(solutions.Select(solution => new Entry<T>([]).Repairing(solution)));

    /// <summary>
    /// Puts no element in more than ⌊share × k⌋ solutions, unless it is locked or has limits of its own. Kept solutions
    /// count.
    /// </summary>
    public Either<Failure, Problem<T>> LimitExposure(double most) =>
        Steer(checks => _steering.LimitingExposure(most, checks));

    /// <summary>Puts each of these elements in from ⌈least × k⌉ to ⌊most × k⌋ solutions. With no most, the
    /// general limit holds. Later limits replace an element's earlier ones.</summary>
    public Either<Failure, Problem<T>> LimitExposures(IEnumerable<(T Element, double Least, double? Most)> limits) =>
        Steer(checks => _steering.LimitingExposures(Family.Ground, limits, checks));

    /// <summary>Gives each solution at least so many elements that any other lacks. Kept solutions count.</summary>
    public Either<Failure, Problem<T>> RequireDifference(int elements) =>
        Steer(checks => _steering.RequiringDifference(elements, checks));

    /// <summary>The same family, objective and steering under other values, such as the rows that were held out.</summary>
    public Either<Failure, Problem<T>> WithDistribution(Distribution<T> distribution) =>
        Problem.Create(Family, distribution, Objective).Bind(plain => (plain with { Own = Own }).Steer(_ => _steering));

    /// <summary>One line with the size and the objective.</summary>
    public override string ToString() =>
        $"A problem on {Checks.Format(Family.Elements.Count)} elements, with {Objective}";

    /// <summary>
    /// The same problem, once more is known of a user's sampler. Unless that changes the family, as a negative value may, nothing is
    /// checked again, so a slow oracle is called just once.
    /// </summary>
    internal Either<Failure, Problem<T>> Knowing(ValueModel model)
    {
        var distribution = new Distribution<T>(Distribution.Ground, model);
        return Problem
            .Create(Family, distribution, Objective.Plain)
            .Bind(plain =>
                plain._unsteered.Equals(_unsteered)
                    ? new Problem<T>(
                        Family,
                        distribution,
                        Objective,
                        _unsteered,
                        _steering,
                        Instance.Under(plain.Instance.Model)
                    )
                    {
                        Own = Own,
                    }
                    : WithDistribution(distribution)
            );
    }

    /// <summary>The same problem, with a user's sampler known from its whole pilot.</summary>
    internal Either<Failure, Problem<T>> Piloted(CancellationToken until) =>
        Distribution.Model.MeansExact ? this : Knowing(Distribution.Model.Piloted(until));

    /// <summary>The same problem, with this goal in place of the objective's.</summary>
    internal Either<Failure, Problem<T>> With(Goal goal) => Steer(_ => _steering with { Goal = goal });

    /// <summary>Joins checked parts, unless the steering leaves no solution. The model's costs are already negated.</summary>
    internal static Either<Failure, Problem<T>> Of(
        Family<T> family,
        Distribution<T> distribution,
        Objective objective,
        Oracle oracle,
        ValueModel model,
        Steering steering
    )
    {
        Func<int, string> name = family.Ground.Name;
        var demands = steering.Each;
        if (demands.Clash(name) is { } clash)
            return clash;
        if ((oracle as SolverOracle)?.Unlockable(demands.Locked, name) is { } unlockable)
            return unlockable;

        // A family always has a solution, so the oracle is asked for one only if locks, bans or rules narrow it.
        var allowed = steering.Narrow(oracle);
        var best = demands.AreNone ? default : allowed.FirstLook(model.Means);
        if (best.IsNone)
            return demands.Failure(oracle, best, name);
        if (oracle is SolverOracle { HasAmounts: true } && allowed.FirstLook(model.Means).IsUnbounded)
            return Failure.Invalid(
                "The program is unbounded: at the mean costs, its objective can improve without limit."
            );

        var keptFaults = Faults(oracle, steering, steering.Entries.Kept<Point>(), "Kept solution", name).ToArray();
        if (keptFaults.Length > 0)
            return new Failure(FailureKind.Infeasible, keptFaults);
        var resolved = new EntryResolution(oracle, demands, name).Of(steering.Entries);
        if (resolved.IsLeft)
            return (Failure)resolved;
        var entries = (Entries)resolved;

        // Where the oracle gave up, a kept solution still shows that there is one.
        var witness = best.Point ?? entries.Kept<Point>().MaxBy(solution => solution.Total(model.Means));
        if (!demands.AreNone && witness is null)
            return demands.Failure(oracle, best, name);
        var goal = steering.Goal is { } own ? own : GoalChoice.For(objective, allowed, model);
        if (goal.IsLeft)
            return (Failure)goal;
        var instance = new Instance(
            allowed,
            model,
            (Goal)goal,
            entries,
            steering.Rules(),
            demands.AreNone ? null : new(witness!, best.Ceiling)
        );
        return (steering.Within is { } share ? Floored(instance, share, objective) : instance).Map(
            floored => new Problem<T>(family, distribution, objective, oracle, steering, floored)
        );
    }

    /// <summary>The solutions as positions, or what is wrong with each.</summary>
    internal Either<Failure, Point[]> Admit(IEnumerable<IEnumerable<T>> solutions)
    {
        var checks = new Checks();
        var sets = Positions(checks, solutions);
        checks
            .Require(sets.Length > 0, "The portfolio has no solutions.")
            .Within(sets.Length, Limits.Solutions, "solutions");
        return checks.Bind<Point[]>(() =>
        {
            var faults = Faults(_unsteered, _steering, sets, "Solution", Family.Ground.Name)
                .Concat(Faults(Instance.NearBest, sets, "Solution"))
                .Take(Checks.MostFaults)
                .ToArray();
            if (faults.Length > 0)
                return new Failure(FailureKind.Invalid, faults);
            return sets;
        });
    }

    /// <summary>The same solutions, unless together they break a rule on the portfolio.</summary>
    internal Either<Failure, Point[]> AdmitTogether(Point[] portfolio) =>
        Instance.Rules.Admit(portfolio, Family.Ground.Count, Family.Ground.Name);

    internal SolutionPortfolio<T> ToCaller(IEnumerable<int[]> portfolio) => WithSense(portfolio.Select(Family.Arrange));

    internal SolutionPortfolio<T> ToCaller(IEnumerable<Point> portfolio) => WithSense(portfolio.Select(Family.Arrange));

    internal bool HasOpponents => _steering.Goal is not null;

    private SolutionPortfolio<T> WithSense(IEnumerable<Solution<T>> solutions) =>
        new(solutions) { Sense = Objective.Sense };

    /// <summary>The same for a portfolio of the problem's own entries, whose seated elements are shown in their slots.</summary>
    internal SolutionPortfolio<T> ToCallerInPlaces(IEnumerable<Point> portfolio) =>
        WithSense(
            portfolio.Select(
                (point, place) =>
                    Instance.Entries[place].Family is { } own
                        ? Family.Ground.Solution(own.Arrange(point.Elements))
                        : Family.Arrange(point)
            )
        );

    private static IEnumerable<Fault> Faults(
        Oracle family,
        Steering steering,
        Point[] sets,
        string what,
        Func<int, string> name
    )
    {
        for (var j = 0; j < sets.Length; j++)
            if ((family.Violation(sets[j], name) ?? steering.Each.Violation(sets[j].Elements, name)) is { } reason)
                yield return new($"{what} {j + 1} is infeasible: {reason}.", "solution", j);
    }

    private Point[] Positions(Checks checks, IEnumerable<IEnumerable<T>> solutions) =>
        [.. solutions.Select((solution, j) => checks.KnownPoint(Family.Ground, solution, "solution", j))];

    private Entry Positions(Checks checks, Entry<T> entry, int place)
    {
        var ground = Family.Ground;
        var locked = checks.Known(ground, entry.Locked.Union(entry.Seats.Select(seat => seat.Element)), "entry", place);
        var old = entry.Old?.Select(ground.IndexOf).Distinct().ToArray();
        checks.Require(
            old is null || !_unsteered.HasAmounts,
            "Solutions with amounts cannot be repaired, since a change of amount is not a change of elements.",
            "entry"
        );
        checks.Require(
            entry.Seats.Distinct().CountBy(seat => seat.Element).All(seats => seats.Value == 1),
            $"Entry {place + 1} puts an element in two slots.",
            "entry"
        );
        return new(locked, checks.Known(ground, entry.Banned, "entry", place), isKept: false)
        {
            Seats = [.. entry.Seats.Select(seat => new Seat(ground.IndexOf(seat.Element), seat.Slot))],
            Old = old is null ? null : new(Sets.Sorted(old.Where(e => e >= 0)), IsWhole: !old.Contains(-1)),
        };
    }

    private Either<Failure, Problem<T>> Steer(Func<Checks, Steering> change)
    {
        var checks = new Checks();
        var steering = change(checks);
        return checks.Bind(() =>
            steering == _steering
                ? this
                : Of(Family, Distribution, Objective, _unsteered, Instance.Model, steering)
                    .Map(steered => steered with { Own = Own })
        );
    }
}
