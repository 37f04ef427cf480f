using System.IO.Compression;
using System.Text;

namespace Portfolio.Functional.OrTools;

/// <summary>A line that is not blank, numbered from 1.</summary>
internal readonly record struct TextLine(int Number, string Text);

/// <summary>A plain or gzipped file's lines, read as they are asked for, so that memory follows the program and not the file.</summary>
internal static class ProgramLines
{
    private const int MostCharacters = 500_000_000;
    private const int LongestLine = 50_000_000;

    // A run of blanks is cut to this, which is past the last column of a fixed file.
    private const int LongestGap = 100;

    /// <summary>The lines. Reading throws <see cref="OverflowException"/> past a limit, and whatever the gzip and text readers throw.</summary>
    public static IEnumerable<TextLine> Of(Stream stream, Encoding encoding)
    {
        using var reader = new StreamReader(Unpacked(stream), encoding, detectEncodingFromByteOrderMarks: true);
        var (block, line) = (new char[1 << 16], new StringBuilder());
        var (number, gap, total, previous) = (1, 0, 0, '\0');
        for (int count; (count = reader.Read(block)) > 0; )
        {
            if ((total += count) > MostCharacters)
                throw new OverflowException($"more than the limit of {Refusals.Format(MostCharacters)} characters");
            if (line.Length > LongestLine)
                throw new OverflowException($"a line past the limit of {Refusals.Format(LongestLine)} characters");
            for (var i = 0; i < count; previous = block[i++])
            {
                if (block[i] is not ('\n' or '\r'))
                {
                    gap = char.IsWhiteSpace(block[i]) ? gap + 1 : 0;
                    if (gap <= LongestGap)
                        line.Append(block[i]);
                    continue;
                }
                if (line.Length > gap)
                    yield return new(number, line.ToString());
                number += (previous, block[i]) is ('\r', '\n') ? 0 : 1;
                (line.Length, gap) = (0, 0);
            }
        }
        if (line.Length > gap)
            yield return new(number, line.ToString());
    }

    private static Stream Unpacked(Stream stream)
    {
        var head = new byte[4];
        var count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        var whole = new Rejoined(head.AsMemory(0, count), stream);
        return head is [0x1F, 0x8B, ..] ? new GZipStream(whole, CompressionMode.Decompress) : whole;
    }

    // A pipe cannot go back, so the bytes that were looked at are put in front of it again. It is left open.
    private sealed class Rejoined(Memory<byte> head, Stream rest) : Stream
    {
        private Memory<byte> _head = head;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (_head.IsEmpty)
                return rest.Read(buffer, offset, count);
            var taken = Math.Min(count, _head.Length);
            _head[..taken].CopyTo(buffer.AsMemory(offset));
            _head = _head[taken..];
            return taken;
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
