using System.Text;
using Google.OrTools.ModelBuilder;
using Portfolio.Functional.OrTools;
using static System.FormattableString;

namespace Portfolio.Functional.Properties;

/// <summary>A small bounded program with a known solution, written out by code of the tests' own in both formats.</summary>
internal sealed record RandomProgram(Column[] Columns, Row[] Rows, Sense Sense, double Constant)
{
    /// <param name="seed">The draws.</param>
    /// <param name="count">The number of variables.</param>
    /// <param name="kinds">1 for binary variables only, 2 for general integers too, and 3 for continuous ones too.</param>
    public static RandomProgram Of(Seed seed, int count, int kinds)
    {
        var rng = new Rng(seed);
        Column Variable(int j)
        {
            var cost = (1 + rng.Below(12)) * (rng.Chance(0.3) ? -0.5 : 0.5);
            return rng.Below(kinds) switch
            {
                0 => new($"b{j}", 0, 1, true, cost),
                1 => new($"n({j})", -rng.Below(2), 2, true, cost),
                _ => new($"e_{j}", -1.5 * rng.Below(2), 2.5, false, cost),
            };
        }
        var columns = Array.ConvertAll(Range(count), Variable);
        var known = Array.ConvertAll(columns, _ => (double)rng.Below(2));
        Row Constraint(int i)
        {
            var used = Sets.Sorted(rng.Choose(Range(count), 2 + rng.Below(count - 1)));
            var coefficients = Array.ConvertAll(used, _ => (1 + rng.Below(6)) * (rng.Chance(0.3) ? -0.5 : 0.5));
            var total = used.Select((j, at) => known[j] * coefficients[at]).Sum();
            var (below, above) = rng.Below(7) switch
            {
                0 => (0, 0),
                1 or 2 => (1, 2),
                3 or 4 => (double.PositiveInfinity, 1.0),
                _ => (0.5, double.PositiveInfinity),
            };
            return new($"r{i}", total - below, total + above, used, coefficients);
        }
        return new(
            columns,
            Array.ConvertAll(Range(1 + count / 3), Constraint),
            rng.Chance(0.5) ? Sense.Maximize : Sense.Minimize,
            rng.Below(3) - 1
        );
    }

    public string Lp()
    {
        string Sum(IEnumerable<(int Column, double Coefficient)> terms) =>
            string.Concat(
                terms.Select(term =>
                    Invariant(
                        $" {(term.Coefficient < 0 ? '-' : '+')} {Math.Abs(term.Coefficient)} {Columns[term.Column].Name}"
                    )
                )
            );
        var text = new StringBuilder(
            $"\\ a comment\n{Sense}\n cost:{Sum(Columns.Select((column, j) => (j, column.Cost)))}\n"
        );
        text.Append(Invariant($" + {Constant}\nSubject To\n"));
        foreach (var row in Rows)
        {
            var sum = Sum(row.Columns.Select((j, at) => (j, row.Coefficients[at])));
            text.Append(
                row switch
                {
                    _ when row.Lower == row.Upper => Invariant($" {row.Name}:{sum} = {row.Upper}\n"),
                    { Lower: double.NegativeInfinity } => Invariant($" {row.Name}:{sum}\n  =< {row.Upper}\n"),
                    { Upper: double.PositiveInfinity } => Invariant($" {row.Name}:{sum}>={row.Lower}\n"),
                    _ => Invariant($" {row.Name}: {row.Lower} <={sum} <= {row.Upper}\n"),
                }
            );
        }
        text.Append("Bounds\n");
        foreach (var column in Columns.Where(column => !column.IsBinary))
            text.Append(Invariant($" {column.Lower} <= {column.Name} <= {column.Upper}\n"));
        string Names(Func<Column, bool> test) => string.Join(' ', Columns.Where(test).Select(column => column.Name));
        return $"{text}Generals\n {Names(column => column is { IsInteger: true, IsBinary: false })}\nBinaries\n {Names(column => column.IsBinary)}\nEnd\n";
    }

    public string Mps()
    {
        var text = new StringBuilder($"NAME random\nOBJSENSE\n {Sense.ToString().ToUpperInvariant()}\nROWS\n N cost\n");
        foreach (var row in Rows)
            text.Append(
                Invariant($" {(row.Lower == row.Upper ? 'E' : (double.IsFinite(row.Upper) ? 'L' : 'G'))} {row.Name}\n")
            );
        text.Append("COLUMNS\n");
        foreach (var (j, column) in Columns.Index())
        {
            text.Append(
                Invariant(
                    $" m 'MARKER' '{(column.IsInteger ? "INTORG" : "INTEND")}'\n {column.Name} cost {column.Cost}\n"
                )
            );
            foreach (var row in Rows.Where(row => row.Columns.Contains(j)))
                text.Append(
                    Invariant($" {column.Name} {row.Name} {row.Coefficients[Array.IndexOf(row.Columns, j)]}\n")
                );
        }
        text.Append(Invariant($"RHS\n side cost {-Constant}\n"));
        foreach (var row in Rows)
            text.Append(Invariant($" side {row.Name} {(double.IsFinite(row.Upper) ? row.Upper : row.Lower)}\n"));
        text.Append("RANGES\n");
        foreach (var row in Rows.Where(row => row.Upper - row.Lower is > 0 and < double.PositiveInfinity))
            text.Append(Invariant($" range {row.Name} {row.Upper - row.Lower}\n"));
        text.Append("BOUNDS\n");
        foreach (var column in Columns)
            text.Append(Invariant($" LO b {column.Name} {column.Lower}\n UP b {column.Name} {column.Upper}\n"));
        return $"{text}ENDATA\n";
    }

    public IntegerProgram Open() =>
        IntegerProgram.Read(new MemoryStream(Encoding.UTF8.GetBytes(Lp())), "random.lp").Ok();

    /// <summary>The best objective for these costs, from SCIP, which the library does not use.</summary>
    public double Optimum(IReadOnlyList<double> costs)
    {
        var model = new Model();
        var x = Array.ConvertAll(Columns, column =>
            model.NewVar(column.Lower, column.Upper, column.IsInteger, column.Name)
        );
        foreach (var row in Rows)
            model.AddLinearConstraint(
                LinearExpr.WeightedSum(row.Columns.Select(j => x[j]), row.Coefficients),
                row.Lower,
                row.Upper
            );
        model.Optimize(LinearExpr.WeightedSum(x, costs), Sense == Sense.Maximize);
        var solver = new Google.OrTools.ModelBuilder.Solver("scip");
        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        return Constant + solver.ObjectiveValue;
    }

    public double[] Values(Solution<string> solution) =>
        Array.ConvertAll(Columns, column => solution.AmountOf(column.Name));

    public bool Keeps(double[] values)
    {
        static bool Within(double value, double lower, double upper) => lower - 1e-6 <= value && value <= upper + 1e-6;
        return Columns
                .Select(
                    (column, j) =>
                        Within(values[j], column.Lower, column.Upper)
                        && (!column.IsInteger || double.IsInteger(values[j]))
                )
                .All(kept => kept)
            && Rows.All(row =>
                Within(row.Columns.Select((j, at) => values[j] * row.Coefficients[at]).Sum(), row.Lower, row.Upper)
            );
    }

    /// <summary>Every solution, if all the variables are integers.</summary>
    public double[][] Solutions() =>
        [
            .. Columns
                .Aggregate(
                    (IEnumerable<double[]>)
                        [
                            [],
                        ],
                    (starts, column) =>
                        starts.SelectMany(start =>
                            Range((int)(column.Upper - column.Lower) + 1)
                                .Select(step => (double[])[.. start, column.Lower + step])
                        )
                )
                .Where(Keeps),
        ];

    /// <summary>Some equally likely costs.</summary>
    public double[][] Scenarios(Seed seed, int count) =>
        Array.ConvertAll(Range(count), s =>
            Columns.Select((column, j) => column.Cost + Math.Floor(9 * seed.Split(s).Uniform(j)) - 4).ToArray()
        );

    /// <summary>The mean over the scenarios of the best of these solutions.</summary>
    public double Value(IEnumerable<double[]> portfolio, double[][] scenarios)
    {
        var sign = Sense == Sense.Maximize ? 1 : -1;
        return Constant
            + sign
                * scenarios.Average(costs =>
                    portfolio.Max(values => sign * values.Select((value, j) => value * costs[j]).Sum())
                );
    }
}
