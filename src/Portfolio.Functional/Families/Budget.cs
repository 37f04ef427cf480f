namespace Portfolio.Functional;

/// <summary>Costs and their limit, and the exchanges of up to three elements that stay within it.</summary>
internal sealed class Budget(double[] costs, double limit) : ComparedByValue
{
    // Strict rules could turn down tens of thousands of exchanges in a row.
    private const int MostTests = 1500;

    public double[] Costs => costs;

    public double Limit => limit;

    public double Room { get; private init; } = Padded(limit);

    protected override object?[] Parts => [costs, limit];

    /// <summary>The limit with room for rounding, so that 0.1 + 0.2 fits in 0.3.</summary>
    public static double Padded(double limit) => limit + 1e-12 * Math.Abs(limit);

    /// <summary>What is left after spending this much, with the same room for rounding.</summary>
    public Budget Less(double spent) => new(costs, limit - spent) { Room = Room - spent };

    public Inequality Inequality() => Functional.Inequality.Of(costs.Select((cost, e) => (e, cost)), Room);

    public string? Violation(int[] set) =>
        set.Total(costs) > Room
            ? $"it costs {Checks.Format(set.Total(costs))}, over the budget of {Checks.Format(limit)}"
            : null;

    /// <summary>The heaviest affordable exchanges that the family allows.</summary>
    /// <param name="solution">Where the exchanges start.</param>
    /// <param name="weights">What ranks them.</param>
    /// <param name="appeal">Ranks single elements, with their cost priced in: low members leave, and high outsiders enter.</param>
    /// <param name="allowed">Any test beside the budget. With one, exchanges keep the solution's size.</param>
    /// <param name="wanted">How many to return.</param>
    public IEnumerable<int[]> Exchanges(
        int[] solution,
        double[] weights,
        double[] appeal,
        Func<int[], bool>? allowed,
        int wanted
    )
    {
        var leaving = Groups(
            [.. Sets.Descending(appeal.Pick(solution, -1)).Take(16).Select(i => solution[i])],
            8,
            weights
        );
        var entering = Groups([.. Sets.Descending(appeal).Where(e => !solution.Has(e)).Take(24)], 12, weights);
        var spare = Room - solution.Total(costs);
        var best = new PriorityQueue<int[], double>();
        var (bar, tests) = (double.NegativeInfinity, 0);
        for (var size = 0; size < entering.Length; size++)
        {
            foreach (var dropped in allowed is null ? leaving.SelectMany(groups => groups) : leaving[size])
            {
                foreach (var added in entering[size])
                {
                    if (added.Weight - dropped.Weight <= bar || tests >= MostTests)
                        break;
                    if (added.Cost - dropped.Cost > spare || size + dropped.Elements.Length == 0)
                        continue;
                    tests++;
                    var next = solution.Exchange(dropped.Elements, added.Elements);
                    if (allowed?.Invoke(next) == false)
                        continue;
                    best.Enqueue(next, added.Weight - dropped.Weight);
                    if (best.Count > wanted)
                        best.Dequeue();
                    if (best.Count == wanted)
                        best.TryPeek(out _, out bar);
                }
            }
        }
        return best.UnorderedItems.Select(item => item.Element);
    }

    // Groups of none to three elements, by size and then heaviest first. Triples come from the first few alone.
    private Group[][] Groups(int[] elements, int forTriples, double[] weights)
    {
        List<Group>[] groups =
        [
            [],
            [],
            [],
            [],
        ];
        void Add(params int[] group) => groups[group.Length].Add(new(group, group.Total(weights), group.Total(costs)));
        Add();
        for (var a = 0; a < elements.Length; a++)
        {
            Add(elements[a]);
            for (var b = 0; b < a; b++)
            {
                Add(elements[a], elements[b]);
                for (var c = 0; c < b && a < forTriples; c++)
                    Add(elements[a], elements[b], elements[c]);
            }
        }
        return Array.ConvertAll(groups, list =>
        {
            Group[] sorted = [.. list];
            Array.Sort(Array.ConvertAll(sorted, group => -group.Weight), sorted);
            return sorted;
        });
    }

    private sealed record Group(int[] Elements, double Weight, double Cost);
}
