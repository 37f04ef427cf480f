namespace Portfolio.Functional.OrTools;

/// <summary>
/// A program whose solutions are a short list of sets. It needs no solver, so it is solved as any list is, proofs included.
/// </summary>
internal sealed class ListedProgram(ProgramOracle program, int[][] solutions) : Oracle(program.Count)
{
    private readonly ListOracle _list = new(program.Count, solutions);

    public override double CallCost => _list.CallCost;

    protected override bool Separates => true;

    protected override object?[] Parts => [program];

    public override string? Violation(int[] set, Func<int, string> name) =>
        _list.Violation(set, name) is null ? null : program.Violation(set, name);

    public override IEnumerable<int[]> Enumerate(Meter meter) => solutions;

    protected override Answer Optimize(Query query, Meter meter) => _list.Solve(query, meter);

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        _list.Neighbours(solution, query, wanted, rng, meter);
}
