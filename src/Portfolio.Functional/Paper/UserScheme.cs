namespace Portfolio.Functional;

/// <summary>A user's own scheme. Its answer is passed on as it is, so that a law can see what is wrong with it.</summary>
internal sealed class UserScheme<T>(
    FractionalPoint<T> point,
    Func<Solution<T>, Seed, IEnumerable<T>> resolve,
    double balance
) : Scheme(balance, tolerance: 0)
    where T : notnull
{
    protected override object?[] Parts => [point, resolve, Balance];

    public override int[] Resolve(int[] sample, Seed seed) =>
        point.Ground.Positions(resolve(point.Ground.Solution(sample.Where(point.Point.Support.Has)), seed));
}
