namespace Portfolio.Functional;

/// <summary>Locks and bans for any family: they join every query.</summary>
internal sealed class PinnedOracle(Oracle inner, int[] locked, int[] banned) : Oracle(inner.Count)
{
    public Oracle Inner => inner;

    public override Trust Trust => inner.Trust;

    public override double CallCost => inner.CallCost;

    public override bool OmitsDominated => inner.OmitsDominated;

    public override bool BranchesAndCuts => inner.BranchesAndCuts;

    public override bool TakesOnlyCosts => inner.TakesOnlyCosts;

    protected override bool Separates => true;

    protected override object?[] Parts => [inner, locked, banned];

    public override int? CallBudget(int k) => inner.CallBudget(k);

    public override string? Violation(int[] set, Func<int, string> name) => inner.Violation(set, name);

    public override int[] Arrange(int[] solution) => inner.Arrange(solution);

    public override void Confirm(int[] solution, Func<int, string> name) => inner.Confirm(solution, name);

    protected override Answer Optimize(Query query, Meter meter) => inner.Solve(query.Fixing(locked, banned), meter);

    protected override IEnumerable<int[]> Moves(int[] solution, Query query, int wanted, Rng rng, Meter meter) =>
        inner.Neighbours(solution, query.Fixing(locked, banned), wanted, rng, meter);
}
