namespace Portfolio.Functional;

/// <summary>Proposals for any score. Each is where a <see cref="Climber{TSolution, TScenario}"/> ends, after one visit's work on an <see cref="Aim"/>.</summary>
/// <param name="rows">The scenarios.</param>
/// <param name="state">The chain's portfolio.</param>
/// <param name="visit">The work of one climb.</param>
/// <param name="movesRate">The share of a family's own work that is charged.</param>
/// <param name="known">The solutions that earlier rounds have scored in every row.</param>
/// <param name="rng">The draws.</param>
internal sealed class ClimbingProposer<TSolution, TScenario>(
    ScoredRows<TSolution, TScenario> rows,
    PlainState<Candidate<TSolution>> state,
    double visit,
    double movesRate,
    Candidate<TSolution>[] known,
    Rng rng
) : IProposer<Candidate<TSolution>>
{
    // Annealing cools from the first of these heats to the second. They are shares of a typical neighbour's change.
    private const double FirstHeat = 0.1;
    private const double LastHeat = 0.04;

    // A climb's heat is drawn between these, since no one value suits every score.
    private const double LeastHeat = 0.01;
    private const double MostHeat = 0.12;

    // A target is climbed on a ramp whose width is drawn between these, in deviations of a score.
    private const double NarrowestRamp = 0.03;
    private const double WidestRamp = 2;

    // The starts that are tried for one that keeps the limits.
    private const int RepairTries = 4;

    private readonly Climber<TSolution, TScenario> _climber = new(rows, state.Meter, movesRate, [.. known], rng);

    public SearchState<Candidate<TSolution>> State => state;

    public bool HasWork => _climber.CanClimb;

    public bool CanWander => !_climber.HasStalled;

    public IEnumerable<Candidate<TSolution>> Met => _climber.Met;

    public IEnumerable<IEnumerable<Candidate<TSolution>>> Responses(Query limits, bool exchange)
    {
        yield return _climber.Climb(state.Draft, DraftsAim(), limits, visit, Between(LeastHeat, MostHeat)) is { } best
            ? [best]
            : [];

        // A climb goes by a few rows and a guessed edge. Where neighbours are few, the goal itself can judge them all.
        if (_climber.HasStalled && rows.Tail < 1)
            foreach (var batch in _climber.Around(state.Draft, limits))
                yield return batch;
    }

    public IEnumerable<Candidate<TSolution>> Repairs(Query limits) =>
        Enumerable
            .Range(0, RepairTries)
            .Select(_ => _climber.Start(Sets.All(rows.Count), limits))
            .OfType<Candidate<TSolution>>()
            .Take(1)
            .Select(start => _climber.Climb(start, DraftsAim(), limits, visit, Between(LeastHeat, MostHeat)))
            .OfType<Candidate<TSolution>>();

    /// <summary>A solution for a few rows at random, or for those in which the portfolio does worst.</summary>
    public Candidate<TSolution>? Elsewhere(Query limits)
    {
        var size = (int)Math.Ceiling(Between(1, Math.Max(1.0, (double)rows.Count / state.Count)));
        var worstFirst = Sets.Descending(
            Array.ConvertAll(Heights(ScoreTable.Best([state.Without, state.DraftScores])), height => -height)
        );
        var wanted = rng.Choose(rng.Chance(0.5) ? Sets.All(rows.Count) : worstFirst.Take(2 * size), size);
        var from = rng.Chance(0.5) ? _climber.Start(wanted, limits) : state[rng.Below(state.Count)];
        if (from is null || !limits.Allows(from.Elements))
            from = state.Draft;
        return _climber.Climb(from, Aim.Alone(wanted, rows.Count), limits, visit, Between(LeastHeat, MostHeat));
    }

    public Candidate<TSolution>? Wander(Query limits, double heat)
    {
        _climber.MeetAny(limits);

        // An entry that wins nowhere has nothing to guide it.
        var aim = DraftsAim();
        return aim.Rows.Any(row => rows.Height(row, state.DraftScores[row]) > aim.Levels[row])
            ? _climber.Wander(state.Draft, aim, limits, visit, double.Lerp(LastHeat, FirstHeat, heat))
            : Elsewhere(limits);
    }

    private Aim DraftsAim()
    {
        var (levels, scores) = (state.Count == 1 ? state.Without : Heights(state.Without), state.DraftScores);
        if (rows.Target is { } target)
        {
            // A near miss by another entry is worth nothing, so only the ramp's foot is a level.
            var spread = Math.Sqrt(
                scores.Aggregate(default(Tally), (tally, score) => tally + Tally.Of(score - target)).Variance
            );
            var foot = target - Math.Max(spread, target - scores.Max()) * Between(NarrowestRamp, WidestRamp);
            return Aim.Above(
                Array.ConvertAll(levels, level => level >= target ? level : Math.BitDecrement(foot)),
                target
            );
        }
        return Aim.Above(
            levels,
            rows.Tail < 1
                ? Tails.TrialEdge(
                    Heights(ScoreTable.Best([state.Without, scores])),
                    rows.Levelled.Weights,
                    rows.Levelled.Share,
                    rng
                )
                : double.PositiveInfinity
        );
    }

    private double[] Heights(double[] scores) => [.. scores.Select((score, row) => rows.Height(row, score))];

    // Evenly on a logarithmic scale.
    private double Between(double least, double most) => least * Math.Pow(most / least, rng.Uniform());
}
