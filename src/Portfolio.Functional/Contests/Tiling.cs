namespace Portfolio.Functional;

/// <summary>Lays some of a sample's elements out in tiles, for <see cref="TileKernel"/>.</summary>
internal sealed class Tiling
{
    private readonly int[] _elements;

    public Tiling(int[] elements, int count)
    {
        (_elements, RowOf) = (elements, new int[count]);
        for (var row = 0; row < elements.Length; row++)
            RowOf[elements[row]] = row;
    }

    public int[] RowOf { get; }

    public int Rows => _elements.Length;

    /// <summary>The numbers in one tile.</summary>
    public int Size => Rows * TileKernel.Draws;

    public void Lay(Sample sample, int firstDraw, Span<float> tile)
    {
        for (var row = 0; row < _elements.Length; row++)
        {
            var values = tile.Slice(row * TileKernel.Draws, TileKernel.Draws);
            values.Fill((float)sample.Shifts[_elements[row]]);
            sample.Add(_elements[row], 1, firstDraw, values);
        }
    }

    /// <summary>Draws every column that tiles will need, so that threads do not each draw their own.</summary>
    public void Prepare(Sample sample, Workers workers) =>
        workers.For(_elements.Length, row => sample.Add(_elements[row], 1, 0, stackalloc float[TileKernel.Draws]));
}
