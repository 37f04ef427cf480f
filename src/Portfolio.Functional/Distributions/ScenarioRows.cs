namespace Portfolio.Functional;

/// <summary>Gathers scenarios a row at a time. Equal values give equal cells, however they were added.</summary>
/// <param name="elements">How many there are.</param>
/// <param name="capacity">The values expected by <see cref="Put"/>. If that is right, they are never copied.</param>
internal sealed class ScenarioRows(int elements, int capacity = 0)
{
    // A table with at least this share of values that are not zero keeps its zeros too. It then needs no list of elements.
    private const double LeastDenseShare = 0.5;

    // Whole rows are kept as they come until they turn out to be mostly zeros. All rows are in one form or the other.
    private readonly List<double[]> _wholeRows = [];
    private readonly List<int> _starts = [0];
    private int[] _elements = new int[capacity];
    private double[] _values = new double[capacity];
    private int _stored;

    public int Count => _wholeRows.Count + _starts.Count - 1;

    /// <summary>The values so far that are not zero.</summary>
    public int Cells { get; private set; }

    private double Density => (double)Cells / Math.Max(1, Count) / elements;

    /// <summary>Adds one value to the row under way. A table is built by this or by <see cref="Add"/>, and not by both.</summary>
    public void Put(int e, double value)
    {
        if (value == 0)
            return;
        Store(e, value);
        Cells++;
    }

    public void EndRow() => _starts.Add(_stored);

    /// <summary>Adds a copy of a whole row.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        double[] row = [.. values];
        Cells += DenseCells.CountNonZero(row);
        _wholeRows.Add(row);
        if (_starts.Count > 1 || Density < LeastDenseShare / 2)
            DropZeros();
    }

    public ScenarioModel Weighted(double[] weights) => new(Finish(), weights);

    public ScenarioCells Finish()
    {
        var isDense = Density >= LeastDenseShare;
        if (isDense && _wholeRows.Count > 0)
            return new DenseCells([.. _wholeRows], elements);
        DropZeros();
        Resize(_stored);
        var sparse = new SparseCells(elements, [.. _starts], _elements, _values);
        if (!isDense)
            return sparse;
        var rows = Array.ConvertAll(Sets.All(Count), _ => new double[elements]);
        for (var row = 0; row < rows.Length; row++)
            sparse.AddRow(row, 1, rows[row]);
        return new DenseCells(rows, elements);
    }

    private void DropZeros()
    {
        foreach (var row in _wholeRows)
        {
            for (var e = 0; e < row.Length; e++)
                if (row[e] != 0)
                    Store(e, row[e]);
            EndRow();
        }
        _wholeRows.Clear();
    }

    private void Store(int e, double value)
    {
        if (_stored == _values.Length)
            Resize(Math.Max(16, 2 * _stored));
        _elements[_stored] = e;
        _values[_stored++] = value;
    }

    private void Resize(int size)
    {
        Array.Resize(ref _elements, size);
        Array.Resize(ref _values, size);
    }
}
