using System.Diagnostics.CodeAnalysis;
using LanguageExt;

namespace Portfolio.Functional.Solvers;

/// <summary>
/// A solver that answers for a family, as one of integer programs does. It knows elements by their positions. Several threads
/// may call it at once, and the same request must always get the same reply.
/// </summary>
[Experimental(Seam.Diagnostic)]
public interface ISolver
{
    /// <summary>What is known of the family and of the price of a call.</summary>
    SolverTraits Traits { get; }

    /// <summary>The heaviest solution that the request allows. If the meter refuses the call, only a ceiling is given.</summary>
    Reply Solve(Request request, Meter meter);

    /// <summary>Why this is no solution, or null when it is one.</summary>
    string? Violation(Point point);

    /// <summary>A source of proposals for one chain of a search. One thread will own it.</summary>
    ISolverSearch NewSearch();
}

/// <summary>Finds good solutions for less than a whole call costs. The engine values all that it offers.</summary>
[Experimental(Seam.Diagnostic)]
public interface ISolverSearch
{
    /// <summary>Begins a round, with the solutions that are worth building on, and whether the last round found nothing new.</summary>
    void Begin(IReadOnlyList<Point> known, bool isStuck, Meter meter);

    /// <summary>Heavy solutions near an entry, found without the solver.</summary>
    IReadOnlyList<Point> Guess(Point entry, double[] weights, Meter meter);

    /// <summary>One call, perhaps on only the part of the family near the request's start and these guides. The best is first.</summary>
    IReadOnlyList<Point> Ask(Request request, IReadOnlyList<Point> guides, Seed seed, Meter meter);
}

/// <summary>What a solver knows of its family.</summary>
/// <param name="CallCost">The work of a typical call.</param>
/// <param name="IsBinary">For each element, whether its amount can only be 0 or 1.</param>
[Experimental(Seam.Diagnostic)]
public sealed record SolverTraits(double CallCost, bool[] IsBinary)
{
    /// <summary>Whether a first look ended without a proof.</summary>
    public bool IsHard { get; init; }

    /// <summary>
    /// Null if solutions are plain sets. Otherwise a limit on each element's amount, which is infinite if none is known or if
    /// the amount may be negative.
    /// </summary>
    public double[]? MostAmounts { get; init; }

    /// <summary>The elements whose amounts can be as near 0 as one likes, so that a lock on one would mean nothing.</summary>
    public int[] Continuous { get; init; } = [];

    /// <summary>The work of solving a relaxation, if there is one. Its value is the ceiling whenever a meter refuses a call.</summary>
    public double? RelaxationCost { get; init; }

    /// <summary>Whether it heeds <see cref="Request.Bends"/>, and rules on amounts that are not binary. The bounds then use both.</summary>
    public bool TakesBends { get; init; }

    /// <summary>Every solution, if they are few.</summary>
    public Point[]? All { get; init; }

    /// <summary>
    /// The rules that define the family, if the solver's variables are just the elements, in order, and all are binary. The engine
    /// then lists the solutions of nearly the best mean by itself.
    /// </summary>
    public LinearRule[]? Rows { get; init; }
}

/// <summary>Σ coefficient × amount ≤ limit, over some elements. They are binary, except in a limit on a solution's mean.</summary>
/// <param name="Elements">Their positions.</param>
/// <param name="Coefficients">One for each.</param>
/// <param name="Limit">The most that the sum may be.</param>
[Experimental(Seam.Diagnostic)]
public sealed record LinearRule(int[] Elements, double[] Coefficients, double Limit);

/// <summary>A further term of a solution's weight: gain × the part of an amount that is above a point.</summary>
/// <param name="Element">The position of an element that has a finite limit in <see cref="SolverTraits.MostAmounts"/>.</param>
/// <param name="At">The point, between 0 and that limit.</param>
/// <param name="Gain">The rise there in the weight of a unit.</param>
[Experimental(Seam.Diagnostic)]
public sealed record Bend(int Element, double At, double Gain);

/// <summary>What a solver is asked for: the heaviest solution within these limits.</summary>
/// <param name="Weights">One for each element.</param>
[Experimental(Seam.Diagnostic)]
public sealed record Request(double[] Weights)
{
    /// <summary>The work of a first look for the best solution, which should go on only if it has found none.</summary>
    public static double FirstLook => Oracle.FirstLookWork;

    /// <summary>Elements whose amount must not be 0.</summary>
    public int[] Locked { get; init; } = [];

    /// <summary>Elements whose amount must be 0.</summary>
    public int[] Banned { get; init; } = [];

    /// <summary>Further rows.</summary>
    public LinearRule[] Rules { get; init; } = [];

    /// <summary>Further terms of the weight. Only a solver that <see cref="SolverTraits.TakesBends"/> is given any.</summary>
    public Bend[] Bends { get; init; } = [];

    /// <summary>A call that is not thorough may end once its ceiling is this near its solution's weight.</summary>
    public double Gap { get; init; }

    /// <summary>A solution within the limits, to start from.</summary>
    public Point? Start { get; init; }

    /// <summary>Whether to work on towards a proof. A search can spare that.</summary>
    public bool Thorough { get; init; }

    /// <summary>The work that the call may take, if not its usual.</summary>
    public double? Work { get; init; }

    /// <summary>Whether a solution keeps these limits.</summary>
    public bool Allows(Point point) =>
        new Query([]).Fixing(Locked, Banned).Allows(point.Elements)
        && Array.TrueForAll(Rules, rule =>
            new Inequality(rule.Elements, rule.Coefficients, rule.Limit).Total(point.Elements) <= rule.Limit
        );
}

/// <summary>A solver's answer: a solution, a proof that there is none, or neither.</summary>
/// <param name="Point">The best found, if any.</param>
/// <param name="Ceiling">No solution weighs more. It is −∞ if there is none.</param>
[Experimental(Seam.Diagnostic)]
public sealed record Reply(Point? Point, double Ceiling)
{
    /// <summary>Whether solutions can weigh any amount, so that none is the best.</summary>
    public bool IsUnbounded { get; init; }
}

/// <summary>Makes a family of a solver.</summary>
[Experimental(Seam.Diagnostic)]
public static class SolverFamily
{
    /// <summary>The solver's solutions, with these names for its elements. It must have at least one solution.</summary>
    public static Either<Failure, Family<T>> Create<T>(IEnumerable<T> elements, ISolver solver)
        where T : notnull
    {
        var checks = new Checks();
        var ground = checks.Ground(elements);
        checks.Require(
            solver.Traits.IsBinary.Length == ground.Count,
            $"The solver has {solver.Traits.IsBinary.Length} elements, but {ground.Count} are named.",
            "solver"
        );
        bool IsValid(LinearRule row) =>
            row.Elements.Length == row.Coefficients.Length
            && Array.TrueForAll(row.Elements, e => e >= 0 && e < ground.Count)
            && row.Coefficients.Append(row.Limit).All(double.IsFinite);
        checks.Require(
            solver.Traits.Rows is not { } rows
                || (Array.TrueForAll(rows, IsValid) && !solver.Traits.IsBinary.Contains(false)),
            "The solver's rows need elements that are all binary, positions among those, and a finite coefficient for each.",
            "solver"
        );
        Oracle OracleOf(SolverTraits traits) =>
            traits.All is { } all
                ? new ListOracle(ground.Count, all) { Explain = solver.Violation }
                : new SolverOracle(solver, new([]), []);
        return checks.Then(() => new Family<T>(ground, OracleOf(solver.Traits)));
    }
}
