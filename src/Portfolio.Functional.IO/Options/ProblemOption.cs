namespace Portfolio.Functional.IO;

/// <summary>The declaration of one option of a problem. They are all in <see cref="OptionTable"/>.</summary>
/// <param name="topic">Where the help lists it.</param>
/// <param name="flag">Its name on the command line and in messages.</param>
/// <param name="valueName">What stands for its value in the help; null for a switch, which has none.</param>
/// <param name="help">What it means.</param>
internal sealed class ProblemOption(OptionTopic topic, string flag, string? valueName, string help)
{
    public OptionTopic Topic => topic;

    public string Flag => flag;

    public string? ValueName => valueName;

    public string Help => help;

    public bool IsRepeatable { get; init; }

    public bool AppliesToEveryKind =>
        topic is OptionTopic.Objective or OptionTopic.Opponents or OptionTopic.Rows or OptionTopic.Cells;

    public required Func<ProblemOptions, bool> IsGiven { get; init; }

    /// <summary>Adds the typed value to the options. An option that names a file has <see cref="WithTable"/> instead.</summary>
    public Func<ProblemOptions, IOptionValues, ProblemOptions> Parse { get; init; } = (options, _) => options;

    /// <summary>For an option that names a file: adds its table, once the caller has opened it.</summary>
    public Func<ProblemOptions, Table, ProblemOptions>? WithTable { get; init; }

    public override string ToString() => flag;
}
