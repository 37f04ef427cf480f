using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A bracket whose moment is near the largest, in a small part of the time that <see cref="LargestMoment"/> takes.</summary>
internal static class BracketGuess
{
    /// <summary>Keeps one bracket for each team that may be picked to get so far. The pick that it beats is judged by typical later rounds.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int[] Of(KnockoutSums sums, double[] plain, double[] picked, double[][] outside)
    {
        var (teams, places) = (sums.Teams, sums.Places);
        var vectors = Array.ConvertAll(Sets.All(teams), team =>
            sums.Chances[sums.Span(team, 0).From..sums.Span(team, 0).To]
        );
        var beaten = new int[plain.Length];
        var (champion, most) = (0, -1.0);
        for (var round = 0; round < sums.Rounds; round++)
        {
            var (beating, next) = (new double[teams][], new double[teams][]);
            var (goesOn, worth) = (new double[teams][], new double[places.Length]);
            for (var e = 0; e < places.Length; e++)
                worth[e] = outside[round + 1][e] * plain[round * teams + places[e]];
            for (var team = 0; team < teams; team++)
            {
                (beating[team], goesOn[team]) = (sums.Beating(vectors[team], team, round), [.. vectors[team]]);
                for (int from = sums.Span(team, round).From, i = 0; i < goesOn[team].Length; i++)
                    goesOn[team][i] *= worth[from + i];
            }
            for (var team = 0; team < teams; team++)
            {
                var (own, other, slot) = (
                    sums.Span(team, round),
                    sums.Span(team ^ 1 << round, round),
                    round * teams + team
                );
                double[] ours = [.. goesOn[team]];
                for (var (e, end) = sums.Span(team, 0); e < end; e++)
                    ours[e - own.From] *= picked[slot] / plain[slot];
                var best = -1.0;
                for (var rival = places[other.From]; rival <= places[other.To - 1]; rival++)
                {
                    var sum = KnockoutSums.Dot(ours, beating[rival]) + KnockoutSums.Dot(goesOn[rival], beating[team]);
                    if (sum > best)
                        (best, beaten[slot]) = (sum, rival);
                }
                if (round == sums.Rounds - 1 && best > most)
                    (most, champion) = (best, team);
                var (upper, lower) = (Math.Min(team, beaten[slot]), Math.Max(team, beaten[slot]));
                next[team] = sums.Join(
                    (vectors[upper], beating[upper]),
                    (vectors[lower], beating[lower]),
                    team,
                    round,
                    plain,
                    picked
                );
            }
            vectors = next;
        }
        List<int> bracket = [(sums.Rounds - 1) * teams + champion];
        for (var i = 0; i < bracket.Count; i++)
            if (bracket[i] >= teams)
                bracket.AddRange([bracket[i] - teams, (bracket[i] / teams - 1) * teams + beaten[bracket[i]]]);
        return Sets.Sorted(bracket);
    }
}
