using System.Collections.Concurrent;

namespace Portfolio.Functional;

/// <summary>Distinct solutions, each with the number of opponents who hold it, or the chance that one does.</summary>
internal sealed record WeightedPicks(SolutionList Solutions, double[] Weights)
{
    /// <summary>More than this are not listed.</summary>
    public const int Most = 4096;

    /// <summary>Each one's score, where that is settled whatever the outcome.</summary>
    public double[]? Scores { get; init; }

    /// <summary>These picks without their repeats, each of which weighs so much.</summary>
    public static WeightedPicks Counting(IEnumerable<int[]> picks, double weight) =>
        Summing(picks.Select(pick => (pick, weight)));

    public static WeightedPicks Summing(IEnumerable<(int[] Pick, double Weight)> picks)
    {
        var sums = picks.AggregateBy(each => each.Pick, 0.0, (sum, each) => sum + each.Weight, Sets.Comparer).ToArray();
        return new(Array.ConvertAll(sums, sum => sum.Key), Array.ConvertAll(sums, sum => sum.Value));
    }
}

/// <summary>How opponents choose their solutions.</summary>
internal abstract class Picker : ComparedByValue
{
    /// <summary>The elements that an opponent may hold.</summary>
    public abstract int[] Elements { get; }

    /// <summary>The work of one pick.</summary>
    public abstract double PickCost { get; }

    /// <summary>Every opponent's solution, if nothing is left to chance.</summary>
    public virtual SolutionList? Known => null;

    /// <summary>Every opponent's score, lowest first, if those are settled. Their solutions then only guide a search.</summary>
    public virtual double[]? Scores => null;

    /// <summary>
    /// The distinct picks, or null if they are many or unknown. Where <see cref="Known"/> is given, each weighs the number who hold it, and
    /// a <see cref="Rank"/> counts opponents. Otherwise each weighs its exact chance, and a rank is a share of the field.
    /// </summary>
    public virtual WeightedPicks? Listed => null;

    /// <summary>How many fields can be drawn independently of one another, and of those that a search sees.</summary>
    public virtual int IndependentFields => int.MaxValue;

    /// <summary>The picker for one of those fields.</summary>
    public virtual Picker ForField(int field) => this;

    /// <summary>The solutions of so many opponents, from a given one on. The seed stands for the field.</summary>
    public abstract SolutionList Pick(int first, int count, Seed seed);
}

/// <summary>Opponents whose solutions are known.</summary>
internal sealed class Rivals(SolutionList solutions) : Picker
{
    public override int[] Elements { get; } = Sets.Union(solutions);

    public override double PickCost => 0;

    public override SolutionList Known => solutions;

    public override WeightedPicks Listed => field ??= WeightedPicks.Counting(solutions, 1);

    protected override object?[] Parts => [solutions];

    public override SolutionList Pick(int first, int count, Seed seed) => solutions[first..(first + count)];
}

/// <summary>Opponents whose scores are settled, each with as much of its solution as is known.</summary>
internal sealed class SettledRivals(SolutionList solutions, double[] scores) : Picker
{
    public override int[] Elements { get; } = Sets.Union(solutions);

    public override double PickCost => 0;

    public override SolutionList Known => solutions;

    public override double[] Scores { get; } = [.. scores.Order()];

    // Their ranks rest on no element's value.
    public override WeightedPicks Listed =>
        field ??= new(Array.ConvertAll(Scores, _ => Array.Empty<int>()), Sets.Filled(Scores.Length, 1))
        {
            Scores = Scores,
        };

    protected override object?[] Parts => [solutions, Scores];

    public override SolutionList Pick(int first, int count, Seed seed) => solutions[first..(first + count)];
}

/// <summary>Opponents who each pick the elements that are active on one draw of a model, as in a pool or a bracket.</summary>
internal sealed class OutcomePicker(IndicatorModel model) : Picker
{
    // Every draw has the same number of active elements.
    private readonly int _size = (int)Math.Round(model.Probabilities.Sum());

    private readonly Lazy<WeightedPicks?> _listed = new(() =>
        model.Outcomes(WeightedPicks.Most) is { } table
            ? new(
                Array.ConvertAll(Sets.All(table.Rows), row =>
                    Sets.Sorted(table.Row(row).Index().Where(cell => cell.Item != 0).Select(cell => cell.Index))
                ),
                Array.ConvertAll(table.Weights, weight => weight / table.TotalWeight)
            )
            : null
    );

    public IndicatorModel Model => model;

    public override WeightedPicks? Listed => _listed.Value;

    public override int[] Elements { get; } = Array.FindAll(Sets.All(model.Count), e => model.Probabilities[e] > 0);

    public override double PickCost =>
        model.Count * model.Layout.Draw + Cost.Lookup + 2 * Cost.Step * model.Probabilities.Sum();

    protected override object?[] Parts => [model];

    public override SolutionList Pick(int first, int count, Seed seed)
    {
        var pickersOf = model.Rows(Sample.WholeGrains(count), seed.Split(first), Workers.One);
        var filled = new int[count];
        var picks = Array.ConvertAll(filled, _ => new int[_size]);
        foreach (var e in Elements)
        foreach (var opponent in new SetBits(pickersOf(e)))
            if (opponent < count)
                picks[opponent][filled[opponent]++] = e;
        return picks;
    }
}

/// <summary>Opponents who each pick by a function of a seed.</summary>
/// <param name="pick">That function.</param>
/// <param name="elements">The elements that it may use.</param>
/// <param name="cost">The work of one call.</param>
/// <param name="identity">What makes two such pickers equal.</param>
internal sealed class SeededPicker(Func<Seed, int[]> pick, int[] elements, double cost, object identity) : Picker
{
    // A report meets the same fields for its value, its single solution and its payout, so the first 30 MB of picks are kept.
    private const int MostElementsKept = 7_500_000;
    private const int ElementsPerHeader = 8;

    private readonly ConcurrentDictionary<(int First, int Count, Seed Field), SolutionList> _made = [];
    private long _elementsMade;

    public override int[] Elements => elements;

    public override double PickCost => cost;

    /// <summary>Lists the picks, if the function's chances can be worked out.</summary>
    public Lazy<WeightedPicks?>? Listing { get; init; }

    public override WeightedPicks? Listed => Listing?.Value;

    protected override object?[] Parts => [identity];

    public override SolutionList Pick(int first, int count, Seed seed)
    {
        if (_made.TryGetValue((first, count, seed), out var made))
            return made;
        var picks = Array.ConvertAll(Sets.All(count), i => pick(seed.Split(first + i)));
        if (Interlocked.Add(ref _elementsMade, picks.Sum(each => each.Length + ElementsPerHeader)) <= MostElementsKept)
            _made[(first, count, seed)] = picks;
        return picks;
    }
}

/// <summary>A picker that is fitted when it is first used, so that describing a contest costs nothing.</summary>
internal sealed class LazyPicker(Func<Picker> fit, int[] elements, object identity) : Picker
{
    private readonly Lazy<Picker> _fitted = new(fit);

    public override int[] Elements => elements;

    public override double PickCost => _fitted.Value.PickCost;

    public override WeightedPicks? Listed => _fitted.Value.Listed;

    protected override object?[] Parts => [identity];

    public override SolutionList Pick(int first, int count, Seed seed) => _fitted.Value.Pick(first, count, seed);
}

/// <summary>
/// Opponents who pick from pools that were drawn in advance, for an oracle that may not be called for each of them. Searches
/// see the first pool. Each reported field has another to itself, so the fields' spread includes the pools' own error.
/// </summary>
internal sealed class PooledPicker(SolutionList[] pools, object identity) : Picker
{
    public override int[] Elements { get; } = Sets.Union(pools.SelectMany(pool => pool));

    public override double PickCost => Cost.Lookup;

    public override int IndependentFields => pools.Length - 1;

    protected override object?[] Parts => [identity];

    public override Picker ForField(int field) => new PooledPicker([pools[1 + field]], identity);

    /// <summary>The pool is taken in turn. It holds a whole field, so only a search that asks for more meets a pick again.</summary>
    public override SolutionList Pick(int first, int count, Seed seed) =>
        Array.ConvertAll(Sets.All(count), i => pools[0][(first + i) % pools[0].Length]);
}
