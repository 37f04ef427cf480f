using System.Text;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>A file's bytes, and the encoding of its text if no byte-order mark gives one.</summary>
internal sealed record TextFile(ArraySegment<byte> Bytes, string Name, Encoding Encoding)
{
    public const int MostBytes = 1_000_000_000;

    private const int BufferBytes = 1 << 16;

    /// <summary>Refuses bytes that are not UTF-8. It knows its own byte-order mark, so a reader keeps it on meeting one.</summary>
    public static Encoding Utf8 { get; } = new UTF8Encoding(true, throwOnInvalidBytes: true);

    public static Either<Failure, TextFile> Read(Stream stream, string name, string? encoding = null)
    {
        var known = Named(encoding);
        if (known.IsLeft)
            return (Failure)known;
        var length = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (length > MostBytes)
            return Faults.TooLarge(name, MostBytes, "bytes");
        using var all = new MemoryStream((int)length);
        var chunk = new byte[BufferBytes];
        for (var read = stream.Read(chunk); read > 0; read = stream.Read(chunk))
        {
            if (all.Length + read > MostBytes)
                return Faults.TooLarge(name, MostBytes, "bytes");
            all.Write(chunk, 0, read);
        }
        return new TextFile(new(all.GetBuffer(), 0, (int)all.Length), name, (Encoding)known);
    }

    /// <summary>Its reading throws at bytes that are not text, so use it within <see cref="Decoding"/>.</summary>
    public StreamReader Open() =>
        new(
            new MemoryStream(Bytes.Array!, Bytes.Offset, Bytes.Count),
            Encoding,
            detectEncodingFromByteOrderMarks: true,
            BufferBytes
        );

    /// <summary>The text of a JSON file, which is Unicode whatever the tables beside it are.</summary>
    public Either<Failure, string> Json()
    {
        using var reader = (this with { Encoding = Utf8 }).Open();
        try
        {
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            return Faults.Invalid($"{Name} is JSON, which must be saved as UTF-8.");
        }
    }

    /// <summary>What is made of the text, or a failure if the bytes are not in the encoding.</summary>
    public Either<Failure, T> Decoding<T>(Func<Either<Failure, T>> read)
    {
        try
        {
            return read();
        }
        catch (DecoderFallbackException)
        {
            var marking = (Encoding)Encoding.Clone();
            marking.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
            using var reader = (this with { Encoding = marking }).Open();
            return NotText(LineFormats.Lines(reader).FirstOrDefault(line => line.Text.Contains('\uFFFD')).Number);
        }
    }

    public Failure NotText(int line) =>
        Faults.Invalid(
            $"{Name}, line {line}: this is not {Encoding.WebName.ToUpperInvariant()} text. Name the file's encoding, as in --encoding windows-1252 or --encoding utf-16, or save it again as UTF-8."
        );

    /// <summary>The encoding of this name, or else UTF-8. It throws on bytes that are not its own.</summary>
    public static Either<Failure, Encoding> Named(string? name)
    {
        if (name is null)
            return Utf8;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return Faults.Invalid(
                $"--encoding {name}: there is no such encoding. Some are windows-1252, windows-1250, shift_jis and utf-16."
            );
        }
    }
}
