namespace Portfolio.Functional;

/// <summary>A branch and bound for the greatest mean excess of any solution over the rows' levels.</summary>
internal abstract class ExcessSearch
{
    // Parts differ in size, so each may take this many times its share of the work.
    private const double Imbalance = 1.25;

    /// <summary>The greatest excess that any search has met.</summary>
    public double Found { get; private set; }

    /// <summary>The set that has it.</summary>
    public int[]? Best { get; private set; }

    /// <summary>The parts of the tree that can be searched side by side.</summary>
    protected virtual int Parts => 1;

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
    public double Limit(double bar, Meter meter, Workers workers)
    {
        var share = Math.Min(1, Imbalance / Parts) * meter.Left;
        var walks = Array.ConvertAll(Sets.All(Parts), part => new ExcessWalk(
            part,
            Math.Max(bar, Found),
            Found,
            new(share, cancellation: meter.Cancellation)
        ));
        workers.For(Parts, part => Search(walks[part]));
        foreach (var walk in walks)
        {
            meter.Charge(walk.Meter.Spent);
            if (walk.Found > Found)
                (Best, Found) = (walk.Best, walk.Found);
        }
        return walks.Max(walk => walk.Limit);
    }

    protected abstract void Prepare(double[] levels);

    /// <summary>Accounts to the walk for every solution in its part.</summary>
    protected abstract void Search(ExcessWalk walk);
}

/// <summary>One pass through a part of the tree: what it has met, and the highest limit that it has left unopened.</summary>
internal sealed class ExcessWalk(int part, double bar, double found, Meter meter)
{
    public int Part => part;

    public Meter Meter => meter;

    /// <summary>The bar that all the parts began with.</summary>
    public double FirstBar { get; } = bar;

    public double Bar { get; private set; } = bar;

    public double Found { get; private set; } = found;

    public int[]? Best { get; private set; }

    public double Limit { get; private set; } = found;

    /// <summary>Whether a branch with this limit stays unopened.</summary>
    public bool Closes(double limit)
    {
        if (limit > Bar && meter.HasWork)
            return false;
        Leave(limit);
        return true;
    }

    public void Leave(double limit) => Limit = Math.Max(Limit, limit);

    public void Meet(IEnumerable<int> set, double excess)
    {
        Leave(excess);
        if (excess > Found)
            (Best, Found) = (Sets.Sorted(set), excess);
        Bar = Math.Max(Bar, excess);
    }
}
