using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Writes solutions whose scores are sums out as tables.</summary>
internal static class SumTables
{
    // These limit the draws of a large problem: the floats held for its scores and elements, and the work of summing them.
    private const double MostFloats = 2e7;
    private const double MostWork = 2e9;

    // A goal that draws opponents as well takes no more draws than this.
    private const int MostDrawsWithOpponents = 1 << 14;

    // The stream for the goal's own draws. A sample uses only the streams from 0 up.
    private const int GoalStream = -1;

    // The work of one cell of a listing: scoring it, and the few passes that any use of the table makes.
    private const double CellCost = 10;
    private const int MostOutcomes = 1 << 20;
    private const int MostSolutions = 1 << 20;

    // The user's own table may be listed whatever the work, if the result is at most this many times its size.
    private const double TimesOwnTable = 4;

    // Where draws stand in for outcomes in a listing.
    private const int LeastDraws = 2048;
    private const int MostDraws = 1 << 17;

    // A sum's error in double precision, relative to the sizes of its terms.
    private const double Rounding = 1e-15;

    /// <inheritdoc cref="IProblem{TSolution}.Tabulate"/>
    public static ScoreTable Of(Instance instance, Point[] solutions, int mostDraws, Seed seed, Workers workers)
    {
        // Unless the goal looks at other elements, only the solutions' own need drawing.
        var (model, goal) = (instance.Model, instance.Goal);
        if (goal.ExtraElements.Length == 0 && model.Scenarios is null)
        {
            (model, var narrowed) = Valuation.Narrow(model, [solutions.AsSets()]);
            solutions = [.. solutions.Select((solution, j) => new Point(narrowed[0][j], solution.Amounts))];
        }

        var floatsPerDraw = 2 * solutions.Length + (model.Scenarios is null || goal.DrawsMore ? model.Count : 0);
        var workPerDraw =
            solutions.Sum(solution => solution.Elements.Length + 1.0)
            + (model.Scenarios is null || goal.DrawsMore ? goal.DrawCost : 0);
        var affordable = Math.Clamp(
            Math.Min(MostFloats / floatsPerDraw, MostWork / workPerDraw),
            Sample.Grain,
            Math.Clamp(mostDraws, Sample.Grain, goal.DrawsMore ? MostDrawsWithOpponents : int.MaxValue)
        );
        var draws = (int)affordable / Sample.Grain * Sample.Grain;
        if (!goal.DrawsMore && model.Count > 0 && model.Table((int)affordable) is { } table)
            return OnRows(
                table,
                table.Rows <= affordable ? null : table.DrawRows(draws, seed),
                solutions,
                goal,
                workers
            );

        var sample =
            model.Count == 0
                ? new DenseSample(Sample.Equal(Sample.Grain), [], _ => [])
                : model.Draw(draws, seed, workers);
        float[] Slack(int j)
        {
            var slack = new float[sample.Count];
            sample.Slack(solutions[j].Elements, solutions[j].Elements.Total(sample.Shifts), slack);
            return slack;
        }
        var scores = workers.Map(solutions.Length, j => sample.Scores(solutions[j]));
        var worth = goal.IsScore ? null : goal.OnDraws(sample, seed.Split(GoalStream));
        return new(Sets.Filled(sample.Count, 1.0 / sample.Count), scores, worth, IsWhole: model.Count == 0)
        {
            Slack = Slack,
        };
    }

    /// <summary>The solutions' exact scores in these rows of a table, which then weigh the same, or else in all of its rows.</summary>
    public static ScoreTable OnRows(ScenarioModel table, int[]? rows, Point[] solutions, Goal goal, Workers workers)
    {
        var worth = goal.IsScore ? null : goal.OnRows(table, workers)!;
        var scored = rows ?? Sets.All(table.Rows);
        var scores = ExactValue.Columns(table, scored, solutions, workers);

        // A sum that cancels is no more precise than its terms.
        float[] Slack(int j)
        {
            var slack = new float[scores[j].Length];
            var (solution, terms) = (solutions[j], new double[solutions[j].Elements.Length]);
            var readTerms = table.Scorer(Array.ConvertAll<int, int[]>(solution.Elements, e => [e]));
            for (var row = 0; row < slack.Length; row++)
            {
                readTerms(scored[row], terms);
                var size = 0.0;
                for (var i = 0; i < terms.Length; i++)
                    size += Math.Abs(solution.AmountAt(i) * terms[i]);
                slack[row] = (float)(Rounding * size);
            }
            return slack;
        }
        var weights = rows is null
            ? Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight)
            : Sets.Filled(rows.Length, 1.0 / rows.Length);
        return new(
            weights,
            scores,
            rows is null || worth is null ? worth : (draw, best) => worth(rows[draw], best),
            IsWhole: rows is null
        )
        {
            Slack = Slack,
        };
    }

    /// <inheritdoc cref="IProblem{TSolution}.List"/>
    public static Either<Failure, Enumeration<Point>> List(
        SumProblem problem,
        double work,
        Meter meter,
        Workers workers,
        Seed? draws
    )
    {
        var (family, model, goal) = (problem.Instance.Oracle, problem.Instance.Model, problem.Instance.Goal);
        if (goal.CountsAll)
            return Failure.NotApplicable("every entry counts, so the value is not that of the best");
        var cells = Math.Min(work / CellCost, Limits.Cells);
        var outcomes = model.Table((int)Math.Min(cells / (8 + model.Count), MostOutcomes));
        if (outcomes is null && draws is null)
        {
            return model.LargestJump > 0
                ? Failure.TooLarge("the values have too many joint outcomes to list")
                : Failure.NotApplicable("the values have no finite list of outcomes");
        }

        // A solver's call takes so long that it is asked for a list only by a method that needs one.
        if (family is SolverOracle && work <= SolveBudget.ListingInPassing)
            return Failure.TooLarge("the program has too many solutions to list");

        return AllSolutions(family, MostColumns(family, outcomes, cells), work, meter)
            .Bind<Enumeration<Point>>(solutions =>
            {
                if (outcomes is null)
                {
                    var count = (int)Math.Min(cells / (solutions.Length + 4.0 * model.Count), MostDraws);
                    return new Enumeration<Point>(problem, solutions, all =>
                        Of(problem.Instance, all, count, draws!.Value, workers)
                    );
                }
                if (goal.Outcomes(model, outcomes, workers) is not { } table)
                    return Failure.NotApplicable("the worth of a score has no short list of outcomes");
                return new Enumeration<Point>(problem, solutions, all =>
                    OnRows(table, rows: null, all, goal, workers) with
                    {
                        IsWhole = goal.IsExactOn(table, workers),
                    }
                );
            });
    }

    private static int MostColumns(Oracle family, ScenarioModel? outcomes, double cells)
    {
        if (outcomes is null)
            return (int)Math.Min(MostSolutions, cells / LeastDraws);

        // A list that the user gave is the problem itself, however sparse its table.
        var ownSize = family is ListOracle ? (double)outcomes.Rows * outcomes.Count : outcomes.Cells;
        return (int)
            Math.Min(MostSolutions, Math.Min(Limits.Cells, Math.Max(cells, TimesOwnTable * ownSize)) / outcomes.Rows);
    }

    private static Either<Failure, Point[]> AllSolutions(Oracle family, int most, double work, Meter meter)
    {
        List<Point> solutions = [];
        var before = meter.Spent;
        foreach (var solution in family.Points(meter))
        {
            if (solutions.Count == most || meter.Spent - before > work)
                return Failure.TooLarge(
                    $"there are more than {Checks.Format(solutions.Count)} solutions, too many to list"
                );
            solutions.Add(solution);
        }
        return meter.GaveUp
            ? Failure.TooLarge("the oracle gave up before it had listed every solution")
            : solutions.ToArray();
    }
}
