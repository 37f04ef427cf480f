using System.Text.Json;

namespace Portfolio.Functional.IO;

/// <summary>The fields at the top of a saved result. Every writer takes its names from here, so any other field is a user's own.</summary>
internal enum ResultField
{
    Format,
    Kind,
    Sense,
    Target,
    Tail,
    Regret,
    Utility,
    Cutoff,
    Failed,
    K,
    Seed,
    Method,
    Solutions,
    Amounts,
    Seconds,
    Value,
    Solved,
    Contest,
    Winnings,
    Paid,
    Profit,
    Crowd,
    Standings,
    Score,
    Single,
    Bound,
    Ratio,
    GainRatio,
    InSample,
    Finished,
    NewData,
    Holdout,
    Members,
    Curve,
    UsesFeatures,
    For,
    ForValue,
    Notices,
}

internal static class ResultFields
{
    public static IEnumerable<string> Names => Enum.GetValues<ResultField>().Select(Name);

    public static string Name(this ResultField field) => JsonNamingPolicy.CamelCase.ConvertName(field.ToString());
}
