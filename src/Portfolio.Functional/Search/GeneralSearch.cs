namespace Portfolio.Functional;

/// <summary>
/// The search for any family and distribution. Several portfolios improve side by side; each round takes a fresh and larger
/// sample, drops the worse portfolios on it, and gives their work to the rest. A small table is used whole.
/// </summary>
internal sealed class GeneralSearch(
    Instance instance,
    ScenarioModel? table,
    int[][] start,
    double work,
    Seed seed,
    Workers workers
)
{
    /// <summary>A distribution with no more outcomes than this is searched on all of them.</summary>
    public const int FewOutcomes = 4096;

    private const double Bytes = 5e8;
    private const int Pair = 2;

    private readonly int _k = start.Length;

    private Sample Whole => field ??= table!.Whole(workers);

    public IEnumerable<Round> Run()
    {
        var (mean, spread) = Scale();
        var sweepCost = SweepCost();
        // A round must afford a sweep even on the smallest sample.
        var fixedCost = _k * (2 * instance.Structure.OracleCost + 20.0 * instance.Model.Count);
        var rounds = (int)Math.Clamp(work / (fixedCost + 2048 * sweepCost), 4, 24);
        var share = work / rounds;
        var most = Math.Min(Math.Min(share / sweepCost, Bytes / BytesPerDraw()), 1 << 20);
        var least = table?.Rows <= most / 4 ? table.Rows : Math.Min(most, Math.Max(most / 32, 32 * _k));
        var first = (int)
            Math.Clamp(
                share / (fixedCost + Math.Min(least, table?.Rows ?? least) * sweepCost),
                Pair,
                table?.Rows <= least ? 4 : 32
            );
        int[][][] members =
        [
            [.. start],
            .. workers.Map(first - 1, i => Seeding.Portfolio(instance, _k, seed.Split(-2).Split(i), Workers.One)),
        ];

        for (var round = 0; round < rounds; round++)
        {
            var (done, seeds) = (round / (rounds - 1.0), seed.Split(round));
            var sample = Draw(least * Math.Pow(most / least, done), round == rounds - 1, seeds.Split(-1));
            var ramp = RampAt(sample, mean, spread, done);
            var size = Math.Max(Pair, (int)Math.Round(first * Math.Pow((double)Pair / first, done / 0.8)) / Pair * Pair);
            if (size < members.Length)
                members =
                [
                    .. Sets.Descending(workers.Map(members.Length, i => new Board(sample, ramp, members[i]).Value()))
                        .Take(size)
                        .Select(i => members[i]),
                ];
            var values = workers.Map(members.Length, i =>
            {
                var board = new Board(sample, ramp, members[i]) { Work = 0 };
                new LocalSearch(instance, board, share * Pair / members.Length, new(seeds.Split(i))).Run(1 - done / 0.8);
                return board.Value();
            });
            yield return new((round + 1.0) / rounds, [.. Sets.Descending(values).Take(Pair).Select(i => members[i].ToArray())]);
        }
    }

    // The last round fits a table exactly if that costs only a few times more.
    private Sample Draw(double draws, bool last, Seed draw) =>
        table is not null && table.Rows <= Math.Max(FewOutcomes, draws * (last ? 4 : 1.5))
            ? Whole
            : instance.Model.Draw(Sample.Grain * (int)Math.Ceiling(draws / Sample.Grain), draw, workers);

    private Ramp RampAt(Sample sample, double mean, double spread, double done)
    {
        var origin = instance.Single.Elements.Total(sample.Shifts);
        if (instance.Target is not { } target)
            return new(origin, float.NegativeInfinity, float.PositiveInfinity, (float)spread);
        var (widest, narrowest) = (Math.Max(spread, target - mean), spread * (sample.IsWhole ? 1e-3 : 0.05));
        var width = widest * Math.Pow(narrowest / widest, Math.Min(1, done / 0.6));
        return new(
            origin,
            (float)(target - origin - Math.Max(width, 1e-5 * Math.Abs(target - origin))),
            (float)(target - origin),
            (float)spread
        );
    }

    // The mean and deviation of the scores of the first few solutions.
    private (double Mean, double Spread) Scale()
    {
        var (model, few) = Valuation.Narrow(
            instance.Model,
            [
                [instance.Single.Elements, .. start.Take(4)],
            ]
        );
        var tally = default(Tally);
        if (model.Count > 0)
        {
            var (sample, scores) = (model.Draw(Sample.Grain, seed.Split(-3), Workers.One), new float[Sample.Grain]);
            foreach (var solution in few[0])
            {
                sample.Score(solution, solution.Total(model.Means), scores);
                foreach (var score in scores)
                    tally += Tally.Of(score);
            }
        }
        var spread = Math.Sqrt(tally.Variance);
        return (instance.Single.Ceiling, spread > 1e-30 ? spread : Math.Max(1e-30, instance.Model.Means.Max(Math.Abs)));
    }

    // Elements that get a column: all, unless they are independent and can be drawn when needed.
    private double Columns() =>
        instance.Model.Variances is null
            ? instance.Model.Count
            : Math.Min(instance.Model.Count, 64 + 2.0 * Sets.Union(start).Length);

    private double BytesPerDraw() =>
        Pair * 4.0 * (_k + 9)
        + (
            table is { IsSparse: true }
                ? 8.0 * table.Cells / table.Rows
                : Columns() * (instance.Model is IndicatorModel ? 0.125 : 4)
        );

    // Nanoseconds for each draw to make it, score the portfolio on it, and give every entry a step or two.
    private double SweepCost()
    {
        var column =
            table is { IsSparse: true } ? 3.0 * table.Cells / table.Rows / table.Count
            : instance.Model is IndicatorModel ? 0.04
            : 0.09;
        var slopes = instance.Model.Variances is not null
            ? 1
            : instance.Model.Count * (instance.Model is IndicatorModel ? 0.008 : 2 * column);
        return Columns() * instance.Model.DrawCost / Pair + _k * (5 + slopes + 80 * column + 1.5 * instance.Size * column);
    }
}
