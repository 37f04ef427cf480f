namespace Portfolio.Functional.Properties;

/// <summary>A caller's starts, moves and utilities, and the questions about a result, on every kind of problem against brute force.</summary>
public class OwnFunctions
{
    public static TheoryData<Stated> Kinds => [.. Enum.GetValues<Stated>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_utility_has_the_enumerated_optimum_with_proofs_and_without(Stated kind)
    {
        Objective[] utilities =
        [
            Objective.Maximize.WithUtility(score => -Math.Exp(-score / 2)),
            Objective.Minimize.WithConstant(3).WithUtility(cost => cost <= 0 ? 5 - cost : -cost * cost),
        ];
        foreach (var (i, objective) in utilities.Index())
            ReachesOptimum(kind, new(objective, 2), new((ulong)i));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Solutions_within_a_share_of_the_best_mean_have_the_enumerated_optimum(Stated kind)
    {
        var (asked, seed) = (new Asked(Objective.Minimize.WithConstant(20), 3), new Seed(2));
        var picks = Picks.Of(seed, whole: false);
        var share = Range(100)
            .Select(percent => percent / 100.0)
            .First(share => picks.Allowed(asked with { Near = share }).Length >= 4);
        Assert.True(
            new Request(picks, asked with { Near = share }, seed).Optimum > new Request(picks, asked, seed).Optimum
        );
        ReachesOptimum(kind, asked with { Near = share }, seed);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Starts_and_moves_leave_the_optimum_as_it_is_and_what_is_not_allowed_stays_out(Stated kind)
    {
        var (seed, hasElements) = (new Seed(3), kind is not (Stated.ScoreOnList or Stated.ScoreOnNeighbours));
        var (picks, asked) = (Picks.Of(seed, whole: false), new Asked(Objective.Maximize, 3));
        var best = picks.Portfolios(asked).MaxBy(picks.Valuer(asked))!;
        asked = asked with
        {
            Warm = best,
            Start = picks.Solutions[..2],
            Moves = true,
            Banned = hasElements ? 1 << Members(best[0])[^1] : 0,
        };
        ReachesOptimum(kind, asked, seed);
        if (hasElements)
            ReachesOptimum(kind, asked with { Difference = 2 }, seed);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_portfolio_is_certified_against_all_others_whatever_is_kept(Stated kind)
    {
        var (picks, asked) = (Picks.Of(new(4), whole: false), new Asked(Objective.Maximize, 2));
        var (value, optimum) = (picks.Valuer(asked), new Request(picks, asked, default).Optimum);
        var worst = picks.Portfolios(asked).MinBy(value)!;
        var face = picks.State(kind, asked with { Kept = worst }).Ok();
        var certified = face.Certify([.. worst.Select(Members)], default).Ok();
        Assert.Equal(worst, certified.Portfolio.Select(set => Mask(set)));
        Assert.Equal(value(worst), certified.Result.Value.Mean, 1e-9);
        if (kind == Stated.ScoreOnNeighbours)
            return;
        Assert.Equal(
            (optimum, false, 0),
            (certified.Bound!.Value, certified.Bound.Conditional, certified.Result.CertifiedGain!.Value),
            (a, b) => Math.Abs(a.Item1 - b.Item1) < 1e-6 && (a.Item2, a.Item3) == (b.Item2, b.Item3)
        );
        Assert.True(face.Solve(2, default, new()).Ok().Bound!.Conditional);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_curve_has_each_sizes_optimum_and_a_true_bound(Stated kind)
    {
        var picks = Picks.Of(new(5), whole: false);
        var curve = picks
            .State(kind, new(Objective.Minimize, 4))
            .Ok()
            .Curve(4, default, new() { ScoreCalls = 100_000 })
            .Ok();
        Assert.Equal([1, 2, 3, 4], curve.Select(size => size.Result.K));
        Assert.All(curve, size =>
        {
            var request = new Request(picks, new(Objective.Minimize, size.Result.K), default);
            request.IsOptimal(size);
            (size.Bound?.Value ?? request.Optimum).AtMost(request.Optimum, 1e-6);
        });
    }

    // The quick search alone is far from the Golay code, so only keeping the start can pass.
    [Fact]
    public void A_result_is_no_worse_than_its_start()
    {
        var pool = FairPool(11, 3);
        var code = Solver.Solve(pool, 729, default, new() { Effort = Effort.Quick }).Ok().Portfolio;
        var tickets = Family
            .FromOracle(pool.Family.Elements, weight =>
                Range(11).Select(match => Range(3).Select(o => 3 * match + o).MaxBy(weight))
            )
            .Ok();
        var problem = Problem.Create(tickets, pool.Distribution).Ok().StartFrom(code).Ok();
        Assert.Equal(
            9 + 24.0 / 243,
            Solver.Solve(problem, 729, default, new() { Effort = Effort.Quick }).Ok().Value.Mean,
            1e-9
        );
    }

    [Fact]
    public void With_moves_a_poor_heuristic_reaches_most_of_the_built_in_gain()
    {
        var (items, seed) = (Range(80), new Seed(6));
        var values = Distribution.Normal(items, e => 3 * seed.Uniform(e), e => 1 + 2 * seed.Uniform(80 + e)).Ok();
        var builtIn = Solver.Solve(Problem.Create(Matroid.Uniform(items, 8).Ok().Bases(), values).Ok(), 5, seed).Ok();
        var poor = Problem
            .Create(
                Family.FromHeuristic(items, weight => items.Take(12).OrderByDescending(weight).Take(8)).Ok(),
                values
            )
            .Ok();
        static IEnumerable<int> Swap(Solution<int> set, Seed seed) =>
            (int)(80 * seed.Uniform(0)) is var added && set.Contains(added)
                ? set
                : set.Where((_, i) => i != (int)(8 * seed.Uniform(1))).Append(added);
        double Share(Problem<int> problem) =>
            (Solver.Solve(problem, 5, seed).Ok().Value.Mean - builtIn.Single.Mean)
            / (builtIn.Value.Mean - builtIn.Single.Mean);
        Assert.InRange(Share(poor.WithMoves(Swap).Ok()), 0.95, 1.02);
        Share(poor).AtMost(0);

        // The heuristic's own best mean is far below that which the moves reach.
        var near = Solver.Solve(poor.WithMoves(Swap).Bind(moving => moving.Within(0.02)).Ok(), 5, seed).Ok();
        Assert.All(near.Portfolio, set => (0.97 * builtIn.Single.Mean).AtMost(set.Sum(e => 3 * seed.Uniform(e))));
    }

    // For a normal score, E −exp(−s) is −exp(−μ + σ²/2), so the best solution has the greatest μ − σ²/2.
    [Fact]
    public void An_exponential_utility_takes_the_best_certainty_equivalents()
    {
        var (items, seed) = (Range(60), new Seed(7));
        double Mean(int e) => seed.Uniform(e);
        double Deviation(int e) => 0.1 + 0.9 * seed.Uniform(60 + e);
        double Equivalent(int e) => Mean(e) - Deviation(e) * Deviation(e) / 2;
        var problem = Problem
            .Create(
                Matroid.Uniform(items, 6).Ok().Bases(),
                Distribution.Normal(items, Mean, Deviation).Ok(),
                Objective.Maximize.WithUtility(score => -Math.Exp(-score))
            )
            .Ok();
        var result = Solver.Solve(problem, 1, seed).Ok();
        Assert.Equal(
            items.Select(Equivalent).OrderDescending().Take(6).Sum(),
            result.Portfolio[0].Sum(Equivalent),
            0.02
        );
        Assert.Equal(
            -Math.Exp(-result.Portfolio[0].Sum(Equivalent)),
            result.Value.Mean,
            2.5 * (result.Value.High - result.Value.Mean)
        );
    }

    [Fact]
    public void A_faulty_function_gives_a_failure_that_names_it()
    {
        var problem = Problem
            .Create(Matroid.Uniform(Range(40), 3).Ok().Bases(), Distribution.Normal(Range(40), e => e, _ => 9).Ok())
            .Ok();
        string Message(LanguageExt.Either<Failure, Problem<int>> faulty) =>
            Solver.Solve(faulty.Ok(), 2, default, new() { Effort = Effort.Quick }).Failed().Message;
        Assert.Contains(
            "start function gave '99'",
            Message(
                problem.WithStart(
                    (_, _) =>
                        [
                            [0, 1, 99],
                        ]
                )
            )
        );
        Assert.Contains(
            "start function threw",
            Message(problem.WithStart((_, _) => throw new InvalidOperationException()))
        );
        Assert.Contains(
            "move function gave",
            Message(problem.WithMoves((set, seed) => set.Append((int)(40 * seed.Uniform(0)))))
        );
        Assert.Contains(
            "utility function gave NaN",
            Message(
                Problem.Create(
                    problem.Family,
                    problem.Distribution,
                    Objective.Maximize.WithUtility(score => Math.Log(score - 110))
                )
            )
        );
    }

    [Fact]
    public void A_bound_on_a_samplers_draws_is_never_shown_as_proved()
    {
        var values = Distribution.FromSampler(Range(5), draw => Range(5).Select(e => draw.Uniform(e))).Ok();
        var problem = Problem.Create(Matroid.Uniform(Range(5), 1).Ok(), values).Ok();
        var options = new SolveOptions { SamplerCalls = 100, Certify = 0.9 };
        Assert.All(
            [Solver.Solve(problem, 2, default, options).Ok(), .. Solver.Curve(problem, 3, default, options).Ok()],
            result => Assert.Null(result.CertifiedGain)
        );
    }

    private static void ReachesOptimum(Stated kind, Asked asked, Seed seed)
    {
        var request = new Request(Picks.Of(seed, whole: false), asked, seed);
        var face = Picks.Of(seed, whole: false).State(kind, asked).Ok();
        request.IsOptimal(face.Solve(asked.K, seed, request.Options).Ok());
        request.IsOptimal(face.Search(asked.K, seed, request.Options).Ok());
    }
}
