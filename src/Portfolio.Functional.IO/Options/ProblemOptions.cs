namespace Portfolio.Functional.IO;

/// <summary>
/// What a table does not say about its problem. Each is the command line's option of the same name; one that does not apply
/// is an error.
/// </summary>
public sealed record ProblemOptions
{
    /// <summary>The most elements in a solution, for <c>subset</c> and <c>groups</c>.</summary>
    public int? Size { get; init; }

    /// <summary>The most elements from one group; 1 if absent.</summary>
    public int? PerGroup { get; init; }

    /// <summary>The most that a <c>knapsack</c> or <c>lineup</c> may cost.</summary>
    public double? Budget { get; init; }

    /// <summary>A line-up's slots, such as <c>QB,RB,RB/WR/TE</c>.</summary>
    public string? Slots { get; init; }

    /// <summary>The vertex where a route starts.</summary>
    public string? From { get; init; }

    /// <summary>The vertex where a route ends.</summary>
    public string? To { get; init; }

    /// <summary>Whether a route may take an arc either way.</summary>
    public bool Undirected { get; init; }

    /// <summary>Whether a pool's cells are odds, decimal, fractional or American, and not probabilities.</summary>
    public bool Odds { get; init; }

    /// <summary>A pool's columns of outcomes, such as <c>B365H,B365D,B365A</c>.</summary>
    public string? Outcomes { get; init; }

    /// <summary>For <c>subset</c>: whether the table has one scenario a line, which lists the ids worth 1.</summary>
    public bool Baskets { get; init; }

    /// <summary>The columns of a table that has no header, such as <c>from,to,p</c>.</summary>
    public string? Header { get; init; }

    /// <summary>For <c>list</c>: whether the table has a row for each choice, and a column for each scenario.</summary>
    public bool Transpose { get; init; }

    /// <summary>For <c>list</c>: more statuses that mean success, such as <c>infeasible</c>. Other unknown ones are then failures.</summary>
    public string? Solved { get; init; }

    /// <summary>Whether rows and columns that look like summaries, labels or slips are data, so that nothing is asked about them.</summary>
    public bool AsIs { get; init; }

    /// <summary>The columns to leave out, such as <c>notes,std_*</c>, where <c>*</c> stands for any text.</summary>
    public string? Ignore { get; init; }

    /// <summary>The rating gap that gives odds of ten to one in a bracket; 400 if absent.</summary>
    public double? RatingScale { get; init; }

    /// <summary>A bracket's points for each round, such as <c>1,2,4</c>; doubling if absent.</summary>
    public string? Points { get; init; }

    /// <summary>Each element's deviation as a share of its mean's size.</summary>
    public double? Spread { get; init; }

    /// <summary>The skewness of every value that has a mean and a deviation. 0 is normal.</summary>
    public double? Skew { get; init; }

    /// <summary>A wide or long table of scenarios, which wins over value columns.</summary>
    public Table? Scenarios { get; init; }

    /// <summary>A table whose <c>p</c>, <c>mean</c> or <c>sd</c> replace the elements' own, joined by id or by name.</summary>
    public Table? Projections { get; init; }

    /// <summary>Rows <c>a</c>, <c>b</c>, <c>correlation</c> between normal elements.</summary>
    public Table? Correlations { get; init; }

    /// <summary>
    /// A column of the table of scenarios, or else of the features. Cross-validation and holdouts keep the rows that share a value of it together.
    /// </summary>
    public string? FoldBy { get; init; }

    /// <summary>
    /// For <c>list</c>: the value of a run that failed or is missing. If absent, it is the worst value in the table, except
    /// that a missing run is 0 when a table with no negative value is maximised. See <see cref="TableProblem.Confirm"/>.
    /// </summary>
    public double? Failed { get; init; }

    /// <summary>For <see cref="ScheduleFile"/>: the seconds that the solvers share.</summary>
    public double? Cutoff { get; init; }

    /// <summary>What was known of each scenario beforehand: its label, and then columns of numbers or of categories.</summary>
    public Table? Features { get; init; }

    /// <summary>The same columns for new tasks.</summary>
    public Table? For { get; init; }

    /// <summary>For a schedule: the column of both that holds the seconds which a task's features took.</summary>
    public string? FeatureTime { get; init; }

    /// <summary>The site's contest, such as <c>dk-nfl</c>, where a line-up's file does not settle it.</summary>
    public string? Contest { get; init; }

    /// <summary>For lineup: the sites and contests that are known, in place of the built-in ones alone.</summary>
    public SiteFile? Site { get; init; }

    /// <summary>Whether to keep the players who are marked out.</summary>
    public bool IncludeOut { get; init; }

    /// <summary>The order in which a bracket's regions meet, such as <c>South,East,Midwest,West</c>.</summary>
    public string? Regions { get; init; }

    /// <summary>Rows <c>a</c>, <c>b</c>, <c>p</c>, or Kaggle's <c>ID</c> and <c>Pred</c>: the chance that one team beats another.</summary>
    public Table? Pairwise { get; init; }

    /// <summary>
    /// A column <c>id</c> of what has already happened in a bracket or a pool. For line-ups: the points that players have
    /// scored, or a site's standings.
    /// </summary>
    public Table? Results { get; init; }

    /// <summary>The number of opponents who pick at random.</summary>
    public int? Field { get; init; }

    /// <summary>How often a field's opponents pick each element.</summary>
    public Table? Popularity { get; init; }

    /// <summary>The prizes of a contest, such as <c>100,50,5x20</c>; 1 for first if absent.</summary>
    public string? Prizes { get; init; }

    /// <summary>
    /// The prizes as a table of places and payouts, with ranges such as <c>4th-6th</c>. It wins over <see cref="Prizes"/>.
    /// </summary>
    public Table? PrizeTable { get; init; }

    /// <summary>A site's standings, whose entries are the rivals, in place of a field.</summary>
    public Table? Rivals { get; init; }

    /// <summary>Whose prizes make the value; the best entry's if absent.</summary>
    public Counting? Count { get; init; }

    /// <summary>What each entry costs, for <see cref="TableProblem.Payout"/>.</summary>
    public double? EntryFee { get; init; }

    /// <summary>Whether values are costs. A route's always are.</summary>
    public bool Minimize { get; init; }

    /// <summary>Whether high scores are better. That is the default, except for a route and for a program's file.</summary>
    public bool Maximize { get; init; }

    /// <summary>A score to reach, or to stay within, with the greatest probability.</summary>
    public double? Target { get; init; }

    /// <summary>The share of the worst draws whose mean is the value, from 0, the worst scenario of a table, to 1, the mean.</summary>
    public double? Tail { get; init; }

    /// <summary>
    /// How to measure the shortfall from the best solution for each draw. The value is then that regret, and lower is
    /// better.
    /// </summary>
    public Regret? Regret { get; init; }

    /// <summary>A point or a comma, for files whose own cells leave a number like 1.234 ambiguous.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the caller will add rivals once the problem is loaded.</summary>
    internal bool AwaitsRivals { get; init; }

    /// <summary>Whether the user gave a schedule's <see cref="Failed"/>, which is replaced while its table is read.</summary>
    internal bool PricesUnsolved { get; init; }

    internal bool HasOpponents => Field is not null || Rivals is not null || AwaitsRivals;

    /// <summary>The sense, if it has been asked for.</summary>
    internal Sense? AskedSense => Minimize || Maximize ? (Minimize ? Sense.Minimize : Sense.Maximize) : null;

    internal ValueList<ColumnMapping> Mappings { get; private init; } = new();

    internal ValueList<RowCondition> Conditions { get; private init; } = new();

    internal ValueList<RuleSetting> Rules { get; private init; } = new();

    /// <summary>Reads the column <paramref name="name"/>, such as <c>p</c>, from under another header.</summary>
    public ProblemOptions WithColumn(string name, string header) => WithMapping($"{name}={header}");

    /// <summary>Keeps only the rows whose column has this value, in any letter case. <c>A|B</c> matches either.</summary>
    public ProblemOptions Where(string column, string value) => WithCondition($"{column}={value}");

    /// <summary>Leaves out the rows that <see cref="Where"/> would keep.</summary>
    public ProblemOptions WhereNot(string column, string value) => WithCondition($"{column}!={value}");

    /// <summary>Adds a rule on a solution as the command line writes it, such as <c>stack</c> with <c>QB:WR/TE:2</c>.</summary>
    public ProblemOptions WithRule(string option, string value)
    {
        var flag = $"--{option.Trim().TrimStart('-')}";
        return this with { Rules = Rules.With(new(OneLine(flag), OneLine(value))) };
    }

    /// <summary>
    /// Adds a table of projections, after <see cref="Projections"/> and any that were added before. Where two have an
    /// element, the later wins.
    /// </summary>
    public ProblemOptions WithProjections(Table table) => this with { MoreProjections = MoreProjections.With(table) };

    internal Table[] AllProjections => [.. MoreProjections.Prepend(Projections).OfType<Table>()];

    private ValueList<Table> MoreProjections { get; init; } = new();

    internal ProblemOptions WithMapping(string mapping) =>
        this with
        {
            Mappings = Mappings.With(new(OneLine(mapping))),
        };

    internal ProblemOptions WithCondition(string condition) =>
        this with
        {
            Conditions = Conditions.With(new(OneLine(condition))),
        };

    // Messages quote these texts, and a message is one line. A caller without nullable checks may pass null for an empty value.
    private static string OneLine(string? text) => text?.ReplaceLineEndings(" ") ?? "";
}
