namespace Portfolio.Functional.IO;

/// <summary>The entries in a site's standings.</summary>
/// <param name="Lineups">Each one's players. With points, these are only those who are in the table.</param>
/// <param name="Points">Each one's final score, once the contest is over.</param>
internal sealed record Standings(string[][] Lineups, double[]? Points);
