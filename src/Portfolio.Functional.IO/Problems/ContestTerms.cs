using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A contest as the user described it.</summary>
/// <param name="Prizes">The prize for each place, from first.</param>
/// <param name="Counting">Whose prizes make the value.</param>
internal sealed record ContestTerms(double[] Prizes, Counting Counting)
{
    /// <summary>The number of opponents who pick at random, if that is who they are.</summary>
    public int? Field { get; init; }

    /// <summary>The opponents' entries, if they came from standings.</summary>
    public Standings? Rivals { get; init; }

    /// <summary>The share of opponents who pick each element, if it is given.</summary>
    public Func<string, double>? Shares { get; init; }

    public double? EntryFee { get; init; }

    /// <summary>The values if the crowd is right, where elements have both a cost and a share.</summary>
    public Distribution<string>? Crowd { get; init; }

    public Either<Failure, Problem<string>> Against(Problem<string> problem, IEnumerable<IEnumerable<string>> rivals) =>
        problem.AgainstRivals(rivals, Prizes).Bind(contest => contest.Counting(Counting));

    public Either<Failure, Problem<string>> Against(Problem<string> problem, Standings standings) =>
        standings.Points is { } points
            ? problem
                .AgainstStandings(
                    standings.Lineups.Zip(points, (lineup, score) => (lineup.AsEnumerable(), score)),
                    Prizes
                )
                .Bind(contest => contest.Counting(Counting))
            : Against(problem, standings.Lineups);
}
