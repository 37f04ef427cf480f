namespace Portfolio.Functional;

/// <summary>
/// A portfolio on one set of draws, held so that the gain of a change is quick to find. A search focuses on one entry,
/// tries drafts of it against the others, and commits the draft that it likes. One thread owns a state.
/// </summary>
/// <remarks>
/// The law of every state: a gain, times <see cref="WorthOfUnit"/>, is the difference that the goal itself gives on the
/// same draws. Where the goal was smoothed, the two meet as the smoothing goes to zero.
/// </remarks>
internal abstract class SearchState<TSolution>(TSolution[] portfolio, Meter meter)
    where TSolution : class, ISolution
{
    private readonly TSolution[] _solutions = [.. portfolio];

    /// <summary>What every operation on this state is charged to.</summary>
    public Meter Meter => meter;

    /// <summary>The number of entries.</summary>
    public int Count => _solutions.Length;

    /// <summary>The position of the entry in focus.</summary>
    public int Place { get; private set; }

    /// <summary>What the entry in focus would become if it were committed now.</summary>
    public TSolution Draft { get; private set; } = portfolio[0];

    /// <summary>Whether the draws are all the outcomes, so that fitting them closely is no waste.</summary>
    public abstract bool HasAllOutcomes { get; }

    /// <summary>Gains below this are rounding or sampling noise, and are not worth taking.</summary>
    public abstract double MinimumGain { get; }

    /// <summary>What one unit of this state's values and gains is worth to the goal.</summary>
    public abstract double WorthOfUnit { get; }

    /// <summary>An entry's committed solution.</summary>
    public TSolution this[int place] => _solutions[place];

    public TSolution[] Solutions() => [.. _solutions];

    public TSolution[] Others(int place) => [.. _solutions[..place], .. _solutions[(place + 1)..]];

    /// <summary>The committed portfolio's value, up to a constant. Afterwards no entry is in focus.</summary>
    public abstract double Value();

    /// <summary>The value that the portfolio would have with the draft.</summary>
    public abstract double DraftValue();

    /// <summary>What the portfolio would gain with each of these in place of the draft.</summary>
    public abstract double[] Gains(TSolution[] proposals);

    /// <summary>Turns to an entry, whose solution becomes the draft. An earlier draft is forgotten.</summary>
    public void Focus(int place)
    {
        Place = place;
        Draft = _solutions[place];
        OnFocus();
    }

    /// <summary>Makes another solution the draft.</summary>
    public void Redraft(TSolution solution)
    {
        OnRedraft(solution);
        Draft = solution;
    }

    /// <summary>Replaces the entry in focus with the draft. Afterwards no entry is in focus.</summary>
    public void Commit()
    {
        if (Draft.Equals(_solutions[Place]))
            return;
        _solutions[Place] = Draft;
        OnCommit();
    }

    public void Replace(int place, TSolution solution)
    {
        Focus(place);
        Redraft(solution);
        Commit();
    }

    protected abstract void OnFocus();

    /// <summary>Called while <see cref="Draft"/> is still the old one.</summary>
    protected abstract void OnRedraft(TSolution solution);

    protected abstract void OnCommit();
}
