namespace Portfolio.Functional;

/// <summary>A branch and bound for the greatest mean excess of any solution over the rows' levels.</summary>
internal abstract class ExcessSearch
{
    private double _limit;

    /// <summary>The greatest excess that any search has met.</summary>
    public double Found { get; private set; }

    /// <summary>The set that has it.</summary>
    public int[]? Best { get; private set; }

    protected double Bar { get; private set; }

    /// <summary>Sets the levels, and forgets what was met over earlier ones.</summary>
    public void Over(double[] levels)
    {
        (Found, Best) = (0, null);
        Prepare(levels);
    }

    /// <summary>
    /// A limit on every solution's excess. Branches that cannot beat the bar are not opened, so a high bar gives a loose limit
    /// quickly. Nor are any once the work has run out, and the limit may then be far above the bar.
    /// </summary>
    public double Limit(double bar, Meter meter)
    {
        (Bar, _limit) = (Math.Max(bar, Found), Found);
        Search(meter);
        return _limit;
    }

    protected abstract void Prepare(double[] levels);

    /// <summary>Accounts for every solution, by <see cref="Closes"/>, <see cref="Leave"/> or <see cref="Meet"/>.</summary>
    protected abstract void Search(Meter meter);

    /// <summary>Whether a branch with this limit stays unopened.</summary>
    protected bool Closes(double limit, Meter meter)
    {
        if (limit > Bar && meter.HasWork)
            return false;
        Leave(limit);
        return true;
    }

    protected void Leave(double limit) => _limit = Math.Max(_limit, limit);

    protected void Meet(IEnumerable<int> set, double excess)
    {
        Leave(excess);
        if (excess > Found)
            (Best, Found) = (Sets.Sorted(set), excess);
        Bar = Math.Max(Bar, excess);
    }
}
