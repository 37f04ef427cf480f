namespace Portfolio.Functional;

/// <summary>The best portfolio so far, part of the way through a solve.</summary>
/// <typeparam name="T">The caller's element type.</typeparam>
public sealed record SolveStep<T>
    where T : notnull
{
    private readonly Plan<T> _plan;
    private readonly Incumbent _incumbent;

    internal SolveStep(Plan<T> plan, Incumbent incumbent) => (_plan, _incumbent) = (plan, incumbent);

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Done => _incumbent.Done;

    /// <summary>A rough value for a progress display. Its draws helped to choose the portfolio, so do not report it.</summary>
    public double ProvisionalValue => _plan.Problem.Show(_incumbent.Value);

    /// <summary>Stops here: values the portfolio on fresh draws, and bounds the optimum. It usually takes under a second.</summary>
    public SolveResult<T> Conclude()
    {
        var (problem, k, seed, options) = _plan;
        var (instance, workers) = (problem.Instance, new Workers(options.Threads));
        var portfolio = Profiler.Order(
            instance,
            _incumbent.Portfolio,
            instance.Kept.Length,
            seed.Split(Streams.Selection).Split(-1)
        );
        var value = Estimator.Final(instance, portfolio, seed, workers);
        var bound =
            _incumbent.Proved && value.Exact
                ? new(value.Mean, "enumeration")
                : Bounds.Of(instance, k, _incumbent.Relaxation, seed, workers)[0];
        // An exact value and a bound that it meets can differ by rounding.
        var limit = value.Exact && Math.Abs(value.Mean - bound.Value) <= 1e-10 * Math.Abs(bound.Value) ? value.Mean : bound.Value;
        var single =
            k == 1 && instance.Kept.Length == 0 && options.Method == Method.Auto
                ? value
                : Estimator.Final(instance, AutoMethod.BestSingle(instance, seed, workers), seed, workers);
        return new(
            _plan,
            problem.Show(portfolio),
            problem.Show(value),
            problem.Show(single),
            bound with
            {
                Value = problem.Show(limit),
            },
            Done >= 1
        );
    }
}

/// <summary>A method's best portfolio so far.</summary>
internal sealed class Incumbent(int[][] portfolio, double value, double done) : Structural
{
    public int[][] Portfolio => portfolio;

    public double Value => value;

    public double Done => done;

    public bool Proved { get; init; }

    /// <summary>The relaxation, if the method built one, so that it is not built again for the bound.</summary>
    public MedianRelaxation? Relaxation { get; init; }

    protected override object?[] Parts => [portfolio, value, done];

    public static Incumbent Final(
        Instance instance,
        IEnumerable<int[]> added,
        Seed seed,
        bool proved = false,
        MedianRelaxation? relaxation = null
    )
    {
        int[][] portfolio = [.. instance.Kept.Concat(added).Distinct(Sets.Comparer)];
        return new(portfolio, Rough(instance, portfolio, 0, seed, Workers.One), 1)
        {
            Proved = proved,
            Relaxation = relaxation,
        };
    }

    /// <summary>The value on the draws that every step of a solve shares.</summary>
    public static double Rough(Instance instance, int[][] portfolio, double work, Seed seed, Workers workers) =>
        Valuation.Of(instance, [portfolio], work, seed.Split(Streams.Progress), workers)[0].Mean;
}
