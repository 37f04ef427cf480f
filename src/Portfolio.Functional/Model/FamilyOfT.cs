using LanguageExt;

namespace Portfolio.Functional;

/// <summary>What is feasible: the sets of elements that count as solutions. Families built from equal data are equal.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public record Family<T>
    where T : notnull
{
    internal Family(Ground<T> ground, Oracle oracle) => (Ground, Oracle) = (ground, oracle);

    /// <summary>The elements that solutions are made of, in the order given.</summary>
    public IReadOnlyList<T> Elements => Ground.Items;

    internal Ground<T> Ground { get; }

    internal Oracle Oracle { get; }

    /// <summary>The solution of greatest total weight: one oracle call. A route's weights are its costs, negated.</summary>
    public Solution<T> Best(Func<T, double> weight) =>
        Arrange(Oracle.Best(Ground.Read(weight)).Point ?? Oracle.Best(new double[Ground.Count]).Point!);

    /// <summary>The elements as a solution, in travel or slot order where there is one; or the reason that they are none.</summary>
    public Either<Failure, Solution<T>> Check(IEnumerable<T> elements)
    {
        var checks = new Checks();
        var point = checks.KnownPoint(Ground, elements, "id");
        return checks.Bind<Solution<T>>(() =>
            Oracle.Violation(point, Ground.Name) is { } reason
                ? Failure.Infeasible($"This is no solution: {reason}.")
                : Arrange(point)
        );
    }

    internal Solution<T> Arrange(int[] solution) => Ground.Solution(Oracle.Arrange(solution));

    internal Solution<T> Arrange(Point point) =>
        point.Amounts is null
            ? Arrange(point.Elements)
            : Arrange(point.Elements)
                .WithAmounts(element => point.AmountAt(Array.BinarySearch(point.Elements, Ground.IndexOf(element))));
}
