using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// A saved portfolio, laid out for picking its best solution again and again. It picks what <c>Estimator.Pick</c> ranks first:
/// earlier solutions win ties, and a score of NaN ranks last. Any number of threads may use one.
/// </summary>
public sealed record Ranker
{
    private readonly Layout _terms;
    private readonly double _sign;

    private Ranker(int[][] solutions, double[][]? amounts, Sense sense)
    {
        _terms = new(solutions, amounts);
        _sign = sense == Sense.Maximize ? 1 : -1;
    }

    /// <summary>Lays a portfolio out. An empty portfolio or a negative position throws.</summary>
    /// <param name="portfolio">The solutions.</param>
    /// <param name="position">Where an element's value will be in the span of values, from 0.</param>
    /// <param name="sense">Whether the highest score or the lowest is the best.</param>
    public static Ranker Create<T>(IEnumerable<IEnumerable<T>> portfolio, Func<T, int> position, Sense sense)
    {
        int Checked(T element)
        {
            var at = position(element);
            return at >= 0
                ? at
                : throw new ArgumentException(
                    $"The position of {element} is {at}: it cannot be negative.",
                    nameof(position)
                );
        }
        IEnumerable<T>[] given = [.. portfolio];
        var solutions = Array.ConvertAll(given, solution => solution.Distinct().Select(Checked).ToArray());
        if (solutions.Length == 0)
            throw new ArgumentException("The portfolio has no solutions.", nameof(portfolio));
        var amounts = Array.Exists(given, solution => solution is IHasAmounts<T> { HasAmounts: true })
            ? Array.ConvertAll(given, solution =>
                solution.Distinct().Select(e => Estimator.Amount(solution, e)).ToArray()
            )
            : null;
        return new(solutions, amounts, sense);
    }

    /// <summary>The same in the portfolio's own sense.</summary>
    public static Ranker Create<T>(SolutionPortfolio<T> portfolio, Func<T, int> position)
        where T : notnull => Create(portfolio, position, portfolio.Sense);

    /// <summary>The best solution under these values, with no allocation. Too few values throw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RankedSolution Best(ReadOnlySpan<double> values)
    {
        if (values.Length <= _terms.LastPosition)
            throw TooFew(values);

        // That one check covers every position, so the loop needs none of its own.
        ref var first = ref MemoryMarshal.GetReference(values);
        var solutions = _terms.Solutions;
        var amounts = _terms.Amounts;
        var sign = _sign;
        var best = 0;
        var bestWorth = double.NaN;
        for (var j = 0; j < solutions.Length; j++)
        {
            var total = 0.0;
            if (amounts is null)
                foreach (var position in solutions[j])
                    total += Unsafe.Add(ref first, (uint)position);
            else
                total = Weighted(solutions[j], amounts[j], values);

            // Any number passes the first test while the best is still NaN.
            var worth = sign * total;
            if (!(worth <= bestWorth) && !double.IsNaN(worth))
            {
                best = j;
                bestWorth = worth;
            }
        }
        return new(best, sign * bestWorth);
    }

    private static double Weighted(int[] positions, double[] amounts, ReadOnlySpan<double> values)
    {
        var total = 0.0;
        for (var i = 0; i < positions.Length; i++)
            total += amounts[i] * values[positions[i]];
        return total;
    }

    private ArgumentException TooFew(ReadOnlySpan<double> values) =>
        new(
            $"There are {values.Length} values, and the portfolio uses position {_terms.LastPosition}.",
            nameof(values)
        );

    private sealed class Layout(int[][] solutions, double[][]? amounts) : ComparedByValue
    {
        public int[][] Solutions => solutions;

        /// <summary>Null if every amount is 1.</summary>
        public double[][]? Amounts => amounts;

        public int LastPosition { get; } = solutions.SelectMany(positions => positions).DefaultIfEmpty(-1).Max();

        protected override object?[] Parts => [solutions, amounts];
    }
}
