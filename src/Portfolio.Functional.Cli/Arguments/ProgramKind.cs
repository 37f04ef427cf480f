using LanguageExt;
using Portfolio.Functional.IO;
using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Cli;

/// <summary>
/// The kind that needs native code, and so lives outside the library of tables. Only <see cref="Read"/> loads the solver.
/// </summary>
internal static class ProgramKind
{
    public static Kind Kind { get; } =
        new(
            "program",
            "a solution of a linear or integer program; an MPS or LP file",
            "depots.mps --spread 0.3 -k 3 --effort quick",
            [],
            OptionTable.About(OptionTopic.Values),
            (_, _, _) => null
        )
        {
            Refuses = [OptionTable.Where.Flag, OptionTable.Header.Flag, "--sheet"],
        };

    /// <summary>Every kind of the command line.</summary>
    public static Kind[] AllKinds => [.. ProblemFile.Kinds, Kind, ScheduleKind.Kind];

    /// <summary>The kind for this file's program, and a table of its elements.</summary>
    public static Either<Failure, (Kind Kind, Table Table)> Read(
        Stream stream,
        string name,
        ProblemOptions options,
        string? encoding,
        CancellationToken cancellation
    )
    {
        var given = new ProgramOptions { Sense = options.AskedSense, Priced = Coefficients.NamesIn(options) };
        return TextFile
            .Named(encoding)
            .Bind(known => IntegerProgram.Read(stream, name, given with { Encoding = known }, cancellation))
            .Map(program =>
                (
                    Kind with
                    {
                        Load = (table, all, reading) => Load(program, table, all, reading),
                    },
                    Table.Of(name, "id", program.Family.Elements)
                )
            );
    }

    private static Parts? Load(IntegerProgram program, Table table, ProblemOptions options, Reading reading)
    {
        foreach (var notice in program.Notices)
            reading.Notice(notice);
        var noun = program.HasAmounts ? "variable" : "binary variable";
        if (Coefficients.Read(table, program.Coefficient, noun, options, reading) is not { } values)
            return null;
        var wording = new Wording("solution") { HasAmounts = program.HasAmounts, Amounts = program.Amounts };
        return new(program.Family, values, wording, Minimize: program.Objective.Sense == Sense.Minimize)
        {
            Constant = program.Objective.Constant,
        };
    }
}
