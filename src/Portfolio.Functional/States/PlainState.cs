namespace Portfolio.Functional;

/// <summary>
/// The state for any solution and any goal: it values every portfolio by the definition. Scores are taken to be what costs, so
/// it charges nothing.
/// </summary>
/// <param name="portfolio">The entries.</param>
/// <param name="scores">A solution's score on every outcome.</param>
/// <param name="value">The value of a portfolio whose best scores are these.</param>
/// <param name="meter">The search's meter.</param>
internal sealed class PlainState<TSolution>(
    TSolution[] portfolio,
    Func<TSolution, double[]> scores,
    Func<double[], double> value,
    Meter meter
) : SearchState<TSolution>(portfolio, meter)
    where TSolution : class, ISolution
{
    private readonly double[][] _scores = [.. portfolio.Select(scores)];

    /// <summary>The best of the other entries' scores, which is −∞ if there are none.</summary>
    public double[] Without { get; private set; } = [];

    public double[] DraftScores { get; private set; } = [];

    public override bool HasAllOutcomes => true;

    // The same portfolio always gets the same value, so rounding cannot make a search go round in circles.
    public override double MinimumGain => 0;

    public override double WorthOfUnit => 1;

    public override double Value() => value(ScoreTable.Best(_scores));

    public override double DraftValue() => With(DraftScores);

    public override double[] Gains(TSolution[] proposals)
    {
        var held = DraftValue();
        return Array.ConvertAll(proposals, proposal => With(scores(proposal)) - held);
    }

    protected override void OnFocus()
    {
        DraftScores = _scores[Place];
        Without = ScoreTable.Best(
            _scores.Where((_, place) => place != Place).Append(Sets.Filled(DraftScores.Length, double.NegativeInfinity))
        );
    }

    protected override void OnRedraft(TSolution solution) => DraftScores = scores(solution);

    protected override void OnCommit() => _scores[Place] = DraftScores;

    private double With(double[] own) => value(ScoreTable.Best([own, Without]));
}
