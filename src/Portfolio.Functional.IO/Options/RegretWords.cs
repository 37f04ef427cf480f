namespace Portfolio.Functional.IO;

/// <summary>Each regret's word, on the command line and in a saved result.</summary>
internal static class RegretWords
{
    public static (string Word, Regret Value)[] All { get; } =
    [("absolute", Regret.Absolute), ("relative", Regret.Relative), ("range", Regret.Range)];

    public static string Of(Regret regret) => All.First(named => named.Value == regret).Word;
}
