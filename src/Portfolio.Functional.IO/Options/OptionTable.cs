namespace Portfolio.Functional.IO;

/// <summary>
/// Every option of a problem, declared once. The command line builds its grammar, its help and its parsing from this table,
/// and each kind lists the declarations that it takes. Faults in the options are reported in the order of declaration.
/// </summary>
internal static partial class OptionTable
{
    // Each declaration adds itself here. Initialisers run from the top of a file down, so this one must stay first.
    private static readonly List<ProblemOption> Declared = [];

    public static ProblemOption Size { get; } =
        Count(
            OptionTopic.Capacity,
            "--size",
            "R",
            "subset, groups: the most elements in a solution.",
            options => options.Size,
            (options, value) => options with { Size = value }
        );

    public static ProblemOption PerGroup { get; } =
        Count(
            OptionTopic.Capacity,
            "--per-group",
            "N",
            "groups: the most from one group (1).",
            options => options.PerGroup,
            (options, value) => options with { PerGroup = value }
        );

    public static ProblemOption Budget { get; } =
        Limit(
            OptionTopic.Capacity,
            "--budget",
            "X",
            "knapsack, lineup: the most that a solution may cost.",
            options => options.Budget,
            (options, value) => options with { Budget = value }
        );

    public static ProblemOption Slots { get; } =
        Text(
            OptionTopic.Lineup,
            "--slots",
            "A,B,B/C",
            "lineup: the slots to fill, in place of a site's.",
            options => options.Slots,
            (options, value) => options with { Slots = value }
        );

    public static ProblemOption From { get; } =
        Text(
            OptionTopic.Route,
            "--from",
            "A",
            "route: where it starts.",
            options => options.From,
            (options, value) => options with { From = value }
        );

    public static ProblemOption To { get; } =
        Text(
            OptionTopic.Route,
            "--to",
            "B",
            "route: where it ends.",
            options => options.To,
            (options, value) => options with { To = value }
        );

    public static ProblemOption Undirected { get; } =
        Switch(
            OptionTopic.Route,
            "--undirected",
            "route: arcs run both ways.",
            options => options.Undirected,
            (options, value) => options with { Undirected = value }
        );

    public static ProblemOption Odds { get; } =
        Switch(
            OptionTopic.Pool,
            "--odds",
            "pool: the cells are decimal, fractional or American odds.",
            options => options.Odds,
            (options, value) => options with { Odds = value }
        );

    public static ProblemOption Outcomes { get; } =
        Text(
            OptionTopic.Pool,
            "--outcomes",
            "A,B,C",
            "pool: the columns of outcomes.",
            options => options.Outcomes,
            (options, value) => options with { Outcomes = value }
        );

    public static ProblemOption Baskets { get; } =
        Switch(
            OptionTopic.Subset,
            "--baskets",
            "subset: FILE has one scenario a line, which lists the ids worth 1.",
            options => options.Baskets,
            (options, value) => options with { Baskets = value }
        );

    public static ProblemOption Field { get; } =
        Count(
            OptionTopic.Opponents,
            "--field",
            "N",
            "Play against N opponents who pick at random.",
            options => options.Field,
            (options, value) => options with { Field = value }
        );

    public static ProblemOption RatingScale { get; } =
        Number(
            OptionTopic.Bracket,
            "--rating-scale",
            "X",
            "bracket: the rating gap for ten-to-one odds (400).",
            options => options.RatingScale,
            (options, value) => options with { RatingScale = value }
        );

    public static ProblemOption Points { get; } =
        Text(
            OptionTopic.Bracket,
            "--points",
            "1,2,4",
            "bracket: the points for each round (doubling).",
            options => options.Points,
            (options, value) => options with { Points = value }
        );

    public static ProblemOption Spread { get; } =
        Number(
            OptionTopic.Values,
            "--spread",
            "F",
            "Each sd is F times the size of the mean.",
            options => options.Spread,
            (options, value) => options with { Spread = value }
        );

    public static ProblemOption Skew { get; } =
        Number(
            OptionTopic.Values,
            "--skew",
            "X",
            "Each value keeps its mean and sd, and has this skewness. 0 is normal.",
            options => options.Skew,
            (options, value) => options with { Skew = value }
        );

    public static ProblemOption Scenarios { get; } =
        TableFile(
            OptionTopic.Values,
            "--scenarios",
            "A wide or long table of scenarios.",
            options => options.Scenarios,
            (options, table) => options with { Scenarios = table }
        );

    public static ProblemOption Projections { get; } =
        TableFile(
            OptionTopic.Values,
            "--projections",
            "A table whose p, mean or sd replace FILE's, joined by id or name. Repeatable.",
            options => options.AllProjections.FirstOrDefault(),
            (options, table) => options.WithProjections(table),
            isRepeatable: true
        );

    public static ProblemOption Correlations { get; } =
        TableFile(
            OptionTopic.Values,
            "--correlations",
            "Rows of a, b and correlation between normal elements.",
            options => options.Correlations,
            (options, table) => options with { Correlations = table }
        );

    public static ProblemOption FoldBy { get; } =
        Text(
            OptionTopic.Values,
            "--fold-by",
            "COLUMN",
            "Scenarios that share a value of this column are held out together.",
            options => options.FoldBy,
            (options, value) => options with { FoldBy = value }
        );

    public static ProblemOption Failed { get; } =
        Number(
            OptionTopic.Runs,
            "--failed",
            "X",
            "list: the value of a run that failed or is missing. schedule: the cost of an unsolved task (10 times the cut-off).",
            options => options.Failed,
            (options, value) => options with { Failed = value }
        );

    public static ProblemOption Cutoff { get; } =
        Number(
            OptionTopic.Runs,
            "--cutoff",
            "S",
            "schedule: the seconds that the solvers share.",
            options => options.Cutoff,
            (options, value) => options with { Cutoff = value }
        );

    public static ProblemOption Features { get; } =
        TableFile(
            OptionTopic.Values,
            "--features",
            "What was known of each scenario beforehand: its label, and then numbers or categories.",
            options => options.Features,
            (options, table) => options with { Features = table }
        );

    public static ProblemOption For { get; } =
        TableFile(
            OptionTopic.Values,
            "--for",
            "The same columns for new tasks, each of which gets its own solutions.",
            options => options.For,
            (options, table) => options with { For = table }
        );

    public static ProblemOption FeatureTime { get; } =
        Text(
            OptionTopic.Runs,
            "--feature-time",
            "COLUMN",
            "schedule: the column of seconds that a task's features took.",
            options => options.FeatureTime,
            (options, value) => options with { FeatureTime = value }
        );

    public static ProblemOption Contest { get; } =
        Text(
            OptionTopic.Lineup,
            "--contest",
            "NAME",
            "lineup: dk-nfl, fd-single, yahoo-nba and so on, if the file does not settle it.",
            options => options.Contest,
            (options, value) => options with { Contest = value }
        );

    // The caller opens the file, which is no table.
    public static ProblemOption Site { get; } =
        Valued(
            OptionTopic.Lineup,
            "--site",
            "FILE.json",
            "lineup: contests' rules, which add to the built-in ones or replace them.",
            options => options.Site,
            (options, _) => options
        );

    public static ProblemOption Regions { get; } =
        Text(
            OptionTopic.Bracket,
            "--regions",
            "A,B,C,D",
            "bracket: the order in which regions meet; A plays B.",
            options => options.Regions,
            (options, value) => options with { Regions = value }
        );

    public static ProblemOption Pairwise { get; } =
        TableFile(
            OptionTopic.Bracket,
            "--pairwise",
            "bracket: rows a, b, p, or Kaggle's ID, Pred.",
            options => options.Pairwise,
            (options, table) => options with { Pairwise = table }
        );

    public static ProblemOption Results { get; } =
        TableFile(
            OptionTopic.Bracket,
            "--results",
            "bracket, pool: a column id of what has happened. lineup: players' points, or standings.",
            options => options.Results,
            (options, table) => options with { Results = table }
        );

    public static ProblemOption IncludeOut { get; } =
        Switch(
            OptionTopic.Lineup,
            "--include-out",
            "lineup: keep the players who are marked out.",
            options => options.IncludeOut,
            (options, value) => options with { IncludeOut = value }
        );

    public static ProblemOption Popularity { get; } =
        TableFile(
            OptionTopic.Opponents,
            "--popularity",
            "How the field picks.",
            options => options.Popularity,
            (options, table) => options with { Popularity = table }
        );

    public static ProblemOption Prizes { get; } =
        Text(
            OptionTopic.Opponents,
            "--prizes",
            "A,B,5xC",
            "The prizes for first place, second and so on (1), or a file of places and payouts.",
            options => options.Prizes ?? options.PrizeTable?.Name,
            (options, value) => options with { Prizes = value }
        );

    public static ProblemOption Counted { get; } =
        Choice(
            OptionTopic.Opponents,
            "--count",
            [("best", Counting.Best), ("all", Counting.All)],
            "Whose prizes make the value: your best entry's (default), or all.",
            options => options.Count,
            (options, value) => options with { Count = value }
        );

    public static ProblemOption EntryFee { get; } =
        Number(
            OptionTopic.Opponents,
            "--entry-fee",
            "X",
            "Also give the profit, the return on the fees and the chance of a profit.",
            options => options.EntryFee,
            (options, value) => options with { EntryFee = value }
        );

    public static ProblemOption Minimize { get; } =
        Switch(
            OptionTopic.Objective,
            "--minimize",
            "Values are costs.",
            options => options.Minimize,
            (options, value) => options with { Minimize = value }
        );

    public static ProblemOption Maximize { get; } =
        Switch(
            OptionTopic.Objective,
            "--maximize",
            "High scores are better, whatever a program's file or a saved portfolio says.",
            options => options.Maximize,
            (options, value) => options with { Maximize = value }
        );

    public static ProblemOption Target { get; } =
        Number(
            OptionTopic.Objective,
            "--target",
            "T",
            "Maximise the chance that the best score reaches T.",
            options => options.Target,
            (options, value) => options with { Target = value }
        );

    public static ProblemOption Tail { get; } =
        Share(
            OptionTopic.Objective,
            "--tail",
            "F",
            "Count only the worst share F of the draws, such as 5%; 0 is the worst scenario.",
            options => options.Tail,
            (options, value) => options with { Tail = value }
        );

    public static ProblemOption Regret { get; } =
        Choice(
            OptionTopic.Objective,
            "--regret",
            RegretWords.All,
            "Minimise the shortfall from the best solution for each draw.",
            options => options.Regret,
            (options, value) => options with { Regret = value }
        );

    public static ProblemOption Where { get; } =
        Repeatable(
            OptionTopic.Rows,
            "--where",
            "COLUMN=VALUE",
            "Keep only FILE's rows that match; A|B matches either, and != keeps the others. Repeatable.",
            options => options.Conditions.Any(),
            (options, value) => options.WithCondition(value)
        );

    public static ProblemOption Header { get; } =
        Text(
            OptionTopic.Rows,
            "--header",
            "A,B,C",
            "FILE has no header; these are its columns.",
            options => options.Header,
            (options, value) => options with { Header = value }
        );

    public static ProblemOption Transpose { get; } =
        Switch(
            OptionTopic.Runs,
            "--transpose",
            "list: FILE has a row for each choice, and a column for each scenario.",
            options => options.Transpose,
            (options, value) => options with { Transpose = value }
        );

    public static ProblemOption Solved { get; } =
        Text(
            OptionTopic.Runs,
            "--solved",
            "A,B",
            "list: these statuses are successes too, and any other unknown one is a failure.",
            options => options.Solved,
            (options, value) => options with { Solved = value }
        );

    public static ProblemOption AsIs { get; } =
        Switch(
            OptionTopic.Rows,
            "--as-is",
            "Rows and columns that look like summaries, labels or slips are data.",
            options => options.AsIs,
            (options, value) => options with { AsIs = value }
        );

    public static ProblemOption Ignore { get; } =
        Repeatable(
            OptionTopic.Rows,
            "--ignore",
            "A,B",
            "Leave out these columns; * stands for any text. Repeatable.",
            options => options.Ignore is not null,
            (options, value) => options with { Ignore = options.Ignore is null ? value : $"{options.Ignore},{value}" }
        );

    public static ProblemOption Column { get; } =
        Repeatable(
            OptionTopic.Cells,
            "--column",
            "NAME=HEADER",
            "Read a column from under another header.",
            options => options.Mappings.Any(),
            (options, value) => options.WithMapping(value)
        );

    public static ProblemOption DecimalMark { get; } =
        Choice(
            OptionTopic.Cells,
            "--decimal",
            [("point", '.'), ("comma", ',')],
            "Settle numbers like 1.234 when a file does not.",
            options => options.DecimalMark,
            (options, value) => options with { DecimalMark = value }
        );

    public static ProblemOption MaxPer { get; } =
        Rule("--max-per", "team=4", "At most so many elements share a value of the column.");

    public static ProblemOption MinDistinct { get; } =
        Rule("--min-distinct", "game=2", "At least so many different values of the column.");

    public static ProblemOption AtLeast { get; } = Rule("--at-least", "2:team=A|B", "At least so many elements match.");

    public static ProblemOption AtMost { get; } = Rule("--at-most", "2:team=A|B", "At most so many elements match.");

    public static ProblemOption MinCost { get; } = Rule("--min-cost", "49000", "Spend at least this.");

    public static ProblemOption Stack { get; } =
        Rule("--stack", "QB:WR/TE:2", "Each chosen QB comes with at least 2 WRs or TEs of his team.");

    public static ProblemOption BringBack { get; } =
        Rule("--bring-back", "QB:RB/WR/TE:1", "The same, from the team that he plays.");

    public static ProblemOption Avoid { get; } =
        Rule("--avoid", "DST:QB/RB", "No chosen DST plays against a chosen QB or RB.");

    public static IReadOnlyList<ProblemOption> All => Declared;

    /// <summary>The options of these topics, one topic after another.</summary>
    public static ProblemOption[] About(params OptionTopic[] topics) =>
        [.. topics.SelectMany(topic => Declared.Where(option => option.Topic == topic))];

    /// <summary>The options that were typed, except for the tables, whose files the caller opens.</summary>
    public static ProblemOptions Parse(IOptionValues typed) =>
        Declared.Aggregate(new ProblemOptions(), (options, option) => option.Parse(options, typed));

    /// <summary>The options that are given and that only some kinds take. Rules come last, in the user's order.</summary>
    public static IEnumerable<ProblemOption> KindSpecific(ProblemOptions options)
    {
        var settings = Declared.Where(option =>
            !option.AppliesToEveryKind && option.Topic != OptionTopic.Rules && option.IsGiven(options)
        );
        var rules = options.Rules.Select(rule => rule.Option).OfType<ProblemOption>();
        return settings.Union(rules);
    }
}
