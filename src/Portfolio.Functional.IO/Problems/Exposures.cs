using LanguageExt;

namespace Portfolio.Functional.IO;

internal static class Exposures
{
    /// <summary>The problem with no limits on exposure, which play no part in a value.</summary>
    public static Either<Failure, Problem<string>> WithAnyExposure(this Problem<string> problem) =>
        problem.LimitExposures(problem.Family.Elements.Select(id => (id, 0.0, (double?)1)));
}
