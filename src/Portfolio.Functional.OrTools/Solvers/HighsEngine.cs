namespace Portfolio.Functional.OrTools;

/// <summary>HiGHS, for any linear or mixed-integer program. Its bounds hold within its tolerance of about 1e-6.</summary>
internal sealed class HighsEngine(LinearProgram program, bool keepsFewCuts = false) : Engine
{
    // Work in nanoseconds, fitted by timing: a fixed part and a part for each coefficient. A step of the simplex method inside branch
    // and cut carries the cuts, the propagation and the nodes that go with it, and so is far dearer than one in a linear program.
    private const double MipSetup = 2e6;
    private const double MipSetupEach = 1500;
    private const double MipStep = 7e4;
    private const double MipStepEach = 30;
    private const double LinearSetup = 4e5;
    private const double LinearSetupEach = 600;
    private const double LinearStep = 5e3;
    private const double LinearStepEach = 3;

    // A relaxation may have to run after a stop, so it gets no more than this.
    private const double MostRelaxationWork = 2e9;

    // From this much work on, a call uses the solver's own heuristics and restarts, which pay only in a long search.
    private const double LongCall = 1e10;

    // The objective is scaled only if its median weight lies outside these.
    private const double SmallestMedian = 1e-2;
    private const double LargestMedian = 1e5;

    // The last few improving solutions are kept. The earlier ones are poor.
    private const int MostPassed = 3;

    // A search makes many short calls from good starts. These settings made them two to four times as fast.
    private static readonly (string, string)[] ForShortCalls =
    [
        ("mip_heuristic_run_feasibility_jump", "false"),
        ("mip_heuristic_run_rins", "false"),
        ("mip_heuristic_run_rens", "false"),
        ("mip_heuristic_run_root_reduced_cost", "false"),
        ("mip_allow_restart", "false"),
        ("mip_detect_symmetry", "false"),
        ("mip_pscost_minreliable", "0"),
    ];

    // Where cuts leave a tree of this many nodes, making more of them at every node takes up to half of a short call and saves
    // it few steps. They pay where they leave fewer, and in a tree too large to finish.
    private const int LargeTree = 200;
    private static readonly (string, string) FewCuts = ("mip_pool_soft_limit", "10");

    private static readonly (string, string)[] Strict =
    [
        ("mip_feasibility_tolerance", "1e-9"),
        ("primal_feasibility_tolerance", "1e-9"),
    ];

    private readonly HighsRows _rows = new(program.Rows, program.Columns, HighsRows.UnitsOf(program));
    private readonly bool _hasBigM = BigM.IsIn(program);
    private readonly int _size = program.NonZeros + program.Columns.Length;
    private readonly int[]? _integrality = Array.Exists(program.Columns, column => column.IsInteger)
        ? Array.ConvertAll(program.Columns, column => column.IsInteger ? 1 : 0)
        : null;

    public override bool HasOnlyRows => true;

    /// <summary>Why the solver cannot be given this program, or null.</summary>
    public string? Fault => _rows.Fault;

    public override Engine After(Solved first) =>
        first is { IsOptimal: true, Nodes: >= LargeTree } ? new HighsEngine(program, keepsFewCuts: true) : this;

    public override Solved Relax(Call call) =>
        Once(call with { Work = MostRelaxationWork }, integrality: null, [], default);

    protected override Solved Run(Call call, CancellationToken cancellation) =>
        Branching.Search(
            call,
            part => SolvePart(part, isWhole: ReferenceEquals(part, call), cancellation),
            cancellation
        );

    // The solver takes a variable that is nearly whole for whole, which beside a big M switches a row off. So an answer is judged
    // with its integers rounded. If it then fails, the call is split on the integer that is most to blame.
    private (Solved, Call[]) SolvePart(Call call, bool isWhole, CancellationToken cancellation)
    {
        List<(string, string)> options = [("mip_rel_gap", call.IsThorough ? "0" : "1e-7")];
        if (call.Work < LongCall)
            options.AddRange(keepsFewCuts ? [.. ForShortCalls, FewCuts] : ForShortCalls);

        // After presolve, HiGHS discards a whole branch whose answer is only nearly whole, and the optimum may be in it.
        var solved = Once(call, _integrality, _hasBigM ? [.. options, ("presolve", "off")] : options, cancellation);
        var cleaned = program.Cleaned(solved.Values);
        if (cleaned is not null || (solved.Values is null && !solved.HasFailed))
        {
            var passed = solved.Passed.TakeLast(MostPassed + 1).Select(program.Cleaned).OfType<double[]>();
            return (solved with { Values = cleaned, Passed = [.. passed] }, []);
        }

        // Strict tolerances often find a good solution, but beside a big M their bounds can be false.
        var (best, work) = (default(double[]), solved.Work);
        void Try(Call part, int[]? integrality)
        {
            var strict = Once(part, integrality, [.. options, .. Strict], cancellation);
            work += strict.Work;
            if (program.Cleaned(strict.Values) is { } found && call.WeightOf(found) > call.WeightOf(best))
                best = found;
        }
        if (isWhole)
            Try(call, _integrality);
        if (solved.Values is { } values && _integrality is not null)
            Try(BigM.Fixing(program, call, values), integrality: null);
        return (new(best, solved.Ceiling, work), BigM.Split(program, call, solved.Values));
    }

    private Solved Once(Call call, int[]? integrality, List<(string, string)> options, CancellationToken cancellation)
    {
        var (setup, step) = integrality is null
            ? (LinearSetup + LinearSetupEach * _size, LinearStep + LinearStepEach * _size)
            : (MipSetup + MipSetupEach * _size, MipStep + MipStepEach * _size);
        if (call.Lower.Where((lower, j) => lower > call.Upper[j]).Any())
            return new(null, double.NegativeInfinity, setup);
        if (cancellation.IsCancellationRequested)
            return new(null, double.PositiveInfinity, setup);
        var units = _rows.Units;
        double[] ToSolver(double[] values) => [.. values.Select((value, j) => value / units[j])];
        double[] Scaled(double[] values) => [.. values.Select((value, j) => value * units[j])];
        var weights = Scaled(call.Weights);
        var median = MedianSize(weights);
        var scale = median is < SmallestMedian or > LargestMedian ? Math.ScaleB(1, -Math.ILogB(median)) : 1;
        var run = HighsRun.Of(
            call with
            {
                Lower = ToSolver(call.Lower),
                Upper = ToSolver(call.Upper),
                Start = call.Start is null ? null : ToSolver(call.Start),
            },
            Array.ConvertAll(weights, weight => -scale * weight),
            call.Rows.Length == 0 ? _rows : new([.. program.Rows, .. call.Rows], program.Columns, units),
            integrality,
            call is { Gap: > 0, IsThorough: false }
                ? [.. options, ("mip_abs_gap", FormattableString.Invariant($"{scale * call.Gap}"))]
                : options,
            iterations => iterations * step > call.Work || cancellation.IsCancellationRequested
        );
        var work = setup + step * run.Iterations;
        if (run.Status is Highs.Failed or Highs.Unknown)
            return new(null, double.PositiveInfinity, work) { HasFailed = true };
        var hasObjective = call.Weights.AsSpan().ContainsAnyExcept(0);
        if (run.Status == Highs.Infeasible || (run.Status == Highs.UnboundedOrInfeasible && !hasObjective))
            return new(null, double.NegativeInfinity, work);
        if (run.Status is Highs.Unbounded or Highs.UnboundedOrInfeasible)
        {
            // With no objective, the only question left is whether there is a solution.
            var any = Once(call with { Weights = new double[call.Weights.Length] }, integrality, options, cancellation);
            var ceiling = double.IsNegativeInfinity(any.Ceiling) ? any.Ceiling : double.PositiveInfinity;
            return new(null, ceiling, work + any.Work) { IsUnbounded = any.Values is not null };
        }
        return new(run.Values is null ? null : Scaled(run.Values), -run.Bound / scale, work)
        {
            IsOptimal = run.Status == Highs.Optimal && (call.IsThorough || integrality is null),
            Nodes = run.Nodes,
            Passed = [.. run.Improving.Select(Scaled)],
            ReducedCosts = run.Values is null ? null : run.ReducedCosts,
        };
    }
}
