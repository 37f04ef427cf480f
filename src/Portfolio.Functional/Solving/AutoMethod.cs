namespace Portfolio.Functional;

/// <summary>The automatic method: a proof where one is cheap, and otherwise the best candidate improved by search.</summary>
internal static class AutoMethod
{
    private const double CheapProof = 3e7;

    public static IEnumerable<Incumbent> Run(Instance instance, int k, Effort effort, Seed seed, Workers workers)
    {
        if (k == instance.Kept.Length)
        {
            yield return Incumbent.Final(instance, [], seed, proved: true);
            yield break;
        }
        if (instance.HasLinearOptimum(k))
        {
            yield return Incumbent.Final(instance, [instance.Single.Elements], seed);
            yield break;
        }
        var relaxation = instance.Model.IsCertain ? null : Bounds.Relax(instance, k);
        if (relaxation?.IsProvable(CheapProof) == true)
        {
            yield return Incumbent.Final(instance, relaxation.Optimum(), seed, proved: true, relaxation);
            yield break;
        }
        foreach (var step in Search(instance, k, Work(instance, k, effort), relaxation, seed, workers))
            yield return step;
    }

    /// <summary>The best portfolio of one solution, whatever is kept.</summary>
    public static int[][] BestSingle(Instance instance, Seed seed, Workers workers) =>
        instance.Target is null
            ? [instance.Single.Elements]
            : Run(new(instance.Structure, instance.Model, instance.Target, []), 1, Effort.Quick, seed, workers).Last().Portfolio;

    /// <summary>Yields the starting candidate, then each round's best unless the portfolio already held is better.</summary>
    public static IEnumerable<Incumbent> Search(
        Instance instance,
        int k,
        double work,
        MedianRelaxation? relaxation,
        Seed seed,
        Workers workers
    )
    {
        int[][] Fill(int[][] portfolio) => Seeding.Distinct(instance, portfolio, k, seed.Split(Streams.Candidates).Split(-1));
        double Rough(int[][] portfolio) => Incumbent.Rough(instance, portfolio, work / 400, seed, workers);
        var start = Fill(Start(instance, k, work, relaxation, seed, workers));
        var (best, value) = (start, Rough(start));
        // Fewer than k are all the solutions that there are, and certain values leave nothing to search for.
        var complete = start.Length < k || instance.Model.IsCertain;
        yield return new(start, value, complete ? 1 : 0) { Proved = start.Length < k, Relaxation = relaxation };
        if (complete)
            yield break;

        var table = instance.Model.Table(GeneralSearch.FewOutcomes);
        var rounds =
            table is null && SwapSearch.Applies(instance)
                ? SwapSearch.Run(instance, start, work, seed.Split(Streams.Search), workers)
                : new GeneralSearch(instance, table, start, work, seed.Split(Streams.Search), workers).Run();
        foreach (var round in rounds)
        {
            if (round.Done < 1)
            {
                if (Rough(round.Portfolios[0]) is var found && found > value)
                    (best, value) = (Fill(round.Portfolios[0]), found);
            }
            else
            {
                int[][][] finalists = [.. round.Portfolios.Select(Fill), best, start];
                best = finalists[Valuation.Race(instance, finalists, work / 5, seed.Split(Streams.Selection).Split(1), workers)];
                value = Rough(best);
            }
            yield return new(best, value, round.Done) { Relaxation = relaxation };
        }
    }

    // The work for each of two threads.
    private static double Work(Instance instance, int k, Effort effort)
    {
        double count = instance.Model.Count,
            free = k - instance.Kept.Length;
        // In step with the root of k, but few elements leave little to find.
        var usual = Math.Min(Math.Min(3.5e8 * Math.Sqrt(free), 4e9), 5e6 + 4e3 * count * count * count * free);
        // Swaps on bits settle sooner, unless there are very many pairs of solutions to tell apart.
        var bySwaps = Math.Max(7e8, 4e6 * free + 100 * free * free * instance.Size);
        // A very large input still gets a few dozen passes for each solution.
        var pass = instance.Structure.OracleCost + ((instance.Model as ScenarioModel)?.Cells ?? 0);
        var normal = SwapSearch.Applies(instance) ? Math.Min(usual, bySwaps) : Math.Max(usual, Math.Min(8e9, 30 * free * pass));
        return effort switch
        {
            Effort.Quick => normal / 10,
            Effort.Thorough => normal * 10,
            _ => normal,
        };
    }

    private static int[][] Start(Instance instance, int k, double work, MedianRelaxation? relaxation, Seed seed, Workers workers)
    {
        var (draws, free) = (seed.Split(Streams.Candidates), k - instance.Kept.Length);
        List<int[][]> candidates = relaxation is null
            ? []
            :
            [
                [.. instance.Kept, .. relaxation.Known],
            ];
        if (instance.PaperSetting is var (matroid, model))
        {
            var paper = new PaperCandidates(matroid.Free, model.Probabilities, free);
            var sampled = paper.Build(false, draws, workers);
            candidates.AddRange(
                workers.Map(sampled.Length, i =>
                    instance.Kept.Concat(paper.Complete(sampled[i]).Select(matroid.WithLocked)).ToArray()
                )
            );
        }
        else
        {
            candidates.Add([.. Seeding.Portfolio(instance, k - 1, draws, workers), instance.Single.Elements]);
        }
        return candidates[Valuation.Race(instance, [.. candidates], work / 20, seed.Split(Streams.Selection), workers)];
    }
}
