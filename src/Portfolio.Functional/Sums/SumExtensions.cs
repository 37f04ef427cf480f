namespace Portfolio.Functional;

/// <summary>A caller's starts and moves for a sum, with the tests that their solutions must pass.</summary>
/// <param name="Own">What the caller gave.</param>
/// <param name="Family">The solutions before any steering.</param>
/// <param name="KeepsDemands">Whether one of those keeps the locks, bans and rules.</param>
/// <param name="Name">Names an element.</param>
internal sealed record SumExtensions(
    OwnSearch<Given> Own,
    Oracle Family,
    Func<int[], bool> KeepsDemands,
    Func<int, string> Name
)
{
    /// <summary>The usual plan, with the caller's starts and a stage that takes their moves.</summary>
    public SearchPlan<Point> Extend(SearchPlan<Point> usual, Instance instance)
    {
        var starts = Own.Starts<Point>(
            (given, isWarm) => (limits, meter) => Fit(instance, given, isWarm, limits, meter),
            (limits, meter) => Nearest(instance, [], limits, meter)
        );

        // One call settles nothing if the oracle may be wrong, or may stop short.
        var isSettled = usual.Stages.Count == 0;
        if (isSettled && instance.SingleIsProved)
            return usual;
        var needsStage = isSettled || (Own.Move is not null && !usual.Stages.OfType<ResponseStage>().Any());
        return new(
            isSettled ? [] : usual.Proofs,
            [.. starts, .. isSettled ? [new PerturbedStart(instance)] : usual.Starts],
            [
                .. usual.Stages.Where(stage => stage is not OverlapCheck || Own.Move is null),
                .. needsStage ? [new ResponseStage(instance)] : Array.Empty<IStage<Point>>(),
            ]
        );
    }

    /// <summary>A warm start may have been fitted to the rows that a fold holds out, so folds do without it.</summary>
    public SumExtensions ForFolds() => this with { Own = Own with { Warm = new([]) } };

    /// <summary>A neighbour by the caller's moves, unless it is not allowed.</summary>
    public Point? Neighbour(Instance instance, Point from, Query limits, Rng rng, Meter meter)
    {
        const double WorkPerElement = 60;
        meter.Charge(Cost.Lookup + WorkPerElement * (from.Elements.Length + 4));
        var to = Own.Move!(new(from), rng.Split()).Point;
        return Allows(instance, to, limits) ? to : null;
    }

    /// <summary>Throws if a move has led the portfolio outside a family that can tell.</summary>
    public void Confirm(Point[] portfolio)
    {
        if (Own.Move is not null && Family.Trust == Trust.Proved)
            foreach (var solution in portfolio)
                Require(solution, "move");
    }

    // The best solution for the means, with a bonus that outweighs them for every element that is kept.
    private static Point? Nearest(Instance instance, int[] old, Query limits, Meter meter)
    {
        double[] weights = [.. instance.Model.Means];
        var bonus = 1 + 2 * instance.Size * weights.Max(Math.Abs);
        foreach (var e in old)
            weights[e] = instance.Oracle.TakesOnlyCosts ? 0 : weights[e] + bonus;
        return instance.Oracle.Solve(limits with { Weights = weights }, meter).Point;
    }

    private Point? Fit(Instance instance, Given given, bool isWarm, Query limits, Meter meter)
    {
        var point = given.Point;
        if (Family.Trust == Trust.Claimed && Family.IsSlow && !meter.TryCall())
            return meter.Cancellation.IsCancellationRequested
                ? null
                : throw new UserFunctionException(
                    "The limit on oracle calls is too low to check the start. Allow at least two for each of its solutions.",
                    "calls"
                );
        if (!isWarm)
            Require(point, "start");

        // Where more elements never hurt, a search keeps the size that it is given, so a short set is filled.
        var isShort =
            instance.Oracle is MatroidOracle { OmitsDominated: true } && point.Elements.Length < instance.Size;
        if (
            given.IsWhole
            && !isShort
            && Allows(instance, point, limits)
            && (!isWarm || Family.Violation(point, Name) is null)
        )
            return point;
        return Family.HasAmounts ? null : Nearest(instance, point.Elements, limits, meter);
    }

    private bool Allows(Instance instance, Point point, Query limits) =>
        limits.Allows(point.Elements) && KeepsDemands(point.Elements) && instance.NearBest?.Holds(point) != false;

    private void Require(Point point, string function)
    {
        if (Family.Violation(point, Name) is { } reason)
            throw new UserFunctionException(
                $"The {function} function gave {{{Sets.Names(point.Elements, Name)}}}, which is no solution: {reason}.",
                function
            );
    }
}
