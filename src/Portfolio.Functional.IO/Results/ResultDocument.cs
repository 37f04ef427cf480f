using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A portfolio's value on the scenarios that were held out of its solve.</summary>
internal sealed record HeldOut(double Share, Estimate Value);

/// <summary>The portfolio of one size in a curve.</summary>
internal sealed record CurvePoint(int K, SolutionPortfolio<string> Portfolio, Estimate Value, NewData? NewData)
{
    /// <inheritdoc cref="ResultDocument.Amounts"/>
    public IReadOnlyDictionary<string, double>[]? Amounts { get; init; }
}

/// <summary>A solved or evaluated portfolio, as format 1 records it. Every figure is computed before it is put here.</summary>
internal sealed record ResultDocument(
    string Kind,
    Objective Objective,
    int K,
    Seed Seed,
    string Method,
    SolutionPortfolio<string> Portfolio,
    Estimate Value
)
{
    public const int Format = 1;

    /// <summary>What a solve adds to an evaluation.</summary>
    public SolveResult<string>? Solved { get; init; }

    public HeldOut? HeldOut { get; init; }

    public NewData? NewData { get; init; }

    /// <summary>From the least k to this one, if a range was asked for.</summary>
    public IReadOnlyList<CurvePoint>? Curve { get; init; }

    public Guidance Guidance { get; init; } = Guidance.None;

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>Null until they are asked for.</summary>
    public Members? Members { get; private init; }

    /// <summary>
    /// For each solution of a program, every variable that is neither binary nor 0. If null, the solutions' own amounts are
    /// written.
    /// </summary>
    public IReadOnlyDictionary<string, double>[]? Amounts { get; init; }

    /// <summary>Null with no opponents.</summary>
    public ContestFigures? Contest { get; private init; }

    /// <summary>The expected best score, which a value in prizes, a tail, a regret or a utility does not tell. Null for other objectives.</summary>
    public Estimate? Score { get; private init; }

    public static ResultDocument Of(string kind, SolveResult<string> result) =>
        new(
            kind,
            result.Problem.Objective,
            result.K,
            result.Seed,
            result.Method.ToString().ToLowerInvariant(),
            result.Portfolio,
            result.Value
        )
        {
            Solved = result,
        };

    /// <summary>
    /// Adds the figures of the problem's contest and, where the value hides it, the expected best score. That may take a
    /// simulation.
    /// </summary>
    public ResultDocument WithScore(
        Problem<string> problem,
        ContestTerms? terms = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
    {
        if (problem.Contest is null && Objective is { Tail: null, Regret: null, Utility: null })
            return this;
        var score = (Estimate)Estimator.Score(problem, Portfolio, Seed, threads, cancellation);
        return this with { Contest = ContestFigures.Of(problem, this, terms, threads, cancellation), Score = score };
    }

    /// <summary>Adds each solution's own figures, which takes a simulation. Those of a contest must be there already.</summary>
    public ResultDocument WithMembers(Problem<string> problem) =>
        Members is null ? this with { Members = Members.Of(problem, this) } : this;

    public static void WriteNotices(Utf8JsonWriter json, IEnumerable<string> notices)
    {
        json.WriteStartArray(ResultField.Notices.Name());
        foreach (var notice in notices)
            json.WriteStringValue(notice);
        json.WriteEndArray();
    }

    /// <summary>One indented JSON object, the same on every platform.</summary>
    public static string Json(Action<Utf8JsonWriter> members)
    {
        using var bytes = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length) + "\n";
    }

    public static void WriteSolutions(
        Utf8JsonWriter json,
        SolutionPortfolio<string> portfolio,
        IReadOnlyDictionary<string, double>[]? amounts
    )
    {
        json.WriteStartArray(ResultField.Solutions.Name());
        foreach (var solution in portfolio)
        {
            json.WriteStartArray();
            foreach (var id in solution)
                json.WriteStringValue(id);
            json.WriteEndArray();
        }
        json.WriteEndArray();
        if (amounts is null && !portfolio.Any(solution => solution.HasAmounts))
            return;
        json.WriteStartArray(ResultField.Amounts.Name());
        foreach (var (j, solution) in portfolio.Index())
        {
            json.WriteStartObject();
            foreach (
                var (id, amount) in amounts?[j]
                    ?? solution.Where(id => solution.AmountOf(id) != 1).ToDictionary(id => id, solution.AmountOf)
            )
                json.WriteNumber(id, amount);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static string Word(Sense sense) => sense == Sense.Maximize ? "max" : "min";

    public string ToJson() =>
        Json(json =>
        {
            json.WriteNumber(ResultField.Format.Name(), Format);
            json.WriteString(ResultField.Kind.Name(), Kind);
            json.WriteString(ResultField.Sense.Name(), Word(Objective.Sense));
            if (Objective.Target is { } target)
                json.WriteNumber(ResultField.Target.Name(), target);
            if (Objective.Tail is { } tail)
                json.WriteNumber(ResultField.Tail.Name(), tail);
            if (Objective.Regret is { } regret)
                json.WriteString(ResultField.Regret.Name(), RegretWords.Of(regret));
            if (Objective.Utility is not null)
                json.WriteBoolean(ResultField.Utility.Name(), true);
            json.WriteNumber(ResultField.K.Name(), K);
            json.WriteNumber(ResultField.Seed.Name(), Seed.Value);
            json.WriteString(ResultField.Method.Name(), Method);
            WriteSolutions(json, Portfolio, Amounts);
            Write(json, ResultField.Value, Value);
            Contest?.Write(json);
            if (Score is { } score)
                json.WriteNumber(ResultField.Score.Name(), score.Mean);
            if (Solved is not null)
            {
                json.WriteNumber(ResultField.Single.Name(), Solved.Single.Mean);
                Write(json, Solved.Bound);
                if (Solved.CertifiedRatio is { } ratio)
                    json.WriteNumber(ResultField.Ratio.Name(), ratio);
                if (Solved.CertifiedGain is { } gain)
                    json.WriteNumber(ResultField.GainRatio.Name(), gain);
                json.WriteBoolean(ResultField.InSample.Name(), Solved.InSample);
                json.WriteBoolean(ResultField.Finished.Name(), Solved.Finished && !Guidance.IsCutShort);
            }
            Write(json, NewData, Guidance.Validated);
            if (HeldOut is not null)
                Write(json, ResultField.Holdout, HeldOut.Value, HeldOut.Share);
            Members?.Write(json);
            if (Curve is not null)
                Write(json, Curve);
            Guidance.Write(json);
            WriteNotices(json, Notices);
        });

    private static void Write(Utf8JsonWriter json, IReadOnlyList<CurvePoint> curve)
    {
        json.WriteStartArray(ResultField.Curve.Name());
        foreach (var point in curve)
        {
            json.WriteStartObject();
            json.WriteNumber("k", point.K);
            WriteSolutions(json, point.Portfolio, point.Amounts);
            Write(json, ResultField.Value, point.Value);
            Write(json, point.NewData);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void Write(Utf8JsonWriter json, NewData? newData, PolicyValue? withFeatures = null)
    {
        if (newData is null)
            return;
        json.WriteStartObject(ResultField.NewData.Name());
        json.WriteNumber("mean", newData.Value.Mean);
        json.WriteNumber("low", newData.Value.Low);
        json.WriteNumber("high", newData.Value.High);
        json.WriteNumber("folds", newData.Folds);
        if (withFeatures is not null)
        {
            json.WriteNumber("withoutFeatures", withFeatures.WithoutFeatures.Mean);
            json.WriteStartObject("added");
            json.WriteNumber("mean", withFeatures.Added.Mean);
            json.WriteNumber("low", withFeatures.Added.Low);
            json.WriteNumber("high", withFeatures.Added.High);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    // JSON has no infinity, so a program that is unbounded on some draws has no bound to write.
    private static void Write(Utf8JsonWriter json, Bound bound)
    {
        if (double.IsInfinity(bound.Value))
            return;
        json.WriteStartObject(ResultField.Bound.Name());
        json.WriteNumber("value", bound.Value);
        json.WriteString("by", bound.By);
        if (bound.Estimated)
            json.WriteBoolean("estimated", true);
        if (bound.Conditional)
            json.WriteBoolean("conditional", true);
        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, ResultField field, Estimate value, double? share = null)
    {
        json.WriteStartObject(field.Name());
        if (share is not null)
            json.WriteNumber("share", share.Value);
        json.WriteNumber("mean", value.Mean);
        json.WriteNumber("low", value.Low);
        json.WriteNumber("high", value.High);
        json.WriteBoolean("exact", value.Exact);
        json.WriteNumber("samples", value.Samples);
        json.WriteEndObject();
    }
}
