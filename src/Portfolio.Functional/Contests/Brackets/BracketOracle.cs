using System.Numerics;

namespace Portfolio.Functional;

/// <summary>Consistent brackets. Element round × teams + team says that the team wins in that round, counted from 0.</summary>
internal sealed class BracketOracle(int teams) : Oracle(teams * BitOperations.Log2((uint)teams))
{
    private const int MostTeams = 1024;

    public override double CallCost => Cost.Bracket(Count);

    protected override object?[] Parts => [teams];

    public int Teams => teams;

    private int Rounds => Count / teams;

    /// <summary>Checks a field of teams, and names its elements.</summary>
    public static (Ground<TTeam> Teams, Ground<T> Picks) Picks<TTeam, T>(
        Checks checks,
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick
    )
        where TTeam : notnull
        where T : notnull
    {
        var field = checks.Ground(teams);
        if (field.Count > 0 && (field.Count < 2 || !BitOperations.IsPow2(field.Count)))
            checks.Add(
                $"The number of teams is {field.Count}, and a bracket needs a power of two, such as 2, 4, 32 or 64.",
                "id",
                field.Count - 1
            );
        checks.Within(field.Count, MostTeams, "teams");
        var rounds = Enumerable.Range(1, checks.Passed ? BitOperations.Log2((uint)field.Count) : 0);
        return (
            field,
            checks.Ground(rounds.SelectMany(round => field.Items.Select(team => pick(team, round))), mayBeEmpty: true)
        );
    }

    /// <summary>Dynamic programming over the games: each team's best total if it has won so far.</summary>
    protected override Answer Optimize(Query query, Meter meter)
    {
        meter.Charge(CallCost);
        var weights = query.FixesElements ? WithoutExcluded(query) : query.Weights;
        var total = new double[teams];
        // Games are numbered as in a heap, with the teams as leaves.
        var favourite = new int[2 * teams];
        for (var team = 0; team < teams; team++)
            favourite[teams + team] = team;
        for (var game = teams - 1; game >= 1; game--)
        {
            var round = Rounds - 1 - BitOperations.Log2((uint)game);
            var first = (game << (round + 1)) - teams;
            var (upper, lower) = (total[favourite[2 * game]], total[favourite[2 * game + 1]]);
            favourite[game] = first;
            for (var team = first; team < first + (2 << round); team++)
            {
                total[team] += weights[round * teams + team] + (team < first + (1 << round) ? lower : upper);
                if (total[team] > total[favourite[game]])
                    favourite[game] = team;
            }
        }
        if (double.IsNegativeInfinity(total[favourite[1]]))
            return Answer.None;
        var picks = new int[teams - 1];
        for (var game = 1; game < teams; game++)
        {
            var round = Rounds - 1 - BitOperations.Log2((uint)game);
            if (game > 1 && Game(favourite[game / 2], round) == game)
                favourite[game] = favourite[game / 2];
            picks[game - 1] = round * teams + favourite[game];
        }
        Array.Sort(picks);
        return Answer.Optimal(picks, weights);
    }

    public override IEnumerable<Inequality> Inequalities() =>
        Sets.All(Count)
            .GroupBy(e => Game(e % teams, e / teams))
            .SelectMany(game => Inequality.Exactly([.. game], 1))
            .Concat(Sets.All(Count)[teams..].Select(e => new Inequality([e - teams, e], [-1, 1], 0)));

    public override string? Violation(int[] set, Func<int, string> name)
    {
        foreach (var e in set.Where(e => e >= teams && !set.Has(e - teams)))
            return $"it has {name(e)} without {name(e - teams)}";
        foreach (var game in set.GroupBy(e => Game(e % teams, e / teams)).Where(game => game.Count() > 1))
            return $"it has {Sets.Names([.. game], name)} winning the same game";
        return set.Length == teams - 1 ? null : $"it picks {set.Length} of the {teams - 1} games";
    }

    /// <summary>Upsets: a team wins up to some game, and then goes as far as the team that it displaced there.</summary>
    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter)
    {
        meter.Charge(Cost.Upsets(Count, teams, wanted));
        var weights = query.Forced();
        var pickOf = new int[teams];
        foreach (var e in solution)
            pickOf[Game(e % teams, e / teams)] = e;
        var gains = new double[Count];
        for (var team = 0; team < teams; team++)
        {
            var gain = 0.0;
            for (var round = 0; round < Rounds; round++)
            {
                var (e, displaced) = (round * teams + team, pickOf[Game(team, round)]);
                gain += weights[e] - weights[displaced];
                var goesOn = round + 1 < Rounds && pickOf[Game(team, round + 1)] == displaced + teams;
                gains[e] = displaced == e || goesOn ? double.NegativeInfinity : gain;
            }
        }
        foreach (var e in Sets.Descending(gains).Take(wanted).Where(e => double.IsFinite(gains[e])))
        {
            int[] next = [.. pickOf];
            for (var round = 0; round <= e / teams; round++)
                next[Game(e % teams, round)] = round * teams + e % teams;
            yield return Sets.Sorted(next[1..]);
        }
    }

    // A banned pick is impossible, as is every other winner of a locked pick's game.
    private double[] WithoutExcluded(Query query)
    {
        double[] weights = [.. query.Weights];
        foreach (var e in query.Banned)
            weights[e] = double.NegativeInfinity;
        foreach (var e in query.Locked)
        {
            var side = 2 << (e / teams);
            for (var other = e / side * side; other < (e / side + 1) * side; other++)
                if (other != e)
                    weights[other] = double.NegativeInfinity;
        }
        return weights;
    }

    private int Game(int team, int round) => (teams + team) >> (round + 1);
}
