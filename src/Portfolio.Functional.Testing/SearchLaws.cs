namespace Portfolio.Functional.Testing;

/// <summary>Checks the moves and the utility that a search takes on the user's word.</summary>
internal static class SearchLaws
{
    private const int WalkLength = 30;
    private const int GridSteps = 1000;

    /// <summary>Walks from the best solution under random weights, since some faults show only after a few moves.</summary>
    public static string? MovesFault<T>(
        Family<T> family,
        Func<Solution<T>, Seed, IEnumerable<T>> neighbour,
        Func<IReadOnlyList<T>, bool> isFeasible,
        Seed seed
    )
        where T : notnull
    {
        var places = family.Elements.Index().ToDictionary(each => each.Item, each => each.Index);
        var here = family.Best(element => seed.Split(0).Uniform(places[element]) - seed.Uniform(0));
        for (var step = 1; step <= WalkLength; step++)
        {
            var next = new Solution<T>(neighbour(here, seed.Split(step)));
            var said = $"From {here}, a move gives {next}";
            if (!next.All(places.ContainsKey))
                return $"{said}, which holds something that is not one of the elements.";
            if (!isFeasible(next))
                return $"{said}, which is not feasible.";
            if (new Solution<T>(neighbour(here, seed.Split(step))) is var again && again != next)
                return $"{said}, and then {again}. It must take all its randomness from the seed.";
            here = next;
        }
        return null;
    }

    /// <summary>Tries both ends of the range, and a random score in each of many equal steps between them.</summary>
    public static string? UtilityFault(Func<double, double> utility, Sense sense, double low, double high, Seed seed)
    {
        var between = Enumerable
            .Range(0, GridSteps)
            .Select(i => Math.Clamp(double.Lerp(low, high, (i + seed.Uniform(i)) / GridSteps), low, high));
        double[] scores =
        [
            .. between.Prepend(low).Append(high).OrderBy(score => sense == Sense.Maximize ? score : -score),
        ];
        var worths = Array.ConvertAll(scores, score => utility(score));
        foreach (var (i, score) in scores.Index())
        {
            string Said() => $"The utility of {Words.Of(score)} is {Words.Of(worths[i])}";
            if (!PurityLaws.IsOrdinary(worths[i]))
                return $"{Said()}. It must be a number no larger than 1e15 in size.";
            if (utility(score) is var again && again != worths[i])
                return $"{Said()} and then {Words.Of(again)}. It must be a pure function.";
            if (i > 0 && worths[i] < worths[i - 1])
                return $"{Said()}, but that of the worse score {Words.Of(scores[i - 1])} is {Words.Of(worths[i - 1])}. It must never fall as the score gets better.";
        }
        return null;
    }
}
