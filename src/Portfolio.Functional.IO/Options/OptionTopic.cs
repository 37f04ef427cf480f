namespace Portfolio.Functional.IO;

/// <summary>What an option is about. The help lists the options topic by topic.</summary>
internal enum OptionTopic
{
    // A kind must list the options of these topics that it takes.
    Capacity,
    Lineup,
    Route,
    Subset,
    Pool,
    Bracket,
    Values,
    Runs,
    Rules,

    // Every kind takes the options of these.
    Objective,
    Opponents,

    /// <summary>Which rows of the main table are data.</summary>
    Rows,

    /// <summary>How the columns and numbers of any table are read.</summary>
    Cells,
}
