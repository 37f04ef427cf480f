namespace Portfolio.Functional.Properties;

/// <summary>
/// The law of every search state: a gain is the difference that the goal's own definition gives on the same draws. The draws
/// are read back into a table, on which the goal is exact and shares no code with the states.
/// </summary>
public class StateLaw
{
    private const int Draws = Sample.Grain;

    // Smoothing is in proportion to this. Whole scores need none finer than a point, and others next to none.
    private const double WholeSpread = 1;
    private const double SharpSpread = 1e-3;

    [Law(12)]
    public void Gains_on_sums_are_the_goals_own_differences(Small small)
    {
        // The last case has enough entries that the two best on each draw are repaired, and not found afresh.
        var k = small.K == 3 ? 14 : small.K + 1;
        foreach (var (name, model, hasTies) in Models(small))
        {
            var rng = new Rng(small.Seed);
            int[] AnySet() => Array.FindAll(Range(model.Count), _ => rng.Chance(0.4));
            var sample =
                model is ScenarioModel table && small.Size % 2 == 0
                    ? table.Whole(Workers.One)
                    : model.Draw(Draws, small.Seed, Workers.One);
            var drawn = AsTable(sample, model.Count);
            int[][] start = [.. Range(k).Select(_ => AnySet())];
            foreach (var goal in Goals(model, drawn, AnySet, hasTies))
            {
                double Defined(int[][] portfolio) =>
                    goal.Value(drawn, [portfolio], new(1e9, default, Workers.One))[0].Mean;
                var scale = new ScoreScale(
                    new(start[0]),
                    start[0].Total(model.Means),
                    hasTies ? WholeSpread : SharpSpread
                );
                var state = goal.Open(new(model, sample, scale, Progress: 1, small.Seed), Workers.One)(
                    start.AsPoints(),
                    Meter.Unlimited
                );
                var valueAtStart = state.Value();

                // A smoothed step differs from the goal on a draw that falls on its ramp, which at most one or two do.
                var tolerance = goal is BestScore ? 1e-4 : (hasTies ? 0.25 : 2.25) * goal.Most / Draws;
                void Agree(double defined, double found) =>
                    Assert.True(
                        Math.Abs(defined - found * state.WorthOfUnit) <= tolerance,
                        $"{name}, {goal.GetType().Name}: {defined} is not {found * state.WorthOfUnit}"
                    );
                for (var step = 0; step < 4; step++)
                {
                    var place = rng.Below(k);
                    int[][] With(int[] solution) =>
                        [.. state.Solutions().AsSets().Select((other, j) => j == place ? solution : other)];
                    state.Focus(place);
                    state.Redraft(new(AnySet()));
                    int[][] proposals = [AnySet(), AnySet(), state.Draft.Elements.Minus([0]).With([1])];
                    var withDraft = Defined(With(state.Draft.Elements));
                    foreach (var (proposal, gain) in Enumerable.Zip(proposals, state.Gains(proposals.AsPoints())))
                        Agree(Defined(With(proposal)) - withDraft, gain);
                    Agree(withDraft - Defined(start), state.DraftValue() - valueAtStart);
                    if (step != 1)
                        state.Commit();
                    Agree(Defined(state.Solutions().AsSets()) - Defined(start), state.Value() - valueAtStart);
                }
            }
        }
    }

    [Law(10)]
    public void Gains_for_risk_are_the_goals_own_differences(Small small)
    {
        foreach (var (name, model, _) in Models(small))
        {
            var rng = new Rng(small.Seed);
            var solutions = Array.ConvertAll(Range(6), j => Sets.Sorted(rng.Choose(Range(model.Count), 1 + j % 4)));
            var family = new ListOracle(model.Count, solutions);
            var sample = model.Draw(Draws, small.Seed, Workers.One);
            var drawn = AsTable(sample, model.Count);
            foreach (
                var (tail, regret) in new (double, Regret?)[]
                {
                    (0.2, null),
                    (1, Regret.Absolute),
                    (1, Regret.Relative),
                    (0.3, Regret.Range),
                }
            )
            {
                var goal = new RiskGoal(tail, regret is null ? null : new(regret.Value, family, constant: 30));
                double Defined(int[][] portfolio) =>
                    goal.Value(drawn, [portfolio], new(1e9, default, Workers.One))[0].Mean;
                var scale = new ScoreScale(new(solutions[0]), 0, 1);
                var state = goal.Open(new(model, sample, scale, Progress: 1, small.Seed), Workers.One)(
                    solutions[..2].AsPoints(),
                    Meter.Unlimited
                );
                Assert.True(
                    Math.Abs(Defined(solutions[..2]) - state.Value() * state.WorthOfUnit) < 1e-4,
                    $"{name}, {tail}, {regret}"
                );
                state.Focus(1);
                foreach (var (proposal, gain) in Enumerable.Zip(solutions[2..], state.Gains(solutions[2..].AsPoints())))
                {
                    var difference = Defined([solutions[0], proposal]) - Defined(solutions[..2]);

                    Assert.Equal(difference, gain * state.WorthOfUnit, 1e-4);
                }
            }
        }
    }

    // For an independent element, the state's gain is the mean over that element's own draw, with the others as they fell.
    [Law(25)]
    public void Gains_on_counts_are_the_goals_own_differences(Small small)
    {
        foreach (
            var model in Models(small)
                .Select(each => each.Model)
                .OfType<IndicatorModel>()
                .Where(model => model.Unit == 1)
        )
        {
            var rng = new Rng(small.Seed);

            // With many entries, some elements have enough holders for their draws to be kept.
            var k = small.SeedValue % 4 == 0 ? 10 : small.K + 1;
            var state = new CountState(
                model,
                [.. Range(k).Select(_ => Sets.Sorted(rng.Choose(Range(model.Count), 3)))],
                Draws,
                Meter.Unlimited
            );
            var bits = Array.ConvertAll(Range(model.Count), model.Rows(Draws, small.Seed, Workers.One).Invoke);
            int Points(int[][] portfolio, int forced) =>
                Range(Draws)
                    .Sum(s => portfolio.Max(set => set.Count(e => e == forced || (bits[e][s / 64] >> s & 1) == 1)));
            state.Redraw(small.Seed, rng.Choose(Range(k), k));
            for (var turn = 0; turn < k; turn++)
            {
                state.Focus();
                for (var swap = 0; swap < 2; swap++)
                {
                    int[][] With(int[] solution) =>
                        [.. state.Solutions().Select((other, j) => j == state.Place ? solution : other)];
                    var dropped = state[state.Place][rng.Below(3)];
                    var rest = state[state.Place].Minus([dropped]);
                    state.Drop(dropped);
                    foreach (var e in Range(model.Count).Except(rest))
                    {
                        var forced = model.IsIndependent ? e : -1;
                        var difference = Points(With(rest.With([e])), forced) - Points(With(rest), forced);
                        Assert.Equal(
                            model.IsIndependent ? model.Probabilities[e] * (difference + 0.5) : difference,
                            state.Gain(e),
                            1e-9
                        );
                    }
                    state.Redraft(rest.With(rng.Choose(Range(model.Count).Except(rest), 1)));
                }
                state.Commit();
                state.EndTurn();
            }
        }
    }

    // Among many entries the state lists the draws that are close, unless they are too many, as they are with few elements.
    [Law(6)]
    public void Gains_among_many_entries_are_the_goals_own_differences(Small small)
    {
        const int Entries = 160;
        var (rng, (count, size)) = (new Rng(small.Seed), small.SeedValue % 3 == 0 ? (12, 3) : (90, 30));
        var model = new PayoffModel(
            Array.ConvertAll(Range(count), _ => 0.2 + 0.4 * rng.Uniform()),
            Sets.Filled(count, 1.0),
            Range(count)
        );
        var state = new CountState(
            model,
            [.. Range(Entries).Select(_ => Sets.Sorted(rng.Choose(Range(count), size)))],
            Draws,
            Meter.Unlimited
        );
        var bits = Array.ConvertAll(Range(count), model.Rows(Draws, small.Seed, Workers.One).Invoke);
        int Active(int e, int s) => (int)(bits[e][s / 64] >> s & 1);
        state.Redraw(small.Seed, rng.Choose(Range(Entries), Entries));
        for (var turn = 0; turn < 3; turn++)
        {
            state.Focus();
            var others = state.Solutions().Where((_, j) => j != state.Place).ToArray();
            var scores = Array.ConvertAll(others, set =>
                Array.ConvertAll(Range(Draws), s => set.Sum(e => Active(e, s)))
            );
            for (var swap = 0; swap < 3; swap++)
            {
                var dropped = state[state.Place][rng.Below(size)];
                var rest = state[state.Place].Minus([dropped]);
                state.Drop(dropped);
                foreach (var e in rng.Choose(Range(count).Except(rest), 5))
                {
                    var holds = Array.ConvertAll(others, set => set.Has(e) ? 1 : 0);
                    int BestOther(int s) => Range(others.Length).Max(j => scores[j][s] + holds[j] * (1 - Active(e, s)));
                    var gaining = Range(Draws).Count(s => rest.Sum(own => Active(own, s)) >= BestOther(s));

                    Assert.Equal(model.Probabilities[e] * (gaining + 0.5), state.Gain(e), 1e-9);
                }
                state.Redraft(rest.With(rng.Choose(Range(count).Except(rest), 1)));
            }
            state.Commit();
            state.EndTurn();
        }
    }

    internal static IEnumerable<(string Name, ValueModel Model, bool HasTies)> Models(Small small)
    {
        var (all, seed) = (Range(8), small.Seed);
        double U(int stream, int e) => seed.Split(stream).Uniform(e);
        double[] Row(int s, double zeros) =>
            Array.ConvertAll(all, e => U(s, e) < zeros ? 0 : Math.Floor(7 * U(~s, e)) - 2);
        var weights = Range(40).Select(s => 1.0 + s % 3);
        var normal = Distribution.Normal(all, e => 3 * U(1, e), e => 1 + U(2, e)).Ok();
        yield return ("coins", Distribution.Bernoulli(all, e => U(1, e)).Ok().Model, true);
        yield return ("payoffs", Distribution.Bernoulli(all, e => U(1, e), e => e - 2).Ok().Model, true);
        yield return (
            "matches",
            Distribution.Matches(all, e => e / 2, e => e % 2 == 0 ? U(1, e) : 1 - U(1, e - 1)).Ok().Model,
            true
        );
        yield return (
            "knockout",
            Distribution
                .Tournament(Range(4), (team, round) => 4 * round + team, (a, b) => 0.5 + 0.1 * (a - b), [1.0, 2])
                .Ok()
                .Model,
            true
        );
        yield return (
            "dense table",
            Distribution.Scenarios(all, Range(40).Select(s => Row(s, 0)), weights).Ok().Model,
            true
        );
        yield return (
            "sparse table",
            Distribution.Scenarios(all, Range(40).Select(s => Row(s, 0.92)), weights).Ok().Model,
            true
        );
        yield return ("normal", normal.Model, false);
        yield return ("log-normal", Distribution.LogNormal(all, e => 1 + U(1, e), _ => 0.5).Ok().Model, false);
        yield return (
            "correlated",
            Distribution.BlockNormal(all, e => U(1, e), _ => 1, [(0, 1, 0.6), (1, 2, -0.3)]).Ok().Model,
            false
        );
        yield return ("multiples", normal.WithMultiples([(8, 0, 1.5)]).Ok().Model, false);
        yield return (
            "sampler",
            Distribution.FromSampler(all, draw => all.Select(e => draw.Uniform(e) * (1 + e))).Ok().Model,
            false
        );
    }

    private static IEnumerable<Goal> Goals(ValueModel model, ScenarioModel drawn, Func<int[]> anySet, bool hasTies)
    {
        yield return new BestScore();

        // Whole scores land exactly on a whole target.
        yield return new TargetStep(Math.Round(drawn.Means.Sum() / 2) + (hasTies ? 0 : 0.37));

        // A ramp counts a tie as half a win, which is right against one rival. With no ties it is right against any number.
        int[][] rivals = hasTies ? [anySet()] : [.. Range(3).Select(rival => Range(7).Minus([rival]))];
        yield return new PrizeByPlace(new Rivals(rivals), rivals.Length, new([5]), model.Count);
    }

    private static ScenarioModel AsTable(Sample sample, int elements)
    {
        var columns = Array.ConvertAll(Range(elements), e =>
        {
            var values = new float[sample.Count];
            sample.Score([e], 0, values);
            return values;
        });

        // Whole numbers that were stored relative to a mean come back a little off.
        static double Tidy(float value) => Math.Abs(value - Math.Round(value)) < 2e-6 ? Math.Round(value) : value;
        var rows = Range(sample.Count).Select(s => columns.Select(column => Tidy(column[s])));
        return Distribution
            .Scenarios(Range(elements), rows, sample.Weights.Select(weight => (double)weight))
            .Ok()
            .Model.Scenarios!;
    }
}
