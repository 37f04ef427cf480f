using LanguageExt;
using Portfolio.Functional.IO;
using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Cli;

/// <summary>The kind that needs native code, and so lives outside the library of tables. Only <see cref="Read"/> loads the solver.</summary>
internal static class ProgramKind
{
    public static Kind Kind { get; } =
        new(
            "program",
            "the binary variables at 1 in an integer program; an MPS file",
            "depots.mps --spread 0.3 -k 3 --effort quick",
            [],
            OptionTable.About(OptionTopic.Values),
            (_, _, _) => null
        );

    /// <summary>Every kind of the command line.</summary>
    public static Kind[] AllKinds => [.. ProblemFile.Kinds, Kind];

    /// <summary>The kind for this file's program, and a table of its elements.</summary>
    public static Either<Failure, (Kind Kind, Table Table)> Read(
        Stream stream,
        string name,
        CancellationToken cancellation
    ) =>
        IntegerProgram
            .ReadMps(stream, name, cancellation)
            .Map(program =>
            {
                Parts? Load(Table table, ProblemOptions options, Reading reading)
                {
                    var minimize = program.Objective.Sense == Sense.Minimize;
                    if (options.Minimize && !minimize)
                        reading.Notice($"{name} maximises, and is minimised as asked.");
                    if (Coefficients.Read(table, program.Coefficient, options, reading) is not { } values)
                        return null;
                    return new(program.Family, values, new Wording("solution"), minimize)
                    {
                        Constant = program.Objective.Constant,
                    };
                }
                return (Kind with { Load = Load }, Table.Of(name, "id", program.Family.Elements));
            });
}
