using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>What a portfolio or a schedule is worth on new data, and what features add, in words.</summary>
internal static class NewDataWording
{
    /// <param name="newData">The value, if it is known.</param>
    /// <param name="guidance">The features' part.</param>
    /// <param name="figure">Writes a value with a margin of error.</param>
    /// <param name="possible">The nearest value that can occur.</param>
    public static IEnumerable<(string Label, string Text)> Facts(
        NewData? newData,
        Guidance guidance,
        Func<double, double, string> figure,
        Func<double, double> possible
    )
    {
        if (guidance.ForValue is { } played)
            yield return (
                "Each task's own",
                $"{figure(played.Mean, 0)} (exact), with the plans saved for {Phrases.Count(played.Scenarios, "scenario")}"
            );
        if (newData is { Value: var unseen, Folds: var folds })
        {
            string Rough(double number) => figure(possible(number), unseen.High - unseen.Mean);
            yield return (
                "On new data",
                $"{Rough(unseen.Mean)} (95% interval {Rough(unseen.Low)} to {Rough(unseen.High)}, {(folds == 1 ? "a fifth held out" : $"{folds}-fold cross-validation")})"
            );
        }
        if (guidance.UsesFeatures is not { } uses)
            yield break;
        var verdict =
            uses ? "used"
            : guidance.IsCutShort ? "not used, for lack of time"
            : guidance.WhyUntested is { } reason ? $"not used, since they could not be tested: {reason}"
            : "not used, since they did not help on held-out rows";
        if (guidance.Validated is { Added: var added } validated && (uses || added.Mean != 0))
        {
            string Rough(double number) => figure(number, added.High - added.Mean);
            verdict += uses
                ? $"; on new data they gain {Rough(added.Mean)} (95% interval {Rough(added.Low)} to {Rough(added.High)}), from {Rough(validated.WithoutFeatures.Mean)} without them"
                : $"; some folds did use them, and with none the value on new data is {Rough(validated.WithoutFeatures.Mean)}";
        }
        yield return ("Features", verdict);
    }

    public static (string Task, string Plan)[] Tasks(Guidance guidance, Func<Plan, string> describe) =>
        [
            .. (guidance.For ?? []).Select(plan =>
                (Phrases.Printable(plan.Scenario!), Phrases.Printable(describe(plan)))
            ),
        ];
}
