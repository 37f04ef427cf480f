using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Gilmore and Lawler's step in <see cref="QuadraticBound"/>: an element's pairs in a solution weigh no more than so many of its
/// heaviest pairs anywhere. A pair's weight is the sum of a term over the rows that hold both its elements.
/// </summary>
/// <param name="cells">The table.</param>
/// <param name="most">The most pairs that an element can have in one solution.</param>
/// <param name="usesMatrix">Whether to sum all the pairs in one pass over the rows, which reads memory in order.</param>
internal sealed class HeaviestPairs(SparseCells cells, int most, bool usesMatrix)
{
    // A matrix of so many elements takes 32 MB.
    private const int MostInMatrix = 2000;

    private readonly int _elements = cells.Columns;
    private readonly double[] _matrix = new double[usesMatrix ? cells.Columns * cells.Columns : 0];

    /// <summary>Whether the rows' pairs are at least about half as many as the cells of the matrix, each of which must be read.</summary>
    public static bool SuitsMatrix(SparseCells cells) =>
        cells.Columns <= MostInMatrix
        && cells.Columns * cells.Columns <= 2.0 * cells.NonZero * cells.NonZero / cells.Rows;

    /// <summary>Adds each element's heaviest pairs to its weight, and returns the elements that it has them with.</summary>
    [MethodImpl(Lanes.Hot)]
    public int[][] AddTo(double[] weights, double[] rowTerms)
    {
        if (usesMatrix)
            FillMatrix(rowTerms);
        var partners = new int[_elements][];

        // Scratch for one element: its pair with each other element, those whose pair is not zero, and the heaviest so far.
        var pairWith = new double[_elements];
        var neighbours = Sets.All(_elements);
        var heaviest = new int[_elements];
        var heaviestPairs = new double[_elements];
        for (var e = 0; e < _elements; e++)
        {
            if (usesMatrix)
                _matrix.AsSpan(e * _elements, _elements).CopyTo(pairWith);
            var found = usesMatrix ? _elements : SumOverRows(e, rowTerms, pairWith, neighbours);
            pairWith[e] = 0;

            // An insertion sort that keeps only the first few.
            var (kept, lightest) = (0, 0.0);
            foreach (var f in neighbours.AsSpan(0, found))
            {
                var pair = pairWith[f];
                pairWith[f] = 0;
                if (pair <= lightest)
                    continue;
                var at = kept;
                for (; at > 0 && heaviestPairs[at - 1] < pair; at--)
                {
                    heaviest[at] = heaviest[at - 1];
                    heaviestPairs[at] = heaviestPairs[at - 1];
                }
                heaviest[at] = f;
                heaviestPairs[at] = pair;
                if (kept < most)
                    kept++;
                if (kept == most && kept > 0)
                    lightest = heaviestPairs[kept - 1];
            }
            foreach (var pair in heaviestPairs.AsSpan(0, kept))
                weights[e] += pair;
            partners[e] = heaviest[..kept];
        }
        return partners;
    }

    [MethodImpl(Lanes.Hot)]
    private void FillMatrix(double[] rowTerms)
    {
        Array.Clear(_matrix);
        for (var row = 0; row < rowTerms.Length; row++)
        {
            var term = rowTerms[row];
            if (term <= 0)
                continue;
            var held = cells.Elements(row);
            foreach (var e in held)
            foreach (var f in held)
                _matrix[e * _elements + f] += term;
        }
    }

    // One element's pairs, from its own rows alone. Returns how many neighbours it has listed.
    [MethodImpl(Lanes.Hot)]
    private int SumOverRows(int e, double[] rowTerms, double[] pairWith, int[] neighbours)
    {
        var found = 0;
        foreach (var row in cells.RowsOfElements[e])
        {
            var term = rowTerms[row];
            if (term <= 0)
                continue;
            foreach (var f in cells.Elements(row))
            {
                if (pairWith[f] == 0 && f != e)
                    neighbours[found++] = f;
                pairWith[f] += term;
            }
        }
        return found;
    }
}
