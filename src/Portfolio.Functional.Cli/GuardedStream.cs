namespace Portfolio.Functional.Cli;

/// <summary>An output that may be full or closed. It notes the first failure and drops the rest, so that files still get written.</summary>
internal sealed class GuardedStream(Func<Stream> open) : MemoryStream
{
    private Stream? _inner;

    public string? Failure { get; private set; }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (Failure is null)
                (_inner ??= open()).Write(buffer);
        }
        catch (Exception error) when (Files.IsFileFault(error) || error is NotSupportedException)
        {
            Failure = error is IOException or ArgumentOutOfRangeException ? Files.Cause(error) : "it is closed.";
        }
    }
}
