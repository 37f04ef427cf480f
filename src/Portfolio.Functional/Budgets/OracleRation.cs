namespace Portfolio.Functional;

/// <summary>
/// Counts the work that one search spends in a family's oracle. A call of branch and cut can cost as much as dozens of exchanges,
/// and gains less than they do, so where exchanges are an alternative it gets only a small share of the work.
/// </summary>
internal sealed class OracleRation(Oracle family, Meter meter)
{
    private const double CuttingShare = 0.05;

    private double _spent;

    public bool AllowsCall => !family.BranchesAndCuts || _spent <= CuttingShare * meter.Spent;

    public Answer Solve(Query query)
    {
        var before = meter.Spent;
        var answer = family.Solve(query, meter);
        _spent += meter.Spent - before;
        return answer;
    }
}
