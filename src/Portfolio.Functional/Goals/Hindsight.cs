using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>Finds what regret is measured against on each draw, by one oracle call a draw. It remembers each table and sample.</summary>
/// <param name="regret">The kind.</param>
/// <param name="family">The solutions that could have been chosen. For regret by range, it is a list of them all.</param>
/// <param name="constant">The objective's constant, which relative regret adds back to the best score.</param>
internal sealed class Hindsight(Regret regret, Oracle family, double constant) : ComparedByValue
{
    // Draws that are read back from a sample at a time.
    private const int Block = 64;

    // A sample holds deviations from the means in single precision, so a score's error is about this share of the largest.
    private const double DrawRounding = 10 * Sample.Rounding;

    private readonly ConditionalWeakTable<object, RegretScale[]> _known = [];

    public Regret Regret => regret;

    public int Elements => family.Count;

    /// <summary>The work for each draw.</summary>
    public double DrawCost => (regret == Regret.Range ? 2 : 1) * family.CallCost + Cost.CellDraw * family.Count;

    protected override object?[] Parts => [regret, family, constant];

    public RegretScale[] OnRows(ScenarioModel table, Workers workers) =>
        _known.GetValue(table, _ =>
            workers.Map(table.Rows, row =>
                table.Weights[row] > 0 ? Scale(table.Row(row), rounding: 0) : RegretScale.None
            )
        );

    public RegretScale[] OnDraws(Sample sample, Workers workers) =>
        _known.GetValue(sample, _ =>
            [.. workers.Map(sample.Count / Block, block => InBlock(sample, block * Block)).SelectMany(scales => scales)]
        );

    private RegretScale[] InBlock(Sample sample, int first)
    {
        var rows = Array.ConvertAll(Sets.All(Block), _ => sample.Shifts.ToArray());
        var largest = new double[Block];
        Span<float> column = stackalloc float[Block];
        for (var e = 0; e < family.Count; e++)
        {
            column.Clear();
            sample.Add(e, 1, first, column);
            for (var i = 0; i < Block; i++)
            {
                rows[i][e] += column[i];
                largest[i] = Math.Max(largest[i], Math.Abs(column[i]));
            }
        }
        return Array.ConvertAll(Sets.All(Block), i =>
            sample.Weights[first + i] > 0 ? Scale(rows[i], DrawRounding * largest[i]) : RegretScale.None
        );
    }

    // An oracle that meets its work limit still gives a ceiling, so the shortfall is then overstated and never understated.
    private RegretScale Scale(double[] drawn, double rounding)
    {
        // Any values past the family's own are terms, which stand for amounts.
        var values = drawn[..family.Count];
        var best = family.Best(values).Ceiling;
        if (double.IsInfinity(best))
            throw new UserFunctionException(
                "Regret has no meaning in a scenario whose program is unbounded.",
                "regret"
            );
        var worst = regret == Regret.Range ? -family.Best(Array.ConvertAll(values, value => -value)).Ceiling : 0;
        return RegretScale.Of(regret, best, worst, constant, rounding);
    }
}
