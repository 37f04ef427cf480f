namespace Portfolio.Functional;

/// <summary>
/// The first portfolio of a program: the best solution for the means, and the best for values moved towards random draws. Under rules on
/// the portfolio it comes from <see cref="Negotiation"/>. It ends the solve where one solution is all that can help.
/// </summary>
internal sealed class ProgramStart : IOpening
{
    // A solution this near its ceiling, relative to its size, is the best.
    private const double Rounding = 1e-9;

    // The stream for solutions that fill places left by repeats.
    private const int FillingStream = -1;

    public string Name => "perturbed optima";

    public string Description => "Solve the program for the mean costs, and for costs moved towards random draws.";

    /// <summary>These solutions as the best so far, with their rough value.</summary>
    public static Incumbent Hold(SearchContext context, ProgramFindings findings)
    {
        var scoring = context.Instance.Scoring(findings.Portfolio);
        var value = (context with { Instance = scoring.Instance, Budget = context.Budget.ForValuing }).RoughValue(
            scoring.Sets
        );
        return new(Point.SetsOf(findings.Portfolio), value) { Program = findings };
    }

    public Incumbent? Open(SearchContext context)
    {
        var instance = context.Instance;
        var ceiling = instance.Single.Ceiling;
        if (context.ToChoose == 0)
            return Hold(context, new(instance.Entries.FillPoints([]), [], ceiling)) with
            {
                IsFinal = true,
                IsOptimal = true,
                IsLargest = true,
            };
        if (!context.Admission.IsFree)
            return Negotiated(context) is { } ruled ? Hold(context, new(ruled, [], ceiling)) : null;
        if (instance.BestMeanIsOptimal(context.K))
        {
            var best = BestSingle(context);
            return Hold(context, new([best.Point], [], best.Ceiling)) with { IsFinal = true };
        }

        List<Point> known = [instance.Single.Point, .. instance.Oracle.Program!.All ?? Perturbed(context)];
        known = [.. known.Except(instance.Entries.KeptPoints)];
        var hasEverySolution =
            known.Count < context.ToChoose && (instance.Oracle.Program.All is not null || Fill(known, context));
        var portfolio = instance.Entries.FillPoints(known.Take(context.ToChoose));
        var nothingToGain =
            instance.Model.IsCertain && !instance.Goal.HasOpponents && IsProved(instance.Single, instance);
        return Hold(context, new(portfolio, [.. known], ceiling)) with
        {
            IsFinal = hasEverySolution || nothingToGain,
            IsOptimal = hasEverySolution,
            IsLargest = hasEverySolution,
        };
    }

    private static bool IsProved(Optimum best, Instance instance) =>
        best.Ceiling - best.Point.Total(instance.Model.Means)
        <= Rounding * Math.Abs(best.Point.Total(instance.Model.Means));

    // The first look was brief. If it proved nothing, the whole solve goes into one long call.
    private static Optimum BestSingle(SearchContext context)
    {
        var instance = context.Instance;
        if (IsProved(instance.Single, instance))
            return instance.Single;
        var query = new Query(instance.Model.Means)
        {
            Thorough = true,
            Start = instance.Single.Point,
            Work = ProgramSchedule.LongCall(context.Budget.Effort),
        };
        var answer = instance.Oracle.Solve(query, context.Calls.Half(context.Workers));
        return instance.Knowing(answer.Point is null ? [] : [answer.Point], answer.Ceiling).Single;
    }

    private static IEnumerable<Point> Perturbed(SearchContext context)
    {
        var instance = context.Instance;
        var seed = context.Seed.Split(Streams.Candidates);
        var count = instance.Model.IsCertain ? 0 : context.Calls.TakeUpTo(context.ToChoose - 1);
        var answers = context.Workers.Map(count, j =>
        {
            var meter = context.Workers.Meter(calls: 1);
            var weights = Perturbation.Weights(instance.Model, [], new(seed.Split(j)), meter);
            return instance.Oracle.Solve(new(weights) { Start = instance.Single.Point }, meter);
        });
        return answers.Select(answer => answer.Point).OfType<Point>();
    }

    // Adds the next best solutions until there are enough. Returns whether it has proved that there are no more.
    private static bool Fill(List<Point> known, SearchContext context)
    {
        var instance = context.Instance;
        var meter = context.Calls.Half(context.Workers);
        var rng = new Rng(context.Seed.Split(Streams.Candidates).Split(FillingStream));
        while (known.Count < context.ToChoose)
        {
            Point[] held = [.. instance.Entries.KeptPoints, .. known];
            var query = new Query(instance.Model.Means) { Apart = new(Point.SetsOf(held), 0) };
            var answer = instance.Oracle.Solve(query, meter);

            // Solutions with amounts can differ while they hold the same elements, so having no other set proves nothing.
            if (answer.Point is null && instance.Oracle.HasAmounts && meter.HasCalls)
            {
                var weights = instance.Model.DrawOne(rng.Split(), meter);
                answer = instance.Oracle.Solve(new(weights), meter);
            }
            if (answer.Point is null || held.Contains(answer.Point))
                return answer.IsNone && !instance.Oracle.HasAmounts;
            known.Add(answer.Point);
        }
        return false;
    }

    // Negotiation works on sets, so each set's amounts are remembered beside it.
    private static Point[]? Negotiated(SearchContext context)
    {
        var instance = context.Instance;
        var recorder = new RecordingOracle(instance.Oracle);
        var recorded = new Instance(
            recorder,
            instance.Model,
            instance.Goal,
            instance.Entries,
            instance.Rules,
            instance.Single
        );
        var meter = context.Calls.Half(context.Workers, context.Budget.Search);
        var sets = new Negotiation(
            recorded,
            context.Admission,
            new(context.Seed.Split(Streams.Candidates)),
            meter
        ).Run();
        return sets is null
            ? null
            : instance.Entries.FillPoints(instance.Entries.Chosen(sets).Select(recorder.PointOf));
    }

    // It is for one thread only.
    private sealed class RecordingOracle(Oracle inner) : Oracle(inner.Count)
    {
        private readonly Dictionary<int[], Point> _points = new(Sets.Comparer);

        // No budget is worked out from this.
        public override double CallCost => 0;

        protected override bool Separates => true;

        protected override object?[] Parts => [inner];

        public Point PointOf(int[] set) => _points[set];

        public override string? Violation(int[] set, Func<int, string> name) => inner.Violation(set, name);

        protected override Answer Optimize(Query query, Meter meter)
        {
            var answer = inner.Solve(query, meter);
            if (answer.Point is { } point)
                _points[point.Elements] = point;
            return answer;
        }
    }
}
