using LanguageExt;

namespace Portfolio.Functional;

public static partial class Family
{
    /// <summary>One outcome of every match: a betting pool's tickets. Pair it with <c>Distribution.Matches</c>.</summary>
    public static Either<Failure, Family<T>> Pool<T, TMatch>(IEnumerable<T> outcomes, Func<T, TMatch> match)
        where T : notnull
        where TMatch : notnull => Matroid.Partition(outcomes, match, _ => 1).Map(matroid => matroid.Bases());

    /// <summary>The consistent predictions of a knockout. Pair it with <c>Distribution.Tournament</c>.</summary>
    /// <param name="teams">A power of two of them, in bracket order: the first plays the second.</param>
    /// <param name="pick">Names the element "this team wins its game in this round", with rounds from 1.</param>
    public static Either<Failure, Family<T>> Bracket<TTeam, T>(IEnumerable<TTeam> teams, Func<TTeam, int, T> pick)
        where TTeam : notnull
        where T : notnull
    {
        var checks = new Checks();
        var (field, picks) = BracketOracle.Picks(checks, teams, pick);
        return checks.Then(() => new Family<T>(picks, new BracketOracle(field.Count)));
    }
}
