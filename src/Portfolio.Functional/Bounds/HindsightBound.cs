namespace Portfolio.Functional;

/// <summary>
/// No portfolio beats choosing the best solution after the values are known, so the mean worth of that solution limits the
/// optimum for every k. Stochastic programming calls it the wait-and-see value. Each outcome takes one oracle call, whose
/// ceiling limits the best score even when the oracle stops early. The mean is exact when the outcomes can be listed, and
/// otherwise comes from <see cref="SampledHindsight"/>.
/// </summary>
internal static class HindsightBound
{
    // Even the smallest problem can spare a few milliseconds for a narrow margin.
    private const double LeastWork = 4e6;

    private const int FewestDraws = 32;
    private const int MostDraws = 20_000;

    // So many draws may all miss something that has about this chance.
    private const int PilotDraws = 16;
    private const double Missed = 3.0 / PilotDraws;

    // A margin needs a variance, and so two draws. With fewer calls than that to spend, draws get no calls at all.
    private const int FewestCalls = 2;

    // Oracle calls that are set aside for limits that hold on every draw.
    private const int ReservedCalls = 2;

    // So few outcomes are always listed.
    private const int FewOutcomes = 1024;

    // Beyond this work, a sparse table gets no call for each row, and nor does any table after a stop.
    private const double MostExactWork = 1e8;

    // Keeps a whole number that was rounded slightly down from being cut to the one below.
    private const double RoundingAllowance = 1e-6;

    /// <summary>The bound, or null if the worth is not a function of the best score. Only a user's oracle is held to the calls.
    /// It is null too if a few draws show that it could not beat a rival bound.</summary>
    public static Bound? Of(
        Instance instance,
        double work,
        int calls,
        Seed seed,
        Workers workers,
        double rival = double.PositiveInfinity
    )
    {
        if (instance.Goal.OfScore is not { } worth)
            return null;
        var family = instance.Oracle;
        var model = instance.Model;
        var allowedCalls = !family.IsSlow ? int.MaxValue : calls;
        var reserve = workers.Meter(calls: Math.Min(ReservedCalls, allowedCalls));
        var callsForDraws = Math.Max(0, allowedCalls - ReservedCalls);

        // When its meter allows no call, an oracle still gives a ceiling, which is loose but true.
        var callsPerDraw = callsForDraws < FewestCalls ? 0 : 1;
        if (family.RelaxationCost is not null && (callsPerDraw == 0 || workers.Cancelled))
            return null;
        var bestWorth = BestWorth(family, worth, callsPerDraw, workers);

        var drawCost = family.CallCost + Cost.Lookup * model.Count;
        var draws = (int)Math.Clamp(Math.Max(work, LeastWork) / drawCost, FewestDraws, MostDraws);
        if (
            double.IsFinite(rival)
            && !family.IsSlow
            && draws >= 3 * PilotDraws
            && IsClearlyAbove(rival, instance, bestWorth, seed.Split(-1))
        )
            return null;
        var table = model.Table(Math.Max(draws, FewOutcomes));
        if (table is null || table.Rows > callsForDraws)
        {
            if (callsPerDraw > 0)
                draws = Math.Min(draws, callsForDraws);
            return SampledHindsight.Of(instance, Known(instance, worth, bestWorth, reserve), draws, seed, workers);
        }
        var isQuick = table.Rows * family.CallCost < MostExactWork;
        if (isQuick || !table.IsSparse || family.HasAmounts)
        {
            // Whoever has stopped a solve does not wait for a call on every row. One on the highest values limits them all.
            var most = new Lazy<double>(() => Known(instance, worth, bestWorth, reserve).Most);
            double OfRow(int row) =>
                !isQuick && workers.Cancelled && double.IsFinite(most.Value) ? most.Value : bestWorth(table.Row(row));
            return new(ExactValue.OverRows(table, workers, () => OfRow), "hindsight");
        }

        // That many calls would take too long, so the family is relaxed to all sets that are no larger than its solutions.
        var size = GreatestSize(family, reserve);
        return new(
            ExactValue.OverRows(table, workers, () => row => worth.Of(BestSum(table.Sparse!.Values(row), size))),
            "hindsight"
        );
    }

    /// <summary>
    /// The same bound with a program's linear relaxation in place of the program. It makes no call, so it can be had after
    /// a stop too.
    /// </summary>
    public static Bound? OfRelaxation(Instance instance, Seed seed, Workers workers)
    {
        if (instance is not { Goal.OfScore: { } worth, Oracle.RelaxationCost: { } cost })
            return null;
        var bestWorth = BestWorth(instance.Oracle, worth, calls: 0, workers);
        var table = instance.Model.Table(FewOutcomes);
        if (table is not null && BoundsBudget.AffordsRelaxedRows(cost, table.Rows, workers.Cancelled))
        {
            var byRow = workers.Map(table.Rows, row => table.Weights[row] > 0 ? bestWorth(table.Row(row)) : 0);
            return new(byRow.Select((best, row) => best * table.Weights[row]).Sum() / table.TotalWeight, "relaxation");
        }
        var known = Known(instance, worth, bestWorth, workers.Meter(calls: 0));
        var draws = BoundsBudget.RelaxedDraws(cost, workers.Cancelled);
        return SampledHindsight.Of(instance, known, draws, seed, workers) with { By = "relaxation" };
    }

    /// <summary>A limit on the number of elements in a solution, from one oracle call.</summary>
    public static int GreatestSize(Oracle family, Meter meter) =>
        (int)(family.Solve(new(Sets.Filled(family.Count, 1)), meter).Ceiling + RoundingAllowance);

    // The pilot may miss rare draws that are far worse, so it allows for some that fall by the rival's whole gain.
    private static bool IsClearlyAbove(double rival, Instance instance, Func<double[], double> bestWorth, Seed seed)
    {
        var excesses = default(Tally);
        for (var draw = 0; draw < PilotDraws; draw++)
            excesses += Tally.Of(bestWorth(instance.Model.DrawOne(seed.Split(draw))) - rival);
        var gain = instance.Goal.IsScore ? rival - instance.Single.Ceiling : rival;
        return excesses.Interval(Tally.Z95, step: 0).Low > Missed * Math.Abs(gain);
    }

    private static Func<double[], double> BestWorth(Oracle family, IScoreWorth worth, int calls, Workers workers) =>
        values => worth.Of(family.Solve(new(values), workers.Meter(calls: calls)).Ceiling);

    private static InHindsight Known(
        Instance instance,
        IScoreWorth worth,
        Func<double[], double> bestWorth,
        Meter reserve
    )
    {
        double Ceiling(double[] weights) => instance.Oracle.Solve(new(weights), reserve).Ceiling;
        var mostAmounts = instance.Oracle.MostAmounts;

        // A score's variance has each amount squared, and an amount x from 0 to m has x² ≤ m x.
        double CeilingOfSquares(double[] weights)
        {
            if (mostAmounts is null)
                return Ceiling(weights);
            double[] scaled =
            [
                .. weights.Select((weight, e) => weight == 0 ? 0 : weight * Math.Max(1, mostAmounts[e])),
            ];
            return Array.TrueForAll(scaled, double.IsFinite) ? Ceiling(scaled) : double.PositiveInfinity;
        }

        // The highest values give the highest score only if no amount is negative.
        var atHighestValues =
            instance.Model.Highest is { } highest && mostAmounts?.All(double.IsFinite) != false
                ? worth.Of(Ceiling(highest))
                : double.PositiveInfinity;
        return new(bestWorth, CeilingOfSquares, Most: Math.Min(instance.Goal.Most, atHighestValues));
    }

    // The greatest sum of at most so many of a row's values.
    private static double BestSum(ReadOnlySpan<double> values, int size)
    {
        if (values.Length > size)
        {
            var sorted = values.ToArray();
            Array.Sort(sorted);
            values = sorted.AsSpan(^size);
        }
        var total = 0.0;
        foreach (var value in values)
            total += Math.Max(0, value);
        return total;
    }
}
