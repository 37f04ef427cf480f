namespace Portfolio.Functional.Cli;

/// <summary>What --explain prints: each step of a solve, with the value that it reached and its share of the work.</summary>
internal static class Explanation
{
    public static IEnumerable<string> Lines(IReadOnlyList<PlanStep> steps)
    {
        yield return "How the portfolio was found. These values are rough, since their draws helped to choose it.";
        foreach (var (i, step) in steps.Index())
        {
            var kind = step.Kind.ToString().ToLowerInvariant();
            yield return $"{i + 1}. {kind}, {step.Name}: {Outcome(step)}; {100 * step.WorkShare:F0}% of the work";
            yield return $"   {step.Description}";
        }
    }

    private static string Outcome(PlanStep step)
    {
        if (step.Value is { } value)
            return $"value {Phrases.Number(value)}";
        return step.Kind switch
        {
            PlanStepKind.Proof => "too large to prove",
            PlanStepKind.Start => "gave no portfolio",
            _ => "nothing to do",
        };
    }
}
