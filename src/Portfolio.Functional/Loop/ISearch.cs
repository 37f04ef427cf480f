namespace Portfolio.Functional;

/// <summary>What <see cref="Rounds"/> runs: a schedule, and a way to prepare each of its rounds.</summary>
/// <typeparam name="TSolution">A solution, of which a portfolio is an array.</typeparam>
internal interface ISearch<TSolution>
{
    Schedule Schedule { get; }

    /// <summary>Makes a round's draws.</summary>
    Round<TSolution> Open(RoundStart<TSolution> start);

    /// <summary>How far a value may be from the optimum, from 0 to 1, if the search has a bound.</summary>
    double? Gap(double value) => null;
}

/// <summary>Where a round begins.</summary>
/// <param name="Index">Its number, from 0.</param>
/// <param name="Portfolios">The chains' portfolios, best first.</param>
/// <param name="IsStuck">Whether the round before it made no progress.</param>
/// <param name="Seed">For its draws.</param>
internal sealed record RoundStart<TSolution>(int Index, TSolution[][] Portfolios, bool IsStuck, Seed Seed);

/// <summary>One of the portfolios that improve side by side, with its value on a round's draws.</summary>
internal sealed record Chain<TSolution>(TSolution[] Portfolio, double Value);

/// <summary>Improves one chain's portfolio within so much work. Several threads call it at once.</summary>
internal delegate Chain<TSolution> Improver<TSolution>(int chain, TSolution[] start, double work, Rng rng);

/// <summary>What can be done on one round's draws.</summary>
/// <param name="Improve">The body of the round.</param>
internal sealed record Round<TSolution>(Improver<TSolution> Improve)
{
    /// <summary>A portfolio's value on them, for dropping the worse chains.</summary>
    public Func<TSolution[], double> Value { get; init; } = _ => 0;

    /// <summary>The best portfolio that can be made of what the chains, best first, have found.</summary>
    public Func<Chain<TSolution>[], Chain<TSolution>> Combine { get; init; } = ends => ends[0];
}

/// <summary>Where a round ends.</summary>
/// <param name="Best">The best portfolio on its draws.</param>
/// <param name="Finalists">Where the best chains ended. They may hold repeats.</param>
/// <param name="Done">The share of the search that is done. The last round has exactly 1.</param>
internal sealed record RoundEnd<TSolution>(Chain<TSolution> Best, TSolution[][] Finalists, double Done);
