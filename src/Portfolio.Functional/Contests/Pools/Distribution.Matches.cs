using LanguageExt;

namespace Portfolio.Functional;

public static partial class Distribution
{
    /// <summary>
    /// Independent matches, in each of which exactly one outcome happens and is worth 1. A match's probabilities are
    /// normalised if they sum to within 0.05 of 1.
    /// </summary>
    public static Either<Failure, Distribution<T>> Matches<T, TMatch>(
        IEnumerable<T> outcomes,
        Func<T, TMatch> match,
        Func<T, double> probability
    )
        where T : notnull
        where TMatch : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(outcomes);
        var chances = checks.Probabilities(ground, probability);
        var numbers = new Dictionary<TMatch, int>();
        var matches = Sets.Owners(
            Array.ConvertAll(ground.Classes(match, numbers), number => new[] { number }),
            numbers.Count
        );
        foreach (var slots in checks.Passed ? matches : [])
        {
            var total = slots.Total(chances);
            if (Math.Abs(total - 1) > NearOne)
                checks.Add(
                    $"The probabilities of {Checks.Name(match(ground[slots[0]]))} sum to {Checks.Format(total)}, not 1.",
                    "p",
                    slots[0]
                );
            foreach (var slot in slots)
                chances[slot] /= total;
        }
        return checks.Then(() =>
            new Distribution<T>(ground, new MatchModel(matches, chances, Sets.All(ground.Count), ground.Read(_ => 1)))
        );
    }
}
