using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The opponents' exact <see cref="Ladder"/> in each row of a table. That can be had for known rivals, for a field with a
/// <see cref="ScoreLaw"/>, and for one whose possible picks are few enough to list with their chances.
/// </summary>
internal sealed class ExactField(Picker picker, Placing placing)
{
    // Scoring and sorting one pick in one row.
    private const double WorkPerPick = 2 * Cost.Lookup;

    // Exact scores this close differ only by rounding, and are tied.
    private const double RelativeTolerance = 1e-12;
    private const double AbsoluteTolerance = 1e-13;

    // Rows are dealt to threads so many at a time.
    private const int RowsTogether = 256;

    // A model's outcomes are listed anew whenever they are asked for, so both they and their ladders are remembered here.
    private readonly ConditionalWeakTable<ValueModel, ScenarioModel> _tables = [];
    private readonly ConditionalWeakTable<ValueModel, Ladder[]> _ladders = [];

    /// <summary>All of a model's outcomes, if their ladders can be had within this work.</summary>
    public ScenarioModel? Table(ValueModel model, double work, int mostRows)
    {
        var law = ScoreLaw.For(picker, model);
        var affordable = (int)Math.Min(mostRows, work / (law?.Cost ?? WorkPerPick));
        var table = _tables.TryGetValue(model, out var known) ? known : model.Table(affordable);
        if (table is null)
            return null;
        table = _tables.GetValue(model, _ => table);
        if (law is not null)
            return table.Rows <= affordable ? table : null;
        return picker.Listed is { } listed && table.Rows * WorkPerPick * listed.Solutions.Length <= work ? table : null;
    }

    /// <summary>The ladders of the table that <see cref="Table"/> gave for this model.</summary>
    public Ladder[] Ladders(ValueModel model, ScenarioModel table, Workers workers) =>
        _ladders.GetValue(table, _ =>
            ScoreLaw.For(picker, model) is { } law
                ? InParts(table, workers, () => row => law.On(table.Row(row), placing.ExactDepth))
                : Of(table, picker.Listed!, placing, workers)
        );

    /// <summary>The same, if they have been made already.</summary>
    public Ladder[]? Remembered(ScenarioModel table) => _ladders.TryGetValue(table, out var ladders) ? ladders : null;

    /// <summary>The ladders of these weighted picks.</summary>
    public static Ladder[] Of(ScenarioModel table, WeightedPicks picks, Placing placing, Workers workers)
    {
        var scorer = table.Scorer(picks.Solutions);
        return InParts(table, workers, () =>
        {
            var scores = new double[picks.Solutions.Length];
            var weights = new double[scores.Length];
            return row =>
            {
                if (picks.Scores is { } settled)
                    settled.CopyTo(scores, 0);
                else
                    scorer(row, scores);
                picks.Weights.CopyTo(weights, 0);
                var tolerance = RelativeTolerance * Math.Max(-scores.Min(), scores.Max()) + AbsoluteTolerance;
                return Ladder.Of(scores, weights, placing.ExactDepth, tolerance);
            };
        });
    }

    private static Ladder[] InParts(ScenarioModel table, Workers workers, Func<Func<int, Ladder>> start)
    {
        int[][] parts = [.. Sets.All(table.Rows).Chunk(RowsTogether)];
        return
        [
            .. workers.Map(parts.Length, part => parts[part].Select(start()).ToArray()).SelectMany(ladders => ladders),
        ];
    }
}
