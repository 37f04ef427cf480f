using System.Buffers;
using System.Text;
using System.Text.Unicode;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Turns a stream into bytes, and bytes into text, whichever way it was saved.</summary>
internal static class TextFile
{
    public const int MostBytes = 1_000_000_000;

    private const int ChunkBytes = 81_920;
    private const int BufferBytes = 1 << 16;
    private const int BytesSampled = 512;

    // The most accented letters in a row that text in Windows-1252 is likely to have.
    private const int LongestAccentedRun = 4;

    public static Either<Failure, ArraySegment<byte>> Bytes(Stream stream, string name)
    {
        var known = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (known > MostBytes)
            return Faults.TooLarge(name, MostBytes, "bytes");
        using var all = new MemoryStream((int)known);
        var chunk = new byte[ChunkBytes];
        for (var read = stream.Read(chunk); read > 0; read = stream.Read(chunk))
        {
            if (all.Length + read > MostBytes)
                return Faults.TooLarge(name, MostBytes, "bytes");
            all.Write(chunk, 0, read);
        }
        return new ArraySegment<byte>(all.GetBuffer(), 0, (int)all.Length);
    }

    /// <summary>
    /// The first line that is not UTF-8, if Windows-1252 would garble the file too: because it is mostly UTF-8, or has runs
    /// of accented letters that no Western language has.
    /// </summary>
    public static int? GarbledLine(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes) || bytes.Contains((byte)0))
            return null;
        var validAccents = 0;
        var invalidSequences = 0;
        var firstInvalid = 0;
        var run = 0;
        var longestRun = 0;
        for (var at = 0; at < bytes.Length; )
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out var length) != OperationStatus.Done)
            {
                if (invalidSequences == 0)
                    firstInvalid = at;
                invalidSequences++;
            }
            else if (length > 1)
            {
                validAccents++;
            }
            run = Ascii.IsValid(bytes[at]) ? 0 : run + length;
            longestRun = Math.Max(longestRun, run);
            at += length;
        }
        var isGarbled = validAccents >= invalidSequences || longestRun > LongestAccentedRun;
        return isGarbled ? bytes[..firstInvalid].Count((byte)'\n') + 1 : null;
    }

    /// <summary>Follows a byte-order mark; without one, UTF-16 shows by its zero bytes, and what is not UTF-8 is Windows-1252.</summary>
    public static StreamReader Open(ArraySegment<byte> bytes) =>
        new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count),
            GuessEncoding(bytes),
            detectEncodingFromByteOrderMarks: true,
            BufferBytes
        );

    private static Encoding GuessEncoding(ReadOnlySpan<byte> bytes)
    {
        // In UTF-16, one byte of each ASCII character is zero: the second if it is little-endian, the first if big-endian.
        var head = bytes[..Math.Min(bytes.Length, BytesSampled)];
        var zeros = new int[2];
        for (var i = 0; i < head.Length; i++)
            if (head[i] == 0)
                zeros[i % 2]++;
        var margin = head.Length / 8;
        if (zeros[1] > margin + 2 * zeros[0])
            return Encoding.Unicode;
        if (zeros[0] > margin + 2 * zeros[1])
            return Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
