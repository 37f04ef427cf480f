using LanguageExt;
using Portfolio.Functional.OrTools;
using static Portfolio.Functional.Properties.Face;

namespace Portfolio.Functional.Properties;

/// <summary>The ways in which a caller can state a problem.</summary>
public enum Stated
{
    Family,
    Oracle,
    ScoreOnFamily,
    ScoreOnList,
    ScoreOnNeighbours,
    Program,
}

/// <summary>What is asked beside the solutions and their values. Sets of elements are masks.</summary>
internal sealed record Asked(Objective Objective, int K)
{
    public int[] Kept { get; init; } = [];
    public int Locked { get; init; }
    public int Banned { get; init; }

    /// <summary>The most solutions that may hold any one element.</summary>
    public int? Exposure { get; init; }
    public int Difference { get; init; }

    /// <summary>Elements of which a solution may hold at most one.</summary>
    public int Clashing { get; init; }
    public int[] Rivals { get; init; } = [];
    public double[] Prizes { get; init; } = [];
    public Method Method { get; init; }

    /// <summary>The share of the best mean that each solution must be within.</summary>
    public double? Near { get; init; }
    public int[] Warm { get; init; } = [];
    public int[]? Start { get; init; }
    public bool Moves { get; init; }

    /// <summary>Called at the start of the caller's own function: its oracle, its score, or else its sampler.</summary>
    public Action? OnCall { get; init; }
}

/// <summary>One element from each of three groups within a budget, on weighted rows: stated in every way, and valued by definition.</summary>
internal sealed record Picks(int[] Costs, int Budget, double[][] Rows, double[] Chances)
{
    private const int Groups = 3;

    public int[] Solutions => field ??= Array.FindAll(Range(1 << Costs.Length), Allows);

    private int[] Elements => Range(Costs.Length);

    private string[] Names => Array.ConvertAll(Elements, Name);

    /// <summary>Values have both signs. Whole ones give ties, and the others leave one best choice.</summary>
    public static Picks Of(Seed seed, bool whole)
    {
        var (count, rows) = (8 + (int)(seed.Bits(0) % 2), Range(7));
        double Value(int s, int e) => 9 * seed.Split(1).Split(s).Uniform(e) - 3;
        var weights = Array.ConvertAll(rows, s => 1 + Math.Floor(4 * seed.Split(2).Uniform(s)));

        // The first of each group is free, so single changes lead from any solution to any other.
        return new(
            Array.ConvertAll(Range(count), e => e < Groups ? 0 : 1 + (int)(seed.Split(3).Bits(e) % 2)),
            4,
            Array.ConvertAll(rows, s =>
                Array.ConvertAll(Range(count), e => whole ? Math.Floor(Value(s, e) / 2) : Value(s, e))
            ),
            Array.ConvertAll(weights, weight => weight / weights.Sum())
        );
    }

    public double[] Scores(int set) => Array.ConvertAll(Rows, row => Members(set).Sum(e => row[e]));

    /// <summary>The solutions that the locks, the bans and the rule leave.</summary>
    public int[] Allowed(Asked asked)
    {
        var steered = Array.FindAll(Solutions, set =>
            Within(asked.Locked, set) && (set & asked.Banned) == 0 && int.PopCount(set & asked.Clashing) <= 1
        );
        double Mean(int set) =>
            Sign(asked.Objective)
            * (asked.Objective.Constant + Scores(set).Select((score, s) => Chances[s] * score).Sum());
        return asked.Near is { } share && steered.Max(Mean) is var best
            ? Array.FindAll(steered, set => Mean(set) >= best - share * Math.Abs(best))
            : steered;
    }

    /// <summary>Every portfolio of K distinct solutions that does all that is asked.</summary>
    public IEnumerable<int[]> Portfolios(Asked asked)
    {
        var allowed = Allowed(asked).Except(asked.Kept).ToArray();
        IEnumerable<int[]> From(int first, int[] held) =>
            held.Length == asked.K
                ? [held]
                : Range(allowed.Length).Skip(first).SelectMany(j => From(j + 1, [.. held, allowed[j]]));
        return From(0, asked.Kept)
            .Where(sets =>
                Elements.All(e => sets.Count(set => Within(1 << e, set)) <= (asked.Exposure ?? asked.K))
                && sets.All(a => sets.All(b => a == b || int.PopCount(a & ~b) >= asked.Difference))
            );
    }

    /// <summary>The function from a portfolio to its value.</summary>
    public Func<int[], double> Valuer(Asked asked)
    {
        var scores = Solutions.ToDictionary(set => set, Scores);
        var all = Array.ConvertAll(Allowed(asked), set => scores[set]);
        if (asked.Rivals.Length == 0)
            return sets => Risks.Value(sets.Select(set => scores[set]), all, Chances, asked.Objective);

        // Everyone is ranked together, and those who tie share the prizes of their places.
        double Won(int[] sets, int s)
        {
            double[] everyone = [.. sets.Concat(asked.Rivals).Select(set => Sign(asked.Objective) * scores[set][s])];
            return everyone[..sets.Length]
                .Sum(own =>
                    Enumerable
                        .Range(everyone.Count(score => score > own), everyone.Count(score => score == own))
                        .Average(asked.Prizes.ElementAtOrDefault)
                );
        }
        return sets => Range(Rows.Length).Sum(s => Chances[s] * Won(sets, s));
    }

    public Either<Failure, Face> State(Stated kind, Asked asked) =>
        kind switch
        {
            Stated.Family => Sums(Lineup(), asked, sampled: asked.OnCall is not null),
            Stated.Program => Sums(Program(), asked, sampled: asked.OnCall is not null),
            Stated.Oracle => Family
                .FromOracle(Names, weight =>
                {
                    asked.OnCall?.Invoke();
                    return Named(Members(Solutions.MaxBy(set => Members(set).Sum(e => weight(Name(e))))));
                })
                .Bind(family => Sums(family, asked, sampled: false)),
            Stated.ScoreOnFamily => Lineup().Require(Rules(asked)).Bind(family => Scored(Space.Of(family), asked)),
            Stated.ScoreOnList => Scored(Space.Listed(Solutions.Select(set => Named(Members(set)))), asked),
            _ => Scored(Space.Searched(_ => Named(Range(Groups)), Neighbour), asked),
        };

    private static Rule<string>[] Rules(Asked asked) =>
        asked.Clashing == 0 ? [] : [Rule.AtMost<string>(1, name => Within(1 << Position(name), asked.Clashing))];

    private static Solution<string>[] Solved(int[] sets) => Array.ConvertAll(sets, set => Named(Members(set)));

    private bool Allows(int set) =>
        Members(set).Select(e => e % Groups).Order().SequenceEqual(Range(Groups))
        && Members(set).Sum(e => Costs[e]) <= Budget;

    private Family<string> Lineup() =>
        Family
            .Lineup(
                Names,
                Range(Groups),
                (name, slot) => Position(name) % Groups == slot,
                name => Costs[Position(name)],
                Budget
            )
            .Ok();

    private Family<string> Program()
    {
        Row OneOf(int group)
        {
            var members = Array.FindAll(Elements, e => e % Groups == group);
            return new($"group{group}", 1, 1, members, Flat(members.Length, 1));
        }
        Row budget = new(
            "budget",
            double.NegativeInfinity,
            Budget,
            Elements[Groups..],
            [.. Costs[Groups..].Select(cost => (double)cost)]
        );
        Column[] columns = [.. Names.Select(name => new Column(name, 0, 1, true, 1))];
        return new RandomProgram(columns, [.. Range(Groups).Select(OneOf), budget], Sense.Maximize, 0).Open().Family;
    }

    private Solution<string> Neighbour(Solution<string> solution, Seed seed)
    {
        var added = (int)(seed.Uniform(0) * Costs.Length);
        int[] changed = [.. solution.Select(Position).Where(e => e % Groups != added % Groups), added];
        return Allows(Mask(changed)) ? Named(changed) : solution;
    }

    private Either<Failure, Face> Sums(Family<string> family, Asked asked, bool sampled)
    {
        double[] Draw(Seed seed)
        {
            asked.OnCall!();
            return Rows[(int)(seed.Uniform(0) * Rows.Length)];
        }
        return (sampled ? Distribution.FromSampler(Names, Draw) : Distribution.Scenarios(Names, Rows, Chances))
            .Bind(values => Problem.Create(family, values, asked.Objective))
            .Bind(problem => problem.Require(Rules(asked)))
            .Bind(problem => problem.Keep(Solved(asked.Kept)))
            .Bind(problem => asked.Near is { } share ? problem.Within(share) : problem)
            .Bind(problem => problem.StartFrom(Solved(asked.Warm)))
            .Bind(problem => asked.Start is { } start ? problem.WithStart((_, _) => Solved(start)) : problem)
            .Bind(problem => asked.Moves ? problem.WithMoves(Neighbour) : problem)
            .Bind(problem => problem.Lock(Named(Members(asked.Locked))))
            .Bind(problem => problem.Ban(Named(Members(asked.Banned))))
            .Bind(problem => asked.Exposure is { } most ? problem.LimitExposure((double)most / asked.K) : problem)
            .Bind(problem => asked.Difference > 0 ? problem.RequireDifference(asked.Difference) : problem)
            .Bind(problem =>
                asked.Rivals.Length == 0
                    ? problem
                    : problem
                        .AgainstRivals(Solved(asked.Rivals), asked.Prizes)
                        .Bind(contest => contest.Counting(Counting.All))
            )
            .Map(Face.Of);
    }

    private Either<Failure, Face> Scored(Space<Solution<string>> space, Asked asked)
    {
        double Score(Solution<string> solution, double[] row)
        {
            asked.OnCall?.Invoke();
            return solution.Sum(name => row[Position(name)]);
        }
        return Problem
            .Scored(space, Rows, Score, asked.Objective)
            .Bind(problem => problem.WithWeights(Chances))
            .Bind(problem => problem.Keep(Solved(asked.Kept)))
            .Bind(problem => asked.Near is { } share ? problem.Within(share) : problem)
            .Bind(problem => problem.StartFrom(Solved(asked.Warm)))
            .Bind(problem => asked.Start is { } start ? problem.WithStart((_, _) => Solved(start)) : problem)
            .Bind(problem => asked.Moves ? problem.WithMoves(Neighbour) : problem)
            .Bind(problem => asked.Locked != 0 ? problem.Lock(Named(Members(asked.Locked))) : problem)
            .Bind(problem => asked.Banned != 0 ? problem.Ban(Named(Members(asked.Banned))) : problem)
            .Bind(problem => asked.Exposure is { } most ? problem.LimitExposure((double)most / asked.K) : problem)
            .Bind(problem => asked.Difference > 0 ? problem.RequireDifference(asked.Difference) : problem)
            .Map(problem => Face.Of(problem, Named, Positions));
    }
}
