using System.Runtime.CompilerServices;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Every solution's worth in every outcome: the explicit form of a small problem, on which it is a k-median problem.</summary>
internal sealed class Enumeration
{
    private Enumeration(Instance instance, int[][] solutions, ScenarioModel table)
    {
        Solutions = solutions;
        Weights = Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight);
        Worth = Array.ConvertAll(solutions, _ => new double[table.Rows]);
        Floor = new double[table.Rows];
        int[][] all = [.. solutions, .. instance.Kept];
        var (owners, scores) = (Sets.Owners(all, table.Count), new double[all.Length]);
        for (var row = 0; row < table.Rows; row++)
        {
            ExactValue.Score(table, row, owners, scores);
            Floor[row] = instance.Worth(instance.Kept.Length > 0 ? scores[solutions.Length..].Max() : scores.Min());
            for (var j = 0; j < solutions.Length; j++)
                Worth[j][row] = instance.Worth(scores[j]);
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
    /// <param name="work">About how many nanoseconds may go on listing solutions, and ten for each cell.</param>
    /// <param name="draws">If given, a distribution with too many outcomes is sampled under this seed, and not refused.</param>
    public static Either<Failure, Enumeration> Of(Instance instance, double work, Seed? draws = null)
    {
        var (model, cells) = (instance.Model, Math.Min(work / 10, 4e7));
        var table = model.Table((int)Math.Min(cells / (8 + model.Count), 1 << 20));
        if (table is null && draws is null)
        {
            return model is IndicatorModel
                ? Failure.TooLarge("the values have too many joint outcomes to list")
                : Failure.NotApplicable("the values have no finite list of outcomes");
        }
        var most = (int)
            Math.Min(
                Math.Min(work / instance.Structure.EnumerationCost, 50_000),
                Math.Max(cells, table?.Cells * 4.0 ?? 0) / (table?.Rows ?? 2048)
            );
        int[][] solutions = [.. instance.Structure.Enumerate().Take(most + 1)];
        if (solutions.Length > most)
            return Failure.TooLarge($"there are more than {Checks.Show(most)} solutions, too many to list");
        table ??= Drawn(model, (int)Math.Min(cells / (solutions.Length + 4.0 * model.Count), 1 << 17) + 64, draws!.Value);
        return new Enumeration(instance, [.. solutions.Except(instance.Kept, Sets.Comparer)], table);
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
            var best = Enumerable.Range(0, Solutions.Length).Except(current).Prepend(current[place]).MaxBy(j => Gain(j, rest));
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
