using LanguageExt;

namespace Portfolio.Functional.Properties;

/// <summary>Every feature works on every kind of problem, unless mathematics forbids it.</summary>
public class EveryKind
{
    private const double Rounding = 1e-9;

    private static readonly int Cases = Environment.GetEnvironmentVariable("PORTFOLIO_LONG") == "1" ? 40 : 2;

    private static readonly Stated[] All = Enum.GetValues<Stated>();
    private static readonly Stated[] Opaque = [Stated.ScoreOnList, Stated.ScoreOnNeighbours];
    private static readonly Stated[] Scores = [Stated.ScoreOnFamily, .. Opaque];

    /// <summary>Every refusal, with words from its message. Where an earlier line applies, it is the one.</summary>
    private static readonly (Use[] Uses, Stated[] Kinds, string Says, string Because)[] Refusals =
    [
        (
            [Use.Lock, Use.Ban, Use.Exposure, Use.Difference, Use.GreedyUnderRules],
            Opaque,
            "not a family",
            "These are on elements, and an opaque solution has none."
        ),
        (
            [Use.Rule],
            [Stated.Oracle],
            "knows only weights",
            "No weights express a side constraint: with one, even a shortest path is NP-hard."
        ),
        (
            [Use.Regret, Use.WorstRegret],
            [Stated.ScoreOnNeighbours],
            "best solution in each scenario",
            "Random steps never prove a scenario's optimum."
        ),
        (
            [Use.GreedyOnTail],
            All,
            "not submodular",
            "Greedy's guarantee needs diminishing returns, which a tail lacks."
        ),
        ([Use.GreedyUnderRules], All, "keep rules", "Under packing rules, a greedy choice can leave no room for k."),
        (
            [Use.Greedy, Use.Exact],
            [Stated.ScoreOnNeighbours],
            "no list",
            "Random steps never show that every solution has been seen."
        ),
        ([Use.FoldsOfWorstCase], All, "worst of all new scenarios", "No sample bounds the worst case outside it."),
    ];

    /// <summary>What no function accepts, so that there is nothing to run.</summary>
    private static readonly (Use Use, Stated[] Kinds, string Because)[] Unstatable =
    [
        (Use.Rule, Opaque, "A rule is on elements. The caller filters its own list or steps."),
        (Use.AllPrizes, Scores, "Opponents are only offered for sums. This is a gap, and not mathematics."),
    ];

    public enum Use
    {
        Mean,
        Keep,
        Target,
        Tail,
        WorstCase,
        Regret,
        WorstRegret,
        Folds,
        FoldsOfWorstCase,
        Steps,
        Plan,
        Profile,
        Bounds,
        Greedy,
        GreedyOnTail,
        GreedyUnderRules,
        Exact,
        Lock,
        Ban,
        Exposure,
        Difference,
        Rule,
        AllPrizes,
        Throwing,
    }

    public static TheoryData<Use, Stated> Table()
    {
        TheoryData<Use, Stated> table = [];
        foreach (var use in Enum.GetValues<Use>())
        foreach (var kind in All.Where(kind => !Unstatable.Any(gap => gap.Use == use && gap.Kinds.Contains(kind))))
            table.Add(use, kind);
        return table;
    }

    [Theory]
    [MemberData(nameof(Table))]
    public void A_feature_agrees_with_brute_force_or_is_refused_for_a_listed_reason(Use use, Stated kind)
    {
        var listed = Array.Find(Refusals, refusal => refusal.Uses.Contains(use) && refusal.Kinds.Contains(kind));
        foreach (var number in Range(Cases))
        {
            var seed = new Seed((ulong)number).Split((int)use);
            var picks = Picks.Of(
                seed,
                whole: use is Use.Target or Use.AllPrizes or Use.Profile || (number % 4 > 1 && use != Use.Greedy)
            );
            var asked = Ask(use, picks, number % 2 == 0 ? Objective.Maximize : Objective.Minimize, seed);
            var trial = new Trial(picks, asked, seed);
            var outcome =
                use == Use.Throwing
                    ? trial.Throwing(kind)
                    : picks.State(kind, asked).Bind(face => trial.Run(use, face));
            if (listed.Because is null)
            {
                outcome.Ok();
                continue;
            }
            Assert.True(outcome.IsLeft, $"This should be refused. {listed.Because}");
            Assert.Equal(FailureKind.NotApplicable, outcome.Failed().Kind);
            Assert.Contains(listed.Says, outcome.Failed().Message);
        }
    }

    [Law(6)]
    public void One_problem_has_one_optimum_however_it_is_stated(Small small)
    {
        var picks = Picks.Of(small.Seed, whole: small.Size % 2 == 0);
        var objectives = Risks.Objectives(small.SeedValue % 2 == 0 ? Objective.Maximize : Objective.Minimize);
        foreach (var objective in objectives)
        {
            var trial = new Trial(picks, new(objective, small.K), small.Seed);
            foreach (var kind in new[] { Stated.Family, Stated.ScoreOnFamily, Stated.Program })
            {
                var solved = picks
                    .State(kind, trial.Asked)
                    .Bind(face => face.Solve(small.K, small.Seed, trial.Options))
                    .Ok();
                trial.IsOptimal(solved);
                Assert.Equal(trial.Optimum, solved.Bound!.Value, 1e-6);
            }
        }
    }

    // Each steering goes against the best portfolio, so that ignoring it would show.
    private static Asked Ask(Use use, Picks picks, Objective plain, Seed seed)
    {
        var asked = new Asked(plain, K: use is Use.Folds ? 2 : 3);
        var ranked = picks.Solutions.OrderByDescending(set => Sign(plain) * picks.Scores(set).Sum()).ToArray();
        var best = picks.Portfolios(asked).MaxBy(new Trial(picks, asked, seed).Merit)!;
        var byUse = Range(picks.Costs.Length).OrderBy(e => best.Count(set => Within(1 << e, set))).ToArray();
        return use switch
        {
            Use.Keep => asked with { Kept = [ranked[^1]] },
            Use.Target => asked with { Objective = plain.WithTarget(plain.Sense == Sense.Maximize ? 3 : -3), K = 2 },
            Use.Tail => asked with { Objective = plain.WithTail(0.3), K = 2 },
            Use.WorstCase or Use.FoldsOfWorstCase => asked with { Objective = plain.WithTail(0), K = 2 },
            Use.Regret => asked with { Objective = plain.WithConstant(40).WithRegret(Regret.Relative) },
            Use.WorstRegret => asked with { Objective = plain.WithRegret(Regret.Absolute).WithTail(0) },
            Use.Greedy => asked with { Method = Method.Greedy },
            Use.GreedyOnTail => asked with { Method = Method.Greedy, Objective = plain.WithTail(0.3) },
            Use.GreedyUnderRules => asked with { Method = Method.Greedy, Difference = 2 },
            Use.Exact => asked with { Method = Method.Exact },
            Use.Lock => asked with { Locked = 1 << byUse[0] },
            Use.Ban => asked with { Banned = 1 << byUse[^1] },
            Use.Exposure => asked with { Exposure = 1, K = 2 },
            Use.Difference => asked with { Difference = 2 },
            Use.Rule => asked with { Clashing = best[0] },
            Use.AllPrizes => asked with
            {
                Rivals = [ranked[0], ranked[0], ranked[1], ranked[4]],
                Prizes = [10, 6, 3, 1],
            },
            _ => asked,
        };
    }

    /// <summary>One request, and the checks of its answers.</summary>
    private sealed record Trial(Picks Picks, Asked Asked, Seed Seed)
    {
        // A searched score uses all the calls that it is given, and these would score every solution a hundred times.
        public SolveOptions Options =>
            new()
            {
                Method = Asked.Method,
                ScoreCalls = 20_000,
                Threads = 1,
            };

        public double Optimum => Better * Portfolios.Max(Merit);

        private int K => Asked.K;

        private int Better => Asked.Rivals.Length > 0 ? 1 : Risks.Better(Asked.Objective);

        private int[][] Portfolios => field ??= [.. Picks.Portfolios(Asked)];

        private Func<int[], double> Value => field ??= Picks.Valuer(Asked);

        public double Merit(int[] portfolio) => Better * Value(portfolio);

        public Either<Failure, Unit> Run(Use use, Face face) =>
            use switch
            {
                Use.Folds or Use.FoldsOfWorstCase => Check(
                    face.Folds(K, Seed, Picks.Rows.Length, Options),
                    LeavesOneOut
                ),
                Use.Steps => Check(face.Steps(K, Seed, Options), steps => Improve(steps, face)),
                Use.Plan => Check(face.Plan(K, Options), plan => IsWhatRuns(plan, face)),
                Use.Profile => Check(face.Profile(Array.ConvertAll(Portfolios[^1], Members), Seed), profile =>
                    Describes(profile, Portfolios[^1])
                ),
                Use.Bounds => Check(face.Bounds(K, Seed), bounds => Hold(bounds, face)),
                _ when Asked.Method == Method.Greedy => Check(face.Solve(K, Seed, Options), IsGreedy),
                Use.Exact => Check(face.Solve(K, Seed, Options), IsOptimal),
                _ => Check(face.Solve(K, Seed, Options), solved =>
                {
                    IsOptimal(solved);
                    IsOptimal(face.Search(K, Seed, Options).Ok());
                    Assert.Equal(Optimum, face.Evaluate(solved.Portfolio, Seed).Ok().Mean, Rounding);
                }),
            };

        // The function works while the problem is stated, and breaks at once or some calls into the solve.
        public Either<Failure, Unit> Throwing(Stated kind)
        {
            Func<Face, Either<Failure, object>>[] entries =
            [
                face => face.Solve(K, Seed, Options).Map<object>(solved => solved),
                face => face.Search(K, Seed, Options).Map<object>(solved => solved),
            ];
            foreach (var (enter, calls) in entries.SelectMany(_ => new[] { 0, 5 }, (enter, calls) => (enter, calls)))
            {
                var left = int.MaxValue;
                var face = Picks
                    .State(
                        kind,
                        Asked with
                        {
                            OnCall = () => _ = left-- > 0 ? 0 : throw new InvalidOperationException("out of order"),
                        }
                    )
                    .Ok();
                left = calls;
                var failure = enter(face).Failed();
                Assert.Equal(FailureKind.Invalid, failure.Kind);
                Assert.Contains("out of order", failure.Message);
            }
            return Unit.Default;
        }

        public void IsOptimal(Solved solved)
        {
            IsHonest(solved);
            var steps = string.Join(", ", solved.Result.Plan.Select(step => step.Name));
            Assert.True(
                Math.Abs(Optimum - solved.Result.Value.Mean) <= Rounding,
                $"{solved.Result} after {steps}, where {Optimum} is best."
            );
        }

        private static Either<Failure, Unit> Check<T>(Either<Failure, T> outcome, Action<T> check) =>
            outcome.Map(answer =>
            {
                check(answer);
                return Unit.Default;
            });

        private void IsHonest(Solved solved)
        {
            var sets = Array.ConvertAll(solved.Portfolio, Mask);
            Assert.Contains(Portfolios, portfolio => portfolio.Order().SequenceEqual(sets.Order()));
            Assert.Equal(Asked.Kept, sets[..Asked.Kept.Length]);
            Assert.Equal(Value(sets), solved.Result.Value.Mean, Rounding);
            if (solved.Bound is { } bound)
                (Better * Optimum).AtMost(Better * bound.Value, 1e-6);
        }

        private void IsGreedy(Solved solved)
        {
            IsHonest(solved);
            var greedy = Range(K)
                .Aggregate((int[])[], (held, _) =>
                    [.. held, Picks.Solutions.Except(held).MaxBy(set => Merit([.. held, set]))]
                );
            Assert.Equal(Value(greedy), solved.Result.Value.Mean, Rounding);
        }

        private void Improve((double Done, Solved Concluded)[] steps, Face face)
        {
            Assert.All(steps, step => IsHonest(step.Concluded));
            foreach (var j in Range(steps.Length - 1))
            {
                steps[j].Done.AtMost(steps[j + 1].Done);
                (Better * steps[j].Concluded.Result.Value.Mean).AtMost(
                    Better * steps[j + 1].Concluded.Result.Value.Mean
                );
            }
            Assert.Equal(1, steps[^1].Done);
            Assert.Equal(face.Solve(K, Seed, Options).Ok().Portfolio, steps[^1].Concluded.Portfolio);
            IsOptimal(steps[^1].Concluded);
        }

        // A proof ends the solve, so what ran may be only the head of the plan.
        private void IsWhatRuns(IReadOnlyList<PlanStep> plan, Face face)
        {
            var ran = face.Solve(K, Seed, Options).Ok().Result.Plan;
            Assert.Equal(plan.Take(ran.Count).Select(step => step.Name), ran.Select(step => step.Name));
            Assert.Equal(1, ran.Sum(step => step.WorkShare), Rounding);
            Assert.Equal(Optimum, ran.Last(step => step.Value is not null).Value!.Value, 1e-4);
        }

        private void Hold(IReadOnlyList<Bound> bounds, Face face)
        {
            Assert.All(bounds, bound => (Better * Optimum).AtMost(Better * bound.Value, 1e-6));

            // Wherever a solve has a bound, one is at least as tight as knowing each row beforehand.
            if (face.Solve(K, Seed, Options).Ok().Bound is not null)
                (Better * bounds[0].Value).AtMost(Merit(Picks.Solutions), 1e-6);
        }

        private void Describes(Profile profile, int[] sets)
        {
            var outcomes = Picks
                .Rows.Select((row, s) => (Picks.Chances[s], Array.ConvertAll(row, value => Better * value)))
                .ToArray();
            foreach (var j in Range(K))
            {
                Assert.Equal(Value(sets[..(j + 1)]), profile.Curve[j], Rounding);
                Assert.Equal(WinShare(j, sets.Select(Members), outcomes), profile.WinShares[j], Rounding);
            }
        }

        // Portfolios that tie on the other rows may differ on the one held out.
        private void LeavesOneOut(NewData found)
        {
            double Worth(int[] sets, int s) => Picks.Chances[s] * sets.Max(set => Better * Picks.Scores(set)[s]);
            var unseen = Array.ConvertAll(Range(Picks.Rows.Length), s =>
                Portfolios
                    .GroupBy(sets => Math.Round(Merit(sets) - Worth(sets, s), 9), sets => Worth(sets, s))
                    .MaxBy(tied => tied.Key)!
            );
            Assert.InRange(
                Better * found.Value.Mean,
                unseen.Sum(tied => tied.Min()) - Rounding,
                unseen.Sum(tied => tied.Max()) + Rounding
            );
        }
    }
}
