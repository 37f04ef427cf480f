using Google.OrTools.ModelBuilder;
using Google.OrTools.Sat;
using LanguageExt;

namespace Portfolio.Functional.OrTools;

/// <summary>An integer program as a family. Its elements are the binary variables' names, and a solution lists those at 1.</summary>
public sealed class IntegerProgram
{
    private readonly double[] _coefficients;

    private IntegerProgram(Family<string> family, double[] coefficients, Objective objective) =>
        (Family, _coefficients, Objective) = (family, coefficients, objective);

    /// <summary>The solutions. Other variables take any values that keep the rows.</summary>
    public Family<string> Family { get; }

    /// <summary>The program's own sense, and its objective's constant.</summary>
    public Objective Objective { get; }

    /// <summary>Reads MPS, fixed or free, plain or gzipped, and solves it once to see that it has a solution.</summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    /// <param name="cancellation">Cuts short that solve, and every later one on this family.</param>
    public static Either<Failure, IntegerProgram> ReadMps(
        Stream stream,
        string name,
        CancellationToken cancellation = default
    ) =>
        MpsFile
            .Read(stream, name)
            .Bind(program =>
                Of(program, cancellation)
                    .MapLeft(failure => new Failure(
                        failure.Kind,
                        failure.Faults.Select(fault => new Fault($"{name}: {fault.Message}"))
                    ))
            );

    /// <summary>Copies a linear model, and solves it once. A variable with no name is called x and its index.</summary>
    public static Either<Failure, IntegerProgram> FromModel(Model model, CancellationToken cancellation = default)
    {
        var helper = model.Helper;
        var rows = Sets.All(helper.ConstraintsCount());

        // The count includes enforced constraints, which are numbered apart. Adding one to a copy shows how many there were.
        if (model.Clone().Helper.AddEnforcedLinearConstraint() > 0)
            return Failure.NotApplicable("Enforced constraints are supported only in a CP-SAT model.");
        return Of(
            new(
                Array.ConvertAll(Sets.All(helper.VariablesCount()), j => new Column(
                    Named(helper.VarName(j), j),
                    helper.VarLowerBound(j),
                    helper.VarUpperBound(j),
                    helper.VarIsIntegral(j),
                    helper.VarObjectiveCoefficient(j)
                )),
                Array.ConvertAll(rows, i => new Row(
                    helper.ConstraintName(i) is { Length: > 0 } name ? name : $"#{i}",
                    helper.ConstraintLowerBound(i),
                    helper.ConstraintUpperBound(i),
                    helper.ConstraintVarIndices(i),
                    helper.ConstraintCoefficients(i)
                )),
                helper.Maximize() ? Sense.Maximize : Sense.Minimize,
                helper.ObjectiveOffset()
            ),
            cancellation
        );
    }

    /// <summary>Copies a CP-SAT model with any constraints, and solves it once. Only its named Boolean variables are elements.</summary>
    public static Either<Failure, IntegerProgram> FromCpModel(CpModel model, CancellationToken cancellation = default)
    {
        if (model.Validate() is { Length: > 0 } fault)
            return Failure.Invalid($"The model is not valid: {fault}");
        var proto = model.Model.Clone();

        // A whole objective is stored as minimised, with a factor that turns it back. A negative index negates its variable.
        var (whole, real) = (proto.Objective ?? new(), proto.FloatingPointObjective ?? new());
        var factor = whole.ScalingFactor == 0 ? 1 : whole.ScalingFactor;
        var costs = new double[proto.Variables.Count];
        foreach (
            var (j, cost) in whole
                .Vars.Select((j, i) => (j, factor * whole.Coeffs[i]))
                .Concat(real.Vars.Select((j, i) => (j, real.Coeffs[i])))
        )
            costs[j < 0 ? ~j : j] += j < 0 ? -cost : cost;
        Column[] columns =
        [
            .. proto.Variables.Select(
                (variable, j) =>
                    new Column(
                        Named(variable.Name, j),
                        variable.Domain[0],
                        variable.Domain[^1],
                        variable.Name.Length > 0 || costs[j] != 0,
                        costs[j]
                    )
            ),
        ];
        var shape = new LinearProgram(
            columns,
            [],
            factor < 0 || real.Maximize ? Sense.Maximize : Sense.Minimize,
            factor * whole.Offset + real.Offset
        );
        return Of(shape, () => new SatEngine(proto, shape.Binaries), cancellation);
    }

    /// <summary>An element's coefficient in the objective. It throws for a name that is none.</summary>
    public double Coefficient(string variable) =>
        Family.Ground.IndexOf(variable) is >= 0 and var e
            ? _coefficients[e]
            : throw new ArgumentException($"'{variable}' is not a binary variable of the program.", nameof(variable));

    private static string Named(string name, int j) => name.Length > 0 ? name : FormattableString.Invariant($"x{j}");

    private static Either<Failure, IntegerProgram> Of(LinearProgram program, CancellationToken cancellation) =>
        Array.Find(program.Columns, column => column.Lower > column.Upper) is { } empty
            ? Failure.Infeasible($"The program has no solution: the bounds of '{empty.Name}' cross.")
            : Of(program, () => SatEngine.Of(program) ?? (Engine)new ScipEngine(program), cancellation);

    private static Either<Failure, IntegerProgram> Of(
        LinearProgram program,
        Func<Engine> engine,
        CancellationToken cancellation
    )
    {
        var (binaries, others) = (
            Array.FindAll(program.Columns, column => column.IsBinary),
            Array.FindAll(program.Columns, column => !column.IsBinary && column.Cost != 0)
        );
        if (binaries.Length == 0)
            return Failure.Invalid(
                "The program has no binary variables: a portfolio is made of integers between 0 and 1."
            );
        if (Array.FindAll(Sets.All(others.Length), j => others[j].Lower != others[j].Upper) is { Length: > 0 } priced)
            return Failure.Invalid(
                $"The objective uses variables that are not binary: {Sets.Names(priced, j => $"'{others[j].Name}'")}. Others may appear only in the rows."
            );
        var checks = new Checks();
        var (ground, costs) = (
            checks.Ground(binaries.Select(column => column.Name)),
            Array.ConvertAll(binaries, column => column.Cost)
        );
        checks.Require(
            costs.All(Checks.IsOrdinary),
            "The objective's coefficients must be numbers no larger than 1e15 in size."
        );
        var objective = (program.Sense == Sense.Maximize ? Objective.Maximize : Objective.Minimize).WithConstant(
            program.Constant + others.Sum(column => column.Cost * column.Lower)
        );
        try
        {
            return checks.Bind<IntegerProgram>(() =>
            {
                var oracle = new ProgramOracle(
                    engine(),
                    Array.ConvertAll(costs, cost => program.Sense == Sense.Maximize ? cost : -cost),
                    cancellation
                );
                return oracle.First.Solution is not null ? new IntegerProgram(new(ground, oracle), costs, objective)
                    : oracle.First.IsNone
                        ? Failure.Infeasible("The program has no solution: its rows and bounds cannot all be kept.")
                    : Failure.GaveUp(
                        $"The solver {(cancellation.IsCancellationRequested ? "was stopped" : "ran out of work")} before it found a solution. One may exist."
                    );
            });
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            return Failure.NotApplicable(
                "OR-Tools' native library could not be loaded. It exists for Linux with glibc and macOS, on x64 and arm64, and for Windows on x64. Build or install on the machine that runs it."
            );
        }
    }
}
