using Google.OrTools.ModelBuilder;
using Google.OrTools.Sat;
using LanguageExt;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// A linear or mixed-integer program as a family. Its elements are the names of the binary variables and of any others that have a cost.
/// A solution lists those that are not 0, and <see cref="Solution{T}.AmountOf"/> gives their values.
/// </summary>
public sealed class IntegerProgram
{
    private readonly Dictionary<string, int> _elementOf;
    private readonly ElementMap _map;
    private readonly ProgramSolver _solver;

    private IntegerProgram(ElementMap map, ProgramSolver solver, Family<string> family)
    {
        _map = map;
        _solver = solver;
        Family = family;
        _elementOf = family.Elements.Index().ToDictionary(each => each.Item, each => each.Index);
        Objective = (map.Program.Sense == Sense.Maximize ? Objective.Maximize : Objective.Minimize).WithConstant(
            map.Constant
        );
    }

    /// <summary>The solutions. Variables that are not elements take any values that keep the rows.</summary>
    public Family<string> Family { get; }

    /// <summary>The program's sense, and its objective's constant.</summary>
    public Objective Objective { get; }

    /// <summary>Whether some element is not binary, so that solutions have amounts.</summary>
    public bool HasAmounts => _map.HasAmounts;

    /// <summary>
    /// For a file: which sense was taken and why, and then each guess that was made. Show these to whoever gave the file.
    /// </summary>
    public IReadOnlyList<string> Notices => _map.Program.Notices.AsReadOnly();

    /// <summary>
    /// Reads MPS or CPLEX LP, plain or gzipped, and solves it once to see that it has a solution. Any bytes give a program
    /// or a failure.
    /// </summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    /// <param name="options">What the file does not say.</param>
    /// <param name="cancellation">Cuts short that solve, and every later one on this family.</param>
    public static Either<Failure, IntegerProgram> Read(
        Stream stream,
        string name,
        ProgramOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Failure Named(Failure failure) =>
            new(failure.Kind, failure.Faults.Select(fault => new Fault($"{name}: {fault.Message}")));
        return ProgramFile
            .Read(stream, name, options?.Sense, options?.Encoding)
            .Bind(program => Linear(program, options?.Priced ?? [], cancellation).MapLeft(Named));
    }

    /// <summary>Copies a linear model, and solves it once. A variable with no name is called x and its index.</summary>
    public static Either<Failure, IntegerProgram> FromModel(Model model, CancellationToken cancellation = default) =>
        ModelCopies.HasEnforcedConstraints(model)
            ? FailureKind.NotApplicable.Because("Enforced constraints are supported only in a CP-SAT model.")
            : Linear(ModelCopies.Of(model), [], cancellation);

    /// <summary>
    /// Copies a CP-SAT model with any constraints and assumptions, and solves it once. Its elements are its named Boolean variables and
    /// any that have a cost.
    /// </summary>
    public static Either<Failure, IntegerProgram> FromCpModel(CpModel model, CancellationToken cancellation = default)
    {
        if (model.Validate() is { Length: > 0 } fault)
            return FailureKind.Invalid.Because($"The model is not valid: {fault}");
        var (constraints, shape) = ModelCopies.Of(model);
        return Of(new(shape, new SortedSet<string>()), new SatEngine(constraints), cancellation);
    }

    /// <summary>An element's coefficient in the objective. It throws for a name that is none.</summary>
    public double Coefficient(string variable)
    {
        return _elementOf.TryGetValue(variable, out var element)
            ? _map[element].Cost
            : throw new ArgumentException(
                $"'{variable}' is neither a binary variable of the program nor one with a cost.",
                nameof(variable)
            );
    }

    /// <summary>
    /// The value in a solution of every variable that is neither binary nor 0. The solver finds those that are not
    /// elements.
    /// </summary>
    public Either<Failure, IReadOnlyDictionary<string, double>> Amounts(IEnumerable<string> solution) =>
        Family
            .Check(solution)
            .Bind<IReadOnlyDictionary<string, double>>(valid =>
            {
                string[] held = [.. valid.OrderBy(name => _elementOf[name])];
                if (
                    _solver.Variables(
                        new(Array.ConvertAll(held, name => _elementOf[name]), Array.ConvertAll(held, valid.AmountOf))
                    )
                    is not { } values
                )
                    return FailureKind.GaveUp.Because(
                        "The solver gave up before it found values for the other variables."
                    );
                var amounts = new OrderedDictionary<string, double>();
                foreach (var (j, column) in _map.Program.Columns.Index())
                    if (!column.IsBinary && values[j] != 0)
                        amounts[column.Name] = values[j];
                return amounts;
            });

    private static Either<Failure, IntegerProgram> Linear(
        LinearProgram program,
        IEnumerable<string> priced,
        CancellationToken cancellation
    )
    {
        if (
            Array.Find(program.Columns, column =>
                !(column.Lower <= column.Upper) || column.Lower - column.Upper is double.NaN
            ) is
            { } empty
        )
            return FailureKind.Infeasible.Because(
                $"The program has no solution: the bounds of '{empty.Name}' leave it no value."
            );
        if (
            Array.Find(program.Rows, row => !(row.Lower <= row.Upper) || row.Lower - row.Upper is double.NaN) is
            { } impossible
        )
            return FailureKind.Infeasible.Because(
                $"The program has no solution: the row '{impossible.Name}' cannot be kept."
            );
        program = program.WithEquationsAsBounds().WithoutNegligibleTerms();
        var engine = new HighsEngine(program);
        return engine.Fault is { } fault
            ? FailureKind.Invalid.Because(fault)
            : Of(new(program, priced.ToHashSet()), engine, cancellation);
    }

    private static Either<Failure, IntegerProgram> Of(ElementMap map, Engine engine, CancellationToken cancellation)
    {
        if (map.Columns.Length == 0)
            return FailureKind.Invalid.Because(
                "The program has no binary variables and no costs, so its solutions cannot be told apart."
            );
        var columns = Array.ConvertAll(map.Columns, j => map.Program.Columns[j]);
        if (!columns.All(column => Refusals.IsOrdinary(column.Cost)) || !Refusals.IsOrdinary(map.Constant))
            return FailureKind.Invalid.Because(
                "The objective's coefficients must be numbers no larger than 1e15 in size."
            );
        if (columns.CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            return FailureKind.Invalid.Because($"The id '{repeated}' is repeated.");
        var sign = map.Program.Sense == Sense.Maximize ? 1 : -1;
        try
        {
            var solver = new ProgramSolver(
                map,
                engine,
                Array.ConvertAll(columns, column => sign * column.Cost),
                cancellation
            );
            if (solver.First.Point is not null)
                return SolverFamily
                    .Create(columns.Select(column => column.Name), solver)
                    .Map(family => new IntegerProgram(map, solver, family));
            if (double.IsNegativeInfinity(solver.First.Ceiling))
                return FailureKind.Infeasible.Because(
                    "The program has no solution: its rows and bounds cannot all be kept."
                );
            var why = cancellation.IsCancellationRequested ? "was stopped" : "gave up";
            return FailureKind.GaveUp.Because($"The solver {why} before it found a solution. One may exist.");
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            return FailureKind.NotApplicable.Because(
                "OR-Tools' native library could not be loaded. It exists for Linux with glibc and macOS, on x64 and arm64, and for Windows on x64. Build or install on the machine that runs it."
            );
        }
    }
}
