using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Finds a bracket whose moment is near the greatest, in a small part of the time that <see cref="LargestMoment"/> takes.
/// It is a dynamic program over the rounds, which keeps for each team just one partial bracket that picks it to get so far.
/// In each round, that partial bracket is joined to the one on the other side that gives the greatest moment, with the
/// games outside the two taken to be typical. The true best join depends on the later picks, so this proves nothing, and
/// only steers the search of <see cref="BracketBound"/>.
/// </summary>
internal static class BracketGuess
{
    /// <summary>The slots of the bracket, in ascending order.</summary>
    /// <param name="sums">The knockout.</param>
    /// <param name="unpicked">Each slot's factor if the bracket does not pick it.</param>
    /// <param name="picked">Each slot's factor if it does.</param>
    /// <param name="outside">The <see cref="KnockoutSums.Outside"/> sums of a typical bracket.</param>
    [MethodImpl(Lanes.Hot)]
    public static int[] Of(KnockoutSums sums, double[] unpicked, double[] picked, double[][] outside)
    {
        var teams = sums.Teams;

        // For each team, the inside sums of its partial bracket: one for each entrant in that part of the draw.
        var inside = Array.ConvertAll(Sets.All(teams), sums.ChancesAt);

        // For each slot, the team that its team is picked to beat.
        var beaten = new int[unpicked.Length];
        var champion = 0;
        var championMoment = -1.0;
        for (var round = 0; round < sums.Rounds; round++)
        {
            var beating = new double[teams][];
            var advancing = new double[teams][];
            for (var team = 0; team < teams; team++)
            {
                beating[team] = sums.Beating(inside[team], team, round);
                advancing[team] = Advancing(sums, inside[team], team, round, unpicked, outside[round + 1]);
            }
            var joined = new double[teams][];
            for (var team = 0; team < teams; team++)
            {
                var slot = round * teams + team;
                var (rival, moment) = BestRival(sums, team, round, picked[slot] / unpicked[slot], advancing, beating);
                beaten[slot] = rival;
                if (round == sums.Rounds - 1 && moment > championMoment)
                {
                    champion = team;
                    championMoment = moment;
                }
                var upper = Math.Min(team, rival);
                var lower = Math.Max(team, rival);
                joined[team] = sums.Join(
                    (inside[upper], beating[upper]),
                    (inside[lower], beating[lower]),
                    team,
                    round,
                    unpicked,
                    picked
                );
            }
            inside = joined;
        }
        return TraceBack(sums, champion, beaten);
    }

    // Each entrant's inside sum, times the factors for winning this round unpicked and for all that follows.
    [MethodImpl(Lanes.Hot)]
    private static double[] Advancing(
        KnockoutSums sums,
        double[] inside,
        int team,
        int round,
        double[] unpicked,
        double[] outside
    )
    {
        var first = sums.Span(team, round).From;
        var advancing = new double[inside.Length];
        for (var i = 0; i < inside.Length; i++)
            advancing[i] = inside[i] * (outside[first + i] * unpicked[sums.Slot(round, first + i)]);
        return advancing;
    }

    // The team on the other side whose partial bracket gives the greatest moment, when this team is picked to beat it.
    [MethodImpl(Lanes.Hot)]
    private static (int Rival, double Moment) BestRival(
        KnockoutSums sums,
        int team,
        int round,
        double pickedOverUnpicked,
        double[][] advancing,
        double[][] beating
    )
    {
        double[] ours = [.. advancing[team]];
        var first = sums.Span(team, round).From;
        var (from, to) = sums.Span(team, 0);
        for (var entrant = from; entrant < to; entrant++)
            ours[entrant - first] *= pickedOverUnpicked;

        var other = sums.OpposingSpan(team, round);
        var best = (Rival: 0, Moment: -1.0);
        for (var rival = sums.Places[other.From]; rival <= sums.Places[other.To - 1]; rival++)
        {
            // The game's true winner comes from our side or from theirs.
            var moment = KnockoutSums.Dot(ours, beating[rival]) + KnockoutSums.Dot(advancing[rival], beating[team]);
            if (moment > best.Moment)
                best = (rival, moment);
        }
        return best;
    }

    // A team that is picked in a round was picked in the round before, and so was the team that it beats.
    private static int[] TraceBack(KnockoutSums sums, int champion, int[] beaten)
    {
        List<int> slots = [(sums.Rounds - 1) * sums.Teams + champion];
        for (var i = 0; i < slots.Count; i++)
        {
            var (round, team) = Math.DivRem(slots[i], sums.Teams);
            if (round == 0)
                continue;
            slots.Add((round - 1) * sums.Teams + team);
            slots.Add((round - 1) * sums.Teams + beaten[slots[i]]);
        }
        return Sets.Sorted(slots);
    }
}
