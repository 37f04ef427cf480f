using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>What a best score is worth on one draw, or in one row of a table.</summary>
internal delegate double DrawWorth(int draw, double best);

/// <summary>A portfolio's value by enumeration, in double precision.</summary>
internal static class ExactValue
{
    private const int Chunk = 4096;

    /// <summary>The mean worth, which is a function of the row and the best score there.</summary>
    public static double OnTable(ScenarioModel table, int[][] portfolio, DrawWorth worth, Workers workers)
    {
        var scorer = table.Scorer(portfolio);
        return OverRows(table, workers, () =>
        {
            var scores = new double[portfolio.Length];
            return row =>
            {
                scorer(row, scores);
                return worth(row, Highest(scores));
            };
        });
    }

    /// <summary>The worth of a portfolio's best score in each row.</summary>
    public static double[] ByRow(ScenarioModel table, SolutionList portfolio, DrawWorth worth)
    {
        var scorer = table.Scorer(portfolio);
        var scores = new double[portfolio.Length];
        var worths = new double[table.Rows];
        for (var row = 0; row < worths.Length; row++)
        {
            scorer(row, scores);
            worths[row] = worth(row, Highest(scores));
        }
        return worths;
    }

    /// <summary>Each solution's score in each of these rows.</summary>
    public static double[][] Columns(ScenarioModel table, int[] rows, Point[] solutions, Workers workers)
    {
        // Rows that one thread scores at a time, so that it fills whole cache lines of each column.
        const int RowsTogether = 16;

        var scorer = Array.TrueForAll(solutions, solution => solution.Amounts is null)
            ? table.Scorer(solutions.AsSets())
            : WithAmounts(table, solutions);
        var columns = Array.ConvertAll(solutions, _ => GC.AllocateUninitializedArray<double>(rows.Length));
        var rowsEach = RowsTogether * (1 + rows.Length / RowsTogether / 64);
        ((double)rows.Length * solutions.Length < 20_000 ? Workers.One : workers).For(
            (rows.Length + rowsEach - 1) / rowsEach,
            part =>
            {
                var scores = Array.ConvertAll(Sets.All(RowsTogether), _ => new double[solutions.Length]);
                for (
                    var first = part * rowsEach;
                    first < Math.Min(rows.Length, (part + 1) * rowsEach);
                    first += RowsTogether
                )
                    Fill(
                        columns,
                        first,
                        rows.AsSpan(first, Math.Min(RowsTogether, rows.Length - first)),
                        scorer,
                        scores
                    );
            }
        );
        return columns;
    }

    /// <summary>The weighted mean of a function of the rows. Each chunk of rows gets a function of its own, which may hold buffers.</summary>
    public static double OverRows(ScenarioModel table, Workers workers, Func<Func<int, double>> start)
    {
        var chunk = Math.Clamp(table.Rows / 16, 1, Chunk);
        return (table.Cells < 20_000 ? Workers.One : workers)
                .Map((table.Rows + chunk - 1) / chunk, part =>
                {
                    var (value, total) = (start(), 0.0);
                    for (var row = part * chunk; row < Math.Min(table.Rows, (part + 1) * chunk); row++)
                        if (table.Weights[row] > 0)
                            total += table.Weights[row] * value(row);
                    return total;
                })
                .Aggregate(0.0, (sum, part) => sum + part) / table.TotalWeight;
    }

    /// <summary>Walks the tree of outcomes, so that neighbouring outcomes share most of their additions.</summary>
    public static double OnFactors(Factors factors, int[][] portfolio, Func<double, double> worth, Workers workers)
    {
        var owners = Sets.Owners(portfolio, factors.Certain.Length);
        var certain = Array.ConvertAll(portfolio, solution => solution.Total(factors.Certain));
        if (factors.Uncertain is not [var first, ..])
            return worth(Highest(certain));
        return (factors.Outcomes < 20_000 ? Workers.One : workers)
            .Map(first.Length, i =>
                Visit(
                    factors.Uncertain,
                    0,
                    first[i],
                    certain,
                    Array.ConvertAll(factors.Uncertain, _ => new double[certain.Length]),
                    owners,
                    worth
                )
            )
            .Aggregate(0.0, (sum, part) => sum + part);
    }

    [MethodImpl(Lanes.Hot)]
    private static double Visit(
        Outcome[][] factors,
        int depth,
        Outcome outcome,
        double[] scores,
        double[][] buffers,
        int[][] owners,
        Func<double, double> worth
    )
    {
        if (outcome.Element >= 0)
        {
            scores.CopyTo(buffers[depth].AsSpan());
            scores = buffers[depth];
            foreach (var j in owners[outcome.Element])
                scores[j] += outcome.Value;
        }
        if (depth + 1 == factors.Length)
            return outcome.Probability * worth(Highest(scores));
        var total = 0.0;
        foreach (var next in factors[depth + 1])
            total += Visit(factors, depth + 1, next, scores, buffers, owners, worth);
        return outcome.Probability * total;
    }

    [MethodImpl(Lanes.Inline)]
    private static double Highest(double[] scores)
    {
        var (even, odd) = (scores[^1], scores[0]);
        for (var j = 0; j + 1 < scores.Length; j += 2)
            (even, odd) = (double.MaxNative(even, scores[j]), double.MaxNative(odd, scores[j + 1]));
        return double.MaxNative(even, odd);
    }

    private static RowScorer WithAmounts(ScenarioModel table, Point[] solutions) =>
        (row, scores) =>
        {
            var values = table.Row(row);
            for (var j = 0; j < solutions.Length; j++)
                scores[j] = solutions[j].Total(values);
        };

    [MethodImpl(Lanes.Hot)]
    private static void Fill(double[][] columns, int first, ReadOnlySpan<int> rows, RowScorer scorer, double[][] scores)
    {
        for (var i = 0; i < rows.Length; i++)
            scorer(rows[i], scores[i]);
        for (var j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            for (var i = 0; i < rows.Length; i++)
                column[first + i] = scores[i][j];
        }
    }
}
