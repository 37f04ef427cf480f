using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>Elements that pay when a slot of a knockout happens.</summary>
internal sealed class TournamentModel(Knockout knockout, int[] slotOf, double[] payoffs)
    : IndicatorModel(knockout.Advances.Pick(slotOf), payoffs),
        IOwnBounds
{
    // Words of draws in one task.
    private const int Chunk = 64;

    private readonly int[] _elementOf = Invert(slotOf, knockout.Advances.Length);

    public override Layout Layout => Layout.Bits(knockout.GameCost * knockout.Teams / Math.Max(1, Count));

    public Knockout Knockout => knockout;

    /// <summary>Whether the elements are all the slots, in their own order.</summary>
    public bool IsWhole => slotOf.SequenceEqual(Sets.All(_elementOf.Length));

    protected override object?[] Parts => [knockout, slotOf, Payoffs];

    public override ValueModel Project(int[] source, double sign) =>
        new TournamentModel(knockout, slotOf.Pick(source), Payoffs.Pick(source, sign));

    public override ValueModel Assuming(int[] happened, Checks checks, Func<int, string> name)
    {
        var teams = knockout.Teams;
        var slots = Sets.Union(
            happened.Select(e =>
                Enumerable.Range(0, slotOf[e] / teams + 1).Select(round => round * teams + slotOf[e] % teams).ToArray()
            )
        );
        foreach (
            var game in slots
                .GroupBy(slot => (slot / teams, slot % teams >> (slot / teams + 1)))
                .Where(game => game.Count() > 1)
        )
            checks.Add(
                $"{Sets.Names([.. game], slot => name(_elementOf[slot]))} cannot both have happened: they are the same game.",
                "happened"
            );
        return checks.Passed ? new TournamentModel(knockout.Assuming(slots), slotOf, Payoffs) : this;
    }

    public override double[] DrawOne(Seed seed)
    {
        var (random, slots) = (new Sfc64(seed), new ulong[_elementOf.Length]);
        knockout.Play(ref random, slots, new int[knockout.Teams], 1);
        return [.. slotOf.Select((slot, e) => slots[slot] == 0 ? 0 : Payoffs[e])];
    }

    public override ScenarioModel? Outcomes(int limit)
    {
        if (knockout.Entrants.Length - 1 > Math.Log2(limit))
            return null;
        var (rows, weights) = (new ScenarioRows(Count), new List<double>());
        foreach (var (chance, slots) in knockout.Outcomes())
        {
            foreach (var e in Sets.Sorted(_elementOf.Pick(slots).Where(e => e >= 0)))
                rows.Put(e, Payoffs[e]);
            rows.EndRow();
            weights.Add(chance);
        }
        return rows.Weighted([.. weights]);
    }

    public override void Fill(Seed seed, ulong[][] rows, Workers workers)
    {
        var words = Count == 0 ? 0 : rows[0].Length;
        workers.For((words + Chunk - 1) / Chunk, chunk =>
        {
            var slots = new Vector512<ulong>[_elementOf.Length];
            for (var word = chunk * Chunk; word < Math.Min(words, (chunk + 1) * Chunk); word += Lanes.Words)
            {
                Array.Clear(slots);
                knockout.Play(seed.Split(word), slots);
                for (var e = 0; e < slotOf.Length; e++)
                    slots[slotOf[e]].CopyTo(rows[e], word);
            }
        });
    }

    public IEnumerable<Func<Bound?>> Bounds(Instance instance, int k, double effort, Workers workers)
    {
        const int UsualSteps = 120;
        yield return () => Bound.Proved("entropy", BracketBound.Of(instance, k, (int)(effort * UsualSteps)));

        // Where both apply, the first is the tighter.
        if (
            IsWhole
            && instance.Goal.IsScore
            && Knockout.Teams is < BracketBound.FewestTeams or > BracketBound.MostTeams
        )
            yield return () => Bound.Proved("entropy", TournamentBound.Of(instance, this, k));
    }
}
