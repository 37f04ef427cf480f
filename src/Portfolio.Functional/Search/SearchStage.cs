namespace Portfolio.Functional;

/// <summary>
/// A stage that runs a search through <see cref="Rounds"/>, in <see cref="Laps"/>. Early rounds use few draws or a smoothed goal, so a round can end worse than
/// it began. The stage therefore holds the best portfolio that it has seen, and at the end races the last round's against that and
/// the start.
/// </summary>
internal abstract class SearchStage<TSolution> : IStage<TSolution>
    where TSolution : class, ISolution
{
    // While samples grow, later rounds do better, and valuing one serves only a solve that is stopped. So it waits for this share of the work.
    private const double ValuingStep = 0.1;

    // The child of the stage's seed that the laps before the last draw from.
    private const int EarlyLaps = -4;

    public abstract string Name { get; }

    public abstract string Description { get; }

    public double Weight => 1;

    /// <summary>The child of the search's seed, so that each stage of a plan sees other draws.</summary>
    protected virtual int Stream => 0;

    public virtual IEnumerable<Incumbent<TSolution>> Improve(
        Incumbent<TSolution> incumbent,
        SearchContext<TSolution> context
    )
    {
        var laps = new Laps(context.Budget.Search, LeastLap(incumbent.Portfolio), context.Options.Multiple, Stopping);
        var stageSeed = context.Seed.Split(Streams.Search).Split(Stream);
        var (held, best, goesOn) = (incumbent, incumbent, true);
        while (goesOn && !context.Workers.Cancelled)
        {
            var (done, share, leader, valuedAt) = (laps.Done, laps.Share, held.Portfolio, 0.0);
            var lap = context with
            {
                Budget = context.Budget with { Search = share * context.Budget.Search, IsEarlyLap = laps.Left > 0 },
            };
            var seed = laps.Left == 0 ? stageSeed : stageSeed.Split(EarlyLaps).Split(laps.Left);
            var known = context.Pool?.Known.Length ?? 0;
            var (search, chains) = Prepare(held, lap, seed.Split(-1));
            foreach (var end in Rounds.Run(search, chains, seed, context.Workers))
            {
                if (end.Done == 1 && !context.Workers.Cancelled)
                {
                    var chosen = (search as ResponseSearch<TSolution>)?.LastChoice(end.Best.Portfolio, seed.Split(-2));
                    var ends = Array.ConvertAll<TSolution[], TSolution[]>(
                        [chosen ?? end.Best.Portfolio, end.Best.Portfolio, .. end.Finalists, best.Portfolio],
                        each => context.WithoutRepeats(each)
                    );
                    var (winner, outcome) =
                        laps.Left == 0
                            ? (Judge([.. ends, context.WithoutRepeats(held.Portfolio)], lap, seed.Split(-3)), null)
                            : EndLap(ends[..^1], held.Portfolio, search.Schedule.Grows, lap, seed.Split(-3));
                    goesOn = outcome is not null && laps.GoOn(outcome with { HasSeenAll = HasSeenAll(known, lap) });
                    held = best = context.Hold(winner);
                }
                else if (
                    (!search.Schedule.Grows || share * end.Done >= valuedAt + ValuingStep || context.Workers.Cancelled)
                    && !end.Best.Portfolio.SequenceEqual(leader)
                )
                {
                    (leader, valuedAt) = (end.Best.Portfolio, share * end.Done);
                    if (context.Hold(leader).Value is var value && value > best.Value)
                        best = new(context.WithoutRepeats(leader), value);
                }
                yield return best with
                {
                    Done = goesOn ? Math.Min(Math.BitDecrement(1.0), done + share * end.Done) : 1,
                    Verdict = incumbent.Verdict,
                };
            }
        }
    }

    /// <summary>When idle laps end the search.</summary>
    protected virtual StoppingRule Stopping => Laps.WithRestarts;

    /// <summary>The least work with which a lap can get anywhere. By default the search is one lap.</summary>
    protected virtual double LeastLap(TSolution[] start) => double.PositiveInfinity;

    /// <summary>Whether a lap has shown that there is nothing left to find, given how many solutions the pool had before it.</summary>
    protected virtual bool HasSeenAll(int known, SearchContext<TSolution> lap) => false;

    /// <summary>The search, and where each of its chains begins.</summary>
    protected abstract (ISearch<TSolution> Search, TSolution[][] Chains) Prepare(
        Incumbent<TSolution> start,
        SearchContext<TSolution> context,
        Seed seed
    );

    /// <summary>The best of the finalists, of which the last is the start.</summary>
    protected virtual TSolution[] Judge(TSolution[][] finalists, SearchContext<TSolution> context, Seed seed) =>
        context.Best(finalists, context.Budget.FinalRace, Races.Finalists);

    /// <summary>So many chains at one portfolio. If it is short of k solutions, repeats hold the other places until more turn up.</summary>
    protected static TSolution[][] Copies(
        TSolution[] start,
        SearchContext<TSolution> context,
        int count = Schedule.Finalists
    )
    {
        TSolution[] padded = context.Admission.IsFree
            ? [.. start, .. Enumerable.Repeat(start[^1], context.K - start.Length)]
            : start;
        return [.. Enumerable.Repeat(padded, count)];
    }

    // Sets the lap's own best against what was held before it, on draws that neither has seen.
    private static (TSolution[] Best, LapEnd? Outcome) EndLap(
        TSolution[][] ends,
        TSolution[] held,
        bool isNoisy,
        SearchContext<TSolution> lap,
        Seed seed
    )
    {
        var work = lap.Budget.FinalRace;
        var own = lap.Best(ends, work / 2, Races.Finalists);

        bool IsHeld(TSolution[] portfolio) => portfolio.ToHashSet().SetEquals(held);
        if (IsHeld(own))
            return (held, new(0, 0, 0) { IsConfirmed = isNoisy && Array.TrueForAll(ends, IsHeld) });
        var single = lap.Single.IsValueCreated ? lap.Single.Value[0] : lap.Problem.BestMean(held);
        var values = lap.Problem.Value(
            [own, held, [.. lap.Entries.Kept<TSolution>(), single]],
            new(work, seed, lap.Workers)
        );
        lap.Workers.Meter().Charge(values[0].Exact ? 0 : work);
        var change = values[0].Mean - values[1].Mean;
        var error = (values[0].High - values[0].Low) / 2 / Tally.Z95;
        return (change > 0 ? own : held, new(change, error, Math.Max(0, values[1].Mean - values[2].Mean)));
    }
}
