namespace Portfolio.Functional;

/// <summary>The children of a caller's seed. Each purpose has its own, so a reported value never meets the draws that chose it.</summary>
internal static class Streams
{
    public const int Report = 0;
    public const int Selection = 1;
    public const int Candidates = 2;
    public const int Search = 3;
    public const int Bound = 4;
    public const int Profile = 5;
    public const int Progress = 6;
    public const int Field = 7;
    public const int Folds = 8;
    public const int Audit = 9;
    public const int Single = 10;
    public const int Detour = 11;
    public const int Own = 12;
}

/// <summary>The children of <see cref="Streams.Selection"/> that a solve's races use. The race of the starts uses the parent.</summary>
internal static class Races
{
    public const int Ordering = -1;
    public const int Finalists = 1;
    public const int DetourAgainstStart = 2;
    public const int SingleAgainstStart = 3;
    public const int Singles = 4;
}

/// <summary>The children of <see cref="Streams.Candidates"/>. Those from 0 up belong to single entries or prefixes.</summary>
internal static class CandidateStreams
{
    public const int ReplacingRepeats = -1;

    /// <summary>For a start that a distribution or a goal brings.</summary>
    public const int Own = -2;
}
