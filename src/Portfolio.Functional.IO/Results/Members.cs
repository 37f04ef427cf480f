using System.Text.Json;

namespace Portfolio.Functional.IO;

/// <summary>What each solution of a portfolio is worth, alone and among the others.</summary>
/// <param name="Profile">Each one's mean, how often it is the best, and how the best score varies.</param>
/// <param name="SoFar">The value of the first so many solutions, or null if the profile cannot give it in the objective's units.</param>
internal sealed record Members(Profile Profile, IReadOnlyList<double>? SoFar)
{
    public static Members Of(Problem<string> problem, ResultDocument result)
    {
        // The first few solutions may have no relative regret, on a draw whose best score of 0 only a later one reaches.
        // The rest of a profile is about scores, and does not depend on the regret.
        if (Estimator.Profile(problem, result.Portfolio, result.Seed).Value() is not { } profile)
            return new(ProfileOfScores(problem, result), SoFar: null);

        // The curve is of the best entry, which says nothing of a total.
        if (problem.Contest?.Counting == Counting.All)
            return new(profile, SoFar: null);

        // The curve may rest on fewer draws than the reported value, so it is made to end there. A chance must stay above 0.
        var (curve, reported) = (profile.Curve, result.Value.Mean);
        var isScaled = problem.Contest is not null || problem.Objective.Target is not null;
        double Anchored(double value) =>
            !isScaled ? reported + (value - curve[^1])
            : curve[^1] > 0 ? value * reported / curve[^1]
            : value;
        return new(profile, [.. curve.Select(Anchored)]);
    }

    public void Write(Utf8JsonWriter json) =>
        Write(json, Profile.Means.Select((mean, j) => (mean, Profile.WinShares[j], SoFar?[j])));

    public static void Write(Utf8JsonWriter json, IEnumerable<(double Mean, double IsBest, double? SoFar)> members)
    {
        json.WriteStartArray(ResultField.Members.Name());
        foreach (var (mean, isBest, soFar) in members)
        {
            json.WriteStartObject();
            json.WriteNumber("mean", mean);
            json.WriteNumber("isBest", isBest);
            if (soFar is { } value && double.IsFinite(value))
                json.WriteNumber("soFar", value);
            else
                json.WriteNull("soFar");
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static Profile ProfileOfScores(Problem<string> problem, ResultDocument result)
    {
        var plain = problem.Objective.Sense == Sense.Maximize ? Objective.Maximize : Objective.Minimize;
        return Problem
            .Create(problem.Family, problem.Distribution, plain.WithConstant(problem.Objective.Constant))
            .Bind(scored => Estimator.Profile(scored, result.Portfolio, result.Seed))
            .OrThrow();
    }
}
