using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Builds distributions over the caller's elements, which must be distinct. A score is the sum of a solution's values.</summary>
public static class Distribution
{
    private const double NearOne = 0.0500001;

    /// <summary>Independent elements, each worth its <paramref name="payoff"/> (1 if absent) with its probability and else 0.</summary>
    public static Either<Failure, Distribution<T>> Bernoulli<T>(
        IEnumerable<T> elements,
        Func<T, double> probability,
        Func<T, double>? payoff = null
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (p, values) = (checks.Probabilities(ground, probability), checks.Numbers(ground, payoff ?? (_ => 1), "value"));
        return checks.Then(() => new Distribution<T>(ground, new PayoffModel(p, values, Sets.All(ground.Count))));
    }

    /// <summary>Independent normal values. A deviation of 0 makes a value certain.</summary>
    public static Either<Failure, Distribution<T>> Normal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (means, deviations) = (checks.Numbers(ground, mean, "mean"), checks.NonNegative(ground, deviation, "sd"));
        return checks.Then(() => new Distribution<T>(ground, new NormalModel(means, deviations, Sets.All(ground.Count))));
    }

    /// <summary>Independent log-normal values, never negative, with these means and deviations (not their logarithms').</summary>
    public static Either<Failure, Distribution<T>> LogNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, double> deviation
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var (means, deviations) = (checks.NonNegative(ground, mean, "mean"), checks.NonNegative(ground, deviation, "sd"));
        for (var e = 0; e < means.Length; e++)
            if (means[e] == 0 && deviations[e] > 0)
                checks.Add($"{ground.Name(e)} has mean 0 and is never negative, so its sd must be 0.", "sd", e);
        return checks.Then(() => new Distribution<T>(ground, new LogNormalModel(means, deviations, Sets.All(ground.Count))));
    }

    /// <summary>Jointly normal values for at most 2,000 elements. The covariance must be symmetric and positive semidefinite.</summary>
    public static Either<Failure, Distribution<T>> CorrelatedNormal<T>(
        IEnumerable<T> elements,
        Func<T, double> mean,
        Func<T, T, double> covariance
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var means = checks.Numbers(ground, mean, "mean");
        double[][] matrix = checks.Within(ground.Count, CorrelatedModel.MostElements, "correlated elements")
            ? [.. ground.Items.Select(first => ground.Read(second => covariance(first, second)))]
            : [];
        for (var i = 0; i < matrix.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                if (
                    !(
                        Math.Abs(matrix[i][j] - matrix[j][i]) <= 1e-9 * Math.Abs(matrix[i][j])
                        && Checks.IsOrdinary(matrix[i][j] / Limits.Magnitude)
                    )
                )
                    checks.Add(
                        $"The covariance of {ground.Name(i)} and {ground.Name(j)} must be a finite number, the same both ways round.",
                        "covariance",
                        i
                    );
            }
        }
        var (loadings, failsAt) = CorrelatedModel.Factor(checks.Passed ? matrix : []);
        if (failsAt >= 0)
            checks.Add(
                $"No distribution has these covariances: they stop being positive semidefinite at {ground.Name(failsAt)}.",
                "covariance",
                failsAt
            );
        return checks.Then(() => new Distribution<T>(ground, new CorrelatedModel(means, loadings)));
    }

    /// <summary>A table of scenarios, such as past data, with one value for each element in every row. It is evaluated exactly.</summary>
    /// <param name="elements">The table's columns.</param>
    /// <param name="rows">The scenarios, read once.</param>
    /// <param name="weights">One for each row, on any scale; equal if absent.</param>
    public static Either<Failure, Distribution<T>> Scenarios<T>(
        IEnumerable<T> elements,
        IEnumerable<IEnumerable<double>> rows,
        IEnumerable<double>? weights = null
    )
        where T : notnull
    {
        var table = new ScenarioTable<T>(elements);
        foreach (var row in rows.TakeWhile(_ => table.HasRoom))
            table.AddWide(row);
        return table.Finish(weights);
    }

    /// <summary>A table of scenarios that list only their non-zero values, such as shopping baskets. It stays sparse.</summary>
    /// <param name="elements">Every element that a row may name.</param>
    /// <param name="rows">The scenarios, read once. A row names an element at most once.</param>
    /// <param name="weights">One for each row, on any scale; equal if absent.</param>
    public static Either<Failure, Distribution<T>> SparseScenarios<T>(
        IEnumerable<T> elements,
        IEnumerable<IEnumerable<(T Element, double Value)>> rows,
        IEnumerable<double>? weights = null
    )
        where T : notnull
    {
        var table = new ScenarioTable<T>(elements);
        foreach (var row in rows.TakeWhile(_ => table.HasRoom))
            table.AddSparse(row);
        return table.Finish(weights);
    }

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
        var matches = Sets.Owners(Array.ConvertAll(ground.Classes(match, numbers), number => new[] { number }), numbers.Count);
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

    /// <summary>A knockout whose games are independent. An element pays its round's points if its team wins in that round.</summary>
    /// <param name="teams">A power of two of them, in bracket order.</param>
    /// <param name="pick">Names the elements, as in <see cref="Family.Bracket"/>.</param>
    /// <param name="beats">The chance that the first team beats the second, asked only with the first earlier in the bracket.</param>
    /// <param name="points">The points for a win in each round; 1, 2, 4 and so on if absent.</param>
    public static Either<Failure, Distribution<T>> Tournament<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        Func<TTeam, TTeam, double> beats,
        IEnumerable<double>? points = null
    )
        where TTeam : notnull
        where T : notnull
    {
        var checks = new Checks();
        var (field, picks) = BracketOracle.Picks(checks, teams, pick);
        return checks.Bind(() =>
        {
            var (count, rounds) = (field.Count, picks.Count / field.Count);
            double[] awards = [.. points ?? Enumerable.Range(0, rounds).Select(round => Math.ScaleB(1, round))];
            checks.Require(
                awards.Length == rounds,
                $"{count} teams play {rounds} rounds, but points are given for {awards.Length}.",
                "points"
            );
            checks.Require(awards.All(Checks.IsOrdinary), "Points must be finite numbers.", "points");
            var matrix = new double[count * count];
            for (var upper = 0; upper < count; upper++)
            {
                for (var lower = upper + 1; lower < count; lower++)
                {
                    if ((matrix[upper * count + lower] = beats(field[upper], field[lower])) is not (>= 0 and <= 1))
                        checks.Add(
                            $"The chance that {field.Name(upper)} beats {field.Name(lower)} must lie between 0 and 1.",
                            "beats",
                            upper
                        );
                }
            }
            var slots = Sets.All(picks.Count);
            return checks.Then(() =>
                new Distribution<T>(
                    picks,
                    new TournamentModel(new(count, matrix), slots, Array.ConvertAll(slots, slot => awards[slot / count]))
                )
            );
        });
    }

    /// <summary>A <see cref="Tournament"/> in which A beats B with probability 1 / (1 + 10^((B − A) / scale)), as in Elo's system.</summary>
    public static Either<Failure, Distribution<T>> RatedTournament<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        Func<TTeam, double> rating,
        double scale = 400,
        IEnumerable<double>? points = null
    )
        where TTeam : notnull
        where T : notnull
    {
        var checks = new Checks().Require(
            scale > 0 && Checks.IsOrdinary(scale),
            $"The rating scale is {Checks.Format(scale)}: it must be above 0.",
            "scale"
        );
        var field = checks.Ground(teams);
        checks.Numbers(field, rating, "rating");
        return checks.Bind(() =>
            Tournament(field.Items, pick, (a, b) => 1 / (1 + Math.Pow(10, (rating(b) - rating(a)) / scale)), points)
        );
    }

    /// <summary>Any distribution that can be simulated. Its means are estimated here from up to 16,384 pilot draws.</summary>
    /// <param name="elements">What has a value.</param>
    /// <param name="sampler">
    /// A pure function from a seed to one finite value for each element, in order. Several threads may call it at once.
    /// </param>
    public static Either<Failure, Distribution<T>> FromSampler<T>(
        IEnumerable<T> elements,
        Func<Seed, IEnumerable<double>> sampler
    )
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        var model = SamplerModel.Pilot(checks, ground, sampler);
        return checks.Then(() => new Distribution<T>(ground, model));
    }
}
