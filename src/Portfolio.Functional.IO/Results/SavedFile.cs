using System.Globalization;
using System.Text.Json;

namespace Portfolio.Functional.IO;

/// <summary>A saved portfolio, with what its file says of how it was valued.</summary>
/// <param name="Saved">The solutions and their sense.</param>
/// <param name="Risk">Null if the file holds no value, as a CSV or a hand-written file does not.</param>
internal sealed record SavedFile(SavedPortfolio Saved, RiskSetting? Risk)
{
    /// <summary>Whether a solve may have been asked for more solutions than these. A table does not record that.</summary>
    public bool MayBeShort { get; init; } = true;

    /// <summary>Each solution's seconds, if it is a schedule.</summary>
    public IReadOnlyList<double>? Seconds { get; init; }

    /// <summary>The plans for single tasks, by their labels.</summary>
    public IReadOnlyDictionary<string, Plan> For { get; init; } = new Dictionary<string, Plan>();

    /// <summary>The plan for any other task.</summary>
    public Plan Usual => new(Saved.Portfolio, Seconds);
}

/// <summary>A tail, which is 1 for the mean, and the word for a regret.</summary>
internal sealed record RiskSetting(double Tail, string? Regret)
{
    /// <summary>Whether the value is of a caller's own utility, which no flag can ask for.</summary>
    public bool HasUtility { get; private init; }

    public static RiskSetting Of(Objective objective) =>
        new(objective.Tail ?? 1, objective.Regret is { } regret ? RegretWords.Of(regret) : null);

    /// <summary>A saved result's setting. It only informs a notice, so a field of the wrong type is passed over.</summary>
    public static RiskSetting? Read(JsonElement root)
    {
        if (!root.TryGetProperty("value", out _))
            return null;
        var hasTail = root.TryGetProperty("tail", out var tail) && tail.ValueKind == JsonValueKind.Number;
        var hasRegret = root.TryGetProperty("regret", out var regret) && regret.ValueKind == JsonValueKind.String;
        return new(hasTail && tail.TryGetDouble(out var share) ? share : 1, hasRegret ? regret.GetString() : null)
        {
            HasUtility = root.TryGetProperty("utility", out var utility) && utility.ValueKind == JsonValueKind.True,
        };
    }

    /// <summary>The flags that ask for it.</summary>
    public string Flags()
    {
        if (HasUtility)
            return "a utility of its own";
        List<string> flags = [];
        if (Tail != 1)
            flags.Add($"{OptionTable.Tail.Flag} {Tail.ToString("G12", CultureInfo.InvariantCulture)}");
        if (Regret is not null)
            flags.Add($"{OptionTable.Regret.Flag} {Regret}");
        return flags.Count == 0 ? "no tail or regret" : string.Join(' ', flags);
    }
}
