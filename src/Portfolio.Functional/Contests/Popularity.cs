namespace Portfolio.Functional;

/// <summary>Finds a way of picking solutions in which each element has a given share.</summary>
internal static class Popularity
{
    // A family with no sampler of its own gets this much oracle work, half to fit and half for the pool that opponents pick from.
    private const double OracleWork = 4e9;
    private const int SmallestPool = 128;
    private const int LargestPool = 32_768;
    private const int Fittings = 32;

    /// <summary>The picker, or null with a fault noted.</summary>
    public static Picker? Fit(Oracle family, double[] shares, Checks checks, Func<int, string> name)
    {
        var all = Sets.All(shares.Length);
        var ones = Sets.Filled(shares.Length, 1);
        if (family is BracketOracle brackets)
        {
            RoundShares.Check(checks, brackets.Teams, shares, name, "popularity");
            return checks.Passed
                ? new OutcomePicker(new TournamentModel(new RoundShares(brackets.Teams, shares), all, ones))
                : null;
        }
        if (Matches(family) is { } matches && matches.All(match => Math.Abs(match.Total(shares) - 1) <= 0.1))
        {
            var totals = matches.SelectMany(match => match.Select(e => (e, Total: match.Total(shares)))).ToDictionary();
            return new OutcomePicker(
                new MatchModel(matches, Array.ConvertAll(all, e => shares[e] / totals[e]), all, ones)
            );
        }
        var limits = new Query(shares) { Banned = Array.FindAll(all, e => shares[e] == 0) };
        if (family.Solve(limits with { Thorough = true }, Meter.Unlimited).Solution is not { } usual)
        {
            checks.Add("No solution was found among the elements that have some popularity.", "popularity");
            return null;
        }
        var identity = new Frozen<double>(shares);
        return LineupPicker.Fit(family, shares, usual) is { } lineups
                ? new SeededPicker(lineups.Pick, all.Minus(limits.Banned), lineups.PickCost, identity)
            : Perturbed(family, limits, usual) is var pool
                ? new SeededPicker(
                    seed => pool[(int)(seed.Uniform(0) * pool.Length)],
                    Sets.Union(pool),
                    Cost.Lookup,
                    identity
                )
            : null;
    }

    /// <summary>Picking as a knockout or a set of matches turns out; null unless those outcomes are the family's solutions.</summary>
    public static Picker? AsOutcomesFall(Oracle family, ValueModel model) =>
        (family, model) switch
        {
            (BracketOracle, TournamentModel { IsWhole: true } tournament) => new OutcomePicker(tournament),
            (_, MatchModel own)
                when Matches(family)?.ToHashSet(Sets.Comparer).SetEquals(own.Matches.Select(Sets.Sorted)) == true
                    && own.Matches.All(match => Math.Abs(match.Total(own.Probabilities) - 1) < 1e-9) =>
                new OutcomePicker(own),
            _ => null,
        };

    private static int[][]? Matches(Oracle family) =>
        family is MatroidOracle { Free.Partition: var (partOf, capacity) } && capacity.All(room => room == 1)
            ? Sets.Owners(Array.ConvertAll(partOf, part => new[] { part }), capacity.Length)
            : null;

    // The best solutions under each element's appeal plus logistic noise. Appeals move until the shares match.
    private static int[][] Perturbed(Oracle family, Query limits, int[] usual)
    {
        static double Logit(double share) => Math.Log(share / (1 - share));
        var size = (int)
            Math.Clamp(OracleWork / 2 / (family.CallCost + Cost.Lookup * family.Count), SmallestPool, LargestPool);
        var (wanted, costsOnly) = (
            Array.ConvertAll(limits.Weights, share => Logit(Math.Clamp(share, 1e-6, 1 - 1e-6))),
            family.For(Sense.Maximize, true).IsLeft
        );
        double[] appeal = [.. wanted];
        int[][] Drawn(int count, Seed seed) => new Workers(null).Map(count, i =>
            {
                var noise = seed.Split(i);
                var weights = appeal
                    .Select((own, e) => own + Logit(Math.Max(1e-12, noise.Uniform(e))))
                    .Select(weight => costsOnly ? -Math.Exp(-weight / 2) : weight);
                return family.Solve(limits with { Weights = [.. weights] }, Meter.Unlimited).Solution ?? usual;
            });

        for (var fitting = 0; fitting < Fittings; fitting++)
        {
            var (picks, uses) = (Drawn(size / Fittings, new Seed(0).Split(fitting)), new double[family.Count]);
            foreach (var e in picks.SelectMany(pick => pick))
                uses[e]++;

            // The wanted share counts as two more picks, which steadies the step of an element that is seldom seen.
            for (var e = 0; e < appeal.Length; e++)
                appeal[e] +=
                    (wanted[e] - Logit((uses[e] + 2 / (1 + Math.Exp(-wanted[e]))) / (picks.Length + 2)))
                    * 4
                    / (6 + fitting);
        }
        return Drawn(size, new Seed(1));
    }
}
