using System.Runtime.CompilerServices;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Every solution's worth in every outcome: the explicit form of a small problem, on which it is a k-median problem.</summary>
internal sealed class Enumeration
{
    private const double CellCost = 10;
    private const double MostCells = 4e7;
    private const int MostOutcomes = 1 << 20;
    private const int MostSolutions = 50_000;
    private const int LeastDraws = 2048;
    private const int MostDraws = 1 << 17;

    private Enumeration(Instance instance, int[][] solutions, ScenarioModel table, DrawWorth worth)
    {
        Solutions = solutions;
        Weights = Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight);
        Worth = Array.ConvertAll(solutions, _ => new double[table.Rows]);
        Floor = new double[table.Rows];
        int[][] all = [.. solutions, .. instance.Entries.Kept];
        var (scorer, scores) = (table.Scorer(all), new double[all.Length]);
        for (var row = 0; row < table.Rows; row++)
        {
            scorer(row, scores);
            Floor[row] = worth(row, instance.Entries.Kept.Length > 0 ? scores[solutions.Length..].Max() : scores.Min());
            for (var j = 0; j < solutions.Length; j++)
                Worth[j][row] = worth(row, scores[j]);
        }
    }

    /// <summary>The solutions other than those kept.</summary>
    public int[][] Solutions { get; }

    public double[][] Worth { get; }

    public double[] Weights { get; }

    /// <summary>What the kept solutions are worth in each outcome, or without any, the least that a solution is.</summary>
    public double[] Floor { get; }

    public double Cells => (double)Solutions.Length * Weights.Length;

    /// <param name="instance">The problem.</param>
    /// <param name="work">What may go on the table, and on listing solutions.</param>
    /// <param name="meter">Charged for the listing.</param>
    /// <param name="draws">If given, a distribution with too many outcomes is sampled under this seed, and not refused.</param>
    public static Either<Failure, Enumeration> Of(Instance instance, double work, Meter meter, Seed? draws = null)
    {
        var (model, cells) = (instance.Model, Math.Min(work / CellCost, MostCells));
        var table = model.Table((int)Math.Min(cells / (8 + model.Count), MostOutcomes));
        if (table is null && draws is null)
        {
            return model.LargestJump > 0
                ? Failure.TooLarge("the values have too many joint outcomes to list")
                : Failure.NotApplicable("the values have no finite list of outcomes");
        }
        var most = (int)Math.Min(MostSolutions, Math.Max(cells, table?.Cells * 4.0 ?? 0) / (table?.Rows ?? LeastDraws));
        List<int[]> solutions = [];
        foreach (var solution in instance.Oracle.Enumerate(meter))
        {
            solutions.Add(solution);
            if (solutions.Count > most || meter.Spent > work)
                return Failure.TooLarge(
                    $"there are more than {Checks.Format(solutions.Count - 1)} solutions, too many to list"
                );
        }
        if (meter.GaveUp)
            return Failure.TooLarge("the oracle gave up before it had listed every solution");
        table ??= Drawn(
            model,
            (int)Math.Min(cells / (solutions.Count + 4.0 * model.Count), MostDraws) + 64,
            draws!.Value
        );
        return instance.Goal.OnRows(table) is { } worth
            ? new Enumeration(instance, [.. solutions.Except(instance.Entries.Kept, Sets.Comparer)], table, worth)
            : Failure.NotApplicable("opponents who pick at random have no short list of outcomes");
    }

    /// <summary>Greedy, which gets at least 1 − 1/e of the best possible gain over the floor.</summary>
    public int[] Greedy(int count)
    {
        double[] best = [.. Floor];
        return [.. LazyGreedy.Choose(Sets.All(Solutions.Length), count, j => Gain(j, best), j => Raise(j, best, best))];
    }

    /// <summary>Replaces one solution at a time by the best other, for a few sweeps.</summary>
    public int[] Swapped(int[] chosen, int sweeps)
    {
        int[] current = [.. chosen];
        for (int turn = 0, quiet = 0; quiet < current.Length && turn < sweeps * current.Length; turn++)
        {
            var place = turn % current.Length;
            var rest = Best(current.Where((_, i) => i != place));
            var best = Enumerable
                .Range(0, Solutions.Length)
                .Except(current)
                .Prepend(current[place])
                .MaxBy(j => Gain(j, rest));
            (quiet, current[place]) = (best == current[place] ? quiet + 1 : 0, best);
        }
        return current;
    }

    /// <summary>In each outcome, the best worth among these solutions and the floor.</summary>
    public double[] Best(IEnumerable<int> chosen)
    {
        double[] best = [.. Floor];
        foreach (var j in chosen)
            Raise(j, best, best);
        return best;
    }

    public double Mean(double[] worth)
    {
        var total = 0.0;
        for (var s = 0; s < worth.Length; s++)
            total += Weights[s] * worth[s];
        return total;
    }

    /// <summary>What a solution adds above these levels.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Gain(int j, double[] levels)
    {
        var (worth, weights, gain) = (Worth[j], Weights, 0.0);
        for (var s = 0; s < worth.Length; s++)
            gain += weights[s] * double.MaxNative(worth[s] - levels[s], 0);
        return gain;
    }

    [MethodImpl(Lanes.Hot)]
    public void Raise(int j, double[] levels, double[] raised)
    {
        var worth = Worth[j];
        for (var s = 0; s < worth.Length; s++)
            raised[s] = double.MaxNative(worth[s], levels[s]);
    }

    private static ScenarioModel Drawn(ValueModel model, int draws, Seed seed)
    {
        var rows = new ScenarioRows(model.Count);
        for (var s = 0; s < draws; s++)
            rows.Add(model.DrawOne(seed.Split(s)));
        return rows.Weighted([.. Enumerable.Repeat(1.0, draws)]);
    }
}
