namespace Portfolio.Functional;

/// <summary>One chain of <see cref="SwapSearch"/>: a portfolio that improves by sweeps of single swaps.</summary>
internal sealed class SwapSweep
{
    private readonly MatroidOracle _matroid;
    private readonly CountState _state;
    private readonly SwapFinder _finder;
    private readonly Meter _meter;
    private readonly Buffers? _rows;

    /// <param name="matroid">What is feasible.</param>
    /// <param name="model">Elements that all pay the same.</param>
    /// <param name="useful">The elements worth trying, likeliest first.</param>
    /// <param name="start">The portfolio to start from.</param>
    /// <param name="draws">The draws in each sweep.</param>
    /// <param name="meter">Ends a sweep early.</param>
    /// <param name="mostDraws">The draws of the last round that will use the meter's buffers.</param>
    /// <param name="rows">For the draws. Each sweep reclaims them.</param>
    public SwapSweep(
        MatroidOracle matroid,
        IndicatorModel model,
        int[] useful,
        SolutionList start,
        int draws,
        Meter meter,
        int mostDraws = 0,
        Buffers? rows = null
    )
    {
        _matroid = matroid;
        _state = new(model, start, draws, meter, mostDraws);
        _rows = rows;
        _finder = new(_state, matroid.Free, model, useful, meter);
        _meter = meter;
    }

    public SolutionList Solutions => _state.Solutions();

    /// <summary>One sweep over these entries on fresh draws, or as much of it as the work allows.</summary>
    /// <returns>The share of the entries that had their turn.</returns>
    public double Run(int[] movable, Seed seed)
    {
        var rng = new Rng(seed);
        var draws = rng.Split();
        var kept = Sets.All(_state.Count).Minus(movable);
        _state.Redraw(draws, [.. kept, .. rng.Choose(movable, movable.Length)], _rows);
        foreach (var _ in kept)
            _state.EndTurn();
        var turns = 0;
        do
        {
            ImproveEntry(rng);
            _state.EndTurn();
            turns++;
        } while (turns < movable.Length && _meter.HasWork);
        return turns / (double)movable.Length;
    }

    // Drops each element in turn, and takes whichever gains most in its place.
    private void ImproveEntry(Rng rng)
    {
        _state.Focus();
        _finder.Begin(_state[_state.Place].Minus(_matroid.Locked));
        foreach (var dropped in rng.Choose(_finder.Members, _finder.Members.Length))
        {
            var added = _finder.BestReplacement(dropped);
            if (added == dropped)
                continue;
            _finder.Swap(dropped, added);
            _state.Redraft(_matroid.WithLocked(_finder.Members));
        }
        _state.Commit();
    }
}
