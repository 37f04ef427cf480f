namespace Portfolio.Functional;

/// <summary>
/// What a portfolio is worth. A goal says so twice: <see cref="Value"/> is the plain definition, and <see cref="Open"/> gives
/// the fast form that a search works on. On any draw, the worth never falls as the best score rises.
/// </summary>
internal abstract class Goal : ComparedByValue
{
    /// <summary>Whether the worth is the best score itself, so that the best single solution is the one of best mean.</summary>
    public virtual bool IsScore => false;

    /// <summary>The worth as a function of the best score alone, or null if it also depends on the draw.</summary>
    public virtual IScoreWorth? OfScore => null;

    /// <summary>The score at which the worth steps from 0 to 1, if that is all that it does.</summary>
    public virtual double? Threshold => null;

    /// <summary>The share of the worst draws whose mean worth is the value.</summary>
    public virtual double Tail => 1;

    /// <summary>Whether the worth depends on more than the values, such as other players. A table of the values is then not all the outcomes.</summary>
    public virtual bool DrawsMore => false;

    /// <summary>Whether every entry adds to the value, and not only the best. A solution that another always beats may then be needed.</summary>
    public virtual bool CountsAll => false;

    /// <summary>The most that a score can be worth.</summary>
    public abstract double Most { get; }

    /// <summary>The elements whose values the worth depends on, beside the portfolio's own.</summary>
    public virtual int[] ExtraElements => [];

    /// <summary>The work that <see cref="Open"/> takes for each draw.</summary>
    public virtual double DrawCost => 0;

    /// <summary>How many times the usual work a search needs.</summary>
    public virtual double SearchEffort => 1;

    /// <summary>The portfolios' values: exact where that is affordable, and otherwise on common draws.</summary>
    public abstract Estimate[] Value(ValueModel model, SolutionList[] portfolios, Trial trial);

    /// <summary>
    /// The table to give <see cref="OnRows"/> for all of a model's outcomes, or null if more than the row decides the worth. A
    /// goal may have its own copy, with more known of it.
    /// </summary>
    public virtual ScenarioModel? Outcomes(ValueModel model, ScenarioModel listed, Workers workers) => listed;

    /// <summary>The value of a portfolio with these best scores in the rows of a table.</summary>
    public virtual Estimate OnTable(ScenarioModel table, double[] best, Workers workers) =>
        new ScoreTable(table.Weights, [best], OnRows(table, workers), IsWhole: true).Value(Tail);

    /// <summary>Whether <see cref="OnRows"/> is exact on a table, and not only a limit from below.</summary>
    public virtual bool IsExactOn(ScenarioModel table, Workers workers) => true;

    /// <summary>The exact worth of a best score in each row of a table, or null if more than the row decides it.</summary>
    public abstract DrawWorth? OnRows(ScenarioModel table, Workers workers);

    /// <summary>A quick estimate of the worth of a best score on each draw of a sample.</summary>
    public abstract DrawWorth OnDraws(Sample sample, Seed seed);

    /// <summary>Prepares one round of a search. Any number of portfolios can then be opened on its draws.</summary>
    public abstract StateOpener Open(SearchDraws draws, Workers workers);
}
