namespace Portfolio.Functional;

/// <summary>
/// Standard normal columns that are all windows on one stream, each from a place of its own. Within a draw the values are different
/// ones of the stream, so every draw has the right distribution, and a column costs neither time nor memory. Different draws share
/// values, so these serve a search and never an interval.
/// </summary>
internal sealed class NormalWindows
{
    // Two pairs of windows that are equally far apart have the same noise, so windows begin all over at least this long a stretch.
    private const int LeastStretch = 1 << 14;

    private readonly float[] _stream;
    private readonly int _gap;
    private readonly Seed _places;

    /// <param name="windows">How many there are.</param>
    /// <param name="draws">The length of each.</param>
    /// <param name="seed">The draws.</param>
    /// <param name="buffers">Where the stream's array comes from.</param>
    public NormalWindows(int windows, int draws, Seed seed, Buffers? buffers)
    {
        _gap = Math.Max(2, Math.Max(LeastStretch, draws / 4) / Math.Max(1, windows));
        _stream = Buffers.Take<float>(buffers, Sample.WholeGrains(draws + (double)windows * _gap));
        _places = seed.Split(0);
        NormalKernel.Fill(1, seed.Split(1), _stream);
    }

    // Windows overlap, so they have nearly the same mean. Random signs keep those errors from adding up in a score.
    public DrawColumn Times(int window, double factor) =>
        new(
            _stream,
            window * _gap + (int)(_gap * _places.Uniform(window)),
            (float)(_places.Uniform(~window) < 0.5 ? -factor : factor)
        );
}
