using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Lets each small group of a table's rows have a portfolio of its own. A portfolio splits a group into at most k parts, by which
/// solution is best, and one oracle call limits what any solution scores on a part. The best split limits the group.
/// </summary>
internal static class RowGroups
{
    private const int LargestGroup = 16;

    /// <summary>The bound with the largest groups that the work affords, or null if they would be no larger than k.</summary>
    public static double? Bound(ScenarioModel table, Oracle family, int k, double work, Workers workers)
    {
        var rows = Array.FindAll(Sets.All(table.Rows), row => table.Weights[row] > 0);
        var callCost = family.CallCost + Cost.Step * table.Count;
        int Groups(int size) => (rows.Length + size - 1) / size;
        double WorkOf(int size) => Groups(size) * (Math.Pow(2, size) * callCost + SplitCost(size, k));
        var size = Math.Min(LargestGroup, rows.Length);
        while (size > k && WorkOf(size) > work)
            size--;
        if (size <= k)
            return null;

        // Neighbouring rows are often alike, and a portfolio would serve a group of them too easily.
        var (groups, total) = (Groups(size), 0.0);
        var meter = workers.Meter(2 * work);
        for (var group = 0; group < groups; group++)
        {
            int[] members =
            [
                .. Sets.All(size).Select(i => group + i * groups).Where(i => i < rows.Length).Select(i => rows[i]),
            ];
            if (Ceilings(table, family, members, meter) is not { } ceilings)
                return null;
            meter.Charge(SplitCost(members.Length, k));
            total += BestSplit(ceilings, k, meter);
        }
        return meter.Cancellation.IsCancellationRequested ? null : total;
    }

    private static double SplitCost(int size, int k) => Math.Max(0, k - 2) * Math.Pow(3, size) / 2 * Cost.Step;

    // For each subset of the rows, a limit on one solution's share of the mean there. Null if the work runs out.
    private static double[]? Ceilings(ScenarioModel table, Oracle family, int[] rows, Meter meter)
    {
        var values = Array.ConvertAll(rows, table.Row);
        var ceilings = new double[1 << rows.Length];
        bool Extend(int subset, int first, double[] weights)
        {
            for (var i = first; i < rows.Length; i++)
            {
                var chance = table.Weights[rows[i]] / table.TotalWeight;
                var more = new double[weights.Length];
                for (var e = 0; e < more.Length; e++)
                    more[e] = weights[e] + chance * values[i][e];
                meter.Charge(Cost.Step * more.Length);
                ceilings[subset | (1 << i)] = family.Solve(new(more), meter).Ceiling;
                if (!meter.HasWork || !Extend(subset | (1 << i), i + 1, more))
                    return false;
            }
            return true;
        }
        return Extend(0, 0, new double[table.Count]) ? ceilings : null;
    }

    private static double BestSplit(double[] ceilings, int k, Meter meter)
    {
        // Sets are taken largest first, so each reads its subsets' best splits into one part fewer.
        double[] best = [.. ceilings];
        for (var parts = 2; parts < k && !meter.Cancellation.IsCancellationRequested; parts++)
        for (var set = best.Length - 1; set > 0; set--)
            best[set] = WithOneMorePart(set, ceilings, best);
        return k == 1 ? ceilings[^1] : WithOneMorePart(best.Length - 1, ceilings, best);
    }

    // The new part is the one that holds the set's first row.
    [MethodImpl(Lanes.Hot)]
    private static double WithOneMorePart(int set, double[] ceilings, double[] best)
    {
        var (others, most) = (set & (set - 1), ceilings[set]);
        for (var rest = others; rest > 0; rest = (rest - 1) & others)
            most = double.MaxNative(most, ceilings[set ^ rest] + best[rest]);
        return most;
    }
}
