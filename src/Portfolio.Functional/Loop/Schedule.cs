namespace Portfolio.Functional;

/// <summary>How a search divides its work into rounds, and when it stops early. Each kind of search has a preset.</summary>
/// <param name="Rounds">The most rounds.</param>
/// <param name="Work">The work of all the rounds, for each of two threads.</param>
internal sealed record Schedule(int Rounds, double Work)
{
    /// <summary>The chains that last to the end. The number is fixed, so that the threads never show in a result.</summary>
    public const int Finalists = 2;

    /// <summary>By this share of the rounds, a goal that was smoothed has become the real one.</summary>
    public const double Sharp = 0.6;

    /// <summary>By this share, only the finalists are left and annealing has cooled.</summary>
    public const double Cold = 0.8;

    /// <summary>The chains in the first round. The worse ones are dropped as the samples grow, as in successive halving.</summary>
    public int Starters { get; init; } = Finalists;

    /// <summary>The draws of the first round and of the last. The noise of the early ones acts as annealing.</summary>
    public (double First, double Last) Draws { get; init; }

    /// <summary>Whether chains that see all the outcomes, and so have no such noise, first wander into worse portfolios.</summary>
    public bool Anneals { get; init; }

    /// <summary>Whether the early rounds climb a smoothed goal.</summary>
    public bool Smooths { get; init; }

    /// <summary>From this share of the rounds on, every chain begins each round at the best portfolio.</summary>
    public double RegroupsFrom { get; init; } = double.PositiveInfinity;

    /// <summary>When rounds without progress end it.</summary>
    public StoppingRule Stopping { get; init; } = StoppingRule.Never;

    /// <summary>Whether later rounds have more draws.</summary>
    public bool Grows => Draws.First < Draws.Last;

    public double WorkPerRound => Work / Rounds;

    /// <summary>Where a round lies, from 0 for the first to 1 for the last.</summary>
    public double Progress(int round) => Rounds == 1 ? 1 : round / (Rounds - 1.0);

    /// <summary>The annealing temperature, which falls from 1 to 0 and then below.</summary>
    public double Heat(int round) => Anneals ? 1 - Progress(round) / Cold : 0;

    public bool Regroups(int round) => Progress(round) >= RegroupsFrom;

    /// <summary>Whether this is the first round on the real goal, after smoothed ones.</summary>
    public bool Sharpens(int round) => Smooths && round > 0 && Progress(round) >= Sharp && Progress(round - 1) < Sharp;

    /// <summary>The draws double every few rounds, so that rounds can reuse each other's arrays.</summary>
    public int DrawsIn(int round) =>
        Sample.WholeGrains(
            Math.Max(
                Draws.First,
                Draws.Last / Math.Pow(2, Math.Round((1 - Progress(round)) * Math.Log2(Draws.Last / Draws.First)))
            )
        );

    /// <summary>The chains that take part in a round. Their number falls geometrically, and stays even.</summary>
    public int ChainsIn(int round)
    {
        var left = (int)Math.Round(Starters * Math.Pow((double)Finalists / Starters, Progress(round) / Cold));
        return Math.Max(Finalists, left / Finalists * Finalists);
    }
}
