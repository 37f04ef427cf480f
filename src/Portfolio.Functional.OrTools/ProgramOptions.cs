using System.Text;

namespace Portfolio.Functional.OrTools;

/// <summary>What a program's file does not say, or says wrongly.</summary>
public sealed record ProgramOptions
{
    /// <summary>Whether to minimise or maximise, whatever the file says. Many MPS files do not say, and are then minimised.</summary>
    public Sense? Sense { get; init; }

    /// <summary>The file's encoding, unless a byte-order mark gives it. The default is UTF-8, and other bytes are then a failure.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// Variables that will be given costs although the file's objective leaves them out. Names that are no variable's are
    /// passed over.
    /// </summary>
    public IReadOnlyCollection<string> Priced { get; init; } = [];
}
