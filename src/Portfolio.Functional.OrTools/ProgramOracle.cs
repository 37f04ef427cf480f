using System.Collections.Concurrent;

namespace Portfolio.Functional.OrTools;

/// <summary>The solutions of an integer program. A first solve, on the program's own objective, shows how dear a call is.</summary>
internal sealed class ProgramOracle : Oracle
{
    private const double ThoroughWork = 3e10;

    // A search's call may take a few times the first, within these.
    private const double LeastBrief = 2e8;
    private const double MostBrief = 2e9;

    // The work of all a solve's calls, for each root of k, and the calls for each solution that this may come to.
    private const double SolveWork = 1.4e10;
    private const int FewestCallsEach = 8;
    private const int MostCallsEach = 110;

    private readonly Engine _engine;
    private readonly double[] _own;
    private readonly CancellationToken _cancellation;

    // Sets that the solver has completed. Asking again would give the same answer, slowly.
    private readonly ConcurrentDictionary<int[], bool> _feasible = new(Sets.Comparer);

    public ProgramOracle(Engine engine, double[] weights, CancellationToken cancellation)
        : base(engine.Binaries.Length)
    {
        (_engine, _own, _cancellation) = (engine, weights, cancellation);
        (First, var work) = Ask(new(weights) { Thorough = true }, ThoroughWork, cancellation);
        CallCost = Math.Min(work, MostBrief);
    }

    public Answer First { get; }

    public override double CallCost { get; }

    protected override bool Separates => true;

    protected override object?[] Parts => [_engine];

    public override int? CallBudget(int k) =>
        (int)Math.Clamp(SolveWork * Math.Sqrt(k) / CallCost, FewestCallsEach * k, MostCallsEach * (k + 1));

    public override string? Violation(int[] set, Func<int, string> name)
    {
        if (_engine.Program is { } program && program.Columns.Length == Count)
            return program.Violation(Array.ConvertAll(Sets.All(Count), e => set.Has(e) ? 1.0 : 0));
        var answer = _feasible.ContainsKey(set)
            ? new(set, 0)
            : Ask(
                new(new double[Count]) { Locked = set, Banned = Sets.All(Count).Minus(set) },
                ThoroughWork,
                default
            ).Answer;
        return answer.Solution is not null ? null
            : answer.IsNone ? "no values of the other variables keep the program's rows"
            : "the solver gave up before it found values for the other variables";
    }

    protected override Answer Optimize(Query query, Meter meter)
    {
        var plain = !query.FixesElements && query.Apart is null;
        if (plain && query.Weights.AsSpan().SequenceEqual(_own))
            return First;
        var answer = Answer.GaveUp(query.LooseCeiling());
        if (meter.TryCall())
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(_cancellation, meter.Cancellation);
            (answer, var work) = Ask(
                query,
                query.Thorough ? ThoroughWork : Math.Clamp(4 * CallCost, LeastBrief, MostBrief),
                either.Token
            );
            meter.Charge(work);
        }
        return answer is { Solution: null, IsNone: false } && query.Thorough && query.Allows(First.Solution!)
            ? answer with
            {
                Solution = First.Solution,
            }
            : answer;
    }

    private Solved Ask(Query query, double work, CancellationToken cancellation)
    {
        IEnumerable<Inequality> Apart(int[] other, int least) =>
            least == 0
                ? [Inequality.Excluding(other, Count)]
                :
                [
                    Inequality.AtMost(other, other.Length - least),
                    Inequality.AtLeast(Sets.All(Count).Minus(other), least),
                ];
        Inequality[] rows =
        [
            Inequality.AtLeast(query.Locked, query.Locked.Length),
            Inequality.AtMost(query.Banned, 0),
            .. query.Apart?.Others.SelectMany(other => Apart(other, query.Apart.Least)) ?? [],
        ];
        var solved = _engine.Solve(query, rows, work, cancellation);
        if (solved.Answer.Solution is { } found)
            _feasible[found] = true;
        return solved;
    }
}
