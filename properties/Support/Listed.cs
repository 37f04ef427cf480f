namespace Portfolio.Functional.Properties;

/// <summary>A family of each other kind, read from a small instance, with its solutions listed from first principles.</summary>
public sealed record Listed(string Kind, LanguageExt.Either<Failure, Family<int>> Family, int[] Solutions, int Count)
{
    public bool IsRoute => Kind == "route";

    public static IEnumerable<Listed> Of(Small small)
    {
        var (items, n) = (small.Items, small.Items.Length);
        double Cost(int e) => items[e].B + items[e].Percent % 3 / 4.0;
        var budget = 1.5 * small.Size + 1;
        bool Affordable(int set) => Members(set).Sum(Cost) <= budget;
        yield return new(
            "knapsack",
            Functional.Family.Knapsack(small.Elements, Cost, budget),
            small.Elements.Any(e => Cost(e) <= budget) ? Array.FindAll(small.Masks, Affordable) : [],
            n
        );

        var slots = Range(1 + small.Size % 3);
        bool Fits(int e, int slot) => ((items[e].A + 2 * items[e].B + 1) >> slot & 1) == 1;
        bool Fills(int set, int slot) =>
            slot == slots.Length ? set == 0 : Members(set).Any(e => Fits(e, slot) && Fills(set ^ (1 << e), slot + 1));
        yield return new(
            "lineup",
            Functional.Family.Lineup(small.Elements, slots, Fits, Cost, budget),
            Array.FindAll(small.Masks, set => Fills(set, 0) && Affordable(set)),
            n
        );

        // Two arcs are added so that the origin and the destination exist.
        (int From, int To)[] arcs = [.. items.Select(item => (item.A, item.B)), (0, 1), (2, 3)];
        var undirected = small.Size % 2 == 0;
        IEnumerable<int> Paths(int at, int seen, int taken) =>
            at == 3
                ? [taken]
                : from e in Range(arcs.Length)
                where arcs[e].From == at || (undirected && arcs[e].To == at)
                let next = arcs[e].From + arcs[e].To - at
                where (seen >> next & 1) == 0
                from path in Paths(next, seen | (1 << next), taken | (1 << e))
                select path;
        yield return new(
            "route",
            Functional.Family.Route(Range(arcs.Length), e => arcs[e].From, e => arcs[e].To, 0, 3, undirected),
            [.. Paths(0, 1, 0)],
            arcs.Length
        );

        yield return new(
            "pool",
            Functional.Family.Pool(small.Elements, e => items[e].A),
            Array.FindAll(small.Masks, set =>
                small.Elements.GroupBy(e => items[e].A).All(match => int.PopCount(set & Mask(match)) == 1)
            ),
            n
        );

        yield return new(
            "bracket",
            Functional.Family.Bracket(Range(4), (team, round) => 4 * (round - 1) + team),
            [
                .. from a in Range(2)
                from b in Range(2)
                from champion in new[] { a, 2 + b }
                select Mask([a, 2 + b, 4 + champion]),
            ],
            8
        );

        int[] listed = [.. Range(6).Select(small.Subset).Append(small.Everything).Distinct()];
        yield return new("list", Functional.Family.List(listed.Select(Members)), listed, n);
        yield return new(
            "oracle",
            Functional.Family.FromOracle(small.Elements, weight =>
                Members(listed.MaxBy(set => Members(set).Sum(weight)))
            ),
            listed,
            n
        );
    }

    /// <summary>A few weighted scenarios of small whole numbers, negative too except on a route.</summary>
    public (double Chance, double[] Values)[] Scenarios(Seed seed) =>
        [
            .. Range(6)
                .Select(s =>
                    (
                        (s + 1) / 21.0,
                        Range(Count).Select(e => Math.Floor(7 * seed.Split(s).Uniform(e)) - (IsRoute ? 0 : 2)).ToArray()
                    )
                ),
        ];

    public Problem<int> Problem(Seed seed, Objective objective) =>
        Functional
            .Problem.Create(
                Family.Ok(),
                Distribution
                    .Scenarios(
                        Range(Count),
                        Scenarios(seed).Select(row => row.Values),
                        Scenarios(seed).Select(row => 21 * row.Chance)
                    )
                    .Ok(),
                objective
            )
            .Ok();

    public Objective[] Objectives =>
        IsRoute ? [Objective.Minimize, Objective.Minimize.WithTarget(4)]
        : Kind == "knapsack" ? [Objective.Maximize, Objective.Maximize.WithTarget(4)]
        : [Objective.Maximize, Objective.Minimize, Objective.Maximize.WithTarget(3)];
}
