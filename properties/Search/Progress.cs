namespace Portfolio.Functional.Properties;

/// <summary>Effort follows progress, and reusing arrays changes no draw.</summary>
public class Progress
{
    private const double Work = 1365;

    // Element e is worth e for certain, and a lap with more work ends at a better one.
    [Theory]
    [InlineData(1, new[] { 1.0, 4, 16 })]
    [InlineData(16, new[] { 1.0, 4, 16, 64 })]
    [InlineData(64, new[] { 1.0, 4, 16, 64, 256 })]
    [InlineData(1024, new[] { 1.0, 4, 16, 64, 256, 1024 })]
    public void A_search_goes_on_while_it_gains_and_never_takes_more_than_its_work(double enough, double[] laps)
    {
        var values = Distribution.Scenarios(Range(12), [Array.ConvertAll(Range(12), e => (double)e)]).Ok();
        var instance = Problem.Create(Matroid.Uniform(Range(12), 1).Ok(), values).Ok().Instance;
        var context = Searching.Context(instance, 1, Work, default);
        int Reached(double work) => 1 + (int)Math.Round(Math.Log2(Math.Min(work, enough)));
        var stage = new Scripted(Reached);

        var steps = stage.Improve(context.Hold([new([0])]), context).ToArray();

        Assert.Equal(laps, stage.Laps.Select(work => Math.Round(work)));
        Assert.Equal([Reached(enough)], steps[^1].Portfolio[0].Elements);
        Assert.Equal(steps.Select(step => step.Done).Order(), steps.Select(step => step.Done));
        Assert.Same(steps[^1], Assert.Single(steps, step => step.Done == 1));
    }

    [Fact]
    public void A_lap_that_ends_lower_or_within_its_noise_is_not_taken_for_idle()
    {
        static int LapsRun(LapEnd end, StoppingRule? rule = null)
        {
            var (laps, count) = (new Laps(work: 85, least: 1, effort: 1, rule ?? StoppingRule.Usual), 1);
            while (laps.Left > 0 && laps.GoOn(end))
                count++;
            return count;
        }
        var idle = new LapEnd(Change: 0, Error: 0, Gain: 1);
        Assert.Equal(2, LapsRun(idle));
        Assert.Equal(3, LapsRun(idle with { Error = 0.1 }));
        Assert.Equal(3, LapsRun(idle with { IsConfirmed = true }, Laps.WithRestarts));
        Assert.Equal(1, LapsRun(idle with { Change = 0.1, HasSeenAll = true }, Laps.WithRestarts));
        Assert.Equal(4, LapsRun(idle with { Change = -0.1 }));
        Assert.Equal(4, LapsRun(idle with { Change = 0.1 }));
    }

    // After a gain at 1/64 of the work, six doublings are left. Half of them end at 1/8, and a third at 1/16.
    [Theory]
    [InlineData(0.5, 0, false, null, 8)]
    [InlineData(0.5, 0, true, null, 4)]
    [InlineData(0.5, 0.3, false, null, 20)]
    [InlineData(0.5, 0, false, 0.2, 8)]
    [InlineData(0.5, 0, false, 1e-5, 2)]
    [InlineData(1, 0.3, false, 0.0, 1)]
    [InlineData(1, 0, true, null, 64)]
    public void A_search_waits_for_a_share_of_the_doublings_that_are_left(
        double patience,
        double earliest,
        bool isConfirmed,
        double? gap,
        int steps
    )
    {
        var rule = new StoppingRule(patience, earliest);
        Assert.Equal(
            steps,
            Range(65)[1..].First(step => rule.Stops(0.999 / 64, step == 1 ? 0.999 / 64 : step / 64.0, isConfirmed, gap))
        );
    }

    [Law(10)]
    public void Draws_in_used_buffers_are_those_in_new_arrays(Small small)
    {
        var buffers = new Buffers();
        foreach (var (_, model, _) in StateLaw.Models(small))
        {
            double[] Scores(Seed seed, Workers workers) =>
                model.Draw(Sample.Grain, seed, workers).BestScores([new([0, 2, 5]), new([1, 4])], workers.Buffers);
            Scores(small.Seed.Split(1), Workers.One with { Buffers = buffers.Reclaim() });
            Assert.Equal(
                Scores(small.Seed, Workers.One),
                Scores(small.Seed, Workers.One with { Buffers = buffers.Reclaim() })
            );
        }
    }

    private sealed class Scripted(Func<double, int> reached) : SearchStage<Point>, ISearch<Point>
    {
        public List<double> Laps { get; } = [];

        public override string Name => "scripted";

        public override string Description => "";

        public Schedule Schedule => new(Rounds: 2, Laps[^1]) { Draws = (1, 2) };

        public Round<Point> Open(RoundStart<Point> start) => new((_, _, _, _) => new([new([reached(Laps[^1])])], 0));

        protected override StoppingRule Stopping => StoppingRule.Usual;

        protected override double LeastLap(Point[] start) => 1;

        protected override (ISearch<Point>, Point[][]) Prepare(
            Incumbent<Point> start,
            SearchContext<Point> context,
            Seed seed
        )
        {
            Laps.Add(context.Budget.Search);
            return (this, Copies(start.Portfolio, context));
        }
    }
}
