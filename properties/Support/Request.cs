using LanguageExt;
using Use = Portfolio.Functional.Properties.EveryKind.Use;

namespace Portfolio.Functional.Properties;

/// <summary>One request, and the checks of its answers.</summary>
internal sealed record Request(Picks Picks, Asked Asked, Seed Seed)
{
    private const double Rounding = 1e-9;

    // A searched score spends all the calls that it is given, so it gets few. Trades under rules need more.
    public SolveOptions Options =>
        new()
        {
            Method = Asked.Method,
            ScoreCalls = Asked is { Exposure: null, Difference: 0 } ? 20_000 : 100_000,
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
            Use.Folds or Use.FoldsOfWorstCase => Check(face.Folds(K, Seed, Picks.Rows.Length, Options), LeavesOneOut),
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

    // The function works while the problem is stated, and breaks at once or some calls later. A solve always needs it.
    public Either<Failure, Unit> Throwing(Stated kind)
    {
        static Failure? Of<T>(Either<Failure, T> outcome) => outcome.IsLeft ? outcome.Failed() : null;
        var held = Array.ConvertAll(Portfolios[0], Members);
        (bool Solves, Func<Face, Failure?> Enter)[] entries =
        [
            (true, face => Of(face.Solve(K, Seed, Options))),
            (true, face => Of(face.Search(K, Seed, Options))),
            (false, face => Of(face.Plan(K, Options))),
            (false, face => Of(face.Bounds(K, Seed))),
            (false, face => Of(face.Evaluate(held, Seed))),
            (false, face => Of(face.Profile(held, Seed))),
            (false, face => Of(face.Folds(K, Seed, 5, Options))),
        ];
        foreach (var (solves, enter) in entries)
        foreach (var calls in new[] { 0, 5 })
        {
            var left = int.MaxValue;
            void Call() => _ = left-- > 0 ? 0 : throw new InvalidOperationException("out of order");
            var face = Picks.State(kind, Asked with { OnCall = Call }).Ok();
            left = calls;
            var failure = enter(face);
            if (!solves && left >= 0)
                continue;
            Assert.Equal(FailureKind.Invalid, failure?.Kind);
            Assert.Contains("out of order", failure!.Message);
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
            (Better * steps[j].Concluded.Result.Value.Mean).AtMost(Better * steps[j + 1].Concluded.Result.Value.Mean);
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
