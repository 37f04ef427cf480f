namespace Portfolio.Functional.IO;

/// <summary>The options that ask for a tail or a regret in place of the mean score.</summary>
internal static class RiskOptions
{
    /// <summary>Finds the faults that show before any table is read.</summary>
    public static void Check(ProblemOptions options, Reading reading)
    {
        if (options.Tail is not (null or (>= 0 and <= 1)))
            reading.Add($"{OptionTable.Tail.Flag} must lie between 0 and 1.");
        if (options.Regret is { } regret && !Enum.IsDefined(regret))
            reading.Add($"{OptionTable.Regret.Flag} must be absolute, relative or range.");
        if (options.Target is not null && Conflict(options, OptionTable.Target.Flag) is { } withTarget)
            reading.Add(withTarget);
        if (options.Field is not null && Conflict(options, OptionTable.Field.Flag) is { } withField)
            reading.Add(withField);
    }

    /// <summary>Why a flag that sets another objective cannot join these options; null if they have no tail or regret.</summary>
    public static string? Conflict(ProblemOptions options, string otherFlag)
    {
        ProblemOption[] risks = [OptionTable.Tail, OptionTable.Regret];
        string[] given = [.. risks.Where(risk => risk.IsGiven(options)).Select(risk => risk.Flag)];
        if (given.Length == 0)
            return null;
        return $"{otherFlag} cannot be combined with {string.Join(" or ", given)}: they are different objectives. Choose one.";
    }

    public static Objective Apply(Objective objective, ProblemOptions options)
    {
        if (options.Tail is { } tail)
            objective = objective.WithTail(tail);
        if (options.Regret is { } regret)
            objective = objective.WithRegret(regret);
        return objective;
    }

    /// <summary>The failure, with the flag before each fault that the core finds in the tail.</summary>
    public static Failure Flagged(Failure failure) =>
        new(
            failure.Kind,
            failure.Faults.Select(fault =>
                fault.Field == "tail" ? new Fault($"{OptionTable.Tail.Flag}: {fault.Message}") : fault
            )
        );
}
