namespace Portfolio.Functional;

/// <summary>
/// A score is worth the prize of its place among the opponents' scores on the same draw, and a portfolio is worth its best entry's prize or
/// the prizes of all. <see cref="PrizeValuation"/> gives the value where there is a formula, and <see cref="FieldTrial"/> otherwise. The
/// general search climbs an estimate of the score to beat (<see cref="Thresholds"/>), which is quick and ignores ties. The states that
/// count them, <see cref="LadderState"/> and <see cref="TicketState"/>, are opened here too.
/// </summary>
internal sealed class PrizeByPlace(Picker picker, int opponents, Prizes prizes, int count) : Goal, IOwnSteps, IOwnBounds
{
    // The width of the ramp that a search climbs, in deviations of a score. It narrows from round to round.
    private const double WidestRamp = 1.5;
    private const double NarrowestRamp = 0.15;

    // The portfolio for points is only a start and a yardstick, so its search gets this share of the usual work.
    private const double ShareForPoints = 1.0 / 8;

    // A report's work, over that for an expected score.
    private const double ReportEffort = 2;

    // Opponents use every element, however few the portfolio does. So a report has this much work for each, up to so many.
    private const double LeastReportWorkPerElement = 1e6;
    private const int MostElementsCharged = 400;

    // The most work for choosing among portfolios after a stop.
    private const double StoppedChoiceWork = 2e7;

    // A search uses all the outcomes up to this many, which covers a bracket of sixteen.
    private const int MostSearchedOutcomes = 1 << 15;

    // A ramp is wider than the floats' rounding, so that a tie gets half the prize, and never 0, since it is divided by.
    private const float LeastRelativeWidth = 20 * Sample.Rounding;
    private const double LeastWidth = 1e-30;

    // What is costly to make is shared with the same contest under the other counting.
    private Thresholds Thresholds { get; init; } = new(picker, opponents, prizes, count);

    private PrizeValuation? _valuation;
    private DrawnLadders? _ladders;
    private QuickValuation? _quick;

    // A solve asks for the ties again for its single solution.
    private Tuple<ValueModel, Seed, double>? _lastTies;

    public override bool CountsAll => CountsEveryPrize;

    private bool CountsEveryPrize { get; init; }

    public Placing Placing { get; private init; } =
        picker.Known is null ? new RandomPlacing(prizes, opponents) : new KnownPlacing(prizes);

    public DrawnLadders Ladders => _ladders ??= new(picker, Placing, Thresholds.Pool, count);

    public Picker Picker => picker;

    public int Opponents => opponents;

    public Prizes Prizes => prizes;

    public override bool DrawsMore => true;

    public override double Most => prizes.Amounts[0];

    public override int[] ExtraElements => picker.Elements;

    public override double DrawCost => Thresholds.DrawCost;

    /// <summary>An entry learns only from the draws that it nearly wins, and they are few.</summary>
    public override double SearchEffort => 2;

    protected override object?[] Parts => [picker, opponents, prizes, CountsAll];

    public double LastPrize => prizes.Of(above: opponents, tied: 0);

    private PrizeValuation Valuation => _valuation ??= new(this);

    public PrizeByPlace Counting(bool all) =>
        all == CountsAll
            ? this
            : new(picker, opponents, prizes, count)
            {
                CountsEveryPrize = all,
                Thresholds = Thresholds,
                Placing = Placing,
                _valuation = Valuation,
                _ladders = Ladders,
            };

    /// <summary>The most that a portfolio of k can be worth.</summary>
    public double MostFor(int k) => prizes.TotalOfFirst(CountsAll ? k : 1);

    public override Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        if (trial.IsReported)
            return Array.ConvertAll(portfolios, portfolio => Winnings(model, portfolio, CountsAll, trial).Prize);
        if (trial.Workers.Cancelled)
            trial = trial with { Work = Math.Min(trial.Work, StoppedChoiceWork) };
        if (Valuation.ByFormula(model, portfolios, CountsAll, trial) is { } winnings)
            return Array.ConvertAll(winnings, each => each.Prize);
        if (CountsAll)
            return LadderValues(model, portfolios, trial);
        var quick =
            _quick is { } last && ReferenceEquals(last.Model, model) ? last : _quick = new(this, Thresholds, model);
        return quick.Of(portfolios, trial.Work, trial.Workers);
    }

    /// <summary>The winnings without bias, for a report, and the chance that they exceed a sum if one is given.</summary>
    public Winnings Winnings(ValueModel model, SolutionList portfolio, bool countsAll, Trial trial, double? sum = null)
    {
        var leastWork = LeastReportWorkPerElement * Math.Min(model.Count, MostElementsCharged);
        var report = trial with { Work = ReportEffort * trial.ShareOfWork * Math.Max(trial.Work, leastWork) };

        var shortened = StoppedTrial.Shortened(report);
        Winnings? ByFormula(Trial given, double? exactWork = null) =>
            Valuation.ByFormula(model, [portfolio], countsAll, given, sum, exactWork)?[0];
        var known = trial.Workers.Cancelled ? null : ByFormula(report);
        if (trial.Workers.Cancelled)
            known ??= ByFormula(shortened, StoppedTrial.ExactWork(countsAll));
        if (known is not null && (sum is null || known.ChanceOfMore is not null))
            return known;
        var played = trial.Workers.Cancelled
            ? null
            : new FieldTrial(model, this, portfolio, countsAll).Run(report, sum);
        played ??= StoppedTrial.Run(model, this, portfolio, countsAll, shortened, sum);
        return known is null ? played : known with { ChanceOfMore = played.ChanceOfMore };
    }

    /// <summary>All the outcomes with the opponents' exact ladder on each, or null if there is no such list.</summary>
    public (ScenarioModel Table, Ladder[] Ladders)? Listed(ValueModel model, Workers workers) =>
        Valuation.Listed(model, workers);

    public override ScenarioModel? Outcomes(ValueModel model, ScenarioModel listed, Workers workers)
    {
        var table = picker.Known is null ? Listed(model, workers)?.Table ?? listed : listed;
        return OnRows(table, workers) is null ? null : table;
    }

    public SearchPlan<Point> Revise(SearchPlan<Point> usual, Instance instance, int k, Workers workers)
    {
        var plan = CountsAll ? usual with { Proofs = [new ProofOfWinnings(instance, this)] } : usual;
        if (PrizeSchedule.MostMisses(instance, k) is { } misses)
            return plan with { Stages = [new PrizeStage(instance, this, misses)] };
        var realPrizes = new PrizeStage(instance, this, mostMisses: null);
        if (CountsAll)
            return plan with
            {
                Stages = [new Detour(instance.For(Counting(all: false)), "the best prize"), realPrizes],
            };

        var smooth = usual.Stages;
        if (smooth is [Detour, _])
        {
            var forPoints = new Detour(instance.ForScore()) { Share = ShareForPoints };
            smooth = [forPoints, new Exploration(instance, this, forPoints), new Refinement(instance, forPoints)];
        }
        var tiesMatter =
            instance.Model.Outcomes(MostSearchedOutcomes) is not null
            || TiesForFirst(instance.Model, default, workers) >= PrizeSchedule.FewTies;
        return plan with { Stages = tiesMatter ? [.. smooth, realPrizes] : smooth };
    }

    public IEnumerable<Func<Bound?>> Bounds(Instance instance, int k, double effort, Workers workers)
    {
        yield return () => new(MostFor(k), "first-prize");
        if (CountsAll && !instance.Oracle.IsSlow)
            yield return () =>
                Bound.Proved(
                    "lone-prizes",
                    WinningsChoice.Of(instance, this, workers.Meter(SolveBudget.ListingInPassing), workers)?.Bound(k)
                );
    }

    // The total of all prizes is no function of the best score.
    public override DrawWorth? OnRows(ScenarioModel table, Workers workers)
    {
        if (CountsAll || Valuation.LaddersOf(table, workers) is not { } ladders)
            return null;

        // A table's cells have few different ranks, and a prize may be a long sum.
        var known = new System.Collections.Concurrent.ConcurrentDictionary<Rank, double>();
        if (picker.Known is not null)
            return (row, best) => Placing.QuickPrize(ladders[row].RankOf(best));
        return (row, best) =>
            known.GetOrAdd(
                ladders[row].RankOf(best),
                static (rank, placing) => placing.Prize(rank, 0, 1, Meter.Unlimited),
                Placing
            );
    }

    /// <summary>Opens states that sum over a pool's outcomes, up to so many misses.</summary>
    public StateOpener OpenTickets(ValueModel model, int mostMisses)
    {
        var pool = TicketPool.For(picker, model)!;
        return (portfolio, meter) => new TicketState(pool, Placing, mostMisses, portfolio, meter);
    }

    /// <summary>Opens states on every outcome, or gives null if those are too many.</summary>
    public StateOpener? OpenOnAllOutcomes(ValueModel model, double spread, Workers workers)
    {
        if (model.Outcomes(MostSearchedOutcomes) is not { } table)
            return null;
        var sample = table.Whole(workers);
        return Opener(Ladders.On(model, sample, workers), spread);
    }

    public StateOpener OpenOnDraws(ValueModel model, int draws, double spread, Seed seed, Workers workers) =>
        Opener(Ladders.On(model, model.Draw(draws, seed, workers), workers), spread);

    /// <summary>About how many opponents tie with the field's winner, from a few draws.</summary>
    public double TiesForFirst(ValueModel model, Seed seed, Workers workers)
    {
        if (_lastTies is var (lastModel, lastSeed, known) && ReferenceEquals(lastModel, model) && lastSeed == seed)
            return known;
        var isExact = picker.Known is null && ScoreLaw.For(picker, model) is not null;
        var wholeField = picker.Known is null ? 1.0 : opponents;
        var pickWeight = isExact ? 0 : wholeField / Thresholds.Front(workers).Length;
        var ties = new DrawnLadders(picker, Placing, Thresholds.Front, count)
            .On(model, model.Draw(Sample.Grain, seed, workers), workers)
            .TiesForFirst(opponents, pickWeight, wholeField);

        // What a stop may have cut short is not kept.
        if (!workers.Cancelled)
            _lastTies = new(model, seed, ties);
        return ties;
    }

    public override DrawWorth OnDraws(Sample sample, Seed seed) =>
        ApproximatePrize(sample, Thresholds.PicksFor(sample), seed);

    public override StateOpener Open(SearchDraws draws, Workers workers)
    {
        var (thresholds, deviation, origin) = Thresholds.On(
            draws.Sample,
            Thresholds.Pool(workers),
            draws.Seed,
            workers
        );
        var narrowing = Math.Pow(NarrowestRamp / WidestRamp, Math.Min(1, draws.Progress / Schedule.Sharp));
        var width = Math.Max(UniformWidth(deviation), draws.Scale.Spread * WidestRamp * narrowing);
        return draws.Under(
            new Ramp(origin, (float)(-width / 2), (float)(width / 2), (float)draws.Scale.Spread, thresholds).Rising(
                Most - LastPrize
            )
        );
    }

    // The width of a uniform distribution with this deviation. The chance of beating a threshold so distributed is a ramp.
    private static double UniformWidth(double deviation) => Math.Sqrt(12) * deviation;

    private StateOpener Opener(LadderedSample draws, double spread) =>
        (portfolio, meter) => new LadderState(draws, CountsAll, spread, portfolio, meter);

    // Approximate totals on common draws, for choosing among portfolios. They have no interval of their own, so none is ruled out early.
    private Estimate[] LadderValues(ValueModel model, SolutionList[] portfolios, Trial trial)
    {
        var draws = Sample.WholeGrains(
            Math.Min(MostSearchedOutcomes, trial.Work / Ladders.DrawCost(model, trial.Workers))
        );
        var open = OpenOnDraws(model, Math.Max(Sample.Grain, draws), spread: 1, trial.Seed, trial.Workers);
        return Array.ConvertAll(portfolios, portfolio => new Estimate(
            open(portfolio.AsPoints(), Meter.Unlimited).Value(),
            0,
            MostFor(portfolio.Length),
            exact: false,
            draws
        ));
    }

    /// <summary>The prize rises evenly from the last to the first, across a ramp centred on the draw's threshold.</summary>
    public DrawWorth ApproximatePrize(Sample sample, SolutionList pool, Seed seed)
    {
        var (thresholds, deviation, origin) = Thresholds.On(sample, pool, seed, Workers.One);
        var lastPrize = LastPrize;
        return (draw, best) =>
        {
            var width = UniformWidth(deviation) + LeastRelativeWidth * Math.Abs(best - origin) + LeastWidth;
            var height = Math.Clamp(0.5 + (best - origin - thresholds[draw]) / width, 0, 1);
            return lastPrize + (Most - lastPrize) * height;
        };
    }
}
