namespace Portfolio.Functional.Properties;

/// <summary>Rules on a portfolio of K, read from a small instance and checked from first principles.</summary>
public sealed record Together(int K, int Most, int Wanted, int Least, int Different)
{
    public static Together Of(Small small) =>
        new(
            small.K + 1,
            1 + (small.SeedValue % 7 + 1) % (small.K + 1),
            small.SeedValue % small.Items.Length,
            small.SeedValue / 7 % 3,
            small.SeedValue / 21 % 3
        );

    public bool Hold(int[] sets) =>
        Range(12)
            .All(e =>
                sets.Count(set => (set >> e & 1) == 1) is var uses && (e == Wanted ? uses >= Least : uses <= Most)
            )
        && sets.Index()
            .All(a =>
                sets.Index()
                    .All(b => a.Index == b.Index || (a.Item != b.Item && int.PopCount(a.Item & ~b.Item) >= Different))
            );

    public Problem<int> On(Problem<int> problem) =>
        problem
            .LimitExposure((double)Most / K)
            .Ok()
            .LimitExposures([(Wanted, (double)Least / K, 1)])
            .Ok()
            .RequireDifference(Different)
            .Ok();
}
