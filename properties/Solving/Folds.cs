namespace Portfolio.Functional.Properties;

public class Folds
{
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

    // Any two of these elements are worth 3/4. At a true cover of 85%, fewer than 40 of 60 happens twice in 10,000.
    [Fact]
    public void On_noise_the_interval_covers_the_truth_that_the_fit_overstates()
    {
        var runs = Array.ConvertAll(Range(60), table =>
        {
            var rows = Range(60)
                .Select(s => Range(12).Select(e => Math.Round(new Seed((ulong)table).Split(s).Uniform(e))));
            var problem = Problem
                .Create(Matroid.Uniform(Range(12), 1).Ok(), Distribution.Scenarios(Range(12), rows).Ok())
                .Ok();
            return (
                Fitted: Solver.Solve(problem, 2, new(1)).Ok().Value.Mean,
                Unseen: CrossValidation.Run(problem, 2, new(1)).Ok().Value
            );
        });
        Assert.InRange(runs.Count(run => run.Unseen.Low <= 0.75 && 0.75 <= run.Unseen.High), 40, 60);
        Assert.InRange(runs.Average(run => run.Fitted), 0.82, 1);
    }
}
