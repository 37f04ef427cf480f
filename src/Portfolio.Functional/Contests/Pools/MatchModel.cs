using System.Buffers;

namespace Portfolio.Functional;

/// <summary>Independent matches, each with exactly one outcome.</summary>
/// <param name="matches">Each match's outcomes, as slots.</param>
/// <param name="chances">Each slot's probability.</param>
/// <param name="slotOf">Each element's slot.</param>
/// <param name="payoffs">What each element pays.</param>
internal sealed class MatchModel(int[][] matches, double[] chances, int[] slotOf, double[] payoffs)
    : IndicatorModel(chances.Pick(slotOf), payoffs),
        IOwnBounds,
        IOwnSaddlepoint,
        IOwnSteps
{
    private readonly int[] _elementOf = Invert(slotOf, chances.Length);

    public override Layout Layout => Layout.Bits(1.3 * Cost.BitDraw);

    public override Factors Factors => field ??= Factor();

    /// <summary>Each match's elements.</summary>
    public IEnumerable<int[]> Matches => matches.Select(slots => Array.FindAll(_elementOf.Pick(slots), e => e >= 0));

    protected override object?[] Parts => [matches, chances, slotOf, Payoffs];

    public override ValueModel Project(int[] source, double sign) =>
        new MatchModel(matches, chances, slotOf.Pick(source), Payoffs.Pick(source, sign));

    public override ValueModel Assuming(int[] happened, Checks checks, Func<int, string> name)
    {
        var (slots, known) = (Sets.Sorted(slotOf.Pick(happened)), chances.ToArray());
        foreach (var match in matches.Where(match => match.Any(slots.Has)))
        {
            if (Array.FindAll(match, slots.Has) is { Length: > 1 } both)
                checks.Add(
                    $"{Sets.Names(both, slot => name(_elementOf[slot]))} cannot both have happened: they are the same match.",
                    "happened"
                );
            foreach (var slot in match)
                known[slot] = slots.Has(slot) ? 1 : 0;
        }
        return new MatchModel(matches, known, slotOf, Payoffs);
    }

    public override double[] DrawOne(Seed seed)
    {
        var values = new double[Count];
        for (var match = 0; match < matches.Length; match++)
        {
            var (left, outcome) = (seed.Uniform(match), 0);
            while (outcome < matches[match].Length - 1 && (left -= chances[matches[match][outcome]]) >= 0)
                outcome++;
            if (_elementOf[matches[match][outcome]] is >= 0 and var e)
                values[e] = Payoffs[e];
        }
        return values;
    }

    // Each outcome in turn claims its conditional share of the draws that earlier ones left.
    public override void Fill(Seed seed, ulong[][] rows, Workers workers) =>
        workers.For(Count == 0 ? 0 : matches.Length, match =>
        {
            var words = rows[0].Length;
            var room = ArrayPool<ulong>.Shared.Rent(2 * words);
            Span<ulong> open = room.AsSpan(0, words),
                claimed = room.AsSpan(words, words);
            open.Fill(ulong.MaxValue);
            var slots = matches[match];
            for (var i = 0; i < slots.Length; i++)
            {
                var row = _elementOf[slots[i]] is >= 0 and var e ? rows[e] : claimed;
                BernoulliKernel.Fill(
                    chances[slots[i]] == 0 ? 0 : chances[slots[i]] / slots[i..].Total(chances),
                    seed.Split(slots[i]),
                    row
                );
                for (var word = 0; word < row.Length; word++)
                    open[word] ^= row[word] &= open[word];
            }
            ArrayPool<ulong>.Shared.Return(room);
        });

    // Outcomes that no element shows merge into one, and a match with one outcome left is certain.
    private Factors Factor()
    {
        var certain = new double[Count];
        var uncertain = new List<Outcome[]>();
        foreach (var slots in matches)
        {
            Outcome[] outcomes =
            [
                .. slots
                    .Where(slot => chances[slot] > 0)
                    .GroupBy(slot => _elementOf[slot])
                    .Select(same => new Outcome(
                        same.Sum(slot => chances[slot]),
                        same.Key,
                        same.Key < 0 ? 0 : Payoffs[same.Key]
                    )),
            ];
            if (outcomes.Length > 1)
                uncertain.Add(outcomes);
            else if (outcomes[0].Element >= 0)
                certain[outcomes[0].Element] = outcomes[0].Value;
        }
        return new(certain, [.. uncertain]);
    }

    public IEnumerable<Func<Bound?>> Bounds(Instance instance, int k, double effort, Workers workers) =>
        [
            () => Bound.Proved(SaddlepointBound.Name, Saddlepoint(instance, k, effort: 1, Meter.Unlimited)),
            () => Bound.Proved("covering", PoolBounds.Covering(instance, k)),
        ];

    public double? Saddlepoint(Instance instance, int k, double effort, Meter meter) =>
        PoolBounds.Saddlepoint(instance, k, effort, meter);

    public SearchPlan<Point> Revise(SearchPlan<Point> usual, Instance instance, int k, Workers workers)
    {
        if (!instance.AdmitsFreely || LinearCodeStart.For(instance, k) is not { } code)
            return usual;
        IStage<Point>[] check = instance.Goal.IsScore
            ? [new BoundCheck(instance, () => PoolBounds.Covering(instance, k))]
            : [];
        return usual with { Starts = [.. usual.Starts, code], Stages = [.. check, .. usual.Stages] };
    }
}
