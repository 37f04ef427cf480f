using System.Runtime.CompilerServices;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A problem written out in full: all its solutions, and a <see cref="WorthTable"/> with a column for each.</summary>
internal sealed class Enumeration
{
    // The work of one cell: scoring it, and the few passes that any use of the table makes.
    private const double CellCost = 10;

    private const int MostOutcomes = 1 << 20;
    private const int MostSolutions = 1 << 20;

    // The user's own table may be listed whatever the work, if the result is at most this many times its size.
    private const double TimesOwnTable = 4;

    // Where draws stand in for outcomes.
    private const int LeastDraws = 2048;
    private const int MostDraws = 1 << 17;

    // Rows that one thread scores at a time, so that it fills whole cache lines of each column.
    private const int RowsTogether = 16;

    private Enumeration(SolutionList solutions, WorthTable table)
    {
        Solutions = solutions;
        Table = table;
    }

    /// <summary>The solutions other than those kept, in the order of the table's columns.</summary>
    public SolutionList Solutions { get; }

    public WorthTable Table { get; }

    /// <param name="instance">The problem.</param>
    /// <param name="work">What may go on the table, and on listing solutions.</param>
    /// <param name="meter">Charged for the listing.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="draws">If given, a distribution with too many outcomes is sampled under this seed, and not refused.</param>
    public static Either<Failure, Enumeration> Of(
        Instance instance,
        double work,
        Meter meter,
        Workers workers,
        Seed? draws = null
    )
    {
        var model = instance.Model;
        var cells = Math.Min(work / CellCost, Limits.Cells);
        var outcomes = model.Table((int)Math.Min(cells / (8 + model.Count), MostOutcomes));
        if (outcomes is null && draws is null)
        {
            return model.LargestJump > 0
                ? Failure.TooLarge("the values have too many joint outcomes to list")
                : Failure.NotApplicable("the values have no finite list of outcomes");
        }
        var listed = AllSolutions(instance.Oracle, MostColumns(instance, outcomes, cells), work, meter);
        if (listed.IsLeft)
            return (Failure)listed;
        var solutions = (SolutionList)listed;
        if (outcomes is not null)
            outcomes = instance.Goal.Outcomes(model, outcomes, workers);
        outcomes ??= Drawn(
            model,
            (int)Math.Min(cells / (solutions.Length + 4.0 * model.Count), MostDraws) + 64,
            draws!.Value
        );
        if (instance.Goal.OnRows(outcomes, workers) is not { } worth)
            return Failure.NotApplicable("these opponents and prizes have no short list of outcomes");
        SolutionList open = [.. solutions.Except(instance.Entries.Kept, Sets.Comparer)];
        return new Enumeration(open, Tabulate(outcomes, open, instance, worth, workers));
    }

    /// <summary>Some of a problem's solutions, on some draws.</summary>
    public static Enumeration OnSample(
        Instance instance,
        SolutionList solutions,
        Sample sample,
        Seed seed,
        Workers workers
    )
    {
        var worth = instance.Goal.OnDraws(sample, seed);
        SolutionList open = [.. solutions.Except(instance.Entries.Kept, Sets.Comparer)];
        SolutionList all = [.. open, .. instance.Entries.Kept];
        var columns = workers.Map(all.Length, j =>
        {
            var origin = all[j].Total(sample.Shifts);
            var scores = new float[sample.Count];
            sample.Score(all[j], origin, scores);
            var column = new double[sample.Count];
            for (var draw = 0; draw < column.Length; draw++)
                column[draw] = worth(draw, origin + scores[draw]);
            return column;
        });
        return new(
            open,
            WithKeptAsFloor(
                Array.ConvertAll(sample.Weights, weight => (double)weight),
                columns,
                open.Length,
                instance.Goal.Tail
            )
        );
    }

    public SolutionList SolutionsOf(int[] columns) => Array.ConvertAll(columns, column => Solutions[column]);

    /// <summary>The columns of these solutions, or null unless each has one to itself.</summary>
    public int[]? ColumnsOf(SolutionList solutions)
    {
        var columnOf = Solutions.Index().ToDictionary(each => each.Item, each => each.Index, Sets.Comparer);
        var columns = Array.ConvertAll(solutions, solution => columnOf.GetValueOrDefault(solution, -1));
        return columns.Contains(-1) || columns.Distinct().Count() < columns.Length ? null : columns;
    }

    private static int MostColumns(Instance instance, ScenarioModel? outcomes, double cells)
    {
        if (outcomes is null)
            return (int)Math.Min(MostSolutions, cells / LeastDraws);

        // A list that the user gave is the problem itself, however sparse its table.
        var ownSize = instance.Oracle is ListOracle ? (double)outcomes.Rows * outcomes.Count : outcomes.Cells;
        return (int)
            Math.Min(MostSolutions, Math.Min(Limits.Cells, Math.Max(cells, TimesOwnTable * ownSize)) / outcomes.Rows);
    }

    private static Either<Failure, SolutionList> AllSolutions(Oracle family, int most, double work, Meter meter)
    {
        List<int[]> solutions = [];
        foreach (var solution in family.Enumerate(meter))
        {
            if (solutions.Count == most || meter.Spent > work)
                return Failure.TooLarge(
                    $"there are more than {Checks.Format(solutions.Count)} solutions, too many to list"
                );
            solutions.Add(solution);
        }
        return meter.GaveUp
            ? Failure.TooLarge("the oracle gave up before it had listed every solution")
            : solutions.ToArray();
    }

    private static WorthTable Tabulate(
        ScenarioModel outcomes,
        SolutionList open,
        Instance instance,
        DrawWorth worth,
        Workers workers
    )
    {
        SolutionList all = [.. open, .. instance.Entries.Kept];
        var scorer = outcomes.Scorer(all);
        var columns = Array.ConvertAll(all, _ => GC.AllocateUninitializedArray<double>(outcomes.Rows));
        var rowsEach = RowsTogether * (1 + outcomes.Rows / RowsTogether / 64);
        workers.For((outcomes.Rows + rowsEach - 1) / rowsEach, part =>
        {
            var scores = Array.ConvertAll(Sets.All(RowsTogether), _ => new double[all.Length]);
            for (
                var first = part * rowsEach;
                first < Math.Min(outcomes.Rows, (part + 1) * rowsEach);
                first += RowsTogether
            )
                FillRows(columns, first, Math.Min(RowsTogether, outcomes.Rows - first), scorer, scores, worth);
        });
        return WithKeptAsFloor(
            Array.ConvertAll(outcomes.Weights, weight => weight / outcomes.TotalWeight),
            columns,
            open.Length,
            instance.Goal.Tail
        );
    }

    // The columns after the open solutions' are the kept solutions'.
    private static WorthTable WithKeptAsFloor(double[] weights, double[][] columns, int open, double tail)
    {
        var keptBest = columns.ElementAtOrDefault(open);
        foreach (var column in columns[open..])
            TableKernel.Raise(column, keptBest, keptBest);
        return new(weights, columns[..open], keptBest, tail);
    }

    [MethodImpl(Lanes.Hot)]
    private static void FillRows(
        double[][] columns,
        int first,
        int count,
        RowScorer scorer,
        double[][] scores,
        DrawWorth worth
    )
    {
        for (var i = 0; i < count; i++)
            scorer(first + i, scores[i]);
        for (var j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            for (var i = 0; i < count; i++)
                column[first + i] = worth(first + i, scores[i][j]);
        }
    }

    private static ScenarioModel Drawn(ValueModel model, int draws, Seed seed)
    {
        var rows = new ScenarioRows(model.Count);
        for (var draw = 0; draw < draws; draw++)
            rows.Add(model.DrawOne(seed.Split(draw)));
        return rows.Weighted(Sets.Filled(draws, 1));
    }
}
