using LanguageExt;

namespace Portfolio.Functional;

// What a caller has added: starts of their own, and a floor on each solution's mean.
internal sealed partial record ScoreProblem<TSolution, TScenario>
{
    public bool HasOwnSearch => !Face.Own.IsNone;

    /// <summary>The same solutions, unless they break a rule together or one is below the floor.</summary>
    public Either<Failure, Candidate<TSolution>[]> Admit(Candidate<TSolution>[] portfolio) =>
        Array.FindIndex(portfolio, solution => !Rows.Allows(solution)) is >= 0 and var place
            ? Failure.Invalid(
                $"Solution {place + 1} is infeasible: its mean is not within {Checks.Format(100 * Face.Steering.Within!.Value)}% of the best.",
                "solution"
            )
            : Rules.Admit(portfolio, Family?.Count ?? 0, Name);

    private IEnumerable<IStart<Candidate<TSolution>>> OwnStarts()
    {
        var (space, rng) = (Face.Space, new Rng(_seed.Split(Streams.Own).Split(-1)));
        Candidate<TSolution>? Nearest(int[] old, Query limits, Meter meter) =>
            Family is { HasAmounts: false } family
            && family.Solve(limits with { Weights = RandomTastes.Weights(family, old, rng, meter) }, meter).Point
                is { } point
                ? space.Hold(space.Source.Arrange(point))
                : null;
        Candidate<TSolution>? Fit(TSolution given, Query limits, Meter meter)
        {
            if (given is null)
                return null;
            var held = space.Hold(given);
            var fitted =
                space.Source.Violation(given, space.Comparer) is null && limits.Allows(held.Elements)
                    ? held
                    : Nearest(Array.FindAll(held.Elements, e => e >= 0), limits, meter);
            return fitted is not null && Rows.Allows(fitted) ? fitted : null;
        }
        return Face.Own.Starts<Candidate<TSolution>>(
            (given, _) => (limits, meter) => Fit(given, limits, meter),
            (limits, meter) => Nearest([], limits, meter)
        );
    }

    // The floor rests on the best mean: that of the list, of an exact best response, or of a brief search.
    private ScoreProblem<TSolution, TScenario> Floored(Workers workers)
    {
        if (Face.Steering.Within is not { } share)
            return this;
        var rows = Rows with { Floor = double.NegativeInfinity };
        var forMean = this with { Face = Face.ForMean(), LazyRows = new(rows.ForMean()) };
        forMean = forMean with { First = new(forMean.FindFirst) };
        var best = _list?.MaxBy(rows.Mean)
            ?? (
                Face.ResponseIsExact
                    ? forMean.First.Value
                    : BestSingle
                        .Find(
                            new SearchContext<Candidate<TSolution>>(forMean, k: 1, _seed, SolveOptions.Default, workers)
                        )
                        .MaxBy(rows.Mean)!
            );
        return this with
        {
            LazyRows = new(
                rows with
                {
                    Floor = NearBest.FloorOf(rows.Mean(best), share, Objective.Sign * Objective.Constant),
                }
            ),
            First = new(best),
            SearchCalls =
                _list is null && !Face.ResponseIsExact ? (long)((1 - BestSingle.Share) * SearchCalls) : SearchCalls,
        };
    }
}
