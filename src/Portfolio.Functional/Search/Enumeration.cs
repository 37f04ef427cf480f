namespace Portfolio.Functional;

/// <summary>Some solutions as a <see cref="WorthTable"/>, with a column for each that is not kept. It is scored when first needed.</summary>
/// <param name="problem">The problem.</param>
/// <param name="solutions">Distinct solutions. Kept ones among them are passed over.</param>
/// <param name="tabulate">Scores the kept solutions and then the others. A stop may leave null in some of the others' places.</param>
internal sealed class Enumeration<TSolution>(
    IProblem<TSolution> problem,
    TSolution[] solutions,
    Func<TSolution[], ScoreTable> tabulate
)
    where TSolution : class, ISolution
{
    private (TSolution[] Solutions, WorthTable Table, bool IsExact)? _scored;

    /// <summary>All that were given, without scoring them.</summary>
    public TSolution[] All => solutions;

    /// <summary>The solutions in the order of the table's columns.</summary>
    public TSolution[] Solutions => Scored.Solutions;

    public WorthTable Table => Scored.Table;

    /// <summary>Whether the table has every one of them in every outcome, so that what holds of it holds of the problem.</summary>
    public bool IsExact => Scored.IsExact;

    private (TSolution[] Solutions, WorthTable Table, bool IsExact) Scored => _scored ??= Score();

    public TSolution[] SolutionsOf(int[] columns) => Array.ConvertAll(columns, column => Solutions[column]);

    /// <summary>The columns of these solutions, or null unless each has one to itself.</summary>
    public int[]? ColumnsOf(TSolution[] chosen)
    {
        var columnOf = Solutions.Index().ToDictionary(each => each.Item, each => each.Index);
        var columns = Array.ConvertAll(chosen, solution => columnOf.GetValueOrDefault(solution, -1));
        return columns.Contains(-1) || columns.Distinct().Count() < columns.Length ? null : columns;
    }

    /// <summary>The rules on the portfolio in terms of the columns, or null if there are none.</summary>
    public TableRules? Rules(SearchContext<TSolution> context)
    {
        if (context.Admission.IsFree)
            return null;
        var (places, kept) = (problem.Entries.Movable(context.K), problem.Entries.Kept<TSolution>());
        return (place, chosen, meter) =>
        {
            var others = kept.Concat(chosen.Where((_, i) => i != place).Select(column => Solutions[column]));
            var limits = context.LimitsAt(places[place], others, meter);
            return column => limits.Allows(Solutions[column].Elements);
        };
    }

    private (TSolution[], WorthTable, bool) Score()
    {
        var kept = problem.Entries.Kept<TSolution>();
        TSolution[] open = [.. solutions.Except(kept)];
        var scores = tabulate([.. kept, .. open]);
        var scored = Array.FindAll(Sets.All(open.Length), j => scores.Scores[kept.Length + j] is not null);
        var table = WorthTable.Of(
            scores.Weights,
            Array.ConvertAll(scored, j => scores.Worths(scores.Scores[kept.Length + j])),
            Array.ConvertAll(scores.Scores[..kept.Length], scores.Worths),
            problem.Objective.Tail ?? 1
        );
        return (Array.ConvertAll(scored, j => open[j]), table, scores.IsWhole && scored.Length == open.Length);
    }
}
