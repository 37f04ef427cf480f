namespace Portfolio.Functional.Properties;

public class Folds
{
    private const int Tables = 400;

    // If the interval covers 95% of the time, fewer than this many of the tables are covered with probability 6.7e-5.
    private const int FewestCovered = 362;

    // The value of two elements that are each 1 with chance 1/2, and otherwise 0.
    private const double Truth = 0.75;

    [Law(30)]
    public void Leaving_one_out_values_each_row_by_the_best_choice_on_the_others(Small small)
    {
        var (rows, objective) = (
            Array.ConvertAll(Range(7), s => Array.ConvertAll(Range(4), e => small.Seed.Split(s).Uniform(e))),
            small.K % 2 == 0 ? Objective.Maximize : Objective.Minimize
        );
        var problem = Problem
            .Create(
                Matroid.Uniform(Range(4), 1).Ok(),
                Distribution.Scenarios(Range(4), rows, Range(7).Select(s => s + 1.0)).Ok(),
                objective
            )
            .Ok();
        double Worth(int set, int s) => Members(set).Max(e => Sign(objective) * rows[s][e]) * (s + 1) / 28;

        // Choices that tie on the other rows may differ on this one.
        (double Least, double Most) Unseen(int k) =>
            Range(7)
                .Select(held =>
                    Range(16)
                        .Where(set => int.PopCount(set) == k)
                        .GroupBy(set => Range(7).Where(s => s != held).Sum(s => Worth(set, s)))
                        .MaxBy(tied => tied.Key)!
                        .Select(set => Worth(set, held))
                        .ToArray()
                )
                .Aggregate((0.0, 0.0), (sum, worths) => (sum.Item1 + worths.Min(), sum.Item2 + worths.Max()));
        var found = CrossValidation.Run(problem, 2, small.Seed, folds: 7).Ok();
        Assert.InRange(Sign(objective) * found.Value.Mean, Unseen(2).Least - 1e-9, Unseen(2).Most + 1e-9);
        Assert.Equal(Unseen(1).Least, Sign(objective) * found.Value.Mean - found.Gain.Mean, 1e-9);
    }

    // Every fold chooses the first two elements, so the held-out values are independent, with variance 3/16.
    [Fact]
    public void With_a_clear_best_choice_the_interval_covers_the_truth_95_times_in_100()
    {
        const int Rows = 150;
        var values = Array.ConvertAll(Range(Tables), table => OnNewData(CoinFlips(table, Rows, [0.5, 0.5, 0.1, 0.1])));
        Assert.InRange(values.Count(CoversTruth), FewestCovered, Tables);

        // An interval could also cover by being far too wide.
        var textbookWidth = 2 * 1.96 * Math.Sqrt(Truth * (1 - Truth) / Rows);
        values.Average(value => value.High - value.Low).AtMost(2 * textbookWidth);
    }

    // Any two of these elements are worth the same. The mean over the tables has a standard error of 0.004, and the
    // margin is five of those: a false alarm has probability under 1e-6.
    [Fact]
    public void On_noise_the_value_on_new_data_is_unbiased_where_the_fit_overstates()
    {
        var problems = Array.ConvertAll(Range(Tables), Noise);
        Assert.Equal(Truth, problems.Average(problem => OnNewData(problem).Mean), 0.02);
        Assert.InRange(problems.Average(problem => Solver.Solve(problem, 2, new(1)).Ok().Value.Mean), 0.82, 1);
    }

    // The hard case: the choice varies from fold to fold, and each row helps to choose for the folds that value the others.
    [Fact]
    public void On_noise_the_interval_covers_the_truth_95_times_in_100()
    {
        var values = Array.ConvertAll(Range(Tables), table => OnNewData(Noise(table)));
        Assert.InRange(values.Count(CoversTruth), FewestCovered, Tables);
    }

    // The worst twentieth of a loss e^Z has the mean e^½ Φ(1 − 1.645) / 0.05, and that of an exponential loss 1 + ln 20.
    [Theory]
    [InlineData(true, 5, 8.5573)]
    [InlineData(true, 1, 8.5573)]
    [InlineData(false, 5, 3.9957)]
    public void A_skewed_tails_interval_covers_the_truth_95_times_in_100(bool isLogNormal, int folds, double truth)
    {
        bool Covers(int table)
        {
            var rng = new Rng(new((ulong)table));
            double Exponential() => -Math.Log(1 - rng.Uniform());
            double Loss() =>
                isLogNormal
                    ? Math.Exp(Math.Sqrt(2 * Exponential()) * Math.Cos(Math.Tau * rng.Uniform()))
                    : Exponential();
            double[][] rows = [.. Range(folds == 1 ? 1500 : 300).Select(_ => new[] { Loss(), 1000 })];
            var problem = Problem
                .Create(
                    Matroid.Uniform(Range(2), 1).Ok(),
                    Distribution.Scenarios(Range(2), rows).Ok(),
                    Objective.Minimize.WithTail(0.05)
                )
                .Ok();
            var value = CrossValidation.Run(problem, 1, new(1), folds).Ok().Value;
            return value.Low <= truth && truth <= value.High;
        }
        Assert.InRange(Range(Tables).Count(Covers), FewestCovered, Tables);
    }

    private static bool CoversTruth(Estimate value) => value.Low <= Truth && Truth <= value.High;

    private static Estimate OnNewData(Problem<int> problem) => CrossValidation.Run(problem, 2, new(1)).Ok().Value;

    private static Problem<int> Noise(int table) => CoinFlips(table, rows: 60, Flat(12, 0.5));

    // A solution is one element, and in each row each element is 1 with its chance, independently.
    private static Problem<int> CoinFlips(int table, int rows, double[] chances)
    {
        var seed = new Seed((ulong)table);
        var elements = Range(chances.Length);
        var values = Range(rows).Select(row => elements.Select(e => seed.Split(row).Uniform(e) < chances[e] ? 1.0 : 0));
        return Problem.Create(Matroid.Uniform(elements, 1).Ok(), Distribution.Scenarios(elements, values).Ok()).Ok();
    }
}
