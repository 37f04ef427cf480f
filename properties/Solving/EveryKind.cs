namespace Portfolio.Functional.Properties;

/// <summary>Every feature works on every kind of problem, unless mathematics forbids it.</summary>
public class EveryKind
{
    private static readonly int Cases = Environment.GetEnvironmentVariable("PORTFOLIO_LONG") == "1" ? 40 : 1;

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

        // The senses alternate, so that each feature and each kind meets both.
        foreach (var number in Enumerable.Range(((int)use + (int)kind) % 2, Cases))
        {
            var seed = new Seed((ulong)number).Split((int)use);
            var picks = Picks.Of(
                seed,
                whole: use is Use.Target or Use.AllPrizes or Use.Profile || (number % 4 > 1 && use != Use.Greedy)
            );
            var asked = Ask(use, picks, number % 2 == 0 ? Objective.Maximize : Objective.Minimize, seed);
            var request = new Request(picks, asked, seed);
            var outcome =
                use == Use.Throwing
                    ? request.Throwing(kind)
                    : picks.State(kind, asked).Bind(face => request.Run(use, face));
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
            var request = new Request(picks, new(objective, small.K), small.Seed);
            foreach (var kind in new[] { Stated.Family, Stated.ScoreOnFamily, Stated.Program })
            {
                var solved = picks
                    .State(kind, request.Asked)
                    .Bind(face => face.Solve(small.K, small.Seed, request.Options))
                    .Ok();
                request.IsOptimal(solved);
                Assert.Equal(request.Optimum, solved.Bound!.Value, 1e-6);
            }
        }
    }

    // Each steering goes against the best portfolio, so that ignoring it would show.
    private static Asked Ask(Use use, Picks picks, Objective plain, Seed seed)
    {
        var asked = new Asked(plain, K: use is Use.Folds ? 2 : 3);
        var ranked = picks.Solutions.OrderByDescending(set => Sign(plain) * picks.Scores(set).Sum()).ToArray();
        var best = picks.Portfolios(asked).MaxBy(new Request(picks, asked, seed).Merit)!;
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
}
