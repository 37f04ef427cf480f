using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Costs and their limit, and the exchanges of up to three elements that stay within it.</summary>
internal sealed class Budget(double[] costs, double limit) : ComparedByValue
{
    // Strict rules could turn down tens of thousands of exchanges in a row.
    private const int MostTests = 1500;

    // The members and the outsiders that an exchange may involve.
    private const int MostLeaving = 16;
    private const int MostEntering = 24;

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
    [MethodImpl(Lanes.Hot)]
    public IEnumerable<int[]> Exchanges(
        int[] solution,
        double[] weights,
        double[] appeal,
        Func<int[], bool>? allowed,
        int wanted
    )
    {
        int[] weakest = [.. Sets.Descending(appeal.Pick(solution, -1)).Take(MostLeaving).Select(i => solution[i])];
        int[] strongest = [.. Sets.Descending(appeal).Where(e => !solution.Has(e)).Take(MostEntering)];
        var leaving = Groups(weakest, MostLeaving / 2, weights);
        var entering = Groups(strongest, MostEntering / 2, weights);
        var anyLeaving = allowed is null ? leaving.SelectMany(groups => groups).ToArray() : null;
        var spare = Room - solution.Total(costs);
        var best = new PriorityQueue<int[], double>();
        var (bar, tests) = (double.NegativeInfinity, 0);
        for (var size = 0; size < entering.Length; size++)
        {
            foreach (ref var dropped in (anyLeaving ?? leaving[size]).AsSpan())
            {
                foreach (ref var added in entering[size].AsSpan())
                {
                    if (added.Weight - dropped.Weight <= bar || tests >= MostTests)
                        break;
                    if (added.Cost - dropped.Cost > spare || size + dropped.Size == 0)
                        continue;
                    tests++;
                    var next = solution.Exchange(dropped.Elements[..dropped.Size], added.Elements[..size]);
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
    [MethodImpl(Lanes.Hot)]
    private Group[][] Groups(int[] elements, int forTriples, double[] weights)
    {
        var count = elements.Length;
        var few = Math.Min(count, forTriples);
        var singles = new Group[count];
        var pairs = new Group[count * (count - 1) / 2];
        var triples = new Group[few * (few - 1) * (few - 2) / 6];
        Group With(Group group, int e)
        {
            group.Elements[group.Size++] = e;
            group.Weight += weights[e];
            group.Cost += costs[e];
            return group;
        }
        for (int a = 0, pair = 0, triple = 0; a < count; a++)
        {
            singles[a] = With(default, elements[a]);
            for (var b = 0; b < a; b++, pair++)
            {
                pairs[pair] = With(singles[a], elements[b]);
                for (var c = 0; c < b && a < few; c++)
                    triples[triple++] = With(pairs[pair], elements[c]);
            }
        }
        return [new Group[1], HeaviestFirst(singles), HeaviestFirst(pairs), HeaviestFirst(triples)];
    }

    private static Group[] HeaviestFirst(Group[] groups)
    {
        var order = Sets.All(groups.Length);
        Array.Sort(Array.ConvertAll(groups, group => -group.Weight), order);
        return Array.ConvertAll(order, i => groups[i]);
    }

    // A call makes hundreds of groups, so they are values and not objects.
    private struct Group
    {
        public UpToThree Elements;
        public int Size;
        public double Weight;
        public double Cost;
    }

    [InlineArray(3)]
    private struct UpToThree
    {
        private int _first;
    }
}
