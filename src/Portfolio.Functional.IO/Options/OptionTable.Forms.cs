namespace Portfolio.Functional.IO;

// The forms that an option's value can take. Each is given the way to get and to set its property of ProblemOptions.
internal static partial class OptionTable
{
    private delegate ProblemOptions Setter<in T>(ProblemOptions options, T value);

    private static ProblemOption Switch(
        OptionTopic topic,
        string flag,
        string help,
        Func<ProblemOptions, bool> get,
        Setter<bool> set
    ) =>
        Declare(
            new(topic, flag, null, help) { IsGiven = get, Parse = (options, typed) => set(options, typed.Has(flag)) }
        );

    // An option with one value, which is null until it is given.
    private static ProblemOption Valued<T>(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, T> get,
        Func<ProblemOptions, IOptionValues, ProblemOptions> parse
    ) => Declare(new(topic, flag, valueName, help) { IsGiven = options => get(options) is not null, Parse = parse });

    private static ProblemOption Text(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, string?> get,
        Setter<string?> set
    ) => Valued(topic, flag, valueName, help, get, (options, typed) => set(options, typed.Text(flag)));

    private static ProblemOption Count(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, int?> get,
        Setter<int?> set
    ) => Valued(topic, flag, valueName, help, get, (options, typed) => set(options, typed.Count(flag)));

    private static ProblemOption Number(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, double?> get,
        Setter<double?> set
    ) => Valued(topic, flag, valueName, help, get, (options, typed) => set(options, typed.Number(flag)));

    private static ProblemOption Limit(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, double?> get,
        Setter<double?> set
    ) => Valued(topic, flag, valueName, help, get, (options, typed) => set(options, typed.Limit(flag)));

    private static ProblemOption Share(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, double?> get,
        Setter<double?> set
    ) => Valued(topic, flag, valueName, help, get, (options, typed) => set(options, typed.Share(flag)));

    private static ProblemOption Choice<T>(
        OptionTopic topic,
        string flag,
        (string Word, T Value)[] choices,
        string help,
        Func<ProblemOptions, T?> get,
        Setter<T> set
    )
        where T : struct
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        return Declare(
            new(topic, flag, string.Join('|', words), help)
            {
                IsGiven = options => get(options) is not null,
                Parse = (options, typed) =>
                    typed.Choice(flag, words) is { } chosen ? set(options, choices[chosen].Value) : options,
            }
        );
    }

    private static ProblemOption TableFile(
        OptionTopic topic,
        string flag,
        string help,
        Func<ProblemOptions, Table?> get,
        Setter<Table> set,
        bool isRepeatable = false
    ) =>
        Declare(
            new(topic, flag, "FILE", help)
            {
                IsGiven = options => get(options) is not null,
                WithTable = set.Invoke,
                IsRepeatable = isRepeatable,
            }
        );

    private static ProblemOption Repeatable(
        OptionTopic topic,
        string flag,
        string valueName,
        string help,
        Func<ProblemOptions, bool> isGiven,
        Setter<string> add
    ) =>
        Declare(
            new(topic, flag, valueName, help)
            {
                IsRepeatable = true,
                IsGiven = isGiven,
                Parse = (options, typed) => typed.All(flag).Aggregate(options, add.Invoke),
            }
        );

    // The example stands for the value in the help, and is the advice when a value is malformed.
    private static ProblemOption Rule(string flag, string example, string help) =>
        Repeatable(
            OptionTopic.Rules,
            flag,
            example,
            help,
            options => options.Rules.Any(rule => rule.Flag == flag),
            (options, value) => options.WithRule(flag, value)
        );

    private static ProblemOption Declare(ProblemOption option)
    {
        Declared.Add(option);
        return option;
    }
}
