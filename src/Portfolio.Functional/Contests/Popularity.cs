namespace Portfolio.Functional;

/// <summary>Finds a way of picking solutions in which each element has a given share.</summary>
internal static class Popularity
{
    // Published shares are rounded, so a match's may miss 1 by this much.
    private const double ShareSlack = 0.1;

    // A slow oracle's reported fields may take this many times the calls of its fitting. They are at most so many.
    private const int FittingsForFields = 8;
    private const int MostFields = 8;

    // The search's pool has a quarter of the fitting's calls, or a whole field if that is more.
    private const int PoolsPerFitting = 4;

    // Fitting uses the children of seed 0.
    private static readonly Seed PoolSeed = new(1);

    /// <summary>The picker, or null with a fault noted.</summary>
    public static Picker? Fit(
        Oracle family,
        double[] shares,
        SetFeature[] features,
        int opponents,
        Checks checks,
        Func<int, string> name
    )
    {
        var all = Sets.All(shares.Length);
        var ones = Sets.Filled(shares.Length, 1);
        if (family is BracketOracle brackets && features.Length == 0)
        {
            RoundShares.Check(checks, brackets.Teams, shares, name, "popularity");
            return checks.Passed
                ? new OutcomePicker(new TournamentModel(new RoundShares(brackets.Teams, shares), all, ones))
                : null;
        }
        if (
            features.Length == 0
            && Matches(family) is { } matches
            && matches.All(match => Math.Abs(match.Total(shares) - 1) <= ShareSlack)
        )
        {
            var scaled = new double[shares.Length];
            foreach (var match in matches)
            foreach (var e in match)
                scaled[e] = shares[e] / match.Total(shares);
            return new OutcomePicker(new MatchModel(matches, scaled, all, ones));
        }
        var unpopular = Array.FindAll(all, e => shares[e] == 0);
        if (
            family.Solve(new(shares) { Banned = unpopular, Thorough = true }, Meter.Unlimited).Solution
            is not { } favourite
        )
        {
            checks.Add("No solution was found among the elements that have some popularity.", "popularity");
            return null;
        }
        var identity = (new Frozen<double>(shares), new Frozen<SetFeature>(features));
        var popular = all.Minus(unpopular);

        if (!family.IsSlow)
            return new LazyPicker(
                () => Fitted(family, shares, features, favourite, popular, identity),
                popular,
                identity
            );

        // A solve may not go over its limit on calls, so a slow oracle makes its picks now. Each opponent needs a pick of
        // its own: a field that repeats a few is far easier to beat.
        var calls = PerturbedPicks.FittingCalls(family);
        var most = FittingsForFields * calls / FieldTrialBudget.FewestFields;
        if (opponents <= most)
            return Pooled(new(family, shares, features, favourite), opponents, calls, identity);
        checks.Add(
            $"Each opponent takes a call of the solver or the oracle, so this field can have at most {most}. Give fewer, or give the rivals' own solutions.",
            "opponents"
        );
        return null;
    }

    /// <summary>Picking as a knockout or a set of matches turns out. It is null unless those outcomes are the family's solutions.</summary>
    public static Picker? AsOutcomesFall(Oracle family, ValueModel model)
    {
        if (family is BracketOracle && model is TournamentModel { IsWhole: true } tournament)
            return new OutcomePicker(tournament);
        if (model is not MatchModel outcomes || Matches(family) is not { } matches)
            return null;
        var areSame = matches.ToHashSet(Sets.Comparer).SetEquals(outcomes.Matches.Select(Sets.Sorted));
        var areComplete = outcomes.Matches.All(match => Math.Abs(match.Total(outcomes.Probabilities) - 1) < 1e-9);
        return areSame && areComplete ? new OutcomePicker(outcomes) : null;
    }

    // Each match's outcomes, if a solution is one outcome from each.
    private static int[][]? Matches(Oracle family) =>
        family is MatroidOracle { Free.Partition: { } partition } && partition.Capacity.All(room => room == 1)
            ? Sets.Owners(Array.ConvertAll(partition.PartOf, part => new[] { part }), partition.Capacity.Length)
            : null;

    private static SeededPicker Fitted(
        Oracle family,
        double[] shares,
        SetFeature[] features,
        int[] favourite,
        int[] popular,
        object identity
    )
    {
        if (LineupPicker.Fit(family, shares, features, favourite) is { } lineups)
            return new(lineups.Pick, popular, lineups.PickCost, identity) { Listing = new(lineups.List) };
        var picks = new PerturbedPicks(family, shares, features, favourite);
        return new(picks.Pick, popular, picks.PickCost, identity);
    }

    private static PooledPicker Pooled(PerturbedPicks picks, int opponents, int fittingCalls, object identity)
    {
        var fields = Math.Min(MostFields, FittingsForFields * fittingCalls / opponents);
        var searched = Math.Max(opponents, fittingCalls / PoolsPerFitting);
        SolutionList Pool(int pool) =>
            Array.ConvertAll(Sets.All(pool == 0 ? searched : opponents), i =>
                picks.Pick(PoolSeed.Split(pool).Split(i))
            );
        return new(Array.ConvertAll(Sets.All(1 + fields), Pool), identity);
    }
}
