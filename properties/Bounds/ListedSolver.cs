namespace Portfolio.Functional.Properties;

/// <summary>A solver that tries every solution, and keeps what it was asked. Its ceilings are as loose as a request allows.</summary>
internal sealed class ListedSolver(double[][] all) : ISolver
{
    public double CallCost { get; init; } = 1e6;

    public bool TakesBends { get; init; } = true;

    /// <summary>How far its relaxation is above the best solution, if it has one.</summary>
    public double? RelaxationGap { get; init; }

    /// <summary>The share of its size by which a ceiling falls short, as under a real solver's tolerances.</summary>
    public double Shortfall { get; init; }

    /// <summary>How far a call that is not thorough leaves its ceiling above its solution.</summary>
    public double Unproved { get; init; }

    /// <summary>The limits on the amounts, if it knows no tight ones.</summary>
    public double[]? SaidMost { get; init; }

    public List<(Solvers.Request Request, Reply Reply)> Calls { get; } = [];

    public LinearRule[]? Rows { get; init; }

    public int Relaxations { get; private set; }

    public SolverTraits Traits =>
        field ??= new(CallCost, Array.ConvertAll(Most, most => most <= 1))
        {
            MostAmounts = SaidMost ?? (Most.Max() > 1 ? Most : null),
            TakesBends = TakesBends,
            Rows = Rows,
            RelaxationCost = RelaxationGap is null ? null : CallCost / 10,
        };

    private double[] Most => Array.ConvertAll(Range(all[0].Length), e => all.Max(x => x[e]));

    public static bool Keeps(double[] x, LinearRule row) =>
        row.Elements.Select((e, i) => row.Coefficients[i] * x[e]).Sum() <= row.Limit;

    /// <summary>Its problem, with the best single solution found and that call forgotten.</summary>
    public Instance Under(Distribution<int> values, Objective? objective = null)
    {
        var instance = Problem
            .Create(SolverFamily.Create(Range(all[0].Length), this).Ok(), values, objective)
            .Ok()
            .Instance;
        _ = instance.Single;
        Calls.Clear();
        return instance;
    }

    public Reply Solve(Solvers.Request request, Meter meter)
    {
        Assert.True(TakesBends || request.Bends.Length + request.Rules.Length == 0);
        double Weight(double[] x) =>
            Plain.Dot(x, request.Weights)
            + request.Bends.Sum(bend => bend.Gain * Math.Max(0, x[bend.Element] - bend.At));
        var best = all.Where(x => request.Rules.All(row => Keeps(x, row))).MaxBy(Weight);
        var ceiling = best is null ? double.NegativeInfinity : Weight(best) - Shortfall * Math.Abs(Weight(best));
        if (!meter.TryCall())
        {
            Relaxations++;
            meter.Charge(Traits.RelaxationCost ?? 0);
            return new(null, ceiling + RelaxationGap ?? double.PositiveInfinity);
        }
        meter.Charge(CallCost);
        Reply reply = new(
            best is null ? null : Plain.PointOf(best),
            ceiling + (request.Thorough ? 0 : request.Gap + Unproved)
        );
        Calls.Add((request, reply));
        return reply;
    }

    public string? Violation(Point point) =>
        all.Any(x => x.SequenceEqual(point.Dense(x.Length))) ? null : "it is not listed";

    public ISolverSearch NewSearch() => throw new NotSupportedException();
}
