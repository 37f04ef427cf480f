namespace Portfolio.Functional;

/// <summary>What a portfolio's entries win in a contest.</summary>
/// <param name="Prize">The best entry's expected prize, or the total if all were counted.</param>
/// <param name="Paid">The expected number of entries that win something, if all were counted.</param>
/// <param name="ChanceOfMore">The chance that they win more than a given sum, if it was asked for and is known.</param>
internal sealed record Winnings(Estimate Prize, double Paid, Estimate? ChanceOfMore = null);

/// <summary>
/// Values a portfolio in a contest without bias, in the first of these ways that its work affords: exactly on a table of
/// all outcomes, exactly over a pool's outcomes, by a pool's closed form on random outcomes, and by playing whole fields.
/// </summary>
internal sealed class PrizeValuation(PrizeByPlace contest)
{
    // An exact value is worth this much work, even where little was offered.
    private const double LeastExactWork = 2e7;
    private const double ExactAllowance = 2;
    private const double ReportedExactWork = 2.5e9;

    // A table with the fewer of these rows is valued exactly against known rivals whatever the work. Memory limits it to the greater.
    private const int RowsAlwaysAffordable = 128;
    private const int MostRows = 1 << 20;

    // Ladders against a field are kept, so they have fewer rows.
    private const int MostFieldRows = 1 << 15;

    private readonly ExactField _field = new(contest.Picker, contest.Placing);

    /// <summary>All the outcomes with the field's ladder on each, or null if those are too many or not exact.</summary>
    public (ScenarioModel Table, Ladder[] Ladders)? Listed(ValueModel model, Workers workers) =>
        _field.Table(model, ReportedExactWork, MostFieldRows) is { } table
            ? (table, _field.Ladders(model, table, workers))
            : null;

    /// <summary>
    /// The ladders in a table's rows: any table for known rivals, and for a field one that is or that comes from
    /// <see cref="Listed"/>.
    /// </summary>
    public Ladder[]? LaddersOf(ScenarioModel table, Workers workers)
    {
        if (contest.Picker is { Known: not null, Listed: { } rivals })
            return ExactField.Of(table, rivals, contest.Placing, workers);
        return _field.Remembered(table) ?? Listed(table, workers)?.Ladders;
    }

    /// <summary>The winnings by a formula, or null if there is none that the work affords, or if a stop comes in a report's long sum.</summary>
    /// <param name="model">The values.</param>
    /// <param name="portfolios">What to value.</param>
    /// <param name="countsAll">Whether every entry's prize counts.</param>
    /// <param name="trial">The work and the draws.</param>
    /// <param name="sum">A sum whose chance of being exceeded is wanted. Only known rivals give that here.</param>
    /// <param name="exactWork">The most work for an exact value against a field, if the trial should not decide it.</param>
    public Winnings[]? ByFormula(
        ValueModel model,
        SolutionList[] portfolios,
        bool countsAll,
        Trial trial,
        double? sum = null,
        double? exactWork = null
    )
    {
        if (contest.Picker.Known is not null)
            return AgainstRivals(model, portfolios, countsAll, trial, sum);
        var work = exactWork
            ?? (trial.IsReported ? ReportedExactWork : Math.Max(LeastExactWork, ExactAllowance * trial.Work));
        var each = work / portfolios.Length;

        // Values that choose among portfolios are brief, and must all come from the same formula.
        if (!trial.IsReported)
            trial = trial with { Workers = trial.Workers with { Cancellation = default } };
        Winnings[]? OfAll(Func<SolutionList, Winnings?> value)
        {
            var winnings = Array.ConvertAll(portfolios, portfolio => value(portfolio));
            return winnings.Contains(null) ? null : Array.ConvertAll(winnings, known => known!);
        }
        if (TicketPool.For(contest.Picker, model) is { } pool)
            return OfAll(portfolio => InPool(pool, portfolio, countsAll, each, trial));
        if (Listed(model, trial.Workers) is not ({ } table, { } ladders))
            return null;
        return OfAll(portfolio =>
            OnTable(
                table,
                ladders,
                portfolio,
                countsAll,
                new(each, cancellation: trial.Workers.Cancellation),
                sum: null
            )
        );
    }

    private static Winnings Exactly(Takings takings, bool countsAll) =>
        new(Estimate.Exactly(countsAll ? takings.Total : takings.Best), takings.Paid);

    // Only the elements that someone holds need their outcomes listed.
    private Winnings[]? AgainstRivals(
        ValueModel model,
        SolutionList[] portfolios,
        bool countsAll,
        Trial trial,
        double? sum
    )
    {
        var rivals = contest.Picker.Listed!;
        var (narrowModel, narrowed) = Valuation.Narrow(model, [rivals.Solutions, .. portfolios]);
        var workPerRow =
            Cost.Lookup * (narrowModel.Count + rivals.Solutions.Length + portfolios.Sum(portfolio => portfolio.Length));
        var mostRows = (int)Math.Clamp(trial.Work / workPerRow, RowsAlwaysAffordable, MostRows);
        if (narrowModel.Table(mostRows) is not { } table)
            return null;
        var ladders = ExactField.Of(table, rivals with { Solutions = narrowed[0] }, contest.Placing, trial.Workers);
        return Array.ConvertAll(narrowed[1..], portfolio =>
            OnTable(table, ladders, portfolio, countsAll, Meter.Unlimited, sum)!
        );
    }

    // Null if the meter runs out.
    private Winnings? OnTable(
        ScenarioModel table,
        Ladder[] ladders,
        SolutionList portfolio,
        bool countsAll,
        Meter meter,
        double? sum
    )
    {
        var scorer = table.Scorer(portfolio);
        var scores = new double[portfolio.Length];
        var total = default(Takings);
        var exceeding = 0.0;
        for (var row = 0; row < table.Rows && meter.HasWork; row++)
        {
            scorer(row, scores);
            Array.Sort(scores);
            var takings = countsAll
                ? Takings.Of(scores, ladders[row], contest.Placing, meter)
                : new(contest.Placing.Prize(ladders[row].RankOf(scores[^1]), 0, 1, meter), 0, 0);
            total += table.Weights[row] * takings;
            exceeding += Prizes.Exceeds(takings.Total, sum) ? table.Weights[row] : 0;
        }
        return meter.HasWork
            ? Exactly(1 / table.TotalWeight * total, countsAll) with
            {
                ChanceOfMore = sum is null ? null : Estimate.Exactly(exceeding / table.TotalWeight),
            }
            : null;
    }

    private Winnings? InPool(TicketPool pool, SolutionList portfolio, bool countsAll, double work, Trial trial)
    {
        var isListable = pool.Outcomes * pool.OutcomeCost(portfolio.Length) <= work;
        if (isListable && pool.Exactly(portfolio, contest.Placing, countsAll, work, trial.Workers) is { } exact)
            return Exactly(exact, countsAll);
        if (pool.Drawn(portfolio, contest.Placing, countsAll, trial) is not ({ } blocks, var draws))
            return null;
        var most = contest.Prizes.TotalOfFirst(countsAll ? portfolio.Length : 1);
        var shares = blocks.Aggregate(default(Tally), (tally, block) =>
            tally + Tally.Of((countsAll ? block.Total : block.Best) / most)
        );
        return new(FieldTrial.Estimated(shares, draws, most), blocks.Average(block => block.Paid));
    }
}
