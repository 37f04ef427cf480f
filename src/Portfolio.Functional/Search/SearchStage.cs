namespace Portfolio.Functional;

/// <summary>
/// A stage that runs a search through <see cref="Rounds"/>. Early rounds use few draws or a smoothed goal, so a round can end worse than
/// it began. The stage therefore holds the best portfolio that it has seen, and at the end races the last round's against that and
/// the start.
/// </summary>
internal abstract class SearchStage<TSolution> : IStage<TSolution>
    where TSolution : class, ISolution
{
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
        var seed = context.Seed.Split(Streams.Search).Split(Stream);
        var (search, chains) = Prepare(incumbent, context, seed.Split(-1));
        var (best, leader) = (incumbent, incumbent.Portfolio);
        foreach (var end in Rounds.Run(search, chains, seed, context.Workers))
        {
            if (end.Done == 1 && !context.Workers.Cancelled)
            {
                var chosen = (search as ResponseSearch<TSolution>)?.LastChoice(end.Best.Portfolio, seed.Split(-2))
                    ?? end.Best.Portfolio;
                TSolution[][] finalists =
                [
                    chosen,
                    end.Best.Portfolio,
                    .. end.Finalists,
                    best.Portfolio,
                    incumbent.Portfolio,
                ];
                best = context.Hold(
                    Judge(Array.ConvertAll(finalists, each => context.WithoutRepeats(each)), context, seed.Split(-3))
                );
            }
            else if (!end.Best.Portfolio.SequenceEqual(leader))
            {
                leader = end.Best.Portfolio;
                if (context.Hold(leader).Value is var value && value > best.Value)
                    best = new(context.WithoutRepeats(leader), value);
            }
            yield return best with
            {
                Done = end.Done,
                Verdict = incumbent.Verdict,
            };
        }
    }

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
}
