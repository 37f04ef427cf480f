using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Whose prizes make a portfolio's value in a contest.</summary>
public enum Counting
{
    /// <summary>The best entry's, as if the others were not there.</summary>
    Best,

    /// <summary>Every entry's. They are ranked together with the opponents, and tied entries share the prizes of their places.</summary>
    All,
}

/// <summary>What all of a portfolio's entries win in a contest, whatever its value counts.</summary>
public sealed record Payout
{
    internal Payout(Estimate winnings, double paid, double? fees, Estimate? chanceOfProfit)
    {
        Winnings = winnings;
        Paid = paid;
        Fees = fees;
        ProfitChance = chanceOfProfit;
    }

    /// <summary>The expected sum of their prizes.</summary>
    public Estimate Winnings { get; }

    /// <summary>The expected share of them that win something.</summary>
    public double Paid { get; }

    /// <summary>What entering them all costs, or null if no fee was given.</summary>
    public double? Fees { get; }

    /// <summary>The winnings less the fees.</summary>
    public Estimate? Profit => Fees is { } fees ? Winnings.Plus(-fees) : null;

    /// <summary>The expected profit as a share of the fees, or null if there are none.</summary>
    public double? Return => Fees > 0 ? Winnings.Mean / Fees - 1 : null;

    /// <summary>
    /// The chance that the winnings exceed the fees. It is exact against known rivals on few outcomes, and otherwise from
    /// draws.
    /// </summary>
    public double? ChanceOfProfit => ProfitChance?.Mean;

    /// <summary>The same chance, with its 95% interval.</summary>
    public Estimate? ProfitChance { get; }
}

/// <summary>How one entry did in a contest that is over.</summary>
/// <param name="Score">Its score.</param>
/// <param name="Place">Its place among the opponents and the other entries, from 1. Those that tie have the best of their places.</param>
/// <param name="Prize">What it won.</param>
public sealed record Standing(double Score, int Place, double Prize);

/// <summary>The money in a contest.</summary>
public static class Payouts
{
    private static Failure NoOpponents => Failure.NotApplicable("The problem has no opponents.");

    /// <summary>The same contest, in which these prizes make the value. Give the opponents first.</summary>
    public static Either<Failure, Problem<T>> Counting<T>(this Problem<T> problem, Counting counting)
        where T : notnull
    {
        if (problem.Instance.Goal is not PrizeByPlace contest)
            return NoOpponents;
        if (!Enum.IsDefined(counting))
            return Failure.Invalid("The counting is not one of those defined.");
        return problem.With(contest.Counting(all: counting == Functional.Counting.All));
    }

    /// <summary>
    /// What all the entries win, and with a fee for each, the profit. It is found as <c>Estimator.Evaluate</c> finds
    /// a value, and on fewer draws once cancelled.
    /// </summary>
    public static Either<Failure, Payout> Of<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio,
        Seed seed,
        double? entryFee = null,
        int? threads = null,
        CancellationToken cancellation = default
    )
        where T : notnull
    {
        if (problem.Instance.Goal is not PrizeByPlace contest)
            return NoOpponents;
        var checks = Estimator
            .Threads(threads)
            .Require(
                entryFee is null || (entryFee >= 0 && Checks.IsOrdinary(entryFee.Value)),
                "The entry fee must be a number from 0 to 1e15.",
                "fee"
            );
        return checks.Bind(() =>
            problem
                .Admit(portfolio)
                .Map(points =>
                {
                    var sets = points.AsSets();
                    var fees = entryFee * sets.Length;

                    // Where the value counts all the prizes, the same draws give the same figure.
                    var trial = SumWork.Report(sets, seed, new(threads, cancellation), isAside: !contest.CountsAll);
                    var winnings = contest.Winnings(problem.Instance.Model, sets, countsAll: true, trial, fees);
                    return new Payout(winnings.Prize, winnings.Paid / sets.Length, fees, winnings.ChanceOfMore);
                })
        );
    }

    /// <summary>
    /// Each entry's score, place and prize, once the rivals are known and every value that they or the entries hold is
    /// certain.
    /// </summary>
    public static Either<Failure, IReadOnlyList<Standing>> Standings<T>(
        Problem<T> problem,
        IEnumerable<IEnumerable<T>> portfolio
    )
        where T : notnull
    {
        if (problem.Instance.Goal is not PrizeByPlace { Picker.Listed: { } rivals, Picker.Known: not null } contest)
            return Failure.NotApplicable("Standings need the rivals' own solutions.");
        return problem
            .Admit(portfolio)
            .Bind<IReadOnlyList<Standing>>(points =>
            {
                var (model, narrowed) = Valuation.Narrow(problem.Instance.Model, [rivals.Solutions, points.AsSets()]);
                if (model.Table(1) is not { Rows: 1 } outcome)
                    return Failure.NotApplicable("Standings need every value to be certain.");
                var everyone = new KnownPlacing(new(Sets.Filled(contest.Opponents, 1)));
                var ladder = ExactField.Of(outcome, rivals with { Solutions = narrowed[0] }, everyone, Workers.One)[0];
                var scores = Array.ConvertAll(narrowed[1], set => set.Total(outcome.Means));
                Standing Of(double score)
                {
                    var rank = ladder.RankOf(score);
                    var above = scores.Count(other => other > score + ladder.Tolerance);
                    var together = scores.Count(other => Math.Abs(other - score) <= ladder.Tolerance);
                    var shown = problem.Objective.ToCaller(Estimate.Exactly(score)).Mean;
                    return new(shown, (int)rank.Above + above + 1, contest.Placing.QuickPrize(rank, above, together));
                }
                return new Frozen<Standing>(scores.Select(Of));
            });
    }
}
