using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using LanguageExt;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// Opens a program's file: MPS or CPLEX LP by its content, plain or gzipped. The solvers' own readers give no line for a
/// fault, and print.
/// </summary>
internal static class ProgramFile
{
    private const int MostCharacters = 500_000_000;

    // Where a fixed file's six fields start, and the last ends.
    private static readonly int[] Starts = [1, 4, 14, 24, 39, 49, 61];

    private static readonly string[] LpOpenings = ["\\", "MIN", "MAX"];

    /// <param name="stream">The bytes.</param>
    /// <param name="name">What messages call the file.</param>
    /// <param name="asked">The sense, if it is not to be the file's.</param>
    public static Either<Failure, LinearProgram> Read(Stream stream, string name, Sense? asked) =>
        Text(stream, name)
            .Bind<LinearProgram>(text =>
            {
                var (program, line, fault) = Parse(text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None));
                if (program is null)
                    return FailureKind.Invalid.Because($"{name}, line {line}: {fault}");
                var notices = program
                    .Notices.Prepend(SenseNotice(program, asked))
                    .Select(notice => $"{name}: {notice}");
                return program with { Sense = asked ?? program.Sense, Notices = [.. notices] };
            });

    private static Parsed Parse(string[] lines)
    {
        var first = lines.Select(line => line.Trim()).FirstOrDefault(line => line is not ("" or ['*', ..]), "");
        if (LpOpenings.Any(opening => first.StartsWith(opening, StringComparison.OrdinalIgnoreCase)))
            return LpParser.Parse(lines);

        // Only names with spaces need the fixed columns. The reading that gets further has the fault.
        var free = MpsParser.Parse(lines, line => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        if (free.Program is not null || free.IsUnsupported)
            return free;
        var strict = MpsParser.Parse(lines, FixedFields);
        return strict.Program is not null || strict.Line > free.Line ? strict : free;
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

    private static Either<Failure, string> Text(Stream stream, string name)
    {
        using var bytes = new MemoryStream();
        try
        {
            if (!Copy(stream, bytes))
                return FailureKind.TooLarge.Because(
                    $"{name} has more than the limit of {Refusals.Format(MostCharacters)} bytes."
                );
            if (bytes.GetBuffer() is [0x1F, 0x8B, ..])
            {
                using var packed = new GZipStream(new MemoryStream(bytes.ToArray()), CompressionMode.Decompress);
                if (!Copy(packed, bytes))
                    return FailureKind.TooLarge.Because(
                        $"{name} unpacks to more than the limit of {Refusals.Format(MostCharacters)} bytes."
                    );
            }
            using var reader = new StreamReader(
                bytes,
                Utf8.IsValid(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)) ? Encoding.UTF8 : Encoding.Latin1
            );
            return reader.ReadToEnd();
        }
        catch (InvalidDataException)
        {
            return FailureKind.Invalid.Because($"{name}: the gzip file is damaged.");
        }
    }

    private static string[] FixedFields(string line) =>
        [
            .. Enumerable
                .Range(0, Starts.Length - 1)
                .Select(i => line[Math.Min(line.Length, Starts[i])..Math.Min(line.Length, Starts[i + 1])].Trim())
                .Where(cell => cell.Length > 0),
        ];

    private static bool Copy(Stream from, MemoryStream to)
    {
        var block = new byte[1 << 16];
        to.SetLength(0);
        for (int count; to.Length <= MostCharacters && (count = from.Read(block)) > 0; )
            to.Write(block, 0, count);
        to.Position = 0;
        return to.Length <= MostCharacters;
    }
}
