namespace Portfolio.Functional;

/// <summary>
/// What is known of a family that a mathematical programming solver answers for. Such an oracle gives <see cref="Answer.Point"/>,
/// honours <see cref="Query.Near"/> and <see cref="Query.Work"/>, and is slow.
/// </summary>
/// <param name="Integers">The number of integer variables, elements or not.</param>
/// <param name="IsHard">Whether its first solve ended without a proof.</param>
internal sealed record ProgramTraits(int Integers, bool IsHard)
{
    /// <summary>The work of a first look for the best solution, which goes on only if it has found none.</summary>
    public const double FirstLook = 3e9;

    /// <summary>
    /// Null if solutions are plain sets. Otherwise a limit on each element's amount, which is infinite if none is known or if the
    /// amount may be negative.
    /// </summary>
    public double[]? MostAmounts { get; init; }

    /// <summary>
    /// The work of solving the linear relaxation, if there is one. Its value is the ceiling whenever a meter refuses a
    /// call.
    /// </summary>
    public double? RelaxationCost { get; init; }

    /// <summary>Every solution, if they are few.</summary>
    public Point[]? All { get; init; }

    /// <summary>A quick test of any values, if the program has only linear rows.</summary>
    public ProgramRows? Rows { get; init; }
}

/// <summary>Tells without the solver whether values for all of a program's variables are a solution.</summary>
/// <param name="Lower">Each variable's lower bound.</param>
/// <param name="Upper">Its upper bound.</param>
/// <param name="PointOf">The solution, or null if the values break a row.</param>
/// <param name="TestCost">The work of one test.</param>
internal sealed record ProgramRows(double[] Lower, double[] Upper, Func<double[], Point?> PointOf, double TestCost);

/// <summary>A part of a program that is quick to solve: most integer variables keep the values that they have in one solution.</summary>
/// <param name="Centre">That solution.</param>
/// <param name="Guides">Other solutions. The variables in which they differ from it are freed, the first one's first.</param>
/// <param name="Size">The most integer variables to free.</param>
/// <param name="UsesRelaxation">Whether the linear relaxation's optimum is the first guide, and its reduced costs choose the rest.</param>
/// <param name="Seed">Breaks ties.</param>
internal sealed record Neighbourhood(Point Centre, Point[] Guides, int Size, bool UsesRelaxation, Seed Seed);
