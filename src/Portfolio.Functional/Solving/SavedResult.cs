namespace Portfolio.Functional;

/// <summary>What a value is the mean of.</summary>
public enum Measure
{
    /// <summary>The best score.</summary>
    Score,

    /// <summary>Whether the best score meets the target.</summary>
    Chance,

    /// <summary>The shortfall from the best solution for each draw.</summary>
    Regret,

    /// <summary>The caller's utility of the best score.</summary>
    Utility,

    /// <summary>The prizes won against opponents.</summary>
    Prize,
}

/// <summary>A result without its problem: plain data, which System.Text.Json writes and reads. Its members are as in the result.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
/// <param name="Portfolio">The solutions, with their sense.</param>
/// <param name="Measure">What the value, the single solution's value and the bound are of.</param>
/// <param name="Value">The portfolio's value.</param>
/// <param name="Single">The best single solution's value.</param>
/// <param name="Bound">The limit on any portfolio's value.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "It is the result's name for it.")]
public sealed record SavedResult<T>(
    SolutionPortfolio<T> Portfolio,
    Measure Measure,
    Estimate Value,
    Estimate Single,
    Bound Bound
)
    where T : notnull
{
    /// <summary>The score to meet, if the value is a chance.</summary>
    public double? Target { get; init; }

    /// <summary>The share of the worst draws whose mean is the value, or null if all count.</summary>
    public double? Tail { get; init; }

    /// <summary>How regret is measured, if it is.</summary>
    public Regret? Regret { get; init; }

    /// <summary>The share of the best possible value that is certified.</summary>
    public double? CertifiedRatio { get; init; }

    /// <summary>The share of the possible gain over a single solution that is certified.</summary>
    public double? CertifiedGain { get; init; }

    /// <summary>Whether the value is measured on the scenarios that the portfolio was fitted to.</summary>
    public bool InSample { get; init; }

    /// <summary>False if the solve was stopped early.</summary>
    public bool Finished { get; init; }

    /// <summary>The number of solutions asked for.</summary>
    public int K { get; init; }

    /// <summary>The seed of the solve.</summary>
    public Seed Seed { get; init; }

    /// <summary>The method that chose the portfolio.</summary>
    public Method Method { get; init; }

    /// <summary>Why there are fewer than k solutions, if there are.</summary>
    public string? Shortfall { get; init; }

    /// <summary>Why the family's function is not trusted, if it is not.</summary>
    public string? Warning { get; init; }
}

/// <summary>Parts a result from its problem.</summary>
public static class SavedResult
{
    /// <summary>All that is worth storing or sending of a result.</summary>
    public static SavedResult<T> ToSaved<T>(this SolveResult<T> result)
        where T : notnull
    {
        var objective = result.Problem.Objective;
        var measure = objective switch
        {
            { Utility: not null } => Measure.Utility,
            { Target: not null } => Measure.Chance,
            { Regret: not null } => Measure.Regret,
            _ => result.Problem.HasOpponents ? Measure.Prize : Measure.Score,
        };
        return new(result.Portfolio, measure, result.Value, result.Single, result.Bound)
        {
            Target = objective.Target,
            Tail = objective.Tail,
            Regret = objective.Regret,
            CertifiedRatio = result.CertifiedRatio,
            CertifiedGain = result.CertifiedGain,
            InSample = result.InSample,
            Finished = result.Finished,
            K = result.K,
            Seed = result.Seed,
            Method = result.Method,
            Shortfall = result.Shortfall,
            Warning = result.Warning,
        };
    }
}
