using System.Buffers;
using System.Text;
using System.Text.Unicode;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>Turns a stream into bytes, and bytes into text, whichever way it was saved.</summary>
internal static class TextFile
{
    public const int MostBytes = 1_000_000_000;

    public static Either<Failure, ArraySegment<byte>> Bytes(Stream stream, string name)
    {
        var known = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (known > MostBytes)
            return Faults.TooLarge(name, MostBytes, "bytes");
        using var all = new MemoryStream((int)known);
        var chunk = new byte[81_920];
        for (int read; (read = stream.Read(chunk)) > 0; all.Write(chunk, 0, read))
            if (all.Length + read > MostBytes)
                return Faults.TooLarge(name, MostBytes, "bytes");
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
        var (balance, first, run, longest) = (0, -1, 0, 0);
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done)
                balance += length > 1 ? 1 : 0;
            else
                (balance, first) = (balance - 1, first < 0 ? at : first);
            longest = Math.Max(longest, run = bytes[at] < 0x80 ? 0 : run + length);
        }
        return balance >= 0 || longest > 4 ? bytes[..first].Count((byte)'\n') + 1 : null;
    }

    /// <summary>Follows a byte-order mark; without one, UTF-16 shows by its zero bytes, and what is not UTF-8 is Windows-1252.</summary>
    public static StreamReader Open(ArraySegment<byte> bytes)
    {
        var head = bytes.AsSpan(0, Math.Min(bytes.Count, 512));
        var zeros = new int[2];
        for (var i = 0; i < head.Length; i++)
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        var encoding =
            zeros[1] > head.Length / 8 + 2 * zeros[0] ? Encoding.Unicode
            : zeros[0] > head.Length / 8 + 2 * zeros[1] ? Encoding.BigEndianUnicode
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        return new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            1 << 16
        );
    }
}
