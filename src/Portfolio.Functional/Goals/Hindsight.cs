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

    // A ceiling this near its solution's score, relative to their size, is that score.
    private const double Rounding = 1e-9;

    private readonly ConditionalWeakTable<object, RegretScale[]> _known = [];

    // What a stop has cut short serves only stopped solves.
    private readonly ConditionalWeakTable<object, RegretScale[]> _cutShort = [];

    public Regret Regret => regret;

    public int Elements => family.Count;

    /// <summary>The work for each draw.</summary>
    public double DrawCost => (regret == Regret.Range ? 2 : 1) * family.CallCost + Cost.CellDraw * family.Count;

    protected override object?[] Parts => [regret, family, constant];

    public RegretScale[] OnRows(ScenarioModel table, Workers workers)
    {
        if (_known.TryGetValue(table, out var known) || (workers.Cancelled && _cutShort.TryGetValue(table, out known)))
            return known;

        // After a stop, even a relaxation for each row is too slow. One call on the highest values then limits them all.
        var stopped = new Lazy<RegretScale>(() => Scale(table.Highest, rounding: 0, workers.Meter()));
        var isHurried = family.IsSlow && family.MostAmounts?.All(double.IsFinite) != false;
        RegretScale OfRow(int row) =>
            table.Weights[row] == 0 ? RegretScale.None
            : isHurried && workers.Cancelled ? stopped.Value with { Found = double.NegativeInfinity }
            : Scale(table.Row(row), rounding: 0, family.IsSlow ? workers.Meter() : Meter.Unlimited);
        var scales = workers.Map(table.Rows, OfRow);
        (family.IsSlow && workers.Cancelled ? _cutShort : _known).AddOrUpdate(table, scales);
        return scales;
    }

    /// <summary>The least that regret can be measured against, given that some solution has this score.</summary>
    public RegretScale AtLeast(RegretScale scale, double score) =>
        scale.Found is { } found ? RegretScale.Of(regret, Math.Max(found, score), worst: 0, constant) : scale;

    public RegretScale[] OnDraws(Sample sample, Workers workers) => _known.GetValue(sample, _ =>
        {
            if (sample.Source is not ({ } table, { } rows))
                return
                [
                    .. workers
                        .Map(sample.Count / Block, block =>
                            workers.WithBuffers(buffers => InBlock(sample, block * Block, buffers.Reclaim()))
                        )
                        .SelectMany(scales => scales),
                ];
            var byRow = OnRows(table, workers);
            return Array.ConvertAll(Sets.All(sample.Count), draw =>
                draw < rows.Length ? byRow[rows[draw]] : RegretScale.None
            );
        });

    [MethodImpl(Lanes.Hot)]
    private RegretScale[] InBlock(Sample sample, int first, Buffers buffers)
    {
        var rows = Array.ConvertAll(Sets.All(Block), _ => Buffers.Take<double>(buffers, sample.Shifts.Length));
        foreach (var row in rows)
            sample.Shifts.CopyTo(row, 0);
        var largest = new double[Block];
        Span<float> column = stackalloc float[Block];
        for (var e = 0; e < family.Count; e++)
        {
            column.Clear();
            sample.Add(e, 1, first, column);
            for (var i = 0; i < Block; i++)
            {
                rows[i][e] += column[i];
                largest[i] = double.MaxNative(largest[i], Math.Abs(column[i]));
            }
        }
        return Array.ConvertAll(Sets.All(Block), i =>
            sample.Weights[first + i] > 0
                ? Scale(rows[i], DrawRounding * largest[i], Meter.Unlimited)
                : RegretScale.None
        );
    }

    // An oracle that meets its work limit still gives a ceiling, so the shortfall is then overstated and never understated.
    private RegretScale Scale(double[] drawn, double rounding, Meter meter)
    {
        // Any values past the family's own are terms, which stand for amounts.
        var values = drawn[..family.Count];
        var answer = family.Solve(new(values) { Thorough = true }, meter);
        var (best, found) = (answer.Ceiling, answer.Point?.Total(values) ?? double.NegativeInfinity);
        if (double.IsInfinity(best))
            throw new UserFunctionException(
                "Regret has no meaning in a scenario whose program is unbounded.",
                "regret"
            );
        var worst = regret == Regret.Range ? -family.Best(Array.ConvertAll(values, value => -value)).Ceiling : 0;
        return RegretScale.Of(regret, best, worst, constant, rounding) with
        {
            Found = best - found > Rounding * Math.Abs(best) ? found : null,
        };
    }
}
