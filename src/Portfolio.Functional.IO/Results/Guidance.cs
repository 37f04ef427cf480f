using System.Text.Json;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A portfolio or a schedule, as files hold it.</summary>
/// <param name="Portfolio">The solutions. Each of a schedule's is one solver.</param>
/// <param name="Seconds">Each one's share, if it is a schedule.</param>
internal sealed record Plan(SolutionPortfolio<string> Portfolio, IReadOnlyList<double>? Seconds = null)
{
    /// <summary>The label of the task that it is for, if it is for one.</summary>
    public string? Scenario { get; init; }

    /// <summary>The seconds that the task's features take before a schedule starts.</summary>
    public double Start { get; init; }

    /// <summary>Null unless it has seconds, and one solver in each solution.</summary>
    public Schedule<string>? Schedule =>
        Seconds is { } seconds && Portfolio.All(solution => solution.Count == 1)
            ? new(Portfolio.Select((solution, j) => new Turn<string>(solution[0], seconds[j])))
            : null;

    public static Plan Of(Schedule<string> schedule) =>
        new(
            new(schedule.Select(turn => new[] { turn.Solver })) { Sense = Sense.Minimize },
            [.. schedule.Select(turn => turn.Seconds)]
        );

    public void Write(Utf8JsonWriter json)
    {
        ResultDocument.WriteSolutions(json, Portfolio, amounts: null);
        if (Seconds is null)
            return;
        json.WriteStartArray(ResultField.Seconds.Name());
        foreach (var seconds in Seconds)
            json.WriteNumberValue(seconds);
        json.WriteEndArray();
    }
}

/// <summary>What the plans that were saved for single tasks are worth on a table that has those tasks.</summary>
/// <param name="Mean">The value, where any other scenario gets the usual plan.</param>
/// <param name="Scenarios">How many scenarios have a plan of their own.</param>
internal sealed record PlansValue(double Mean, int Scenarios);

/// <summary>What features add to a result.</summary>
internal sealed record Guidance
{
    public const string ScenarioField = "scenario";
    public const string StartField = "featureSeconds";

    /// <summary>That of a result with no features.</summary>
    public static Guidance None { get; } = new();

    /// <summary>Null if there are no features.</summary>
    public bool? UsesFeatures { get; init; }

    /// <summary>Whether learning was stopped, so that the features were never judged.</summary>
    public bool IsCutShort { get; init; }

    /// <inheritdoc cref="Policy{TPlan}.WhyUntested"/>
    public string? WhyUntested { get; init; }

    public PolicyValue? Validated { get; init; }

    /// <summary>Null unless new tasks were given.</summary>
    public IReadOnlyList<Plan>? For { get; init; }

    public PlansValue? ForValue { get; init; }

    public void Write(Utf8JsonWriter json)
    {
        if (UsesFeatures is { } uses)
            json.WriteBoolean(ResultField.UsesFeatures.Name(), uses);
        if (ForValue is not null)
        {
            json.WriteStartObject(ResultField.ForValue.Name());
            json.WriteNumber("mean", ForValue.Mean);
            json.WriteNumber("scenarios", ForValue.Scenarios);
            json.WriteEndObject();
        }
        if (For is null)
            return;
        json.WriteStartArray(ResultField.For.Name());
        foreach (var plan in For)
        {
            json.WriteStartObject();
            json.WriteString(ScenarioField, plan.Scenario);
            plan.Write(json);
            if (plan.Start > 0)
                json.WriteNumber(StartField, plan.Start);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
