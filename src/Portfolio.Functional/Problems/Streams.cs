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
}
