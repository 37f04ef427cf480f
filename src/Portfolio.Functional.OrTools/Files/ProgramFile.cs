using System.Text;
using LanguageExt;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// Opens a program's file: MPS or CPLEX LP by its content, plain or gzipped. The solvers' own readers give no line for a
/// fault, and print.
/// </summary>
internal static class ProgramFile
{
    // Where a fixed file's six fields start, and the last ends.
    private static readonly int[] Starts = [1, 4, 14, 24, 39, 49, 61];

    private static readonly string[] LpOpenings = ["\\", "/", "MIN", "MAX"];

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    /// <param name="stream">The bytes.</param>
    /// <param name="name">What messages call the file.</param>
    /// <param name="asked">The sense, if it is not to be the file's.</param>
    /// <param name="encoding">The encoding, if it is not UTF-8 and no byte-order mark gives it.</param>
    public static Either<Failure, LinearProgram> Read(
        Stream stream,
        string name,
        Sense? asked,
        Encoding? encoding = null
    )
    {
        try
        {
            using var lines = ProgramLines.Of(stream, encoding ?? Utf8).GetEnumerator();
            var (program, line, fault) = Parse(lines);
            if (program is null)
                return FailureKind.Invalid.Because($"{name}, line {line}: {fault}");

            // A gzip file's checksum is at its very end.
            while (lines.MoveNext()) { }
            var notices = program.Notices.Prepend(SenseNotice(program, asked)).Select(notice => $"{name}: {notice}");
            return program with { Sense = asked ?? program.Sense, Notices = [.. notices] };
        }
        catch (InvalidDataException)
        {
            return FailureKind.Invalid.Because($"{name}: the gzip file is damaged or cut short.");
        }
        catch (DecoderFallbackException)
        {
            return FailureKind.Invalid.Because(
                $"{name} is not {(encoding ?? Utf8).WebName.ToUpperInvariant()} text. Save it as UTF-8, or name its encoding with --encoding."
            );
        }
        catch (OverflowException limit)
        {
            return FailureKind.TooLarge.Because($"{name} has {limit.Message}.");
        }
    }

    // Only names with spaces need MPS's fixed columns. Both readings go on together, since the file is read once.
    private static Parsed Parse(IEnumerator<TextLine> lines)
    {
        var free = new MpsParser(line => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        var strict = new MpsParser(FixedFields);
        var isOpening = true;
        while (free.Result is not ({ Program: not null } or { IsUnsupported: true }) && lines.MoveNext())
        {
            var text = lines.Current.Text.TrimStart();
            if (isOpening && LpOpenings.Any(opening => text.StartsWith(opening, StringComparison.OrdinalIgnoreCase)))
                return LpParser.Parse(lines);
            isOpening &= text[0] == '*';
            free.Take(lines.Current);
            strict.Take(lines.Current);
            if (free.Result is not null && strict.Result is not null)
                break;
        }

        if (isOpening)
            return new(null, 1, "the file is empty, or has only comments.");

        // The reading that gets further has the fault.
        var (first, second) = (free.Result ?? free.CutShort, strict.Result ?? strict.CutShort);
        if (first.Program is not null || first.IsUnsupported)
            return first;
        return second.Program is not null || second.Line > first.Line ? second : first;
    }

    private static string SenseNotice(LinearProgram program, Sense? asked)
    {
        var taken = $"the objective is {((asked ?? program.Sense) == Sense.Maximize ? "maximised" : "minimised")}";
        if (asked is null && program.SenseSource is null)
            return $"{taken}, as is the custom when an MPS file gives no sense. Some tools drop it: --maximize says otherwise.";
        if (asked is null)
            return $"{taken}, as {program.SenseSource} says.";
        return asked != program.Sense && program.SenseSource is not null
            ? $"{taken} as asked, although {program.SenseSource} says otherwise."
            : $"{taken}, as asked.";
    }

    private static string[] FixedFields(string line) =>
        [
            .. Enumerable
                .Range(0, Starts.Length - 1)
                .Select(i => line[Math.Min(line.Length, Starts[i])..Math.Min(line.Length, Starts[i + 1])].Trim())
                .Where(cell => cell.Length > 0),
        ];
}
