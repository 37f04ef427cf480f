namespace Portfolio.Functional;

/// <summary>A user's own family.</summary>
internal sealed class OracleStructure<T>(Ground<T> ground, Func<Func<T, double>, IEnumerable<T>> best) : Structure(ground.Count)
    where T : notnull
{
    // Nothing is known of the function, so it is charged as a slow one.
    public override double OracleCost => 5000 + 300.0 * Count;

    protected override object?[] Parts => [best];

    public override Optimum Best(double[] weights) =>
        Exactly(ground.Positions(best(element => weights[ground.IndexOf(element)])), weights);
}
