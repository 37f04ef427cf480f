using System.Text.RegularExpressions;

namespace Portfolio.Functional.Benchmarks;

/// <summary>
/// Says what each optional step of a plan and each bound earns, by solving generated problems with it and without it. Work is
/// counted and never timed, so a busy machine prints the same figures.
/// </summary>
internal sealed class Ablation(Seed seed, Effort effort)
{
    // For valuing one portfolio. Common draws make the differences far more precise than the values.
    private const double ValuingWork = 6e7;

    private readonly List<Omission> _omissions = [];
    private readonly List<Limit> _limits = [];

    public static int Run(string only, ulong seed, Effort effort)
    {
        var ablation = new Ablation(new(seed), effort);
        Console.WriteLine(
            "| Problem | Gain | Lost with another seed | Work | Tightest bound | Lost without each step, and the work then |"
        );
        Console.WriteLine("|---|--:|--:|--:|---|---|");
        foreach (var shape in new AblationShapes(new(seed)).All().Where(shape => Regex.IsMatch(shape.Name, only)))
            shape.Study(ablation);
        ablation.PrintSteps();
        ablation.PrintBounds();
        if (Regex.IsMatch("bracket bounds", only))
            ablation.PrintBracketBounds();
        if (Regex.IsMatch("table states", only))
            ablation.PrintTableStates();
        return 0;
    }

    public void Study<T>(string name, Problem<T> problem, int k)
        where T : notnull => Study(name, (draws, options) => Faces.Pose(problem, k, draws, options, default).OrThrow());

    public void Study<TSolution, TScenario>(string name, ScoredProblem<TSolution, TScenario> problem, int k) =>
        Study(name, (draws, options) => Faces.Pose(problem, k, draws, options, default).OrThrow());

    private void Study<TSolution, TResult>(string name, Func<Seed, SolveOptions, Posed<TSolution, TResult>> pose)
        where TSolution : class, ISolution
    {
        // A context remembers its list, its best single solution and its calls, so every solve needs a new one.
        SearchContext<TSolution> Fresh(int stream = 0) =>
            pose(seed.Split(stream), new() { Effort = effort, Threads = 1 }).Context;

        var context = Fresh();
        var plan = Planner.For(context);
        var whole = Engine.Run(context, () => plan).OrThrow().Last();
        IPlanStep[] optional = [.. plan.Starts.Count > 1 ? plan.Starts : [], .. plan.Stages];
        bool Ran(IPlanStep step) => Array.Exists(whole.Log, record => ReferenceEquals(record.Step, step));

        // A step that a proof or a check forestalled cannot be missed.
        var without = Array.ConvertAll(optional, step =>
            Ran(step) ? Solve(Fresh(), plan.Steps.ToList().IndexOf(step)) : whole
        );

        // Leaving a step out also changes the search's luck, and another seed shows how much luck alone can do.
        var reseeded = Solve(Fresh(stream: 1), omitted: null);
        var single = BestSingle.Beside(whole.Best.Portfolio, [.. whole.Best.Portfolio.Union(whole.Met)], context);
        TSolution[][] portfolios =
        [
            whole.Best.Portfolio,
            [single],
            reseeded.Best.Portfolio,
            .. without.Select(step => step.Best.Portfolio),
        ];
        var trial = new Trial(ValuingWork * portfolios.Length, seed.Split(2), Workers.One) { IsReported = true };
        var values = context.Problem.Value(portfolios, trial);
        var gain = values[0].Mean - values[1].Mean;
        double Lost(Estimate value) => gain > 0 ? (values[0].Mean - value.Mean) / gain : 0;

        Omission[] omissions =
        [
            .. optional
                .Zip(without, values[3..])
                .Select(each => new Omission(
                    name,
                    each.First,
                    Ran(each.First),
                    Lost(each.Third),
                    Work(whole),
                    Work(each.Second)
                )),
        ];
        _omissions.AddRange(omissions);

        // These are the bounds of Bounds.All, which always has the normal effort.
        var bounds = pose(seed, new() { Threads = 1 }).Bounds();
        AddLimits(name, bounds, context.Problem.ToCaller(values[0]), context.Problem.ValueIsCost);

        var details = omissions
            .Where(step => step.Ran)
            .Select(step => $"{step.Step.Name} {step.Lost:0.00%}, {step.WorkWithout / 1e6:N0}");
        Console.WriteLine(
            $"| {name} | {gain:G4} | {Lost(values[2]):0.00%} | {Work(whole) / 1e6:N0} | {bounds[0].By} | {string.Join("; ", details)} |"
        );
    }

    // A plan's steps belong to its context, so the one to leave out is named by its position.
    private static Step<TSolution> Solve<TSolution>(SearchContext<TSolution> context, int? omitted)
        where TSolution : class, ISolution
    {
        var plan = Planner.For(context);
        var left = omitted is { } position ? plan.Steps.ElementAt(position) : null;
        var rest = plan with
        {
            Starts = [.. plan.Starts.Where(start => !ReferenceEquals(start, left))],
            Stages = [.. plan.Stages.Where(stage => !ReferenceEquals(stage, left))],
        };
        return Engine.Run(context, () => rest).OrThrow().Last();
    }

    private static long Work<TSolution>(Step<TSolution> step) => step.Log.Sum(record => record.Work);

    private void AddLimits(string problem, IReadOnlyList<Bound> bounds, Estimate value, bool isCost)
    {
        double Certified(Bound? bound) => bound?.Certifies(value, isCost) ?? 0;
        var loss = Certified(bounds[0]) - Certified(bounds.ElementAtOrDefault(1));
        _limits.AddRange(
            bounds.Select((bound, place) => new Limit(problem, bound.By, place == 0, place == 0 ? loss : 0))
        );
    }

    private void PrintSteps()
    {
        Console.WriteLine("\n| Step | Planned | Ran | Mean loss | Worst loss | Worst on | Work with | Work without |");
        Console.WriteLine("|---|--:|--:|--:|--:|---|--:|--:|");
        foreach (
            var planned in _omissions
                .GroupBy(omission => (omission.Step.Kind, omission.Step.Name))
                .OrderBy(group => group.Key)
        )
        {
            var label = $"{planned.Key.Name} ({(planned.Key.Kind == PlanStepKind.Start ? "start" : "stage")})";
            Omission[] ran = [.. planned.Where(omission => omission.Ran)];
            var figures = ran.MaxBy(omission => omission.Lost) is { } worst
                ? $"{ran.Average(omission => omission.Lost):0.00%} | {worst.Lost:0.00%} | {worst.Problem} "
                    + $"| {ran.Sum(omission => omission.WorkWith) / 1e6:N0} | {ran.Sum(omission => omission.WorkWithout) / 1e6:N0}"
                : "| | | |";
            Console.WriteLine($"| {label} | {planned.Count()} | {ran.Length} | {figures} |");
        }
    }

    private void PrintBounds()
    {
        Console.WriteLine("\n| Bound | Applies | Tightest | Mean points lost | Most points lost | Most on |");
        Console.WriteLine("|---|--:|--:|--:|--:|---|");
        foreach (
            var applies in _limits
                .Where(limit => limit.By != "none")
                .GroupBy(limit => limit.By)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            Limit[] tightest = [.. applies.Where(limit => limit.IsTightest)];
            var figures = tightest.MaxBy(limit => limit.Loss) is { } most
                ? $"{100 * tightest.Average(limit => limit.Loss):F1} | {100 * most.Loss:F1} | {most.Problem}"
                : "| |";
            Console.WriteLine($"| {applies.Key} | {applies.Count()} | {tightest.Length} | {figures} |");
        }
    }

    // Both bounds on brackets go by the name "entropy", so the table of names cannot tell them apart.
    private void PrintBracketBounds()
    {
        const int K = 5;
        const int UsualSteps = 120;
        Console.WriteLine("\n| Teams | BracketBound | TournamentBound | Tightest of another name |\n|--:|--:|--:|--:|");
        foreach (var teams in (int[])[16, 64, 128])
        {
            var problem = new AblationShapes(seed).Bracket(teams).OrThrow();
            var fine = BracketBound.Of(problem.Instance, K, UsualSteps);
            var coarse = TournamentBound.Of(problem.Instance, (TournamentModel)problem.Instance.Model, K);
            var other = Bounds.All(problem, K, seed, threads: 1).OrThrow().First(bound => bound.By != "entropy");
            Console.WriteLine($"| {teams} | {fine:F1} | {coarse:F1} | {other.Value:F1} |");
        }
    }

    // The two states find the same swaps, so they differ only in work. These are sizes for which passes are chosen.
    private void PrintTableStates()
    {
        Console.WriteLine("\n| Rows | Columns | k | Work by rankings, over that by passes |\n|--:|--:|--:|--:|");
        foreach (var (rows, columns, k) in ((int, int, int)[])[(500, 1000, 2), (500, 1000, 4)])
        {
            double[] Column(int column) =>
                Array.ConvertAll(Sets.All(rows), row => seed.Split(3).Split(column).Normal(row));
            var table = new WorthTable(Sets.Filled(rows, 1.0 / rows), Sets.All(columns).Select(Column));
            var ranked = Descend(
                new RankedTableState(table, Sets.All(k), Workers.One.Meter(), double.PositiveInfinity)
            );
            var passing = Descend(
                new PassingTableState(table, Sets.All(k), Workers.One.Meter(), double.PositiveInfinity)
            );
            Console.WriteLine($"| {rows:N0} | {columns:N0} | {k} | {ranked / passing:F1} |");
        }
    }

    /// <summary>The work of swapping until no place can gain.</summary>
    private static double Descend(TableState state)
    {
        for (var (place, settled) = (0, 0); settled < state.Places; place = (place + 1) % state.Places)
        {
            var better = state.BestColumn(place, allows: null);
            if (better is { } column)
                state.Swap(place, column);
            settled = better is null ? settled + 1 : 1;
        }
        return state.Meter.Spent;
    }

    /// <summary>One problem solved without one step. What is lost is a share of the whole plan's gain over the best single solution.</summary>
    private sealed record Omission(
        string Problem,
        IPlanStep Step,
        bool Ran,
        double Lost,
        long WorkWith,
        long WorkWithout
    );

    /// <summary>One bound on one problem. The loss is the fall in the certified ratio if the next bound must take its place.</summary>
    private sealed record Limit(string Problem, string By, bool IsTightest, double Loss);
}
