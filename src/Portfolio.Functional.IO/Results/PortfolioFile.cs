using System.Text.Json;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>The solutions in a saved file.</summary>
/// <param name="Portfolio">The solutions, in the file's order.</param>
/// <param name="Sense">Whether they were chosen for high or low scores, if the file says.</param>
public sealed record SavedPortfolio(SolutionPortfolio<string> Portfolio, Sense? Sense)
{
    private readonly SolutionPortfolio<string> _given = Portfolio;

    /// <summary>The solutions, in the file's order. They carry the file's sense, so picking among them needs no other.</summary>
    public SolutionPortfolio<string> Portfolio
    {
        get => Sense is { } stated ? _given with { Sense = stated } : _given;
        init => _given = value;
    }
}

/// <summary>Saves portfolios and opens them again. Every later release opens what this one saves.</summary>
public static class PortfolioFile
{
    /// <summary>Opens JSON of format 1, or a table with columns <c>solution</c> and <c>id</c>. An unknown format is refused.</summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    public static Either<Failure, SavedPortfolio> Read(Stream stream, string name) =>
        Open(stream, name).Map(file => file.Saved);

    /// <summary>A solve's result as JSON of format 1, as the command line writes it.</summary>
    /// <param name="result">What to save.</param>
    /// <param name="kind">What to record as the kind of problem.</param>
    public static string ToJson(SolveResult<string> result, string kind) =>
        (
            ResultDocument.Of(kind, result) with
            {
                Notices = [.. new[] { result.Warning, result.Shortfall }.OfType<string>()],
            }
        )
            .WithScore(result.Problem)
            .WithMembers(result.Problem)
            .ToJson();

    /// <summary>Solutions alone as JSON of format 1.</summary>
    public static string ToJson(SavedPortfolio saved) =>
        ResultDocument.Json(json =>
        {
            json.WriteNumber(ResultField.Format.Name(), ResultDocument.Format);
            if (saved.Sense is not null || saved.Portfolio.Sense == Sense.Minimize)
                json.WriteString(ResultField.Sense.Name(), ResultDocument.Word(saved.Portfolio.Sense));
            ResultDocument.WriteSolutions(json, saved.Portfolio, amounts: null);
        });

    /// <summary>
    /// Solutions as CSV, a row for each element. An id that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    public static string ToCsv(SavedPortfolio saved) =>
        PortfolioCsv.Write(new(saved.Portfolio), null, saved.Portfolio.Sense, new(""));

    /// <summary>As <see cref="Read"/>, with the tail and the regret that the file records.</summary>
    internal static Either<Failure, SavedFile> Open(Stream stream, string name) =>
        TextFile.Read(stream, name).Bind(Open);

    internal static Either<Failure, SavedFile> Open(TextFile file)
    {
        // The first mark is the same in every encoding that a table may be in.
        using var start = (file with { Encoding = System.Text.Encoding.Latin1 }).Open();
        return LineFormats.Lines(start).FirstOrDefault().Text is ['{' or '[', ..]
            ? file.Json().Bind(text => FromJson(text, file.Name))
            : Table.Read(file).Bind(PortfolioCsv.Read);
    }

    private static Either<Failure, SavedFile> FromJson(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            var root = document.RootElement;
            bool AsksForMore(int count) =>
                root.TryGetProperty("k", out var k)
                && k.ValueKind == JsonValueKind.Number
                && k.TryGetInt32(out var asked)
                && asked > count;
            return FromJson(root, name)
                .Map(saved => new SavedFile(saved, RiskSetting.Read(root))
                {
                    MayBeShort = AsksForMore(saved.Portfolio.Count),
                    Seconds = SecondsIn(root, saved.Portfolio.Count),
                    For = PlansIn(root, name),
                });
        }
        catch (JsonException error)
        {
            return Faults.Invalid(
                $"{name}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: this is not valid JSON."
            );
        }
        catch (InvalidOperationException)
        {
            return Faults.Invalid($"{name}: an id is not valid Unicode text.");
        }
    }

    // A file from before these fields may use their names for something of its own, so one of another shape is passed over.
    private static double[]? SecondsIn(JsonElement plan, int solutions) =>
        plan.TryGetProperty(ResultField.Seconds.Name(), out var seconds)
        && seconds.ValueKind == JsonValueKind.Array
        && seconds.GetArrayLength() == solutions
        && seconds.EnumerateArray().All(each => each.ValueKind == JsonValueKind.Number)
            ? [.. seconds.EnumerateArray().Select(each => each.GetDouble())]
            : null;

    private static Dictionary<string, Plan> PlansIn(JsonElement root, string name)
    {
        Dictionary<string, Plan> plans = [];
        if (!root.TryGetProperty(ResultField.For.Name(), out var tasks) || tasks.ValueKind != JsonValueKind.Array)
            return plans;
        foreach (var task in tasks.EnumerateArray().Where(task => task.ValueKind == JsonValueKind.Object))
        {
            if (
                !task.TryGetProperty(Guidance.ScenarioField, out var label)
                || Solutions(task, name, least: 0).Value() is not { } saved
            )
                continue;
            var isTimed =
                task.TryGetProperty(Guidance.StartField, out var start) && start.ValueKind == JsonValueKind.Number;
            plans[label.ToString()] = new(saved.Portfolio, SecondsIn(task, saved.Portfolio.Count))
            {
                Scenario = label.ToString(),
                Start = isTimed ? start.GetDouble() : 0,
            };
        }
        return plans;
    }

    private static bool AreAmounts(JsonElement amounts, int solutions)
    {
        static bool IsAmount(JsonProperty each) =>
            each.Value.ValueKind == JsonValueKind.Number
            && each.Value.TryGetDouble(out var amount)
            && double.IsFinite(amount);
        return amounts.ValueKind == JsonValueKind.Array
            && amounts.GetArrayLength() == solutions
            && amounts
                .EnumerateArray()
                .All(own => own.ValueKind == JsonValueKind.Object && own.EnumerateObject().All(IsAmount));
    }

    private static Either<Failure, SavedPortfolio> FromJson(JsonElement root, string name)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format))
            return Faults.Invalid(
                $"{name} has no \"format\". A saved portfolio looks like {{\"format\": 1, \"solutions\": [[\"a\", \"b\"]]}}."
            );
        if (
            format.ValueKind != JsonValueKind.Number
            || !format.TryGetDouble(out var version)
            || version != ResultDocument.Format
        )
            return Faults.Invalid(
                $"{name} has format {format.GetRawText()}, and this version reads format {ResultDocument.Format}. A newer version may have written it."
            );
        return Solutions(root, name, least: 1);
    }

    private static Either<Failure, SavedPortfolio> Solutions(JsonElement root, string name, int least)
    {
        if (
            !root.TryGetProperty("solutions", out var solutions)
            || solutions.ValueKind != JsonValueKind.Array
            || solutions.GetArrayLength() < least
        )
            return Faults.Invalid($"{name} has no \"solutions\": it needs a list of lists of ids.");
        foreach (var (j, solution) in solutions.EnumerateArray().Index())
        {
            if (
                solution.ValueKind != JsonValueKind.Array
                || solution
                    .EnumerateArray()
                    .Any(id => id.ValueKind is not (JsonValueKind.String or JsonValueKind.Number))
            )
                return Faults.Invalid($"{name}: solution {j + 1} is not a list of ids.");
        }
        var sense = root.TryGetProperty("sense", out var word) ? word.ToString() : null;
        if (sense is not (null or "max" or "min"))
            return Faults.Invalid($"{name}: \"sense\" is {Faults.Quote(sense)}, where \"max\" or \"min\" belongs.");
        Solution<string>[] listed =
        [
            .. solutions
                .EnumerateArray()
                .Select(solution => new Solution<string>(solution.EnumerateArray().Select(id => id.ToString()))),
        ];
        if (root.TryGetProperty("amounts", out var amounts))
        {
            if (!AreAmounts(amounts, listed.Length))
                return Faults.Invalid(
                    $"{name}: \"amounts\" needs an object of numbers for each of the {listed.Length} solutions."
                );

            // The objects also hold variables without a cost, which are not elements.
            listed =
            [
                .. amounts
                    .EnumerateArray()
                    .Select(
                        (own, j) =>
                            listed[j].WithAmounts(id => own.TryGetProperty(id, out var amount) ? amount.GetDouble() : 1)
                    ),
            ];
        }
        var portfolio = new SolutionPortfolio<string>(listed);
        return new SavedPortfolio(
            portfolio,
            sense switch
            {
                "min" => Sense.Minimize,
                "max" => Sense.Maximize,
                _ => null,
            }
        );
    }
}
