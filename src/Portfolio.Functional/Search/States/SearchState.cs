namespace Portfolio.Functional;

/// <summary>Opens a portfolio for search on draws that are already made. Several threads may call it at once.</summary>
internal delegate SearchState StateOpener(SolutionList portfolio, Meter meter);

/// <summary>
/// A portfolio on one set of draws, held so that the gain of a change is quick to find. A search focuses on one entry,
/// tries drafts of it against the others, and commits the draft that it likes. One thread owns a state.
/// </summary>
/// <remarks>
/// The law of every state: a gain, times <see cref="WorthOfUnit"/>, is the difference that the goal itself gives on the
/// same draws. Where the goal was smoothed, the two meet as the smoothing goes to zero.
/// </remarks>
internal abstract class SearchState(SolutionList portfolio, Meter meter)
{
    private readonly SolutionList _solutions = [.. portfolio];

    /// <summary>What every operation on this state is charged to.</summary>
    public Meter Meter => meter;

    /// <summary>The number of entries.</summary>
    public int Count => _solutions.Length;

    /// <summary>The position of the entry in focus.</summary>
    public int Place { get; private set; }

    /// <summary>What the entry in focus would become if it were committed now.</summary>
    public int[] Draft { get; private set; } = [];

    /// <summary>Whether the draws are all the outcomes, so that fitting them closely is no waste.</summary>
    public abstract bool HasAllOutcomes { get; }

    /// <summary>Gains below this are rounding or sampling noise, and are not worth taking.</summary>
    public abstract double MinimumGain { get; }

    /// <summary>What one unit of this state's values and gains is worth to the goal.</summary>
    public abstract double WorthOfUnit { get; }

    /// <summary>An entry's committed solution.</summary>
    public int[] this[int place] => _solutions[place];

    public SolutionList Solutions() => [.. _solutions];

    public SolutionList Others(int place) => [.. _solutions[..place], .. _solutions[(place + 1)..]];

    /// <summary>The committed portfolio's value, up to a constant. Afterwards no entry is in focus.</summary>
    public abstract double Value();

    /// <summary>The value that the portfolio would have with the draft.</summary>
    public abstract double DraftValue();

    /// <summary>What the portfolio would gain with each of these in place of the draft.</summary>
    public abstract double[] Gains(SolutionList proposals);

    /// <summary>A source of element weights under which an oracle is likely to improve the draft.</summary>
    public abstract IGuide Guide(Rng rng);

    /// <summary>Turns to an entry, whose solution becomes the draft. An earlier draft is forgotten.</summary>
    public void Focus(int place)
    {
        Place = place;
        Draft = _solutions[place];
        OnFocus();
    }

    /// <summary>Makes another solution the draft.</summary>
    public void Redraft(int[] solution)
    {
        OnRedraft(solution);
        Draft = solution;
    }

    /// <summary>Replaces the entry in focus with the draft. Afterwards no entry is in focus.</summary>
    public void Commit()
    {
        if (Sets.Comparer.Equals(Draft, _solutions[Place]))
            return;
        _solutions[Place] = Draft;
        OnCommit();
    }

    public void Replace(int place, int[] solution)
    {
        Focus(place);
        Redraft(solution);
        Commit();
    }

    protected abstract void OnFocus();

    /// <summary>Called while <see cref="Draft"/> is still the old one.</summary>
    protected abstract void OnRedraft(int[] solution);

    protected abstract void OnCommit();
}

/// <summary>
/// Linear weights that imitate what each element is worth to the draft. A family's oracle and moves turn them into
/// proposals. They need only be suggestive, because the state values every proposal before it is taken.
/// </summary>
internal interface IGuide
{
    /// <summary>Whether <see cref="ExploringWeights"/> can differ from <see cref="Weights"/>.</summary>
    bool CanExplore { get; }

    /// <summary>Whether an exchange gains at most its change in weight, so that one which loses weight cannot help.</summary>
    bool WeightsBoundGains { get; }

    /// <summary>The best guess. It is partly random, so asking again may give another proposal.</summary>
    double[] Weights();

    /// <summary>A guess that also looks at draws which the draft does not win yet.</summary>
    double[] ExploringWeights();
}
