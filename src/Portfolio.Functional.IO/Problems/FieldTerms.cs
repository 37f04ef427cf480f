namespace Portfolio.Functional.IO;

/// <summary>A field of opponents who pick at random, as the user described it.</summary>
/// <param name="Opponents">How many there are.</param>
/// <param name="Shares">The share of them who pick each element; null if they pick as the outcomes fall.</param>
/// <param name="Prizes">The prize for each place, from first.</param>
internal sealed record FieldTerms(int Opponents, Func<string, double>? Shares, double[] Prizes);
