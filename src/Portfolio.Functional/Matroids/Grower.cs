namespace Portfolio.Functional;

/// <summary>An independent set that grows one element at a time. It is never asked about an element that it holds.</summary>
internal abstract class Grower
{
    /// <summary>Its work so far, if its tests are dear. A test of a few steps is in the price of whatever makes it.</summary>
    public virtual double Work => 0;

    public abstract bool CanAdd(int e);

    /// <summary>Adds an element that fits.</summary>
    public abstract void Add(int e);

    public abstract void Clear();

    /// <summary>The fundamental circuit of an element that does not fit, less that element: the members that it can replace.</summary>
    /// <param name="held">What it holds.</param>
    /// <param name="e">The element.</param>
    public abstract int[] Replaceable(int[] held, int e);

    public bool TryAdd(int e)
    {
        if (!CanAdd(e))
            return false;
        Add(e);
        return true;
    }

    /// <summary>Starts again from an independent set, less one element. Where adding is dear, only the changes cost much.</summary>
    public virtual void Reset(ReadOnlySpan<int> independent, int without)
    {
        Clear();
        foreach (var e in independent)
            if (e != without)
                Add(e);
    }
}
