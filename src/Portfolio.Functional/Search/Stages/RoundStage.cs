namespace Portfolio.Functional;

/// <summary>The portfolios that a search holds after one of its rounds, and the share of its work that is done.</summary>
/// <param name="Done">From 0 to 1. The last round has exactly 1.</param>
/// <param name="Portfolios">The first stands for the round, and all run in the final race. They may hold repeats.</param>
/// <param name="Family">Where to find other solutions in place of repeats.</param>
internal sealed record Round(double Done, SolutionList[] Portfolios, Oracle Family);

/// <summary>
/// A stage that searches in rounds. Early rounds use few draws, so a round can end worse than it began. The stage therefore
/// holds the best portfolio that it has seen, and at the end races the last round's portfolios against that and the start.
/// </summary>
internal abstract class RoundStage : IStage
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public double Weight => 1;

    public IEnumerable<Incumbent> Improve(Incumbent incumbent, SearchContext context)
    {
        var start = incumbent.Portfolio;
        var best = incumbent;
        foreach (var round in Rounds(start, context))
        {
            SolutionList Distinct(SolutionList portfolio) =>
                Repeats.Replace(context, round.Family, portfolio, context.K, Meter.Unlimited);

            if (round.Done == 1 && !context.Workers.Cancelled)
            {
                SolutionList[] finalists = [.. round.Portfolios, best.Portfolio, start];
                var winner = context.Best(
                    Array.ConvertAll(finalists, Distinct),
                    context.Budget.FinalRace,
                    Races.Finalists
                );
                best = best with { Portfolio = winner, Value = context.RoughValue(winner) };
            }
            else
            {
                var value = context.RoughValue(round.Portfolios[0]);
                if (value > best.Value)
                    best = best with { Portfolio = Distinct(round.Portfolios[0]), Value = value };
            }
            yield return best with
            {
                Done = round.Done,
            };
        }
    }

    public abstract IEnumerable<Round> Rounds(SolutionList start, SearchContext context);
}
