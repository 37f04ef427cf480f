using System.Collections;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>How many opponents there are, and what each place pays.</summary>
public sealed record Contest
{
    internal Contest(int opponents, double[] prizes, Counting counting)
    {
        Opponents = opponents;
        Prizes = new Frozen<double>(prizes);
        Counting = counting;
    }

    /// <summary>The number of other people's entries.</summary>
    public int Opponents { get; }

    /// <summary>The prizes, first place first.</summary>
    public IReadOnlyList<double> Prizes { get; }

    /// <summary>Whose prizes make a portfolio's value.</summary>
    public Counting Counting { get; }
}

/// <summary>
/// Turns a problem into a contest. A portfolio is then worth the expected prize of its best entry, placed among the opponents;
/// <see cref="Payouts.Counting"/> makes the others' count too. Tied entries share their places' prizes equally. Prizes never rise with the
/// place, and are 1 for first if absent. Opponents keep the family's rules, and not the problem's locks, bans or rules.
/// </summary>
public static class Opponents
{
    // Picks of a user's function that are checked against the family at the start.
    private const int PilotPicks = 200;

    // Nothing is known of a user's function, so a pick is charged as this many calls of a user's sampler.
    private const int SamplerCallsPerPick = 10;

    /// <summary>Against opponents who hold exactly these solutions. Repeats count.</summary>
    public static Either<Failure, Problem<T>> AgainstRivals<T>(
        this Problem<T> problem,
        IEnumerable<IEnumerable<T>> rivals,
        IEnumerable<double>? prizes = null
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = problem.Family.Ground;
        SolutionList sets =
        [
            .. rivals.Take(Limits.Opponents + 1).Select((solution, j) => checks.Known(ground, solution, "solution", j)),
        ];
        return Enter(problem, sets.Length, prizes, checks, () =>
        {
            foreach (var (j, set) in sets.Index().DistinctBy(rival => rival.Item, Sets.Comparer))
                if (problem.Unsteered.Violation(set, ground.Name) is { } reason)
                    checks.Add($"Rival {j + 1} is infeasible: {reason}.", "solution", j);
            return new Rivals(sets);
        });
    }

    /// <summary>Against opponents whose scores are final, as in standings. A solution may be only the part that is known.</summary>
    public static Either<Failure, Problem<T>> AgainstStandings<T>(
        this Problem<T> problem,
        IEnumerable<(IEnumerable<T> Solution, double Score)> rivals,
        IEnumerable<double>? prizes = null
    )
        where T : notnull
    {
        var listed = rivals.Take(Limits.Opponents + 1).ToArray();
        var checks = new Checks().Require(
            listed.All(rival => Checks.IsOrdinary(rival.Score)),
            "A rival's score must be a number no larger than 1e15 in size.",
            "score"
        );
        SolutionList sets =
        [
            .. listed.Select((rival, j) => checks.Known(problem.Family.Ground, rival.Solution, "solution", j)),
        ];
        var sign = problem.Objective.Sense == Sense.Maximize ? 1 : -1;
        var scores = Array.ConvertAll(listed, rival => sign * (rival.Score - problem.Objective.Constant));
        return Enter(problem, sets.Length, prizes, checks, () => new SettledRivals(sets, scores));
    }

    /// <summary>Against opponents who each pick at random, independently of one another and of the outcome.</summary>
    /// <param name="problem">What is played.</param>
    /// <param name="opponents">How many there are.</param>
    /// <param name="popularity">
    /// The share who pick each element. It is met exactly in a bracket or a pool, and as nearly as fitting can elsewhere. If
    /// absent, opponents pick as the outcomes fall, which only a bracket or a pool allows.
    /// </param>
    /// <param name="prizes">What each place pays.</param>
    /// <param name="features">What their solutions also have, each about as often as its share says. It needs a popularity.</param>
    public static Either<Failure, Problem<T>> AgainstField<T>(
        this Problem<T> problem,
        int opponents,
        Func<T, double>? popularity = null,
        IEnumerable<double>? prizes = null,
        IEnumerable<Feature<T>>? features = null
    )
        where T : notnull
    {
        Feature<T>[] shape = [.. features ?? []];
        var checks = new Checks()
            .Require(
                shape.All(feature => feature.Share is >= 0 and <= 1),
                "A feature's share must lie between 0 and 1.",
                "feature"
            )
            .Require(
                shape.Length == 0 || popularity is not null,
                "Features shape a field that picks by popularity. Give each element's.",
                "popularity"
            );
        var ground = problem.Family.Ground;
        var onSets = Array.ConvertAll(shape, feature => new SetFeature(
            set => UserCall.Guard("feature", () => feature.Holds(new Held<T>(ground, set))),
            feature.Share
        )
        {
            Identity = feature,
        });
        var shares = popularity is null ? null : checks.Probabilities(ground, popularity, "popularity");
        var asOutcomesFall = popularity is null
            ? Popularity.AsOutcomesFall(problem.Unsteered, problem.Instance.Model)
            : null;
        checks.Require(
            shares is not null || asOutcomesFall is not null,
            "Only in a bracket or a pool can opponents pick as the outcomes fall. Give each element's popularity.",
            "popularity"
        );
        return Enter(problem, opponents, prizes, checks, () =>
            asOutcomesFall ?? Popularity.Fit(problem.Unsteered, shares!, onSets, opponents, checks, ground.Name)
        );
    }

    /// <summary>Against opponents who each pick by a pure function of a seed, which several threads may call at once.</summary>
    public static Either<Failure, Problem<T>> AgainstSampled<T>(
        this Problem<T> problem,
        int opponents,
        Func<Seed, IEnumerable<T>> pick,
        IEnumerable<double>? prizes = null
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = problem.Family.Ground;
        int Position(T element)
        {
            var position = ground.IndexOf(element);
            if (position >= 0)
                return position;
            throw new UserFunctionException(
                $"An opponent picked {Checks.Name(element)}, which is not one of the elements.",
                "opponent"
            );
        }
        var picker = new SeededPicker(
            seed => Sets.Sorted(UserCall.Guard("opponent", () => pick(seed)?.ToArray()!).Select(Position).Distinct()),
            Sets.All(ground.Count),
            SamplerCallsPerPick * Cost.UserSampler(problem.Instance.Size),
            pick
        );
        return Enter(problem, opponents, prizes, checks, () =>
        {
            var pilot = picker.Pick(0, PilotPicks, new Seed(Seed.Gamma));
            var reason = pilot
                .Select(set => problem.Unsteered.Violation(set, ground.Name))
                .FirstOrDefault(violation => violation is not null);
            if (reason is not null)
                checks.Add($"An opponent's pick is infeasible: {reason}.", "opponent");
            return picker;
        });
    }

    /// <summary>One drawn field: a solution for every opponent, or for at most so many of them.</summary>
    public static Either<Failure, SolutionPortfolio<T>> DrawField<T>(
        this Problem<T> problem,
        Seed seed,
        int? most = null
    )
        where T : notnull
    {
        if (problem.Instance.Goal is not PrizeByPlace contest)
            return Failure.NotApplicable("The problem has no opponents.");
        var count = Math.Clamp(most ?? contest.Opponents, 0, contest.Opponents);
        var checks = new Checks();
        checks.Within((long)count * problem.Instance.Size, Limits.Cells, "elements in the field's solutions");
        return checks.Then(() => problem.ToCaller(contest.Picker.Pick(0, count, seed.Split(Streams.Field))));
    }

    // Checks what every contest needs, and only then builds the picker. Building may add faults, and gives null only if it does.
    private static Either<Failure, Problem<T>> Enter<T>(
        Problem<T> problem,
        int opponents,
        IEnumerable<double>? prizes,
        Checks checks,
        Func<Picker?> buildPicker
    )
        where T : notnull
    {
        if (problem.Unsteered.HasAmounts)
            return Failure.NotApplicable(
                "Opponents hold sets of elements, and this program has costs on variables that are not binary."
            );
        double[] amounts = [.. (prizes ?? [1]).Take(Limits.Opponents + 2)];
        checks
            .Require(opponents >= 1, "A contest needs at least 1 opponent.", "opponents")
            .Require(!problem.Objective.IsRisk, "A prize among opponents has no tail or regret. Choose one.", "tail")
            .Require(
                problem.Objective is { Target: null, Utility: null },
                $"A {(problem.Objective.Target is null ? "utility" : "target")} and opponents are two objectives. Choose one.",
                "target"
            )
            .Require(
                amounts is [> 0, ..] && amounts.All(amount => amount >= 0 && Checks.IsOrdinary(amount)),
                "Prizes must be numbers from 0 to 1e15, and the first above 0.",
                "prizes"
            )
            .Require(
                amounts.Skip(1).Select((amount, i) => amount <= amounts[i]).All(falls => falls),
                "No place may pay more than the one above it.",
                "prizes"
            )
            .Within(Math.Max(opponents, amounts.Length - 1), Limits.Opponents, "opponents or prizes");
        return checks.Bind(() =>
        {
            var picker = buildPicker();
            return checks.Bind(() =>
            {
                var contest = new PrizeByPlace(picker!, opponents, new Prizes(amounts), problem.Family.Ground.Count);
                return problem.With(contest);
            });
        });
    }

    // Features are tested millions of times, so a solution's elements are not copied for them.
    private sealed class Held<T>(Ground<T> ground, int[] set) : IReadOnlyList<T>
        where T : notnull
    {
        public int Count => set.Length;

        public T this[int index] => ground[set[index]];

        public IEnumerator<T> GetEnumerator() => set.Select(e => ground[e]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
