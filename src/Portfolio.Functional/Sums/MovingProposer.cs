namespace Portfolio.Functional;

/// <summary>A family's proposals, and a caller's moves beside them.</summary>
internal sealed class MovingProposer(IProposer<Point> family, SumExtensions own, Instance instance, Rng rng)
    : IProposer<Point>
{
    // Moves are blind, so a response tries batches of them until one gains, or until a batch is mostly repeats.
    private const int Batch = 16;
    private const int MostBatches = 24;

    // A restart walks up to so many moves away.
    private const int LongestWalk = 8;

    private readonly HashSet<Point> _settled = [];

    public SearchState<Point> State => family.State;

    public bool IsDear => family.IsDear;

    public IEnumerable<Point> Met => family.Met.Concat(_settled);

    public IEnumerable<IEnumerable<Point>> Responses(Query limits, bool exchange)
    {
        if (family.HasWork)
            foreach (var batch in family.Responses(limits, exchange))
                yield return batch;
        HashSet<Point> tried = [State.Draft];
        for (var round = 0; round < MostBatches && State.Meter.HasWork; round++)
        {
            Point[] fresh = [.. Enumerable.Range(0, Batch).Select(_ => Step(State.Draft, limits)).Where(tried.Add)];
            yield return fresh;
            if (fresh.Length == 0)
                break;
        }
        _settled.Add(State.Draft);
    }

    public IEnumerable<Point> Repairs(Query limits) =>
        family
            .Repairs(limits)
            .Concat(
                Enumerable
                    .Range(0, Batch)
                    .Select(_ => own.Neighbour(instance, State.Draft, limits, rng, State.Meter))
                    .OfType<Point>()
            );

    public Point? Elsewhere(Query limits) =>
        family.HasWork && rng.Chance(0.5)
            ? family.Elsewhere(limits)
            : Enumerable.Range(0, 1 + rng.Below(LongestWalk)).Aggregate(State.Draft, (at, _) => Step(at, limits));

    public Point? Wander(Query limits, double heat) => family.Wander(limits, heat);

    public bool CanWander => !family.IsDear;

    private Point Step(Point from, Query limits) => own.Neighbour(instance, from, limits, rng, State.Meter) ?? from;
}
