using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>A result in words, which the terminal and the report both show.</summary>
internal sealed class View(ResultDocument result, Wording wording, Measurements measured, string source)
{
    // A larger set is described by the elements that the fewest other solutions share.
    private const int MostListed = 12;

    private readonly Dictionary<string, int> _uses = result
        .Portfolio.SelectMany(solution => solution)
        .CountBy(id => id)
        .ToDictionary();

    public SolutionPortfolio<string> Portfolio => result.Portfolio;

    public Profile Profile => measured.Members.Profile;

    /// <summary>The value of the first so many solutions, if that is known.</summary>
    public IReadOnlyList<double>? SoFar => measured.Members.SoFar;

    /// <summary>The best portfolio of each size, if a range of k was asked for.</summary>
    public IReadOnlyList<CurvePoint>? Curve => result.Curve;

    public Wording Wording => wording;

    public string Noun => wording.Noun;

    public string Title => Phrases.Printable($"{Phrases.Count(Portfolio.Count, Noun)} for {source}");

    public string Measure
    {
        get
        {
            if (result.Contest is { } figures)
                return ContestWording.Measure(figures.Contest);
            if (result.Objective.Target is { } target)
                return $"Chance of {(Minimizes ? "at most" : "at least")} {Phrases.Number(target)}";
            return RiskWording.Measure(result.Objective) ?? (Minimizes ? "Expected lowest" : "Expected best");
        }
    }

    /// <summary>The tail to mark in the chart of the best score, if there is one.</summary>
    public ScoreTail? Tail => ScoreTail.Of(result, Profile);

    /// <summary>How to read the chart of the best score.</summary>
    public string ScoresNote
    {
        get
        {
            if (!IsRisk)
                return $"The portfolio's in blue, and the best single {Noun}'s in orange.";
            var colours = $"The portfolio's in blue, and in orange that of the single {Noun} that is best on average.";
            if (Tail is { Share: 0 })
                return $"{colours} The red line is the portfolio's worst scenario.";
            if (Tail is { } tail)
                return $"{colours} The portfolio's {RiskWording.Worst(tail.Share)} lies in the red band, from the line outward.";
            if (result.Objective.Tail < 1)
                return $"{colours} The tail is of regrets and not of scores, so it is not marked.";
            return $"{colours} These are scores, not regrets.";
        }
    }

    /// <summary>The elements by how many solutions hold them.</summary>
    public IEnumerable<(string Label, int Uses)> Exposure =>
        _uses.OrderByDescending(use => use.Value).Select(use => (Phrases.Printable(wording.Label(use.Key)), use.Value));

    /// <summary>For each element, our share less the field's; null with no opponents.</summary>
    public (string Label, double Lead)[]? Leads()
    {
        if (measured.Field is not { } field)
            return null;
        var theirs = field.SelectMany(solution => solution).CountBy(id => id).ToDictionary();
        return
        [
            .. _uses
                .Keys.Union(theirs.Keys)
                .Select(id =>
                    (
                        Phrases.Printable(wording.Label(id)),
                        (double)_uses.GetValueOrDefault(id) / Portfolio.Count
                            - (double)theirs.GetValueOrDefault(id) / field.Count
                    )
                ),
        ];
    }

    // Whether the value is a probability.
    private bool IsChance => result.Objective.Target is not null || result.Contest?.Contest.Prizes is [1];

    // Whether the value is shown as a percentage.
    private bool IsShare => IsChance || result.Objective.Regret is Regret.Relative or Regret.Range;

    private bool IsRegret => result.Objective.Regret is not null;

    private bool IsRisk => IsRegret || result.Objective.Tail < 1;

    // Whether a lower value is better.
    private bool IsCost => IsRegret || (Minimizes && result is { Objective.Target: null, Contest: null });

    private bool Minimizes => result.Objective.Sense == Sense.Minimize;

    public IEnumerable<(string Label, string Text)> Facts()
    {
        var value = result.Value;
        var solved = result.Solved;
        var margin = (value.High - value.Low) / 2;
        string Show(double number) => Figure(number, margin);
        if (result.Contest is { Crowd: { } crowd, Contest: var contest })
            yield return ContestWording.Lead(contest, crowd, Figure);
        foreach (var fact in NewDataWording.Facts(result.NewData, result.Guidance, Figure, Possible))
            yield return fact;
        if (IsRegret && value is { Exact: false, Samples: 0 })
            yield return (
                Measure,
                $"from {Show(value.Low)} to {Show(value.High)}, since not every scenario's best solution was proved"
            );
        else if (solved?.InSample == true)
            yield return (Measure, $"{Show(value.Mean)} in-sample, on the scenarios that it was fitted to");
        else if (value.Exact)
            yield return (Measure, $"{Show(value.Mean)} (exact)");
        else
            yield return (
                Measure,
                $"{Show(value.Mean)} (95% interval {Show(value.Low)} to {Show(value.High)}, {Phrases.Count(value.Samples, "draw")})"
            );
        foreach (var fact in result.Contest is null ? [] : ContestWording.Facts(result.Contest, Portfolio.Count))
            yield return fact;
        if (result.Score is { } score)
        {
            yield return (
                Minimizes ? "Expected lowest score" : "Expected best score",
                Phrases.Number(score.Mean, (score.High - score.Low) / 2)
            );
        }
        if (result.HeldOut is { } held)
            yield return (
                "Held out",
                $"{Show(held.Value.Mean)} on the {Phrases.Number(100 * held.Share)}% of scenarios that it never saw"
            );
        if (solved is null)
            yield break;

        var gain = (IsCost ? -1 : 1) * (value.Mean - solved.Single.Mean);
        var share = solved.Single.Mean > 0 ? $" ({Phrases.Percent(Math.Abs(gain) / solved.Single.Mean)})" : "";
        var amount = !IsShare ? Show(Math.Abs(gain)) + share : Show(Math.Abs(gain)).Replace("%", " percentage points");

        // This line follows the expected score, and must not be read as one.
        var units = IsRisk ? $" ({Measure.ToLowerInvariant()})" : "";
        yield return (
            $"Best single {Noun}",
            Show(solved.Single.Mean)
                + units
                + (
                    Math.Abs(gain) <= 1e-9 * Math.Abs(value.Mean)
                        ? ""
                        : $"; the portfolio {(gain > 0 ? "gains" : "loses")} {amount}"
                )
        );
        if (solved.Bound.By == "first-prize")
            yield break;
        if (double.IsInfinity(solved.Bound.Value))
        {
            yield return ("Certificate", "none; no bound was found, as when a program is unbounded on some draws");
            yield break;
        }
        var bound = $"{solved.Bound.By} bound {Show(solved.Bound.Value)}";
        static string Proved(double part) => $"{Math.Min(99.9, Math.Floor(1000 * part) / 10):0.#}%";
        var condition = solved.Bound is { Conditional: true, Estimated: false }
            ? "; this is conditional on the kept solutions, and a portfolio without them may be far better"
            : "";
        yield return (
            "Certificate",
            solved.CertifiedRatio switch
            {
                1 when value.Exact => $"optimal ({bound})",
                var ratio
                    when solved.CertifiedGain is { } proved
                        && Portfolio.Count > 1
                        && !(IsRegret && solved.Bound.Value <= 0) =>
                    $"at least {Proved(proved)} of the possible gain{(ratio is { } whole ? $", and {Proved(whole)} of the best value" : "")} ({bound})",
                < 0.5 and var weak =>
                    $"weak: the {bound} proves only {Proved(weak)} of the best possible, and the portfolio may be far nearer",
                { } ratio => $"at least {Proved(ratio)} of the best possible portfolio ({bound})",
                null when solved.Bound.Estimated => $"none; the {bound} is only an estimate",
                null when IsRegret && solved.Bound.Value <= 0 => "none; the only bound is that no regret is below 0",
                null => $"no portfolio passes the {bound}",
            } + condition
        );
    }

    /// <summary>The value against k, as a row of headings and then a row for each k. It is empty unless a range was asked for.</summary>
    public string[][] CurveTable()
    {
        if (Curve is not { } curve)
            return [];

        // One precision for a column keeps its digits in line.
        IEnumerable<string> Column(string heading, Func<CurvePoint, Estimate?> of)
        {
            var margin = curve.Select(of).OfType<Estimate>().Max(value => value.High - value.Mean);
            string Cell(Estimate? value) =>
                value is null ? ""
                : value.Exact ? Figure(value.Mean, 0)
                : $"{Figure(value.Mean, margin)} ({Figure(Possible(value.Low), margin)} to {Figure(Possible(value.High), margin)})";
            return curve.Select(of).Select(Cell).Prepend(heading);
        }
        List<string[]> columns =
        [
            ["k", .. curve.Select(point => NumberText.Write(point.K))],
        ];
        if (curve.Any(point => point.NewData is not null))
            columns.Add([.. Column("on new data", point => point.NewData?.Value)]);
        columns.Add([
            .. Column(result.Solved?.InSample == true ? "in-sample" : Measure.ToLowerInvariant(), point => point.Value),
        ]);
        return [.. columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray())];
    }

    /// <summary>Figures for each solution, under their headings: its cost, its mean, and its 10th and 90th percentile.</summary>
    public (string Heading, string[] Cells)[] Figures()
    {
        if (measured.Ranges is not { } ranges)
            return [];

        // Every figure is rounded to about a hundredth of the first mean.
        var margin = Math.Abs(ranges.Means[0]) / 100;
        string[] Cells(double[] scores) => Array.ConvertAll(scores, score => Phrases.Number(score, margin));
        List<(string, string[])> figures = [];
        if (wording.Cost is { } cost)
            figures.Add(("cost", [.. Portfolio.Select(solution => NumberText.Write(solution.Sum(cost)))]));
        figures.Add(("mean", Cells(ranges.Means)));
        figures.Add(("10th", Cells(ranges.Tenth)));
        figures.Add(("90th", Cells(ranges.Ninetieth)));
        return [.. figures];
    }

    /// <summary>Each new task's label and solutions.</summary>
    public (string Task, string Plan)[] Tasks() =>
        NewDataWording.Tasks(result.Guidance, plan =>
            string.Join(
                " | ",
                plan.Portfolio.Select(solution =>
                    wording.Describe?.Invoke(solution) ?? string.Join(", ", solution.Select(wording.Label))
                )
            )
        );

    /// <summary>A solution in the kind's own words. A large plain set shows its least shared elements.</summary>
    public string Describe(int j)
    {
        var solution = Portfolio[j];
        if (wording.Describe is { } describe)
            return Phrases.Printable(describe(solution));
        if (solution.Count == 0)
            return "(nothing)";
        string Labels(IEnumerable<string> ids) => Phrases.Printable(string.Join(", ", ids.Select(id => Label(j, id))));
        if (solution.Count <= MostListed)
            return Labels(solution);
        var rarest = solution.OrderBy(id => _uses[id]).Take(MostListed);
        return $"{Phrases.Count(solution.Count, "element")}, the least shared: {Labels(rarest)}, ...";
    }

    /// <summary>An element of a solution, with its amount if that is not 1.</summary>
    public string Label(int j, string id) =>
        Portfolio[j].HasAmounts && Portfolio[j].AmountOf(id) != 1
            ? $"{wording.Label(id)} = {Phrases.Number(Portfolio[j].AmountOf(id))}"
            : wording.Label(id);

    /// <summary>Whether a solution's description is worth more than one line.</summary>
    public bool Wraps(int j) => wording.Describe is not null || Portfolio[j].Count <= MostListed;

    private string Figure(double value, double margin) =>
        IsShare ? Phrases.Number(100 * value, 100 * margin) + "%" : Phrases.Number(value, margin);

    // The end of an interval may lie where no value can.
    private double Possible(double value)
    {
        if (IsChance || result.Objective.Regret == Regret.Range)
            return Math.Clamp(value, 0, 1);
        return IsRegret ? Math.Max(0, value) : value;
    }
}
