namespace Portfolio.Functional.IO;

/// <summary>One use of an option that is a rule on a solution, such as <c>--stack QB:WR/TE:2</c>.</summary>
internal sealed record RuleSetting(string Flag, string Value)
{
    /// <summary>The rule's declaration; null if a caller of the library named a rule that does not exist.</summary>
    public ProblemOption? Option => OptionTable.About(OptionTopic.Rules).FirstOrDefault(rule => rule.Flag == Flag);

    /// <summary>The rule as the user wrote it, which is its name in messages.</summary>
    public override string ToString() => $"{Flag} {Value}";
}
