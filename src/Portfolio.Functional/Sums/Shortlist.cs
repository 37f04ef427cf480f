namespace Portfolio.Functional;

/// <summary>
/// A problem without the elements that no portfolio needs, so that a solve's work follows k and not the length of the input.
/// </summary>
/// <remarks>
/// Let the elements be independent and pay the same, and let a solution take at most c from some part. Then k solutions hold at
/// most k × c of that part. If they hold one outside its k × c likeliest, one of those is unused, and putting it in the other's
/// place in every solution keeps them feasible and distinct, and cannot lower the value. So the optimum is the same on the
/// shortlist, and a bound for the shortlist is a bound for the problem.
/// </remarks>
/// <param name="Instance">The smaller problem.</param>
/// <param name="Elements">The position of each of its elements in the whole one.</param>
internal sealed record Shortlist(Instance Instance, int[] Elements)
{
    // Leaving out fewer elements than this saves nothing that anyone would notice.
    private const int FewestLeftOut = 1000;

    /// <summary>The shortlist for portfolios of k, or null if the argument does not apply or too few elements would go.
    /// It also keeps the elements of a warm start.</summary>
    public static Shortlist? For(
        Instance instance,
        int k,
        IEnumerable<int[]>? warm = null,
        int fewestLeftOut = FewestLeftOut
    )
    {
        if (instance is not { Goal: ScoreGoal, Rules.AreNone: true, Entries.Count: 0, PaperSetting: { } setting })
            return null;
        var (matroid, model) = setting;
        if (model.Count <= fewestLeftOut || matroid.Free.Partition is not { } partition)
            return null;

        // One solution's worth more than the argument needs leaves at least k distinct solutions, if there were so many before.
        var room = Array.ConvertAll(partition.Capacity, capacity => (k + 1L) * capacity);
        var mostKept = (int)Math.Min(model.Count, room.Sum());
        var likeliest = Sets.Descending(model.Probabilities).Where(e => room[partition.PartOf[e]]-- > 0).Take(mostKept);
        var elements = Sets.Union([
            [.. likeliest],
            matroid.Locked,
            .. warm ?? [],
        ]);
        if (elements.Length == 0 || model.Count - elements.Length < fewestLeftOut)
            return null;

        var free = LaminarMatroid.Partitioned(partition.PartOf.Pick(elements), partition.Capacity);
        var locked = Array.ConvertAll(matroid.Locked, e => Array.BinarySearch(elements, e));
        var oracle = new MatroidOracle(free, matroid.Fullness, locked);
        return new(new(oracle, model.Project(elements, 1), instance.Goal, instance.Entries, instance.Rules), elements);
    }

    /// <summary>A warm start for the whole problem, as one for the shortlist that kept its elements.</summary>
    public SumExtensions Narrow(SumExtensions whole)
    {
        // The shortlist's family has the locks and bans too, so a solution that it refuses is repaired.
        Given Moved(Given given) =>
            given with
            {
                Point = new(
                    Array.ConvertAll(given.Point.Elements, e => Array.BinarySearch(Elements, e)),
                    given.Point.Amounts
                ),
            };
        return new(
            whole.Own with
            {
                Warm = new(whole.Own.Warm.Select(Moved)),
            },
            Instance.Oracle,
            set => whole.KeepsDemands(Elements.Pick(set)),
            e => whole.Name(Elements[e])
        );
    }
}
