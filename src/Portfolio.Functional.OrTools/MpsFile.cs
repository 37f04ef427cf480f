using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using LanguageExt;

namespace Portfolio.Functional.OrTools;

/// <summary>Opens an MPS file: plain or gzipped, free or fixed. OR-Tools' own reader gives no line for a fault, and prints.</summary>
internal static class MpsFile
{
    private const int MostCharacters = 500_000_000;

    // Where a fixed file's six fields start, and the last ends.
    private static readonly int[] Starts = [1, 4, 14, 24, 39, 49, 61];

    private static readonly string[] LpOpenings = ["\\", "/*", "MIN", "MAX"];

    public static Either<Failure, LinearProgram> Read(Stream stream, string name)
    {
        using var bytes = new MemoryStream();
        var text = "";
        try
        {
            if (!Copy(stream, bytes))
                return Failure.TooLarge($"{name} has more than the limit of {Checks.Format(MostCharacters)} bytes.");
            if (bytes.GetBuffer() is [0x1F, 0x8B, ..])
            {
                using var packed = new GZipStream(new MemoryStream(bytes.ToArray()), CompressionMode.Decompress);
                if (!Copy(packed, bytes))
                    return Failure.TooLarge(
                        $"{name} unpacks to more than the limit of {Checks.Format(MostCharacters)} bytes."
                    );
            }
            using var reader = new StreamReader(
                bytes,
                Utf8.IsValid(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)) ? Encoding.UTF8 : Encoding.Latin1
            );
            text = reader.ReadToEnd();
        }
        catch (InvalidDataException)
        {
            return Failure.Invalid($"{name}: the gzip file is damaged.");
        }
        var lines = text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        if (
            lines.Select(line => line.Trim()).FirstOrDefault(line => line is not ("" or ['*', ..])) is { } first
            && LpOpenings.Any(opening => first.StartsWith(opening, StringComparison.OrdinalIgnoreCase))
        )
            return Failure.Invalid(
                $"{name} is in LP format, and MPS is needed. Write MPS from your modelling tool, or convert it: glpsol --lp {name} --check --wfreemps model.mps"
            );

        // Only names with spaces need the fixed columns. The reading that gets further has the fault.
        var free = MpsParser.Parse(lines, line => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        var (program, at, fault) =
            free.Program is null
            && MpsParser.Parse(lines, FixedFields) is var strict
            && (strict.Program is not null || strict.Line > free.Line)
                ? strict
                : free;
        return program is null ? Failure.Invalid($"{name}, line {at}: {fault}") : program;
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
