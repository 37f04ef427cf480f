namespace Portfolio.Functional;

/// <summary>How opponents choose their solutions.</summary>
internal abstract class Picker : ComparedByValue
{
    /// <summary>The elements that an opponent may hold.</summary>
    public abstract int[] Elements { get; }

    /// <summary>The work of one pick.</summary>
    public abstract double PickCost { get; }

    /// <summary>Every opponent's solution, if nothing is left to chance.</summary>
    public virtual int[][]? Known => null;

    /// <summary>The solutions of so many opponents, from a given one on. The seed stands for the field.</summary>
    public abstract int[][] Pick(int first, int count, Seed seed);
}

/// <summary>Opponents whose solutions are known.</summary>
internal sealed class Rivals(int[][] solutions) : Picker
{
    public override int[] Elements { get; } = Sets.Union(solutions);

    public override double PickCost => 0;

    public override int[][] Known => solutions;

    protected override object?[] Parts => [solutions];

    public override int[][] Pick(int first, int count, Seed seed) => solutions[first..(first + count)];
}

/// <summary>Opponents who each pick the elements that are active on one draw of a model.</summary>
internal sealed class OutcomePicker(IndicatorModel model) : Picker
{
    public override int[] Elements { get; } = Array.FindAll(Sets.All(model.Count), e => model.Probabilities[e] > 0);

    public override double PickCost =>
        model.Count * model.Layout.Draw + Cost.Lookup + 2 * Cost.Step * model.Probabilities.Sum();

    protected override object?[] Parts => [model];

    public override int[][] Pick(int first, int count, Seed seed)
    {
        var rows = model.Rows((count + Sample.Grain - 1) / Sample.Grain * Sample.Grain, seed.Split(first), Workers.One);
        var (size, filled) = ((int)Math.Round(model.Probabilities.Sum()), new int[count]);
        var picks = Array.ConvertAll(filled, _ => new int[size]);
        foreach (var e in Elements)
        foreach (var s in new SetBits(rows(e)))
            if (s < count)
                picks[s][filled[s]++] = e;
        return picks;
    }
}

/// <summary>Opponents who each pick by a function of a seed.</summary>
internal sealed class SeededPicker(Func<Seed, int[]> pick, int[] elements, double cost, object identity) : Picker
{
    public override int[] Elements => elements;

    public override double PickCost => cost;

    protected override object?[] Parts => [identity];

    public override int[][] Pick(int first, int count, Seed seed) =>
        Array.ConvertAll(Sets.All(count), i => pick(seed.Split(first + i)));
}
