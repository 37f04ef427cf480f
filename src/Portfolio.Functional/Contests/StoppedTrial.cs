namespace Portfolio.Functional;

/// <summary>
/// A portfolio's winnings once a solve has been stopped, in a fraction of a second. Whole fields are played if that is quick enough. A
/// field of millions is not, so two smaller contests are played, each with a quarter of the next one's opponents, and the winnings are
/// taken to go on falling at the same rate. That guess proves nothing, so its interval runs from 0 to a limit that does not rest on it.
/// </summary>
internal static class StoppedTrial
{
    private const double PlayingWork = 5e7;
    private const double FieldsWork = 2.4e8;
    private const double ShareOfDraws = 0.25;
    private const int FewestOpponents = 1000;
    private const int SizeRatio = 4;
    private const int DrawsToGuess = 4096;

    /// <summary>The trial to run in place of one that was stopped. It has little work, and does all of it.</summary>
    public static Trial Shortened(Trial trial) =>
        trial with
        {
            Work = Math.Min(trial.Work, PlayingWork),
            Draws = null,
            ShareOfWork = Math.Min(trial.ShareOfWork, ShareOfDraws),
            Workers = trial.Workers with { Cancellation = default },
        };

    /// <summary>The work for an exact value. It affords the best prize in a pool of 13 matches; counting every prize takes longer.</summary>
    public static double ExactWork(bool countsAll) => countsAll ? 1e8 : 2.5e8;

    public static Winnings Run(
        ValueModel model,
        PrizeByPlace contest,
        SolutionList portfolio,
        bool countsAll,
        Trial shortened,
        double? sum
    )
    {
        Winnings Play(PrizeByPlace played, long? draws) =>
            new FieldTrial(model, played, portfolio, countsAll).Run(shortened with { Draws = draws }, sum)!;

        // Where every prize counts, each opponent is compared with every entry, on a block of draws at least.
        var comparing =
            countsAll && contest.Picker.Known is null
                ? Sample.Grain * Cost.FloatAdd * Math.Min(portfolio.Length, contest.Prizes.Paid)
                : 0;
        var affordable = Math.Max(
            FewestOpponents,
            FieldsWork / FieldTrialBudget.FewestFields / (contest.Picker.PickCost + comparing)
        );
        if (contest.Opponents <= affordable)
            return Play(contest, draws: null);

        // A guess is worth less of a wait than a true figure, and it takes two contests.
        var opponents = (int)Math.Min(Math.Max(FewestOpponents, affordable / 2), FieldTrialBudget.Batch);
        var larger = Play(Smaller(contest, opponents, model.Count), DrawsToGuess);
        var smaller = Play(Smaller(contest, opponents / SizeRatio, model.Count), DrawsToGuess);
        double Extrapolated(Func<Winnings, double> figure)
        {
            var fall = figure(larger) < figure(smaller) ? figure(larger) / figure(smaller) : 1;
            return figure(larger) * Math.Pow(fall, Math.Log((double)contest.Opponents / opponents, SizeRatio));
        }

        // More opponents can only make first place less likely. Lower places were rescaled, so they give no such limit.
        var most =
            contest.Prizes.Paid == 1
                ? larger.Prize.High
                : contest.Prizes.TotalOfFirst(countsAll ? portfolio.Length : 1);
        var prize = new Estimate(
            Extrapolated(played => played.Prize.Mean),
            0,
            most,
            exact: false,
            larger.Prize.Samples
        );
        var chanceOfMore = sum is null
            ? null
            : new Estimate(Extrapolated(played => played.ChanceOfMore!.Mean), 0, 1, exact: false, prize.Samples);
        return new(prize, Extrapolated(played => played.Paid), chanceOfMore);
    }

    // Each place pays what the same quantile of the whole field does.
    private static PrizeByPlace Smaller(PrizeByPlace contest, int opponents, int elements)
    {
        var stride = (double)contest.Opponents / opponents;
        var places = (int)Math.Ceiling(contest.Prizes.Paid / stride);
        var amounts = Array.ConvertAll(Sets.All(places), place => contest.Prizes.Of((int)(place * stride), tied: 0));
        return new(contest.Picker, opponents, new(amounts), elements);
    }
}
