namespace Portfolio.Functional;

/// <summary>The presets of <see cref="Schedule"/> for best responses on sums: as many rounds and draws as the work affords.</summary>
internal static class SumSchedules
{
    // A distribution with no more outcomes than this is searched on all of them.
    private const int FewOutcomes = 4096;

    private const int FewestRounds = 4;
    private const int MostRounds = 24;

    // The last round's draws over the first's.
    private const double SampleGrowth = 32;

    // On a whole table, annealing one chain does more than starting another.
    private const int MostStartersOnDraws = 32;
    private const int MostStartersOnTable = 4;

    // An early lap does better with larger samples than with more rounds or more chains. But a few entries settle in whichever
    // optimum is nearest, so the fewer they are, the more chains they get.
    private const int EntriesStartedInBriefLap = 72;
    private const int FewStarters = 6;

    private const int MostDraws = 1 << 20;
    private const double MostBytes = 5e8;

    // A round must afford a step or two for every entry on a sample of this size.
    private const int SmallestSample = 4 * Sample.Grain;

    // Fewer draws than this for each entry are mostly noise.
    private const int LeastDrawsEach = 32;

    // A table is used whole once it is at most this many times a round's sample. The last round allows more, to be exact.
    private const double WholeTableFactor = 1.5;
    private const double LastWholeTableFactor = 4;

    // The columns added in valuing one entry's proposals, and the passes made beside them. Derivatives need fewer tries.
    private const int ColumnsEach = 80;
    private const int ColumnsWithDerivatives = 25;
    private const double PassesEach = 5;

    // A state's arrays, besides one for each entry.
    private const double ArraysPerState = 9;

    /// <summary>The user's table or a short list of all outcomes, if the goal can be searched on it in place of draws.</summary>
    public static ScenarioModel? WholeTable(Instance instance) =>
        instance.Goal.DrawsMore ? null : instance.Model.Table(FewOutcomes);

    /// <summary>Whether a round uses that table, and not draws from it.</summary>
    public static bool UsesWhole(ScenarioModel? table, Schedule schedule, int round) =>
        table?.Rows
        <= Math.Max(
            FewOutcomes,
            schedule.DrawsIn(round) * (round == schedule.Rounds - 1 ? LastWholeTableFactor : WholeTableFactor)
        );

    /// <summary>For a search that may end far from its start.</summary>
    /// <param name="instance">The problem.</param>
    /// <param name="start">The portfolio to improve.</param>
    /// <param name="budget">The work.</param>
    /// <param name="leaningCost">The work of one draw that leans, or 0 for plain draws.</param>
    public static Schedule Exploring(Instance instance, Point[] start, SolveBudget budget, double leaningCost = 0)
    {
        var (work, isBrief) = (budget.Search, budget.IsEarlyLap);
        var table = WholeTable(instance);
        var schedule =
            instance.Oracle is SolverOracle
                ? ForSolver(instance, work)
                : Affordable(instance, start, work, isBrief ? MostRounds / 3 : MostRounds, leaningCost);

        if (table?.Rows <= Math.Max(FewOutcomes, schedule.Draws.Last / LastWholeTableFactor))
            schedule = schedule with { Draws = (table.Rows, table.Rows) };
        schedule = schedule with { Smooths = !instance.Goal.IsScore };

        // Dear chains share what they find, and while calls are left there may be a better solution to get.
        if (instance.Oracle.IsSlow)
            return schedule with { RegroupsFrom = 0 };

        var firstDraws = Math.Min(schedule.Draws.First, table?.Rows ?? double.PositiveInfinity);
        var perChain = SweepCost(instance, start.Length) + firstDraws * PriceOfDraw(instance, start).Work;
        var stopping = StoppingRule.Usual with { EarliestEnd = schedule.Smooths ? Schedule.Cold : 1.0 / 3 };
        var mostStarters =
            leaningCost > 0 ? Schedule.Finalists
            : table?.Rows <= schedule.Draws.First ? MostStartersOnTable
            : isBrief ? Math.Clamp(EntriesStartedInBriefLap / start.Length, FewStarters, MostStartersOnDraws)
            : MostStartersOnDraws;
        return schedule with
        {
            Starters = (int)Math.Clamp(schedule.WorkPerRound / perChain, Schedule.Finalists, mostStarters),
            Anneals = true,
            Stopping = schedule.Grows ? stopping : stopping.For(work),
        };
    }

    /// <summary>Up to so many rounds on samples that grow, each of which affords every entry a step or two.</summary>
    public static Schedule Affordable(
        Instance instance,
        Point[] start,
        double work,
        int mostRounds,
        double leaningCost = 0
    )
    {
        var (perDraw, bytesPerDraw) = PriceOfDraw(instance, start);
        perDraw += leaningCost;
        var rounds = (int)
            Math.Clamp(work / (SweepCost(instance, start.Length) + SmallestSample * perDraw), FewestRounds, mostRounds);

        // Preparing the goal may take half as long as the search, whose samples add up to about so many times the last.
        var lastSamples = rounds / Math.Log(SampleGrowth);
        var most = Math.Min(Math.Min(work / rounds / perDraw, MostBytes / (bytesPerDraw + leaningCost)), MostDraws);
        var goalCost = instance.Model.Scenarios is not null && !instance.Goal.DrawsMore ? 0 : instance.Goal.DrawCost;
        most = Math.Min(most, work / 2 / lastSamples / goalCost);
        return new(rounds, work)
        {
            Draws = (Math.Min(most, Math.Max(most / SampleGrowth, LeastDrawsEach * start.Length)), most),
        };
    }

    /// <summary>The least work that affords a few rounds on the smallest samples.</summary>
    public static double Least(Instance instance, Point[] start) =>
        2 * FewestRounds * (SweepCost(instance, start.Length) + SmallestSample * PriceOfDraw(instance, start).Work);

    // Chains wait for each other at the end of a round, so a round must be long beside one call. Draws are cheap beside calls, and
    // are limited only by the values that a sample holds.
    private static Schedule ForSolver(Instance instance, double work)
    {
        const double CallsPerRound = 3;
        const double LeastRoundWork = 4e8;
        const double SampleValues = 1.2e7;
        const double Patience = 0.8;
        var rounds = (int)Math.Clamp(work / Math.Max(LeastRoundWork, CallsPerRound * instance.Oracle.CallCost), 2, 20);
        var affordable = SampleValues / instance.Model.Count;
        return new(rounds, work)
        {
            Draws = (Math.Min(affordable, 1 << 13), Math.Min(affordable, 1 << 15)),
            Stopping = new(Patience, instance.Goal.IsScore ? Schedule.Sharp : Schedule.Cold),
        };
    }

    private static double SweepCost(Instance instance, int k) =>
        k * ((instance.Oracle.IsSlow ? 0 : 2 * instance.Oracle.CallCost) + 10 * Cost.Step * instance.Model.Count);

    // What one more draw adds to a round: making it, and giving every entry a step or two on it.
    private static (double Work, double Bytes) PriceOfDraw(Instance instance, Point[] start)
    {
        var model = instance.Model;
        var layout = model.Layout;

        // Independent elements are drawn only when a proposal needs them: about twice those in use, and a few more.
        var drawnOnDemand = model.Variances is not null && instance.Goal.ExtraElements.Length == 0;
        var columns = drawnOnDemand ? Math.Min(model.Count, 64 + 2.0 * Sets.Union(start.AsSets()).Length) : model.Count;
        var guiding = drawnOnDemand ? 1 : model.Count * layout.Slope;
        var additions = (drawnOnDemand ? ColumnsWithDerivatives : ColumnsEach) + 1.5 * instance.Size;

        var work =
            columns * layout.Draw / Schedule.Finalists + start.Length * (PassesEach + guiding + additions * layout.Add);
        var bytes = Schedule.Finalists * sizeof(float) * (start.Length + ArraysPerState) + columns * layout.Bytes;
        return (work, bytes);
    }
}
