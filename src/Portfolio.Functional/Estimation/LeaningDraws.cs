namespace Portfolio.Functional;

/// <summary>
/// Importance sampling for a target that plain draws seldom reach. The draws come in equal parts, each of which leans one solution's
/// elements until it typically reaches the target. Some parts are plain. A draw's weight is its true density over that of the
/// whole mixture (Hesterberg's defensive mixture, 1995), so any portfolio's weighted value is unbiased, and no draw weighs more than about nine plain ones.
/// </summary>
internal static class LeaningDraws
{
    /// <summary>Below this chance of reaching the target, leaning draws compare portfolios better than plain ones of the same work.</summary>
    public const double RareForRaces = 0.02;

    private const int MostSolutions = 128;

    // One part in about so many is plain.
    private const int PartsPerPlain = 8;

    // A ratio this small adds nothing beside the plain parts'.
    private const float NegligibleLog = -20;

    /// <summary>The work of one draw.</summary>
    public static double DrawCost(SolutionList solutions) =>
        solutions.Take(MostSolutions).Sum(solution => Cost.CellDraw * (1.0 + solution.Length));

    /// <param name="model">The values, which can lean.</param>
    /// <param name="solutions">Those that should often reach the target, the most important first.</param>
    /// <param name="target">The score to reach.</param>
    /// <param name="count">The number of draws.</param>
    /// <param name="seed">The draws.</param>
    /// <param name="workers">The threads.</param>
    public static Sample Of(
        ValueModel model,
        SolutionList solutions,
        double target,
        int count,
        Seed seed,
        Workers workers
    )
    {
        var leaning = model.Leaning!;
        solutions = [.. solutions.Distinct(Sets.Comparer).Take(MostSolutions)];
        var thetas = Array.ConvertAll(solutions, solution => LeanToReach(model, solution, target));
        var parts = solutions.Length + 1 + solutions.Length / PartsPerPlain;
        Range Part(int part) => (int)((long)count * part / parts)..(int)((long)count * (part + 1) / parts);

        var owners = Sets.Owners(solutions, model.Count);
        var used = Sets.Union(solutions);
        var latent = new float[]?[model.Count];
        workers.For(used.Length, i =>
        {
            var (e, own) = (used[i], seed.Split(~used[i]));
            var draws = latent[e] = GC.AllocateUninitializedArray<float>(count);
            NormalKernel.Fill(1, own, draws);
            for (var part = 0; part < parts; part++)
                leaning.Lean(e, owners[e].Has(part) ? thetas[part] : 0, own.Split(~part), draws.AsSpan(Part(part)));
        });

        // The mixture's density over the true one, times the number of draws.
        var density = Sets.Filled(count, count - Part(solutions.Length).Start.Value);
        var logRatio = new float[count];
        foreach (var (part, solution) in solutions.Index())
        {
            var terms = Array.ConvertAll(solution, e => leaning.LogRatio(e, thetas[part]));
            Array.Fill(logRatio, (float)terms.Sum(term => term.Constant));
            foreach (var (i, e) in solution.Index())
                ScoreKernel.Add(latent[e], (float)terms[i].Slope, logRatio);
            var length = Part(part).GetOffsetAndLength(count).Length;
            for (var draw = 0; draw < count; draw++)
                if (logRatio[draw] > NegligibleLog)
                    density[draw] += length * Math.Exp(logRatio[draw]);
        }

        var plain = model.Draw(count, seed, workers);
        float[] Column(int e)
        {
            if (latent[e] is { } draws)
                return Array.ConvertAll(draws, draw => (float)(leaning.ValueAt(e, draw) - plain.Shifts[e]));
            var column = new float[count];
            plain.Add(e, 1, 0, column);
            return column;
        }
        return new DenseSample(Array.ConvertAll(density, each => (float)(1 / each)), plain.Shifts, Column)
        {
            Magnification = Tails.Quantile(density, Sets.Filled(count, 1), share: 0.75) / count,
        };
    }

    /// <summary>The least lean, to within a percent, under which a solution typically reaches the target. It is 0 if none does.</summary>
    public static double LeanToReach(ValueModel model, int[] solution, double target)
    {
        const int MostDoublings = 40;
        const int Halvings = 7;

        // Where the target is the very highest score, typical values only come near it.
        const double NearlyThere = 0.98;
        var mean = solution.Total(model.Means);
        var variance = solution.Total(model.Variances!);
        if (mean >= target || variance == 0)
            return 0;
        bool Reaches(double theta) =>
            solution.Sum(e => model.Leaning!.Typical(e, theta)) >= double.Lerp(mean, target, NearlyThere);

        var (low, high) = (0.0, Math.Min(1 / (target - mean), (target - mean) / variance));
        for (var doubling = 0; !Reaches(high); doubling++)
        {
            if (doubling == MostDoublings)
                return 0;
            (low, high) = (high, 2 * high);
        }
        for (var halving = 0; halving < Halvings; halving++)
            (low, high) = Reaches((low + high) / 2) ? (low, (low + high) / 2) : ((low + high) / 2, high);
        return high;
    }
}
